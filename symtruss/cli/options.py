"""Options and plumbing that several commands share."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any, cast

import click

from symtruss.cli.progress import progress_line
from symtruss.errors import InputError, MechanismError, NoClosedFormError
from symtruss.output.printers.formats import FORMATS, render

if TYPE_CHECKING:
    from pathlib import Path

    from symtruss.api.checking import Check
    from symtruss.api.exports import Exportable
    from symtruss.api.proof import Proof, Verification
    from symtruss.model.problem import Problem
    from symtruss.sampling.search import Search

Command = Callable[..., object]
Decorator = Callable[[Command], Command]
Options = dict[str, Any]  # as click gives them; each command has its own names and types


def pairs(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    found: dict[str, str] = {}
    for item in given:
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals and value):
            raise click.BadParameter(f"{item!r} must have the form {option.metavar}")
        if found.setdefault(name, value) != value:
            raise click.BadParameter(f"{name} is given two values")
    return found


def together(*decorators: Decorator) -> Decorator:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def format_option(*formats: str) -> Decorator:
    return click.option(
        "--format",
        "form",
        type=click.Choice(formats or (*FORMATS, "json")),
        default="text",
        help="The default is text.",
    )


def output_option(endings: str, required: bool = True) -> Decorator:
    return click.option("-o", "--output", metavar="PATH", required=required, help=f"The file to write: {endings}.")


exact_option = click.option("--exact", is_flag=True, help="Print long exact numbers in full, after their decimals.")
load_option = click.option("--load", metavar="NAME", help="The first in the file by default.")
result_option = click.option("--result", metavar="NAME", help="The first in the file by default.")
set_options = together(
    click.option(
        "--set",
        "settings",
        metavar="NAME=VALUE",
        multiple=True,
        callback=pairs,
        help="Fix a count or tie it to others, or replace a symbol by a number or an expression.",
    ),
    click.option(
        "--stiffness",
        metavar="GROUP=EXPR",
        multiple=True,
        callback=pairs,
        help="Another axial stiffness for a group of bars; oo is rigid.",
    ),
)
problem_options = together(
    click.argument("family"),
    load_option,
    result_option,
    set_options,
    click.option(
        "--part",
        metavar="PART",
        help="Only this share of a displacement: a group, axial, bending, shear, joints, or GROUP:bending.",
    ),
)
search_options = together(
    click.option("--max-terms", type=int, metavar="N", help="Terms to try for each count.  [default: 120]"),
    click.option("--max-period", type=int, metavar="N", help="The longest period to try.  [default: 12]"),
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="For the search, and again for the proof.  [default: 60]"
    ),
    click.option("--jobs", type=int, metavar="N", help="Local processes for long work.  [default: 1]"),
    click.option("--scheduler", metavar="ADDRESS", help="Solve on a Dask cluster."),
    click.option("--cache", metavar="FOLDER", help="Keep exact terms here, and resume from them."),
)
no_proof_option = click.option("--no-proof", is_flag=True, help="Only verify; this is quicker.")
proof_options = together(
    no_proof_option, click.option("--certificate", metavar="PATH", help="Save the proof, for `symtruss verify`.")
)


def wants_proof(options: Options) -> bool:
    if options["no_proof"] and options.get("certificate"):
        raise InputError("give either --no-proof or --certificate")
    return not options["no_proof"]


def save_certificate(proof: Proof, path: str | None) -> None:
    """A missing proof leaves a verified result, so it is no error."""
    if path is not None and (proof.formula or proof.mechanisms):
        proof.save(path)
        show_notes([] if proof else [f"{path} shows only one of its two claims, so `verify` will reject the other"])
    elif path is not None:
        show_notes([f"no certificate was written: {proof.reason}"])


def spare_inputs(outputs: Iterable[str | Path], options: Options) -> None:
    """Refuses any of the outputs that is a family of the command, or its --file."""
    from symtruss.files import require_no_input
    from symtruss.readers.family_file import family_path

    inputs = [options["path"]] if options.get("path") else []
    for family in filter(None, [options.get("family"), *options.get("families", ())]):
        with suppress(InputError):  # an unknown name is reported when it is read
            inputs.append(family_path(family))
    for output in outputs:
        require_no_input(output, inputs)


def problem_from(options: Options) -> Problem:
    from symtruss.readers.question import pose

    choices = (options.get(name) for name in ("load", "result", "settings", "stiffness", "part"))
    return pose(options["family"], *choices)


@contextmanager
def searching(options: Options) -> Iterator[Search]:
    from symtruss.sampling.search import Search

    given = {
        name: options[name]
        for name in ("max_terms", "max_period", "time_limit", "jobs", "cache")
        if options.get(name) is not None
    }
    with ExitStack() as stack:
        if options.get("scheduler"):
            from symtruss.sampling.workers import dask_executor

            if "jobs" in given:
                raise InputError("give either --jobs or --scheduler")
            given["executor"] = stack.enter_context(dask_executor(options["scheduler"]))
        yield Search(**given, progress=stack.enter_context(progress_line()))


def show_notes(notes: list[str]) -> None:
    """Beside a table or a picture, which has no place for them."""
    for note in notes:
        click.echo(f"warning: {note}", err=True)


def as_json(data: object) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False)


def exported(found: Exportable | Check | Verification, form: str) -> str:
    if form == "json":
        return as_json(found.json())
    if form == "text":
        return found.text()
    return render(cast("Exportable", found)._sheet(), form)  # the other results are offered no other format


@contextmanager
def explaining(form: str) -> Iterator[None]:
    """A mechanism still has its velocities to show, and a failed search its terms."""
    try:
        yield
    except MechanismError as error:
        from symtruss.output.sheets.solution import mechanism_json
        from symtruss.output.sheets.values import mechanism_text

        if form in ("text", "json"):
            click.echo(as_json(mechanism_json(error)) if form == "json" else mechanism_text(error))
        raise
    except NoClosedFormError as error:
        from symtruss.api.derivation import presentable

        if presentable(error).partial is not None:
            click.echo(exported(error.partial, form))
        raise
