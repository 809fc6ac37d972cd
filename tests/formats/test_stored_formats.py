"""Files as version 1 of each format wrote them. Never regenerate these; add new ones beside them."""

import json
import shutil
from pathlib import Path

import sympy

import symtruss
from symtruss.sampling import readings
from tests.helpers import at, same

HERE = Path(__file__).parent


def test_a_stored_family_gives_the_stored_result_with_all_its_keys():
    stored = json.loads((HERE / "result-1.json").read_text(encoding="utf-8"))
    found = symtruss.derive(HERE / "family-1.toml", set={"m": 2})
    assert stored.keys() <= found.json().keys()
    assert all(same(at(sympy.parse_expr(stored["formula"]), n=n), at(found.formula, n=n)) for n in (1, 30))


def test_stored_terms_are_read(tmp_path, monkeypatch):
    monkeypatch.delattr(readings, "measure")  # so that nothing can be solved afresh
    search = symtruss.Search(cache=shutil.copytree(HERE / "terms-1", tmp_path / "terms"))
    found = symtruss.derive(HERE / "family-1.toml", set={"m": 2, "n": 1}, search=search)
    assert at(found.formula, a=3, h=4, P=4, EF=1) == 167


def test_a_stored_certificate_is_accepted():
    assert symtruss.verify(HERE / "certificate-1.json")
