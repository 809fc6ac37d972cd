"""Tells whether a formula that fails does so only because its decimals are rounded, as a handbook's are."""

import random
import re
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal

from flint import arb, fmpq

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import enclose
from symtruss.algebra.surd import power
from symtruss.deadline import require_time, time_limit
from symtruss.design.claim import read_formula
from symtruss.errors import InputError, NotExact
from symtruss.model.problem import Counts
from symtruss.sampling.sampler import Sampler

_DECIMAL = re.compile(r"(?<![\w.])[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?(?![.0-9])")
PROPORTIONS, SECONDS = 12, 5


def rounded_numbers(text: str, sampler: Sampler, differences: Mapping[Counts, Exact | None]) -> list[str]:
    """Gives the decimals of a formula if half a unit in their last places covers all its differences, and else none.

    That is tried at widely different proportions, so that each term of the formula has the lead in some.
    """
    gaps = {at: x for at, x in differences.items() if x is not None}
    text = re.sub(r"#.*", "", text)
    if len(gaps) < len(differences) or not gaps or not _DECIMAL.search(text):
        return []
    with suppress(InputError, ZeroDivisionError), time_limit(SECONDS):
        given = _values(text, sampler, list(gaps))
        moved = {}
        for match in _DECIMAL.finditer(text):
            half = Decimal(5).scaleb(int(Decimal(match[0]).as_tuple().exponent) - 1)
            with suppress(NotExact):  # an exponent such as 1.5 is not rounded
                moved[match] = _values(
                    f"{text[: match.start()]}({match[0]} + {half}){text[match.end() :]}", sampler, list(gaps)
                )
        draw, is_covered = random.Random(text), []
        for _ in range(PROPORTIONS):
            point = {
                x: fmpq(draw.randint(50, 99), 70) * fmpq(8) ** draw.randint(-2, 2) for x in sampler.task.problem.symbols
            }
            for at, gap in gaps.items():
                require_time()
                slack = sum((abs(enclose(x[at], point) - enclose(given[at], point)) for x in moved.values()), arb(0))
                if (room := slack - abs(enclose(gap, point))).is_finite():
                    is_covered.append(not room < 0)
        if is_covered and all(is_covered):
            return list(dict.fromkeys(match[0] for match in moved))
    return []


def _values(text: str, sampler: Sampler, places: list[Counts]) -> dict[Counts, Exact]:
    """Evaluates a formula; of a frequency, the power that its sums give."""
    problem = sampler.task.problem
    scope, formula = read_formula(problem, text, sampler)
    function = scope.function(scope.resolve(formula))
    values = {at: function(scope.row(problem.values(at))) for at in places}
    return {at: power(x, problem.kind.degree) for at, x in values.items()}
