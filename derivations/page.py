"""What the studies share: a Markdown page that is built up line by line, with its figures."""

from pathlib import Path

import sympy

from symtruss.notation.symbolic import tree_of
from symtruss.output.printers.latex import displayed
from symtruss.output.sheet import Definition
from symtruss.output.sheets.proof import for_all


class Page:
    def __init__(self, script, title):
        script = Path(script)
        self.path, self.figures = script.with_suffix(".md"), {}
        self.blocks = [
            f"# {title}",
            f"Written by `python -m {script.parent.name}.{script.stem}`; edit the script, not this page.",
        ]

    def add(self, *paragraphs):
        self.blocks += [
            paragraph if paragraph.startswith(("```", "- ")) else " ".join(paragraph.split())
            for paragraph in paragraphs
        ]

    def formula(self, found):
        self.blocks.append(found._repr_latex_())

    def standing(self, found):
        """Whether it is proved."""
        if found.proof:
            self.add(f"{for_all(found._verified.validity)}, mechanisms included.")
        else:
            self.add(f"Verified at the counts that `derive` lists: {found.proof.reason}.")

    def equations(self, **values):
        self.blocks.append(displayed([Definition(name, tree_of(sympy.sympify(x))) for name, x in values.items()]))

    def table(self, header, rows):
        """Floats get five significant digits, which do not differ between machines."""
        cells = [
            [f"{x:.5g}" if isinstance(x, float) else str(x) for x in row]
            for row in (header, ["---"] * len(header), *rows)
        ]
        self.blocks.append("\n".join(f"| {' | '.join(row)} |" for row in cells))

    def figure(self, name, picture, caption):
        self.figures[self.path.parent / "figures" / f"{name}.svg"] = picture
        self.blocks.append(f"![{caption}](figures/{name}.svg)")

    def text(self):
        return "\n\n".join(self.blocks) + "\n"

    def write(self):
        self.path.write_text(self.text(), encoding="utf-8")
        for path, picture in self.figures.items():
            path.parent.mkdir(exist_ok=True)
            picture.save(path)


def agreement(holds):
    """A study states only what it has just computed."""
    if not holds:
        raise AssertionError("the study's claim no longer holds")
