"""The three kinds of document."""

import base64
import html
import re
from collections.abc import Callable, Iterable

from symtruss.notation.tree import Node
from symtruss.output.printers.latex import Latex, aligned, escaped, for_browsers
from symtruss.output.printers.mathml import MathML
from symtruss.output.printers.plain import one_line
from symtruss.output.printers.typeset import Typesetter
from symtruss.output.report.content import Block, Command, Equations, Figure, Heading
from symtruss.output.sheet import Table

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff }
body { max-width: 52em; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; line-height: 1.25 } h2 { font-size: 1.15em; margin-top: 1.6em }
h1, li, p { overflow-wrap: anywhere } figure { margin: 1.5em 0; text-align: center } img { max-width: 100% }
figcaption { color: #555; font-size: .9em } pre { background: #f3f3f3; padding: .7em; white-space: pre-wrap }
.equations { overflow-x: auto } .equations td { padding: .35em .15em; vertical-align: baseline }
.equations td:first-child { text-align: right }
math { font-size: 1.1em } .equations math { math-style: normal } mi.word { font-style: italic }
.values td, .values th { padding: .2em .8em; text-align: left } .values th { border-bottom: 1px solid #999 }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre", math }
"""
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[%sT1]{fontenc}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,adjustbox,longtable,pgfplots}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\pgfplotsset{compat=1.16}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
\begin{document}
"""


def _rows(block: Equations, printer: Typesetter) -> list[tuple[str, str]]:
    return [row for sides in block.sides for row in printer.equation(*sides)]


def _cells(table: Table, text: Callable[[str], str], math: Callable[[Node], str]) -> list[list[str]]:
    """The header, then the rows."""
    return [
        [text(cell) if isinstance(cell, str) else math(cell) for cell in row] for row in (table.header, *table.rows)
    ]


def _image(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(figure.picture.svg().encode()).decode()


def html_equations(block: Equations) -> str:
    rows = (f"<tr><td><math>{x}</math></td><td><math>{y}</math></td></tr>" for x, y in _rows(block, MathML()))
    return f'<div class="equations"><table>{"".join(rows)}</table></div>'


def as_html(blocks: Iterable[Block]) -> str:
    def text(words: str) -> str:
        return html.escape(one_line(words))

    body, title, printer = [], "", MathML()
    for block in blocks:
        if isinstance(block, Heading):
            title = title or text(block.text)
            body.append("<{0}>{1}</{0}>".format("h1" if block.is_title else "h2", text(block.text)))
        elif isinstance(block, Figure):
            body.append(
                f'<figure><img alt="{text(block.caption)}" '
                f'src="{_image(block)}"><figcaption>{text(block.caption)}</figcaption></figure>'
            )
        elif isinstance(block, Equations):
            body.append(html_equations(block))
        elif isinstance(block, Table):
            cells = _cells(block, text, lambda x: f"<math>{printer(x)}</math>")
            rows = ("".join(f"<t{'dh'[not k]}>{cell}</t{'dh'[not k]}>" for cell in row) for k, row in enumerate(cells))
            body.append(f'<p>{text(block.caption)}:</p><table class="values"><tr>{"</tr><tr>".join(rows)}</tr></table>')
        elif isinstance(block, Command):
            body.append(f"<pre>{text(block.text)}</pre>")
        elif isinstance(block, list):
            body.append(f"<ul>{''.join(f'<li>{text(line)}</li>' for line in block)}</ul>")
        else:
            body.append(f"<p>{text(block)}</p>")
    head = (
        '<meta charset="utf-8"><meta name="viewport" '
        f'content="width=device-width"><title>{title}</title><style>{_STYLE}</style>'
    )
    return "\n".join(["<!DOCTYPE html>", f'<html lang="en"><head>{head}</head><body>', *body, "</body></html>", ""])


def as_tex(blocks: Iterable[Block]) -> str:
    body, printer = [], Latex()
    for block in blocks:
        if isinstance(block, Heading):
            body.append(
                rf"{{\Large\bfseries {escaped(block.text)}\par}}"
                if block.is_title
                else rf"\subsection*{{{escaped(block.text)}}}"
            )
        elif isinstance(block, Figure):
            box = (
                r"\begin{adjustbox}{max width=\textwidth, max totalheight=0.45\textheight}"
                + f"\n{block.picture.tikz()}"
                + r"\end{adjustbox}"
            )
            body.append(
                f"\\begin{{center}}\n{box}\\par\\nopagebreak\n{{\\small {escaped(block.caption)}}}\n\\end{{center}}"
            )
        elif isinstance(block, Equations):
            body.append(aligned(_rows(block, printer)))
        elif isinstance(block, Table):
            rows = (" & ".join(row) + r" \\" for row in _cells(block, escaped, lambda x: f"${printer(x)}$"))
            tabular = [
                rf"\begin{{longtable}}{{{'l' * len(block.header)}}}",
                next(rows) + r" \hline",
                *rows,
                r"\end{longtable}",
            ]
            body += [escaped(block.caption) + ":", "\n".join(tabular)]
        elif isinstance(block, Command):
            command = escaped(block.text).replace("'", r"\textquotesingle{}").replace("/", r"/\allowbreak{}")
            body.append(rf"\texttt{{{command}}}")
        elif isinstance(block, list):
            items = "\n".join(rf"\item {escaped(line)}" for line in block)
            body.append(f"\\begin{{itemize}}\\setlength{{\\itemsep}}{{0pt}}\n{items}\n\\end{{itemize}}")
        else:
            body.append(escaped(block))
    text = "\n\n".join(body)
    return _PREAMBLE % ("T2A," if "{T2A}" in text else "") + text + "\n\\end{document}\n"


def markdown_text(words: str) -> str:
    words = re.sub(r"([\\`*_\[\]$#|~!])", r"\\\1", html.escape(one_line(words).strip(), quote=False))
    return re.sub(
        r"^([-+]|\d+(?=[.)]))", lambda start: start[0] + "\\" if start[0].isdigit() else "\\" + start[0], words
    )


def as_markdown(blocks: Iterable[Block]) -> str:
    body = []
    for block in blocks:
        if isinstance(block, Heading):
            body.append(f"{'#' if block.is_title else '##'} {markdown_text(block.text)}")
        elif isinstance(block, Figure):
            body.append(f"![{markdown_text(block.caption)}]({_image(block)})\n\n{markdown_text(block.caption)}")
        elif isinstance(block, Equations):
            body.append(f"$$\n{aligned(_rows(block, for_browsers()), 'aligned')}\n$$")
        elif isinstance(block, Table):
            first, *rest = _cells(block, markdown_text, lambda x: "$" + for_browsers()(x).replace("|", r"\vert ") + "$")
            body += [
                markdown_text(block.caption) + ":",
                "\n".join(f"| {' | '.join(row)} |" for row in (first, ["---"] * len(first), *rest)),
            ]
        elif isinstance(block, Command):
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", block.text))])
            body.append(f"{fence}sh\n{one_line(block.text)}\n{fence}")
        else:
            body.append(
                "\n".join("- " + markdown_text(line) for line in block)
                if isinstance(block, list)
                else markdown_text(block)
            )
    return "\n\n".join(body) + "\n"


WRITERS: dict[str, Callable[[Iterable[Block]], str]] = {"html": as_html, "tex": as_tex, "md": as_markdown}
