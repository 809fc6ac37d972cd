import pytest
from flint import fmpq

from symtruss.errors import InputError
from symtruss.model.term_list import parse_terms

LISTS = [
    "12, -142, 1/2",
    "12,-142,0.5",
    "12; −142; 0,5",
    "12 -142 1 / 2",
    "12\n-142\n.5\n",
    "[12, -142,\n 1/2]",
    "u := [12, -142, 5e-1]:",
]
TABLES = ["C1\n12\n-142\n0.5", "My terms\n\nC1\n12\n-142\n1/2\n\n", '"C1"\n"12"\n"-142"\n"0,5"', "12, -142, 1/2, ..."]


@pytest.mark.parametrize("text", LISTS + TABLES)
def test_lists_as_people_write_them(text):
    assert parse_terms(text) == ([12, -142, fmpq(1, 2)], None)


@pytest.mark.parametrize(
    "text", ["n,C1\n3,12\n4,142\n5,208", "Frame;\nn;C1\n3;12\n4;142,0\n5;208", "3\t12\n4\t142\n5\t208"]
)
def test_a_column_of_counts_gives_the_start(text):
    assert parse_terms(text) == ([12, 142, 208], 3)


def test_a_column_is_chosen_by_its_title():
    table = "n,C1,C2\n1,12,4\n2,142,24"
    assert parse_terms(table, "C2") == ([4, 24], 1)
    with pytest.raises(InputError, match="--column"):
        parse_terms(table)


@pytest.mark.parametrize(
    "text", ["1,5 2,5 3,5", "1,5\n2,5\n3,5", "808, 1,060, 2,734", "1,060; 2,734", "C1\n808\n1,060", "808,1,060"]
)
def test_an_ambiguous_comma_is_named(text):
    with pytest.raises(InputError, match="ambiguous"):
        parse_terms(text)


@pytest.mark.parametrize(
    "text",
    [
        "1, 2,, 4",
        "1 2 x",
        "1/0",
        "n,u\n1,1\n2,\n3,9",
        "u\nNaN\n4\n9",
        "u\n#DIV/0!\n4\n9",
        "u\nabout 1\n4\n9",
        "n,u\n1,n/a\n2,4",
    ],
)
def test_a_broken_list_is_refused(text):
    with pytest.raises(InputError):
        parse_terms(text)
