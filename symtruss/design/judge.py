"""Compares somebody's formula with exact solves, count by count."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from time import monotonic

from flint import fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.generators import Cosine, Generator, Root, Tangent
from symtruss.algebra.inspection import generators, is_rational, scale_of, sign
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.logarithms import require_different
from symtruss.algebra.opaque import as_opaque, as_radicals, replace_generators
from symtruss.algebra.polynomials import denominator_of, numerator_of
from symtruss.algebra.rational_function import variable
from symtruss.algebra.rewriting import are_equal, in_common_angles
from symtruss.algebra.roots import sqrt
from symtruss.algebra.surd import divide, power, square_of
from symtruss.deadline import time_limit
from symtruss.errors import InputError, LimitError, located
from symtruss.induction.validity import Validity
from symtruss.language.expression import Call, Expression, Number
from symtruss.language.scope import Resolved, Scope
from symtruss.model.problem import Counts, Problem
from symtruss.proof.outcome import NOT_SOUGHT, Proved
from symtruss.sampling.sample import Sample
from symtruss.sampling.sampler import Sampler
from symtruss.sequences.pattern import Pattern

AHEAD = 16  # solves that workers take on before they are needed
PATTERN_SECONDS = 3  # spent after the first failure, to see which other counts fail


@dataclass
class Verdict:
    problem: Problem
    agreeing: list[Counts] = field(default_factory=list)
    mechanisms: list[Counts] = field(default_factory=list)
    # Formula minus exact value (of their powers for a frequency); None where the formula has no value.
    differences: dict[Counts, Exact | None] = field(default_factory=dict)
    too_long: set[Counts] = field(default_factory=set)  # differences that are None since they cannot be written
    pattern: Pattern | None = None  # of the failing counts
    faulty_terms: list[Exact] = field(default_factory=list)
    acute_only: bool = False
    validity: Validity | None = None  # of the family, for a formula that agrees
    proved: Proved = NOT_SOUGHT
    trials: list[Mapping[str, Exact]] = field(default_factory=list)  # values of the symbols, if it needed numbers
    in_all_trials: list[Counts] = field(default_factory=list)  # `agreeing` is of the first trial alone
    sides: list[Exact] = field(default_factory=list)  # what the formula switches on, tried with either sign
    one_sided: list[Exact] = field(default_factory=list)  # the same, where only one sign was found
    rounded: list[str] = field(default_factory=list)  # decimals of a failing formula whose rounding explains that
    is_first: bool = True  # whether no smaller count fails than the first of the differences

    @property
    def squared(self) -> bool:
        return self.problem.kind.is_frequency


class Judge:
    def __init__(self, verdict: Verdict, sampler: Sampler, scope: Scope, formula: Expression) -> None:
        self.verdict, self.sampler, self.scope = verdict, sampler, scope
        resolved = scope.resolve(formula)
        # Dividing by a sum of many roots takes for ever, so a frequency is taken apart before it is evaluated.
        parts = _as_root_of_fraction(resolved, verdict.problem.kind.degree) if verdict.squared else ([resolved], [], [])
        self.functions = [scope.function(Call("*", (Number(1), *each))) for each in parts]

    def run(self, wanted: list[Counts]) -> bool:
        """Whether all the counts were reached."""
        verdict, deadline = self.verdict, monotonic() + self.sampler.search.time_limit
        for place, at in enumerate(wanted):
            try:
                if place % AHEAD == 0:
                    self.sampler.request(wanted[place : place + 2 * AHEAD])
                if not self.sampler.gather([at], deadline):
                    raise LimitError(
                        f"the time limit is over at {verdict.problem.describe(at)}; --time-limit allows more"
                    )
                with time_limit(self.sampler.search.time_limit):
                    self._judge(at, self.sampler.known[at])
            except LimitError:
                if verdict.differences:
                    return False
                raise
            if verdict.differences:
                deadline = min(deadline, monotonic() + PATTERN_SECONDS)
        return True

    def _judge(self, at: Counts, sample: Sample) -> None:
        verdict, problem = self.verdict, self.verdict.problem
        if sample is None:
            verdict.mechanisms.append(at)
            return
        try:
            row = self.scope.row(problem.values(at))
            claimed, above, below = (function(row) for function in self.functions)
            if not below or (sign(above) or 0) * (sign(below) or 0) == -1:
                raise ZeroDivisionError
        except LimitError as error:
            raise located(error, "the formula") from None
        except (ZeroDivisionError, InputError):
            verdict.differences[at] = None
            return
        exact, denominators = sample[0], [as_opaque(below), as_opaque(sample[-1])] * verdict.squared
        if verdict.squared:  # both are multiplied by both denominators
            claimed = as_opaque(power(claimed, problem.kind.degree) * above * (sign(claimed) or 1)) * as_opaque(
                sample[-1]
            )
            exact = as_opaque(exact if sample[1:] else 1) * denominators[0]
        claimed, exact = in_common_angles([claimed, exact])
        if are_equal(claimed, exact):
            verdict.agreeing.append(at)
        elif are_equal(_if_acute(claimed), _if_acute(exact)):
            verdict.agreeing.append(at)
            verdict.acute_only = True
        else:
            require_different(claimed, exact)
            try:
                difference = reduce(divide, denominators, as_opaque(claimed) - as_opaque(exact))
                verdict.differences[at] = _in_lengths(difference)
            except LimitError:
                verdict.differences[at] = None
                verdict.too_long.add(at)


def _as_root_of_fraction(node: Resolved, degree: int) -> tuple[list[Resolved], list[Resolved], list[Resolved]]:
    """The factors outside its roots of this degree, and those above and below the line under them."""
    parts: tuple[list[Resolved], list[Resolved], list[Resolved]] = [], [], []

    def take(factor: Resolved, is_inverted: bool, is_under_root: bool) -> None:
        if isinstance(factor, Call) and factor.operator in ("*", "inv"):
            for operand in factor.operands:
                take(operand, is_inverted != (factor.operator == "inv"), is_under_root)
        elif isinstance(factor, Call) and not is_under_root and abs(times := _exponent(factor) * degree) == 1:
            take(factor.operands[0], is_inverted != (times < 0), True)
        elif is_under_root:
            parts[1 + is_inverted].append(factor)
        else:
            parts[0].append(Call("inv", (factor,)) if is_inverted else factor)

    take(node, False, False)
    return parts


def _exponent(node: Call) -> fmpq:
    """Gives the exponent of a root or of a rational power, and for anything else 0."""
    if node.operator == "^" and isinstance(last := node.operands[1], Number) and is_rational(last.value):
        return fmpq(last.value)
    return fmpq(node.operator == "sqrt", 2)


def _if_acute(value: Exact) -> Exact:
    """Papers write cos(alpha) for its absolute value."""

    def replacement(generator: Generator) -> Exact | None:
        if isinstance(generator, Cosine):
            return sqrt(square_of(generator))
        inner = generators(generator.argument) if isinstance(generator, Root) else set()
        tangents = [variable(g) for g in inner if isinstance(g, Tangent)]
        return next((t for t in tangents if t * t == generator.argument), None)

    return replace_generators(value, replacement)


def _in_lengths(difference: Exact) -> Exact:
    above = as_opaque(with_opaque_lengths(as_radicals(numerator_of(difference))))
    return divide(above * scale_of(difference), denominator_of(difference))
