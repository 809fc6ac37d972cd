from math import factorial

import pytest

import symtruss
from symtruss.induction.swelling import digits_quicken
from tests.helpers import edited


@pytest.mark.parametrize(
    ("term", "quickens"),
    [
        (lambda n: factorial(n) ** 3, True),
        (lambda n: 2 ** (n * n), True),
        (lambda n: 1000**n - n**9, False),
        (lambda n: n**30, False),
        (lambda n: 7 ** (n * (2 + n % 2)), False),
    ],
)
def test_only_what_outgrows_every_exponential_quickens(term, quickens):
    for terms in (32, 45, 100):
        assert digits_quicken([term(n).bit_length() for n in range(1, terms + 1)], 2) == quickens


@pytest.mark.parametrize(("load", "reason"), [("-P/(1 + 2^i)", "faster than any power"), ("-P*sqrt(i)", "more terms")])
def test_a_hopeless_search_ends_after_few_terms(load, reason):
    with pytest.raises(symtruss.NoClosedFormError, match=reason) as caught:
        symtruss.derive(edited("cantilever", ('"-P"], for', f'"{load}"], for')), "lower")
    assert len(caught.value.partial.terms) < 45
