"""Verified closed-form formulas for trusses and frames with any number of panels.

Names are imported on first use, so that the command line starts without SymPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symtruss.api.checking import check, guess
    from symtruss.api.derivation import Derivation, derive
    from symtruss.api.design import optimize
    from symtruss.api.families import Family, catalogue, family, load
    from symtruss.api.forces import forces
    from symtruss.api.girders import equivalent_beam, springs, taper
    from symtruss.api.pictures import draw, plot
    from symtruss.api.proof import verify
    from symtruss.api.solution import Solution, solve
    from symtruss.api.spectra import spectra
    from symtruss.design.girders.equivalent_beam import empirical_deflection
    from symtruss.errors import InputError, MechanismError, MismatchError, NoClosedFormError, SymtrussError
    from symtruss.readers.sketch import Sketch
    from symtruss.sampling.search import Search

__version__ = "0.1.0"
_HOMES = {
    "api.checking": ["check", "guess"],
    "api.derivation": ["Derivation", "derive"],
    "api.design": ["optimize"],
    "api.families": ["Family", "catalogue", "family", "load"],
    "api.forces": ["forces"],
    "api.girders": ["equivalent_beam", "springs", "taper"],
    "api.pictures": ["draw", "plot"],
    "api.proof": ["verify"],
    "api.solution": ["Solution", "solve"],
    "api.spectra": ["spectra"],
    "errors": ["InputError", "MechanismError", "MismatchError", "NoClosedFormError", "SymtrussError"],
    "design.girders.equivalent_beam": ["empirical_deflection"],
    "sampling.search": ["Search"],
    "readers.sketch": ["Sketch"],
}
__all__ = [
    "Derivation", "Family", "InputError", "MechanismError", "MismatchError", "NoClosedFormError", "Search", "Sketch",
    "Solution", "SymtrussError", "catalogue", "check", "derive", "draw", "empirical_deflection", "equivalent_beam",
    "family", "forces", "guess", "load", "optimize", "plot", "solve", "spectra", "springs", "taper", "verify",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"symtruss.{home}"), name)
    raise AttributeError(f"module 'symtruss' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
