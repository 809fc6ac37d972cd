"""Formulas as an author would write them."""

import re

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import symtruss
from symtruss.algebra.lengths import with_opaque_lengths
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.rewriting import are_equal
from symtruss.algebra.roots import absolute, sqrt
from symtruss.algebra.surd import divide
from symtruss.algebra.symbolic import to_sympy
from symtruss.notation import composition, formula, tree
from symtruss.notation.evaluation import Evaluation
from symtruss.notation.spelling import spell
from symtruss.output.printers.syntax import syntax
from symtruss.output.printers.text import readable
from tests.helpers import awkward, derived, same

n, a, h = map(symbol, "nah")


@pytest.mark.parametrize(
    ("name", "result", "settings", "lines"),
    [
        ("pratt", "dunkerley", {}, ["ω_D = h sqrt(90 EF/(mu (C1 a³ + C2 (c³ + h³))))", "C1 = (4n² - 1)(8n² + 7)"]),
        ("continuous-beam", None, {}, ["λ = √3 - 2", "C1 = (3 + √3 + (3 - √3) λⁿ)/(12(1 + λⁿ))"]),
        ("cross-braced", None, {"a": 3, "h": 4}, ["C1 = n²(45n² + 107)/64 + (1 - λⁿ)²", "/(560(1 + λ^(2n + 1)))"]),
        ("vierendeel", None, {}, ["λ = 4 - √15", "C1 = n/16 + "]),
        ("multiple-lattice", None, {}, ["(n³ + 5n - 6)/6    if n mod 3 = 1", "(n³ + 5n + 6)/6    if n mod 3 = 2"]),
        ("lattice-frame", None, {}, ["= (n + 1)(5n³ + 14n² m + 28n² +", "C2 = (n² + ", "if n is odd and m mod 4 = 2"]),
    ],
)
def test_formulas_of_the_catalogue(name, result, settings, lines):
    text = derived(name, None, result, **settings).text()
    assert [line for line in lines if line not in text] == []
    assert "cos" not in text
    assert "= -" not in text
    assert max(map(len, text.splitlines())) <= 120


def test_a_length_that_is_an_absolute_value():
    text = symtruss.derive(awkward("skew-girder")).text()
    assert "d = abs(b - c sin(alpha))" in text
    assert "+ 4d)/4" in text
    assert "tan" not in text.partition("Valid")[0]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (divide(1 - n, n * n), "(1 - n)/n²"),
        (-n * n * n + n * n + 5 * n, "n(5 + n - n²)"),
        (n * n * n * n * n - 1, "n⁵ - 1"),
        (divide(-a, 2 * h), "-a/(2h)"),
        (sqrt(6) * a, "√6 a"),
        (absolute(a - h), "abs(a - h)"),
        (with_opaque_lengths(sqrt(a * a + h * h) * (a * a + h * h)), "(a² + h²)^(3/2)"),
    ],
)
def test_values(value, text):
    assert readable(spell(value, ["n"])) == text


ATOMS = st.sampled_from([n, a, h, 1, 2, -3, sqrt(2), sqrt(3), with_opaque_lengths(sqrt(a * a + h * h))])
OPERATIONS = st.sampled_from(
    [lambda x, y: x + y, lambda x, y: x - y, lambda x, y: x * y, lambda x, y: divide(x, y or 1)]
)
VALUES = st.recursive(ATOMS, lambda x: st.builds(lambda f, p, q: f(p, q), OPERATIONS, x, x), max_leaves=7)


@given(VALUES, st.booleans())
def test_spelling_keeps_the_value(value, factor):
    node = spell(value, ["n"], factor)
    assert are_equal(Evaluation({}).value(node), value)
    assert same(sympy.parse_expr(syntax(node)), to_sympy(value))


@pytest.mark.parametrize("name", ["warren", "continuous-beam"])
def test_a_slip_in_the_tree_is_caught(monkeypatch, name):
    true = formula.written
    for module in (formula, composition):
        monkeypatch.setattr(module, "written", lambda *arguments: [tree.add(x, tree.ONE) for x in true(*arguments)])
    with pytest.raises(symtruss.MismatchError, match="printed"):
        symtruss.derive(name)


def test_numbers_are_readable(cli):
    line = "solve crane-truss --set n=12 --set b=12 --set h=8.3 --set EI=8 --set EAw=1 --set P=1".split()
    output, exact = cli(*line)[1], cli(*line, "--brief", "--exact")[1]
    assert max(map(len, output.splitlines())) <= 120
    assert "deflection = 97.22134891\n" in output
    assert "--exact" in output
    assert re.search(r"deflection = 97.22134891\s+\(.*√", exact, re.DOTALL)
    assert len(exact) > 600
    assert "0.375  (3/8)" in cli(*"solve continuous-beam --set n=2 --set L=1 --set q=1 --brief".split())[1]
