"""The three kinds of document."""

import base64
import html
import re
from collections.abc import Callable, Iterable

from symtruss.output.latex import Mathematics, aligned, escaped
from symtruss.output.plain import one_line
from symtruss.output.report.content import Block, Command, Equations, Figure, Heading

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff }
body { max-width: 52em; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.5em; line-height: 1.25 } h2 { font-size: 1.15em; margin-top: 1.6em }
h1, li, p { overflow-wrap: anywhere } figure { margin: 1.5em 0; text-align: center } img { max-width: 100% }
figcaption { color: #555; font-size: .9em } pre { background: #f3f3f3; padding: .7em; white-space: pre-wrap }
.equations { overflow-x: auto } .equations td { padding: .35em .15em; vertical-align: baseline }
.equations td:first-child { text-align: right }
math { font-size: 1.1em; math-style: normal }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre", math }
"""
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[%sT1]{fontenc}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,adjustbox,pgfplots}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\pgfplotsset{compat=1.16}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
\begin{document}
"""


def for_browsers() -> Mathematics:
    """Names hold only letters, digits and underscores, so this is all the escaping that they need."""
    return Mathematics(lambda name: re.sub(r"\W", " ", name).replace("_", r"\_"))


def _image(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(figure.picture.svg().encode()).decode()


def as_html(blocks: Iterable[Block]) -> str:
    from latex2mathml.converter import convert

    def text(words: str) -> str:
        return html.escape(one_line(words))

    body, title, printer = [], "", for_browsers()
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
            rows = (
                f"<tr><td>{convert(a) if a else ''}</td><td>{convert(b)}</td></tr>"
                for d in block.definitions
                for a, b in printer.lines(d)
            )
            body.append(
                f'<div class="equations"><table>{"".join(rows)}</table></div>'.replace(
                    ' xmlns="http://www.w3.org/1998/Math/MathML"', ""
                )
            )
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
    body, printer = [], Mathematics()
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
            body.append(aligned(block.definitions, printer))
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


def markdown_math(block: Equations) -> str:
    return f"$$\n{aligned(block.definitions, for_browsers(), 'aligned')}\n$$"


def as_markdown(blocks: Iterable[Block]) -> str:
    body = []
    for block in blocks:
        if isinstance(block, Heading):
            body.append(f"{'#' if block.is_title else '##'} {markdown_text(block.text)}")
        elif isinstance(block, Figure):
            body.append(f"![{markdown_text(block.caption)}]({_image(block)})\n\n{markdown_text(block.caption)}")
        elif isinstance(block, Equations):
            body.append(markdown_math(block))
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
