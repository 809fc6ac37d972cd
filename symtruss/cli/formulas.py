"""Commands that find, test and use formulas."""

import sys
from pathlib import Path
from typing import Any

import click

from symtruss.cli.options import (
    as_json,
    explaining,
    exported,
    format_option,
    load_option,
    output_option,
    problem_from,
    problem_options,
    proof_options,
    save_certificate,
    search_options,
    searching,
    set_options,
    show_notes,
    wants_proof,
)
from symtruss.errors import InputError, NoClosedFormError


@click.command()
@problem_options
@format_option()
@proof_options
@search_options
def derive(form: str, **options: Any) -> None:
    """Find, verify and prove the closed form in every count that is not set.

    \b
    Example:
      symtruss derive lattice-frame --set m=2
      symtruss derive pratt --load centre --stiffness diagonal=k*EF --format latex
    """
    problem = problem_from(options)
    from symtruss.api.derivation import derived

    with explaining(form), searching(options) as search:
        found = derived(problem, search, wants_proof(options))
    click.echo(exported(found, form))
    save_certificate(found.proof, options["certificate"])


@click.command()
@click.argument("family")
@load_option
@set_options
@click.option("--envelope", is_flag=True, help="The greatest and the least over all positions of the load.")
@format_option()
@proof_options
@search_options
def forces(form: str, envelope: bool, **options: Any) -> None:
    """Find the force in every bar, and the reactions, as formulas in the indices and counts.

    \b
    Example:
      symtruss forces pratt
      symtruss forces lattice-frame --set m=2 --load centre --format latex
    """
    from symtruss.api import forces

    with explaining(form), searching(options) as search:
        choices = options["family"], options["load"], options["settings"]
        found = forces.forces(
            *choices, stiffness=options["stiffness"], search=search, proof=wants_proof(options), envelope=envelope
        )
    click.echo(exported(found, form))
    save_certificate(found.proof, options["certificate"])


@click.command()
@click.argument("path")
@format_option("text", "json")
@click.option("--time-limit", type=float, default=60, metavar="SECONDS", show_default=True)
def verify(path: str, form: str, time_limit: float) -> int:
    """Check a certificate for all counts. It solves nothing, and reads no other file.

    \b
    Example:
      symtruss derive pratt --certificate pratt.json
      symtruss verify pratt.json
    """
    from symtruss.api import proof

    found = proof.verify(path, time_limit=time_limit)
    click.echo(exported(found, form))
    return 0 if found else 1


@click.command()
@problem_options
@click.option("--formula", metavar="EXPR", help="In Python or Maple spelling; it may use the named lengths.")
@click.option("--file", "path", metavar="PATH", help="Read the formula from a file.")
@format_option("text", "json")
@proof_options
@search_options
def check(formula: str | None, path: str | None, form: str, **options: Any) -> int:
    """Test somebody's formula against exact solves, and prove it.

    \b
    Example:
      symtruss check cantilever --formula "EF*Delta = P*((2n^3 + n)*a^3/3 + n*c^3 + (n-1)*h^3)/h^2"
    """
    if (formula is None) == (path is None):
        raise InputError("give the formula with either --formula or --file")
    problem = problem_from(options)
    from symtruss.api.checking import check_of
    from symtruss.readers.decoding import read_text

    with explaining(form), searching(options) as search:
        found = check_of(problem, read_text(Path(path)) if path else formula or "", search, wants_proof(options))
    click.echo(exported(found, form))
    save_certificate(found.proof, options["certificate"] if found.agrees else None)
    return 0 if found.agrees else 1


@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("terms", nargs=-1)
@click.option("--file", "path", metavar="PATH", help="A list or a CSV table of terms; - is standard input.")
@click.option("--column", metavar="TITLE", help="Which column of a table.")
@click.option("--start", type=int, help="The n of the first term: 1, unless a table has a column for it.")
@click.option("--max-period", type=click.IntRange(1, 120), default=12, show_default=True, metavar="N")
@format_option()
def guess(
    terms: tuple[str, ...], path: str | None, column: str | None, start: int | None, max_period: int, form: str
) -> None:
    """Find the recurrence and closed form in n of a list of terms, which may hold symbols.

    \b
    Example:
      symtruss guess 8 46 14 70 20 94 26 118 32 142
    """
    from symtruss.api.checking import Guess
    from symtruss.output.sheets.sequence import guess_failure
    from symtruss.readers.decoding import MAX_BYTES, decoded, read_text
    from symtruss.readers.symbolic_terms import symbolic_terms
    from symtruss.readers.term_list import parse_terms
    from symtruss.sequences.guess import guess_law

    if stray := [term for term in terms if term.startswith("--")]:
        raise click.NoSuchOption(stray[0])
    if bool(terms) == (path is not None):
        raise InputError("give the terms either on the command line or with --file")
    text = (
        decoded(sys.stdin.buffer.read(MAX_BYTES + 1), "the input")
        if path == "-"
        else read_text(Path(path))
        if path
        else ("\n" if symbolic_terms("\n".join(terms)) else " ").join(terms)
    )
    try:
        given = parse_terms(text, column, start)
    except InputError as error:
        raise InputError(f"{path}: {error}" if path else str(error)) from None
    found = guess_law(given, max_period)
    click.echo(exported(Guess(found), form))
    if found.law is None:
        raise NoClosedFormError(guess_failure(found))


@click.command()
@problem_options
@click.option("--over", metavar="COUNT", help="The count that grows; the first by default.")
@format_option("text", "json")
@search_options
def limit(over: str | None, form: str, **options: Any) -> None:
    """Give the limit and leading term as a count grows, for each residue.

    \b
    Example:
      symtruss limit pratt --set "a=L/(2*n)" --set "P=Q/(2*n-1)"
    """
    problem = problem_from(options)
    from symtruss.design.asymptotics import limit_of
    from symtruss.output.sheets.limit import limit_json, limit_text
    from symtruss.strategies.formula import derive_formula

    with explaining(form), searching(options) as search:
        verified = derive_formula(problem, search)
        found = limit_of(verified, over, search)
    click.echo(as_json(limit_json(verified, found)) if form == "json" else limit_text(verified, found))


@click.command()
@problem_options
@click.option(
    "--over",
    metavar="NAME[=RANGE]",
    required=True,
    multiple=True,
    help="A symbol (h), an interval of it (h=1..8), or values to choose among (h=2,3,5 or n=1..40). May be repeated.",
)
@click.option(
    "--subject-to",
    metavar="INEQUALITY",
    multiple=True,
    help='A constraint on results, counts and symbols, as in "deflection <= L/400". May be repeated.',
)
@click.option("--maximum", is_flag=True, help="Seek the greatest value, as for a frequency.")
@output_option("a picture of a search over two names, as .svg, .png, .pdf or .tikz", required=False)
@format_option("text", "json")
@search_options
def optimize(over: tuple[str, ...], subject_to: tuple[str, ...], form: str, **options: Any) -> int:
    """Find the dimensions, counts and positions at which a result is least in size.

    \b
    Example:
      symtruss optimize warren --set n=6 --over h
      symtruss optimize warren --set a=30/n --set h=2 --set P=1/n --over n=2..40
      symtruss optimize pratt --set a=12/n --set P=1/n --set EF=1 --over n=2..8 --over h=1..9 --subject-to "chord <= 1"
    """
    if len(over) > 1 or subject_to or options["output"]:
        return _search_designs(over, subject_to, form, options)
    problem, (name,) = problem_from(options), over
    from symtruss.design import optimum
    from symtruss.design.ranges import parse_range
    from symtruss.output.sheets.optimum import optimum_json, optimum_text

    try:
        with explaining(form), searching(options) as search:
            span = parse_range(name, problem) if "=" in name else name
            choice = optimum.optimize(problem, span, options["maximum"], search)
    except optimum.NotSmooth:
        if problem.variables:
            raise
        return _search_designs(over, subject_to, form, options)
    click.echo(as_json(optimum_json(problem, choice)) if form == "json" else optimum_text(problem, choice))
    return 0 if choice.best.at is not None else NoClosedFormError.exit_code


def _search_designs(over: tuple[str, ...], subject_to: tuple[str, ...], form: str, options: dict[str, Any]) -> int:
    """Searches in numbers, which takes any names and constraints."""
    from symtruss.api import design
    from symtruss.design.sizing.survey import require_two_ranges
    from symtruss.output.pictures.picture import kind_of

    if options["output"]:
        kind_of(options["output"])
        require_two_ranges(list(over), [])
    choices = {name: options[name] for name in ("family", "load", "result", "stiffness", "part", "maximum")}
    with explaining(form), searching(options) as search:
        found = design.optimize(ranges=over, set=options["settings"], subject_to=subject_to, search=search, **choices)
    if options["output"]:
        found.picture().save(options["output"])
    click.echo(as_json(found.json()) if form == "json" else found.text())
    return 0


@click.command()
@problem_options
@click.option(
    "--over",
    metavar="NAME=RANGE",
    required=True,
    help='As in n=1..20, "h=1..5 by 0.5" or h=2,3,5; a position alone runs over its range.',
)
@click.option("--spectrum", is_flag=True, help="All natural frequencies of the masses of a frequency result.")
@output_option("CSV; standard output by default", required=False)
@search_options
def table(over: str, spectrum: bool, output: str | None, **options: Any) -> None:
    """Tabulate a result over a count, a position or a dimension, as CSV.

    \b
    Example:
      symtruss table pratt --over n=1..10 --set a=3 --set h=4 --set P=1 --set EF=1
      symtruss table pratt --spectrum --over n=1..5 --set a=3 --set h=4 --set EF=1 --set mu=1
    """
    from symtruss.files import write_whole

    text, notes = (_spectra_table if spectrum else _result_table)(over, options)
    show_notes(notes)
    if output:
        write_whole(output, text)
    else:
        click.echo(text, nl=False)


def _result_table(over: str, options: dict[str, Any]) -> tuple[str, list[str]]:
    problem = problem_from(options)
    from symtruss.design.ranges import parse_range
    from symtruss.design.sweep import sweep
    from symtruss.output.sheets.table import sweep_csv, sweep_notes

    span = parse_range(over, problem)
    with searching(options) as search:
        found = sweep(problem, span.name, span.values, search)
    return sweep_csv(found), sweep_notes(found)


def _spectra_table(over: str, options: dict[str, Any]) -> tuple[str, list[str]]:
    problem = problem_from(options)
    from symtruss.design.ranges import parse_range
    from symtruss.design.spectra import spectra_of
    from symtruss.design.vibration import vibrating
    from symtruss.output.sheets.spectra import spectra_csv, spectra_notes

    problem = vibrating(problem, options["result"])
    with searching(options) as search:
        found = spectra_of(problem, parse_range(over, problem), search)
    return spectra_csv(found), spectra_notes(found)
