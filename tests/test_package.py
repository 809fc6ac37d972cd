import ast

import symtruss
from tests.helpers import ROOT

# What each layer may import, besides itself and the modules at the top of the package.
BELOW = {"algebra": set(), "sequences": {"algebra"}, "model": {"algebra"}}
BELOW["statics"] = BELOW["numeric"] = {"algebra", "model"}
for layer in ("regions", "induction", "design", "girders", "output", "api", "cli"):
    BELOW[layer] = set(BELOW)


def imports(folder):
    for path in (ROOT / "symtruss" / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("symtruss."):
                yield node.module.split(".")[1:]


def test_imports_point_one_way():
    for layer, allowed in BELOW.items():
        assert {first for first, *_ in imports(layer)} <= allowed | {layer, "errors", "files", "memory"}, layer


def test_the_numeric_solver_shares_no_solving_code():
    assert not {rest[0] for first, *rest in imports("numeric") if first == "algebra"} & {"elimination", "combination"}


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert all(callable(getattr(symtruss, name)) and f"`{name}" in manual for name in symtruss.__all__)
