"""Derives every load and result of many families into a folder."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from symtruss.cli.options import exported, format_option, no_proof_option, search_options, searching
from symtruss.errors import NoClosedFormError, SymtrussError
from symtruss.output.printers.formats import FORMATS

ENDINGS = {form: ending for form, (*_, ending) in FORMATS.items()} | {"json": "json"}
# Exit codes, the gravest first.
FAILURES = (1, 2, 4, 3)


@click.command()
@click.argument("families", nargs=-1)
@click.option(
    "-o", "--output", metavar="FOLDER", required=True, help="Gets one file for each derivation, and summary.csv."
)
@format_option()
@no_proof_option
@search_options
def batch(families: tuple[str, ...], output: str, form: str, **options: Any) -> int:
    """Derive every load and result of the FAMILIES (by default the whole catalogue), going on past failures.

    The exit code is 0 if all were derived, and otherwise that of the gravest failure.

    \b
    Example:
      symtruss batch cantilever continuous-beam -o formulas
    """
    from symtruss.files import make_folder, write_whole
    from symtruss.output.printers.plain import one_line
    from symtruss.output.sheets.table import as_csv
    from symtruss.readers.family_file import catalogue_names

    folder = make_folder(output)
    taken: set[str] = set()
    rows: list[tuple[Any, ...]] = []
    with searching(options) as search:
        for source in families or catalogue_names():
            for load, result, found, error in _derivations(source, search, not options["no_proof"]):
                name = ""
                if found is not None:
                    name = _file_name([Path(source).stem, load, result], ENDINGS[form], taken)
                    write_whole(folder / name, exported(found, form) + "\n")
                outcome = str(error or "verified")
                said = outcome + " and proved" * (error is None and bool(found.proof))
                rows.append((source, load, result, error.exit_code if error else 0, name, outcome))
                click.echo(one_line(" ".join(filter(None, [source, load, result])) + f": {said}"))
                write_whole(
                    folder / "summary.csv",
                    as_csv([("family", "load", "result", "exit code", "file", "outcome"), *rows]),
                )
    return next((code for code in FAILURES if any(row[3] == code for row in rows)), 0)


def _derivations(
    source: str, search: Any, proof: bool
) -> Iterator[tuple[str | None, str | None, Any, SymtrussError | None]]:
    from symtruss.api.derivation import derive
    from symtruss.readers.family_file import read_family

    try:
        family = read_family(source)
    except SymtrussError as error:
        yield None, None, None, error
        return
    for load in family.loads or [None]:
        for result in family.results or [None]:
            try:
                yield load, result, derive(family, load, result, search=search, proof=proof), None
            except SymtrussError as error:
                yield load, result, error.partial if isinstance(error, NoClosedFormError) else None, error


def _file_name(parts: list[str | None], ending: str, taken: set[str]) -> str:
    """Names from a family file must neither leave the folder nor collide, even where case is ignored."""
    stem = ".".join(re.sub(r"[^\w-]+", "_", part)[:40] for part in parts if part)
    name = next(
        name
        for k in range(len(taken) + 1)
        if (name := f"{stem}{f'.{k + 1}' if k else ''}.{ending}").lower() not in taken
    )
    taken.add(name.lower())
    return name
