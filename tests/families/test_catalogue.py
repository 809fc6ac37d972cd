import pytest
import sympy

import symtruss
from docs import gallery
from symtruss.numeric.stiffness import NumericSolution
from symtruss.readers.question import pose
from tests.helpers import agrees_with_solves, at, derived

FAMILIES = {name: symtruss.load(name) for name in symtruss.catalogue()}
BOUNDS = ("dunkerley", "rayleigh")
CASES = [
    (name, load, result)
    for name, family in FAMILIES.items()
    for result in family.results
    for load in (family.loads[:1] if result in BOUNDS else family.loads)  # a frequency takes no load
]


def is_shown(name, load, result):
    return (load, result) == (FAMILIES[name].loads[0], FAMILIES[name].results[0])


def agrees_at_other_counts(found, name, settings, **question):
    sizes = [(6,), (5,)] if name == "fink" else [(15,)] if found.formula.has(sympy.Sum) else [(19, 4, 2), (18, 3, 5)]
    sizes = [(7,), (6,)] if name in ("crane-truss", "cross-braced", "circular-arch") else sizes  # their solves swell
    sizes = [(9,), (10,)] if name in ("network-dome", "wheel") else sizes  # their fields grow
    counts = [dict(zip(FAMILIES[name].counts, values)) | settings for values in sizes]
    return at(found.valid, **counts[0]) and agrees_with_solves(found, name, counts, **question)


@pytest.mark.slow
@pytest.mark.proofs
@pytest.mark.parametrize("name", FAMILIES)
def test_the_gallery_is_current_and_right(name):
    page = gallery.opening()
    found = gallery.add_entry(page, name)
    opening, *entries = (part.strip() for part in page.path.read_text(encoding="utf-8").split("\n## "))
    expected = [part.strip() for part in page.text().split("\n## ")]
    assert expected[0] == opening, "run: python -m docs.gallery"
    assert expected[1] in entries, "run: python -m docs.gallery"
    assert found.evidence["exact"]
    assert found.evidence["numeric"]
    assert agrees_at_other_counts(found, name, gallery.SETTINGS.get(name, {}))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "load", "result"), [x for x in CASES if not is_shown(*x) or x[0] in gallery.SETTINGS])
def test_every_other_load_and_result_is_derived_and_verified(name, load, result):
    found = derived(name) if is_shown(name, load, result) else symtruss.derive(name, load, result)
    assert found.evidence["exact"]
    assert found.evidence["numeric"]
    assert agrees_at_other_counts(found, name, {}, load=load, result=result)


@pytest.mark.parametrize(("name", "part"), [("crane-truss", "web"), ("cross-braced", "post")])
def test_without_a_closed_form_the_terms_are_still_right(name, part):
    with pytest.raises(symtruss.NoClosedFormError) as caught:
        symtruss.derive(name, part=part)
    values = {symbol: k + 2 for k, symbol in enumerate(FAMILIES[name].symbols)}
    (last,), term = max(caught.value.partial.terms.items())
    structure = pose(name, None, None, {"n": last}, None, part).build()
    expected = NumericSolution(structure, values).value(structure.result)
    assert float(at(term, **values)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", [name for name, family in FAMILIES.items() if "rayleigh" in family.results])
def test_the_bounds_enclose_the_first_frequency(name):
    values = {symbol: k + 2 for k, symbol in enumerate(FAMILIES[name].symbols)}
    for count in (3, 8):
        first = symtruss.solve(name, result="dunkerley", set={"n": count, **values}).spectrum()[0]
        low, high = (float(at(derived(name, None, bound).formula, n=count, **values)) for bound in BOUNDS)
        assert low < first <= high * (1 + 1e-12)


def test_the_continuous_beam_has_its_textbook_reactions():
    formula = derived("continuous-beam").formula
    assert [float(at(formula, n=k, q=1, L=1)) for k in (2, 3, 4, 5)] == pytest.approx([3 / 8, 4 / 10, 11 / 28, 15 / 38])
