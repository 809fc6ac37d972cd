import pytest
from flint import fmpq

from symtruss.errors import InputError, LimitError
from symtruss.language.expression import parse
from symtruss.language.scope import Scope


def value(text, formula=False, **shorthands):
    scope = Scope(["n"], ["a"], {name: parse(each) for name, each in shorthands.items()}, {})
    return scope.value(parse(text, formula=formula), {"n": 5})


@pytest.mark.parametrize(
    "text",
    [
        "2+3*4",
        "-2**2",
        "2**3**2",
        "7//2*3",
        "-7//2",
        "-7%3",
        "n-1-1",
        "2*n%3",
        "1<n<=5",
        "not n==5 or 1",
        "min(n,3,9)+abs(2-n)",
    ],
)
def test_precedence_is_that_of_python(text):
    assert value(text) == eval(text, {"n": 5})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1", fmpq(1, 10)),
        ("1e-3", fmpq(1, 1000)),
        ("2^-1", fmpq(1, 2)),
        ("3 × −n", -15),
        ("n²", 25),
        ("floor(sqrt(n))", 2),
        ("tan(pi/4)", 1),
    ],
)
def test_values_are_exact(text, expected):
    assert value(text) == expected


def test_a_symbol_may_be_called_e():
    """SymPy issue 24397: E was read as Euler's number."""
    factors = {"A": "10.2", "B": "43.07", "C": "19.41", "D": "0.99", "E": "1"}
    assert value("A*B*C*D*E*44/12", **factors) == fmpq(154766588031, 5000000)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2n(n+1)", 60),
        ("piecewise(irem(n,2)=0, 1, 7)", 7),
        ("Piecewise((1, Eq(Mod(n, 2), 1)), (2, True))", 1),
        ("cos(Pi*n)", -1),
    ],
)
def test_formulas_may_be_spelled_as_in_papers_and_maple(text, expected):
    assert value(text, formula=True) == expected


@pytest.mark.parametrize(
    "text", ["__import__('os')", "a.b", "lambda: 1", "exp(1)", "1/(n-5)", "2a", "1,5", "(1", "", "sqrt(-a)"]
)
def test_what_is_not_in_the_language_is_refused(text):
    with pytest.raises(InputError):
        value(text)


def test_an_unclear_division_is_refused():
    with pytest.raises(InputError, match="unclear"):
        value("1/2n", formula=True)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "(a+1)^99999",
        "((a+1)^900)^900",
        "1e999999999",
        "(" * 500 + "1" + ")" * 500,
        "-" * 500 + "1",
        "1+" * 20000 + "1",
        "2^(1/3)",
        "sin(pi/2003)",
    ],
    ids=lambda text: text[:14],
)
def test_limits(text):
    with pytest.raises(LimitError):
        value(text)


def test_shorthands_can_neither_loop_nor_explode():
    with pytest.raises(InputError, match="through itself"):
        value("x", x="y+1", y="x")
    with pytest.raises(LimitError):
        value("d40", d0="n", **{f"d{k}": f"d{k - 1}+d{k - 1}" for k in range(1, 41)})


def test_a_power_may_have_as_many_bits_as_the_limit_says():
    assert Scope((), (), {}, {}).value(parse("2^99990"), {}) == 2**99990


@pytest.mark.parametrize("text", ["not (a - h)", "not (abs(a - h) - a + h)", "1 and a - h"])
def test_a_value_that_is_zero_for_some_symbols_is_no_condition(text):
    with pytest.raises(InputError, match="cannot tell"):
        Scope((), ["a", "h"], {}, {}).value(parse(text), {})
