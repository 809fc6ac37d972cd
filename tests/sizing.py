"""Families with totals and greatest values."""

from tests.helpers import edited

RESULTS = """[results]
volume = { total = "abs(force)*length" }
steel = { total = "length" }
energy = { total = "force^2*length/(2*stiffness)" }
sized = { total = "max(abs(force), P)*length" }
pulled = { total = "force > 0" }
buckling = { greatest = "-force*length^2" }
strain = { greatest = "abs(force)/stiffness" }
"""
DECK = '{ node = "L[i]", force = [0, "-P"], for = "i = 1..2*n-1" }'


def sized(source, *replacements, more=""):
    """A family with the usual results of sizing, and `more` lines of results."""
    return edited(source, ("[results]", RESULTS + more), *replacements)


def pratt_under(*rules):
    """The catalogue's girder, with these rules as its first load. They may use the position k and the symbol Q."""
    declared = ("symbols = [", 'positions = { k = "1..2*n-1" }\nsymbols = ["Q", ')
    return sized("pratt", declared, ("[loads]", f"[loads]\nown = [{', '.join(rules)}]"))


def lift(size):
    return f'{{ node = "L[n]", force = [0, "{size}"] }}'
