"""Somebody's formula, with the names that it may use."""

from itertools import islice, product
from time import monotonic

from symtruss.algebra.exact import Exact
from symtruss.algebra.makeup import size
from symtruss.algebra.opaque import as_radicals
from symtruss.algebra.rewriting import substituted
from symtruss.algebra.roots import complex_sqrt
from symtruss.errors import InputError, located
from symtruss.language.expression import Expression, Number, names_in
from symtruss.language.operations import for_formulas, open_radicands
from symtruss.language.scope import Scope
from symtruss.laws.chains.trial import Trial
from symtruss.model.positions import names_behind
from symtruss.model.problem import Problem
from symtruss.model.rules import ExpressionRule
from symtruss.notation.names import name_lengths, taken_names
from symtruss.readers.typed_formula import parse_formula
from symtruss.sampling.sampler import Sampler
from symtruss.strategies.formula import is_chained


def read_formula(problem: Problem, text: str, sampler: Sampler) -> tuple[Scope, Expression]:
    base, known = problem.scope, taken_names(problem)
    try:
        formula, own = parse_formula(text, known)
    except InputError as error:
        raise located(error, "the formula") from None
    if clash := own.keys() & {*base.symbols, *base.counts, *problem.family.counts}:
        raise InputError(f"the formula redefines '{min(clash)}'; give it a value with --set instead")
    shorthands = {**base.shorthands, **own}
    if {name for each in (formula, *own.values()) for name in names_in(each)} - {*known, *own}:
        # Lengths that the family leaves unnamed answer to the names that `derive` gives them.
        probes = [
            x
            for at in product(*(range(n + 2, n + 4) for n in problem.posed_from(problem.least)))
            for x in islice(problem.places(at), 40)
        ]
        samples = list(filter(None, sampler.require(probes, monotonic() + sampler.search.time_limit)))
        samples = [sum(samples, ())] if problem.positions else samples  # a length may show at some positions only
        named = [name_lengths(problem, sample).definitions() for sample in samples]
        if named and all(each == named[0] for each in named):
            shorthands = {name: Number(as_radicals(value)) for name, value in named[0].items()} | shorthands
    used = {name for _, name in names_behind([ExpressionRule(formula)], {**shorthands, **base.settings})}
    if idle := used & problem.family.positions.keys() - {*problem.positions, *problem.settings}:
        raise InputError(f"the formula holds the position {min(idle)}, but neither the load nor the result does")
    operations = for_formulas(_own_radicands(problem))
    return Scope(base.counts, list(base.symbols), shorthands, base.settings, operations), formula


def _own_radicands(problem: Problem) -> set[Exact]:
    """Gives those that must be positive for a small structure of the family to exist."""
    structure = problem.build(problem.first_place())
    vectors = [*structure.points, *structure.load.forces.values(), *structure.load.distributed.values()]
    vectors += [tuple(x.section.stiffnesses) for x in structure.members]
    return {radicand for each in vectors for x in each for radicand in open_radicands(x)}


def swells(sampler: Sampler) -> bool:
    """Whether the exact result of a chain gets longer with every cell, so that only small ones can be solved."""
    problem = sampler.task.problem
    if not is_chained(problem):
        return False
    places = [next(problem.places(tuple(n + step for n in problem.least)), problem.first_place()) for step in (1, 3)]
    small, large = (sum(map(size, x or ())) for x in sampler.require(places, monotonic() + sampler.search.time_limit))
    return large > small + 2


def at_trial(scope: Scope, trial: Trial) -> Scope:
    """Puts numbers for the symbols. The roots of a chain may then be complex."""
    shorthands = {
        name: Number(as_radicals(substituted(x.value, trial.values))) if isinstance(x, Number) else x
        for name, x in scope.shorthands.items()
    }
    operations = for_formulas(()) | {"sqrt": lambda value: complex_sqrt(as_radicals(value))}
    return Scope(scope.counts, list(scope.symbols), shorthands, trial.problem.scope.settings, operations)
