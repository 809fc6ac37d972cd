"""Whatever is passed for an argument, the answer is a result or one of our own errors."""

import inspect

import pytest

import symtruss
from tests.helpers import derived

WRONG = [None, 3.5, -1, True, "", "a\0b", b"x", [1], [[]], ("x", 1), {"n": []}, {3: None}, {1, 2}, object(), print]
GIRDER = {"width": (1, 2), "height": (1, 2), "wall": 0.01, "length": 5, "force": 1}
ONE = {"family": "cantilever", "set": {"n": 1}}


def calls():
    found, taper = derived("cantilever", n=2), symtruss.taper(**GIRDER)
    return {
        "load": (symtruss.load, {"family": "pratt"}),
        "family": (symtruss.family, {"function": lambda truss: None}),
        "derive": (symtruss.derive, ONE),
        "solve": (symtruss.solve, ONE),
        "check": (symtruss.check, ONE | {"formula": "P"}),
        "guess": (symtruss.guess, {"terms": [1, 2, 3, 4, 5]}),
        "draw": (symtruss.draw, ONE),
        "plot": (symtruss.plot, ONE | {"over": "h=1,2"}),
        "taper": (symtruss.taper, GIRDER),
        "springs": (symtruss.springs, {"family": "crane-truss", "set": {"n": 2}}),
        "equivalent_beam": (symtruss.equivalent_beam, ONE),
        "empirical_deflection": (symtruss.empirical_deflection, {"span": 1, "angle": 1, "k": 1}),
        "Search": (symtruss.Search, {}),
        "substitute": (found.substitute, {"set": {}}),
        "limit": (found.limit, {}),
        "optimize": (found.optimize, {"name": "h", "among": [1]}),
        "table": (found.table, {"name": "h", "values": [1]}),
        "report": (found.report, {"path": "x"}),
        "save": (symtruss.draw(**ONE).save, {"path": "x"}),
        "sweep": (taper.sweep, {"name": "ratio", "values": [1]}),
        "for_ratio": (taper.for_ratio, {"ratio": 1}),
    }


@pytest.mark.slow
def test_no_wrong_argument_raises_a_raw_exception(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    raw, refused = [], 0
    for title, (function, sound) in calls().items():
        for name in inspect.signature(function).parameters:
            for value in WRONG:
                try:
                    function(**sound | {name: value})
                except symtruss.InputError:
                    refused += 1
                except Exception as error:
                    raw.append(f"{title}({name}={value!r}): {error!r}")
    assert raw == []
    assert refused > 1000


@pytest.mark.parametrize("call", ["node(None, 0, 0)", "node('A', [], 0)", "bar([1], 2)", "support('A', fix=3)"])
def test_a_wrong_argument_for_a_sketch(call):
    with pytest.raises(symtruss.InputError):
        symtruss.family(lambda truss: eval(f"truss.{call}", {"truss": truss}))
