"""Solves each choice of whole values, so that its results are exact functions of the dimensions that are left."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from time import monotonic

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import factored, sign, symbols_in
from symtruss.algebra.kinks import size_of
from symtruss.algebra.opaque import as_opaque
from symtruss.algebra.rational_function import variable
from symtruss.algebra.rewriting import added_up, unnamed
from symtruss.algebra.roots import root_generator
from symtruss.algebra.shortening import with_roots_kept_below
from symtruss.algebra.surd import power
from symtruss.algebra.text import as_text
from symtruss.design.sizing.constraints import Constraint
from symtruss.design.sizing.ranges import Box, Choice, Ranges, with_choice
from symtruss.design.sizing.zones import Zone, zones_of
from symtruss.design.sweep import SOLVED_DIRECTLY, sample_of
from symtruss.errors import InputError, LimitError, MechanismError, NoClosedFormError
from symtruss.induction.outcome import Verified
from symtruss.language.expression import Name
from symtruss.language.operations import open_radicands
from symtruss.model.problem import Problem
from symtruss.model.results import Sums
from symtruss.sampling.search import Search
from symtruss.strategies.formula import derive_formula

MECHANISM = "a mechanism"


@dataclass(frozen=True)
class Question:
    """This is what a search is asked."""

    problem: Problem  # its result is the one to be made least or greatest
    results: list[str]  # that one, and then those of the constraints
    ranges: Ranges
    constraints: list[Constraint]
    constants: Mapping[str, str]  # settings of names that only the constraints use
    maximum: bool

    @property
    def as_asked(self) -> Problem:
        """Gives the problem with those settings too, for headings."""
        return replace(self.problem, settings={**self.problem.settings, **self.constants})


@dataclass(frozen=True)
class Case:
    """A case is one choice of whole values, with a box of dimensions in which each result has one formula."""

    choice: Choice
    problem: Problem  # with that choice set
    box: Box
    results: dict[str, Exact]
    cost: Exact  # what is made least: the size of the first result, or its negative
    sides: list[list[Exact]]  # the lesser and the greater side of each constraint
    # None of these may be negative. Where a barrier is zero the structure degenerates, but a load may be at a limit.
    limits: list[Exact]
    barriers: list[Exact]
    may_jump: bool

    @property
    def excesses(self) -> list[Exact]:
        """Gives all that must not be positive, with the constraints first."""
        return [lesser - greater for lesser, greater in self.sides] + [-x for x in (*self.limits, *self.barriers)]


@dataclass
class Cases:
    """These are the cases of a question, with the choices that were left out and why."""

    standing: list[Case] = field(default_factory=list)
    left_out: dict[str, list[Choice]] = field(default_factory=dict)


def describe(choice: Mapping[str, Exact]) -> str:
    """Writes values as in "n = 2, h = 3/2"."""
    return ", ".join(f"{name} = {as_text(value, str)}" for name, value in choice.items())


def cases_of(question: Question, search: Search) -> Cases:
    """Solves all cases. Raises an error if none has a structure that stands, or if one cannot be judged."""
    problems = [asking(question.problem, name) for name in question.results]
    choices, deadline = question.ranges.choices(problems), monotonic() + search.time_limit
    if not choices:
        raise InputError("no value that was given for a position lies in its range")
    solver, found, fault = _Solver(question, search, choices), Cases(), None
    for choice in choices:
        if monotonic() > deadline:
            raise search.overdue()
        try:
            cases = list(solver.cases(choice))
        except (LimitError, _Unset):
            raise  # the structure may well exist, so no other can be called the best
        except MechanismError:
            found.left_out.setdefault(MECHANISM, []).append(choice)
        except InputError as error:
            fault = fault or error
            found.left_out.setdefault(str(error), []).append(choice)
        else:
            found.standing += cases
    if not found.standing and MECHANISM in found.left_out:
        raise MechanismError("every structure in the range is a mechanism")
    if not found.standing:
        raise fault or InputError("nowhere in the range do the loads and results lie on their members")
    return found


def asking(problem: Problem, result: str) -> Problem:
    """Gives the problem of another result under the same load. A part is asked only of the problem's own."""
    return problem if result == problem.result else problem.asking(problem.load, result)


def value_of(problem: Problem, sums: Sums) -> Exact:
    """Gives the result itself, with opaque roots."""
    form = problem.kind.objective(tuple(unnamed(as_opaque(added_up(x))) for x in sums))
    with suppress(LimitError):  # a denominator that was cleared of its roots has zeros at which the result has none
        form = with_roots_kept_below(form)
    for _ in range(problem.kind.degree.bit_length() - 1):  # the root stays whole, so that no denominator is cleared
        form = variable(root_generator(form))
    return form


class _Unset(InputError):
    """A symbol on which the answer depends has no value."""


class _Solver:
    """This makes the cases of one choice. Large structures come from formulas, where those are known to hold."""

    def __init__(self, question: Question, search: Search, choices: Sequence[Choice]) -> None:
        self.question, self.search, problem = question, search, question.problem
        self.places = [name for name in question.ranges.box if name in problem.distances]
        self.formulas: dict[str, Verified] = {}
        is_large = any(int(str(choice[name])) > SOLVED_DIRECTLY for choice in choices for name in problem.free)
        if is_large and not self.places and not question.ranges.listed.keys() & {*problem.symbols}:
            brief = replace(search, time_limit=search.time_limit / 3 / len(question.results))
            with suppress(NoClosedFormError, MechanismError, InputError):
                self.formulas = {name: derive_formula(asking(problem, name), brief) for name in question.results}

    def cases(self, choice: Choice) -> Iterator[Case]:
        problem, box = with_choice(self.question.problem, choice), self.question.ranges.box
        names = self.question.results
        if sums := self._by_formulas(choice):
            zones = [[Zone(box, each)] for each in sums]
        elif self.places:
            zones = [zones_of(asking(problem, name), self.places, box, self.search) for name in names]
        else:
            zones = [[self._solved(asking(problem, name), box)] for name in names]
        for together in product(*zones):
            if (shared := Zone.shared_box(together)) is not None:
                yield self._case(choice, problem, shared, together)

    def _by_formulas(self, choice: Choice) -> list[Sums]:
        found = []
        for verified in self.formulas.values():
            at, validity = tuple(int(str(choice[name])) for name in verified.problem.variables), verified.validity
            is_sure = validity.mechanisms.located and not validity.meetings and verified.trial is None
            if max(at) <= SOLVED_DIRECTLY or not is_sure or not validity.covers(at):
                return []
            found.append(verified.sample(at) or ())
        return found

    def _solved(self, problem: Problem, box: Box) -> Zone:
        if (sums := sample_of(problem, self.search)) is None:
            raise MechanismError(MECHANISM)
        return Zone.of_structure(problem.build(), box, sums)

    def _case(self, choice: Choice, problem: Problem, box: Box, zones: Sequence[Zone]) -> Case:
        question = self.question
        results = {name: value_of(asking(problem, name), x.sums) for name, x in zip(question.results, zones)}
        try:
            sides = [each.sides(problem, results, question.constants) for each in question.constraints]
        except ZeroDivisionError:
            raise InputError("a constraint divides by zero") from None
        first = results[question.results[0]]
        size = size_of(first)
        held = [first, *(x for pair in sides for x in pair)]
        limits = [x for zone in zones for x in zone.limits]
        if unset := sorted({name for x in held for name in symbols_in(x)} - box.keys()):
            have = "has no value; give it one" if len(unset) == 1 else "have no values; give each one"
            raise _Unset(f"{' and '.join(unset)} {have} with --set, or a range with --over")
        barriers = [x for zone in zones for x in zone.barriers] + [r for x in held for r in open_radicands(x)]
        barriers += _set_symbols(problem)
        return Case(
            choice,
            problem,
            box,
            results,
            -size if question.maximum else size,
            sides,
            _open(limits, box),
            _open(barriers, box),
            any(zone.may_jump for zone in zones),
        )


def _set_symbols(problem: Problem) -> list[Exact]:
    """Gives the values of the symbols that were set, which must be positive as all symbols are."""
    names = (x for x in problem.settings if x in problem.scope.symbols and x not in problem.distances)
    return [problem.value(Name(name)) for name in names if not problem.scope.is_infinite(Name(name))]


def _open(values: list[Exact], box: Box) -> list[Exact]:
    """Keeps those whose sign the dimensions decide."""
    kept = (_open_factors(as_opaque(x)) for x in values if symbols_in(x) <= box.keys() and sign(x) not in (0, 1))
    return sorted(set(kept), key=repr)


def _open_factors(value: Exact) -> Exact:
    """Gives a value of the same sign, without the factors that are evidently positive."""
    number, factors = factored(value)
    return prod((power(x, exponent) for x, exponent in factors if sign(x) != 1), start=number)
