"""Commands about one structure, and about family files."""

import os
from typing import Any

import click

from symtruss.cli.options import as_json, exact_option, explaining, format_option, problem_from, problem_options
from symtruss.errors import InputError


@click.command()
@problem_options
@format_option()
@click.option(
    "--all/--brief",
    "everything",
    default=None,
    help="Every force and displacement, or the result alone. Text and JSON give all by default.",
)
@click.option("--split", is_flag=True, help="Split the result by group, and into axial, bending and other parts.")
@click.option("--matrix", is_flag=True, help="Add the equilibrium matrix, its determinant and its inverse.")
@click.option("--spectrum", is_flag=True, help="Add the numeric frequencies; needs a frequency result and values.")
@exact_option
def solve(
    form: str, exact: bool, everything: bool | None, split: bool, matrix: bool, spectrum: bool, **options: Any
) -> None:
    """Solve one structure exactly: every force, reaction and displacement.

    \b
    Example:
      symtruss solve pratt --set n=2
      symtruss solve crane-truss --set n=3 --brief --split
    """
    from symtruss.api.solution import Solution
    from symtruss.output.printers.plain import wrapped
    from symtruss.output.sheets.solution import matrix_json, matrix_text, solution_json, solution_text
    from symtruss.statics.inverse_method import inverse_method
    from symtruss.statics.solution import SolvedStructure

    if (matrix or spectrum) and form not in ("text", "json"):
        raise InputError("--matrix and --spectrum are written as text or json")
    with explaining(form):
        problem = problem_from(options)
        if spectrum:
            from symtruss.design.vibration import masses_of, remarks_on
            from symtruss.numeric.modes import require_small

            require_small(structure := problem.build(), masses_of(structure), problem.subject(()))
        solved = SolvedStructure(problem)
    if split and not solved.parts:
        raise InputError("only a displacement or a rotation of an elastic structure has parts")
    solution = Solution(solved)
    frequencies, comparisons = solution.spectrum() if spectrum else [], solution._comparisons
    remarks = remarks_on(structure, solution._modes) if spectrum else []
    if form == "json":
        extras = ({"matrix": matrix_json(inverse_method(solved.analysis))} if matrix else {}) | (
            {"spectrum": frequencies, "spectrum_notes": remarks} if spectrum else {}
        )
        click.echo(as_json(solution_json(solved, everything is False, split, comparisons) | extras))
    elif form == "text":
        blocks = [matrix_text(inverse_method(solved.analysis))] if matrix else []
        if spectrum:
            lines = [", ".join(f"{x:.8g}" for x in frequencies), *remarks]
            blocks.append("\n".join(["Circular frequencies", *(x for line in lines for x in wrapped(line, "  "))]))
        click.echo("\n\n".join([solution_text(solved, everything is False, split, exact, comparisons), *blocks]))
    else:
        from symtruss.output.printers.formats import render
        from symtruss.output.sheets.solution_sheet import solution_sheet

        click.echo(render(solution_sheet(solved, not everything, split, comparisons), form))


@click.command("list")
@format_option("text", "json")
def list_catalogue(form: str) -> None:
    """List the catalogue of families.

    \b
    Example:
      symtruss list
    """
    from symtruss.output.printers.plain import columns
    from symtruss.readers.family_file import catalogue_names, read_family

    families = [read_family(name) for name in catalogue_names()]
    if form == "json":
        keys = ("title", "counts", "symbols", "loads", "results", "groups")
        click.echo(
            as_json(
                {"families": [{"name": each.source} | {key: getattr(each, key) for key in keys} for each in families]}
            )
        )
    else:
        click.echo("\n".join(columns([[each.source, each.title] for each in families], indent="")))


@click.command()
@click.argument("path")
@click.option("--from", "source", metavar="NAME", help="Start from this catalogue family.")
def new(path: str, source: str | None) -> None:
    """Write a commented family file to edit.

    \b
    Example:
      symtruss new my-truss.toml --from warren
    """
    from symtruss.files import write_whole
    from symtruss.readers.template import template

    if os.path.lexists(path):
        raise InputError(f"{path} exists already, and is left as it is")
    write_whole(path, template(source or "pratt"))
    click.echo(f"wrote {path}; edit it, then run: symtruss derive {path}", err=True)
