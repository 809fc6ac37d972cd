import codecs

import pytest
import sympy

import symtruss
from tests.helpers import TRIANGLE, at, edited, edited_text, same

BAD = [
    (
        '"U[i-1]", "L[i]"], for = "i = 1..n"',
        '"U[i-1]", "Q[i]"], for = "i = 1..n"',
        "bars, rule 4 at i = 1: unknown node 'Q[1]'",
    ),
    ('"L[i-1]", "L[i]"]', '"L[i-2]", "L[i]"]', "unknown node 'L[-1]'; did you mean 'L[0]'?"),
    ('["i*a", "h"]', '["i*a", "H"]', "nodes, rule 2: unknown symbol 'H'; did you mean 'h'?"),
    ("stiffness =", "stifness =", "unknown key 'stifness'; did you mean 'stiffness'?"),
    ('id = "U[i]"', 'id = "L[i]"', "nodes, rule 2 at i = 0: duplicate node id L[0]"),
    ('["i*a", "h"]', '["i*a", "i*h"]', "bars, rule 3 at i = 0: bar L[0] - U[0] has zero length"),
    ('"U[i-1]", "U[i]"]', '"L[i]", "L[i-1]"]', "bars, rule 2 at i = 1: repeated bar"),
    ('0], for = "i = 0..2*n"', '0], for = "i = -1..2*n"', "loose node L[-1]"),
    ('["i*a", "h"]', '["i*a", "h", 0]', "mixed dimensions"),
    (
        'force = [0, "-P"], for = "i = 1',
        'force = [0, "-P", 0], for = "i = 1',
        "load 'lower', rule 1 at i = 1: mixed dimensions",
    ),
    ('displacement = "L[n]"', 'displacement = "L[n/3]"', "fractional index 2/3"),
    ('["i*a", "h"]', '["i*a", "h/(i-3)"]', "nodes, rule 2 at i = 3: division by zero"),
    ('stiffness = "EF"', 'stiffness = "-EF"', "stiffness must be positive"),
    ('group = "post"', 'stiffness = "i*EF"', "at i = 0: stiffness must be positive"),
    ("n = 1 }", "n = 3 }", "below its least value 3"),
    ('fix = ["y"]', 'fix = ["z"]', "unknown direction"),
    ('fix = ["y"]', "along = [0, 0]", "zero vector"),
    ('"i = 1..n"', '"a = 1..n"', "the index 'a' is also"),
    ('"i = 1..n"', '"i = 1..n by 0"', "step 0"),
    ('"i = 1..n"', '"i = 1..10^12"', "limit"),
    ('"i = 1..n"', '"i = 1..900, j = 1..900, k = 1..900"', "limit"),
    ('["i*a", "h"]', '["i*a", nan]', "not a finite number"),
    ('["i*a", "h"]', '["i*a", true]', "must be a number"),
    ('["i*a", "h"]', '["i*a", "h*sin(a/(a + h))"]', "cannot treat the angle"),
    ("title =", "format = 2\ntitle =", "format 2"),
    ("title =", "title", "not valid TOML"),
    ('{ displacement = "L[n]", along = [0, -1] }', '{ rotation = "L[n]" }', "is a pin"),
    ('{ displacement = "L[n]", along = [0, -1] }', '{ reaction = "L[n]", along = [0, 1] }', "no support"),
    ('{ displacement = "L[n]", along = [0, -1] }', '{ force = ["L[0]", "U[n]"] }', "no bar joins"),
]


@pytest.mark.parametrize(("old", "new", "message"), BAD, ids=[message[-30:] for *_, message in BAD])
def test_bad_input_gets_one_clear_message(cli, tmp_path, old, new, message):
    (tmp_path / "bad.toml").write_text(edited_text("pratt", (old, new)))
    code, output, errors = cli("solve", "bad.toml", "--set", "n=2")
    assert (code, output, errors.count("\n")) == (2, "", 1)
    assert "bad.toml" in errors
    assert message in errors


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('title = "A “plain” truss"\nnodes = [['.encode(), "end of document"),
        (b'title = "Angle \\alpha"', "backslash twice"),
        ('title = "一覧表の桁"'.encode("cp932"), "save the file as UTF-8"),
    ],
)
def test_a_fault_of_syntax_is_reported_where_it_is(tmp_path, data, message):
    (tmp_path / "bad.toml").write_bytes(data)
    with pytest.raises(symtruss.InputError, match=message):
        symtruss.load(tmp_path / "bad.toml")


RUSSIAN, GERMAN = 'title = "Ферма"  # пролёт\n' + TRIANGLE, 'title = "Träger"\n' + TRIANGLE.replace("2*a", "2 × a")
SAVED = {
    "bom": (codecs.BOM_UTF8 + RUSSIAN.encode(), "Ферма"),
    "utf-16": (RUSSIAN.encode("utf-16"), "Ферма"),
    "utf-16 unmarked": (RUSSIAN.encode("utf-16-be"), "Ферма"),
    "crlf": (RUSSIAN.replace("\n", "\r\n").encode(), "Ферма"),
    "cp1251": (RUSSIAN.encode("cp1251"), "Ферма"),
    "cp1252": (GERMAN.encode("cp1252"), "Träger"),
    "pasted": (GERMAN.replace("-", "−").encode(), "Träger"),
}


@pytest.mark.parametrize(("data", "title"), SAVED.values(), ids=SAVED)
def test_files_as_people_save_them(tmp_path, data, title):
    (tmp_path / "saved.toml").write_bytes(data)
    family = symtruss.load(tmp_path / "saved.toml")
    assert family.title == title
    assert symtruss.solve(family).value == symtruss.solve(edited(TRIANGLE)).value


@pytest.mark.parametrize("name", ["E", "I", "S", "N", "gamma", "lambda", "pi", "α", "высота"])
def test_any_name_is_the_users_own(name):
    value = symtruss.solve(edited(TRIANGLE, ('"h"', f'"{name}"'))).value
    assert same(value.subs(sympy.Symbol(name), sympy.Symbol("h")), symtruss.solve(edited(TRIANGLE)).value)


def test_a_toml_decimal_is_exact():
    assert symtruss.solve(edited(TRIANGLE, ('"-P"', "-0.1"))).reactions["B"]["y"] == sympy.Rational(1, 20)


def test_a_new_symbol_is_not_captured_by_an_index():
    value = symtruss.solve("pratt", set={"n": 2}, stiffness={"top": "i*EF"}).value
    assert same(at(value, i=2), symtruss.solve("pratt", set={"n": 2}, stiffness={"top": "2*EF"}).value)


def test_settings_chain_and_scale():
    value = symtruss.solve("pratt", set={"n": 2, "a": "L/(2*n)", "L": 12, "h": "2*h"}).value
    assert same(at(value, h=2), symtruss.solve("pratt", set={"n": 2, "a": 3, "h": 4}).value)


def test_a_western_title_with_letters_that_stand_alone(tmp_path):
    title = "Trave Ø 20, è un ponte"
    (path := tmp_path / "t.toml").write_bytes(f'title = "{title}"{TRIANGLE}'.encode("cp1252"))
    assert symtruss.load(path).title == title


def test_a_rule_over_two_lines_with_a_last_comma():
    assert edited(TRIANGLE, ('"C", force = [0, "-P"] }', '"C",\n force = [0, "-P"], }')).plan == edited(TRIANGLE).plan


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("i = 1..n", "i = 1...n", "too many dots"), ('"L[n]", force', '"L[n]" force', "comma"), ('"-P"', "-P", "quotes")],
)
def test_a_slip_of_the_pen_is_named(old, new, cause):
    with pytest.raises(symtruss.InputError, match=cause):
        edited("cantilever", (old, new))


@pytest.mark.parametrize("word", ["inf", "infinity", "Infinity", "∞", float("inf")])
def test_every_spelling_of_rigid(word):
    rigid = symtruss.solve("pratt", set={"n": 2}, stiffness={"top": "oo"}).value
    assert symtruss.solve("pratt", set={"n": 2}, stiffness={"top": word}).value == rigid
