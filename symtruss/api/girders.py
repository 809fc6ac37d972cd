"""`taper`, `springs` and `equivalent_beam`."""

from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import asdict, replace
from typing import Any

import sympy

from symtruss.api.arguments import checked
from symtruss.api.derivation import explained
from symtruss.api.exports import Exportable
from symtruss.api.expressions import of_tree, of_value
from symtruss.design.girders.defaults import MODULUS, SHEAR_MODULUS, UNIT_WEIGHT
from symtruss.design.girders.equivalent_beam import AngleRow, BestAngle, Girder
from symtruss.design.girders.spring_laws import SpringLaws, spring_laws
from symtruss.design.girders.springs import ChordOnSprings
from symtruss.design.girders.tapered import EquivalentSection, TaperedGirder, size, walls_of
from symtruss.errors import InputError, unknown
from symtruss.language.expression import names_in, parse
from symtruss.language.scope import Scope
from symtruss.model.structure import positive
from symtruss.notation.conditions import valid
from symtruss.notation.formula import formula_of
from symtruss.notation.spelling import spell
from symtruss.output.sheet import Sheet
from symtruss.output.sheets.equivalent_beam import beam_json, beam_sheet
from symtruss.output.sheets.spring_laws import quantities, spring_laws_json, spring_laws_sheet
from symtruss.output.sheets.springs import springs_json, springs_text
from symtruss.output.sheets.taper import taper_json, taper_sheet, taper_text
from symtruss.readers.question import FamilyLike, pose
from symtruss.sampling.search import Search


class Taper(Exportable):
    """A tapered cantilever. The exports give its deflection in closed form, in L, F, E, G and gamma."""

    def __init__(self, girder: TaperedGirder, ratio: float) -> None:
        self._girder, self._ratio = girder, ratio
        self.deflection: float = girder.deflection
        self.parts: dict[str, float] = dict(girder.parts)
        self.self_weight_percent: float = girder.share("weight")
        self.shear_percent: float = girder.share("shear")
        self.mean_section_error_percent: float = girder.mean_section_error

    @property
    def equivalent(self) -> EquivalentSection | None:
        """The uniform section with the same bending deflection under a tip force in both planes."""
        return self._girder.section_for_both_planes

    def for_ratio(self, ratio: Any) -> EquivalentSection | None:
        """The uniform section with this height over width and the same bending deflection."""
        return self._girder.section_for_ratio(float(size(ratio, "ratio")))

    @checked
    def sweep(self, name: str, values: Iterable[Any]) -> list[dict[str, float | None]]:
        """One row for each value of "ratio" or of "length"."""
        if name not in ("ratio", "length"):
            raise unknown("sweep", name, ["ratio", "length"])
        rows = []
        for value in (size(value, name) for value in values):
            girder = replace(self._girder, length=value) if name == "length" else self._girder
            section = girder.section_for_ratio(float(value) if name == "ratio" else self._ratio)
            row: dict[str, float | None] = {name: float(value)}
            row |= asdict(section) if section else dict.fromkeys(EquivalentSection.__dataclass_fields__)
            if name == "length":
                row |= {"deflection": girder.deflection, "self_weight_percent": girder.share("weight")}
                row |= {"shear_percent": girder.share("shear"), "mean_section_error_percent": girder.mean_section_error}
            rows.append(row)
        return rows

    def _sheet(self) -> Sheet:
        return taper_sheet(self._girder)

    def text(self) -> str:
        """As the command line prints it."""
        return taper_text(self._girder, self._ratio)

    def json(self) -> dict[str, Any]:
        """The object that `taper --format json` prints."""
        return taper_json(self._girder, self._ratio)


@checked
def taper(
    *,
    width: Sequence[Any],
    height: Sequence[Any],
    wall: Any,
    length: Any,
    force: Any,
    modulus: Any = MODULUS,
    shear_modulus: Any = SHEAR_MODULUS,
    unit_weight: Any = UNIT_WEIGHT,
    section: str = "box",
    web: Any = None,
    model: str = "exact",
    ratio: Any = None,
) -> Taper:
    """A box or I cantilever in SI units. `width` and `height` are pairs: at the free end, then at the clamp.

    >>> round(taper(width=(0.5, 1.5), height=(0.5, 1), wall=0.006, length=4, force=200000).deflection, 5)
    0.00794
    """
    if any(
        isinstance(pair, str)
        or not hasattr(pair, "__len__")
        or isinstance(pair, Mapping | AbstractSet)
        or len(pair) != 2
        for pair in (width, height)
    ):
        raise InputError("the width and the height each take two values: at the free end and at the clamp")
    girder = TaperedGirder(
        (size(width[0], "width"), size(width[1], "width")),
        (size(height[0], "height"), size(height[1], "height")),
        walls_of(section, wall, web, model),
        size(length, "length"),
        size(force, "force", may_be_zero=True),
        size(modulus, "modulus"),
        size(shear_modulus, "shear modulus"),
        size(unit_weight, "unit weight", may_be_zero=True),
    )
    return Taper(girder, girder.mean[1] / girder.mean[0] if ratio is None else float(size(ratio, "ratio")))


class Springs:
    """The springs under a continuous chord. Each is exact only on its own; `stiffness()` is exact for all at once."""

    def __init__(self, chord: ChordOnSprings) -> None:
        self._chord = chord
        self.nodes: dict[str, dict[str, sympy.Expr]] = {
            each.node: {name: self._expression(x) for name, x in vars(each).items() if name != "node"}
            for each in chord.nodes
        }

    def _expression(self, value: Any) -> Any:
        return of_value(value, self._chord.analysis.is_rounded)

    def flexibility(self) -> sympy.Matrix:
        """The deflection at each inner node of the chord under a unit force at each."""
        return sympy.Matrix([list(map(self._expression, row)) for row in self._chord.flexibility])

    def stiffness(self, *, lattice_only: bool = False) -> sympy.Matrix:
        """The condensed stiffness at the chord's inner nodes; with `lattice_only`, less that of the bare chord."""
        rows = self._chord.lattice_stiffness if lattice_only else self._chord.stiffness
        return sympy.Matrix([list(map(self._expression, row)) for row in rows])

    def text(self, exact: bool = False) -> str:
        """As the command line prints it; a long exact number is left out unless `exact`."""
        return springs_text(self._chord, True, exact)

    def json(self) -> dict[str, Any]:
        """The object that `springs --format json` prints."""
        return springs_json(self._chord, True)

    __repr__ = text


class SpringFormulas(Exportable):
    """The spring under any inner node of a continuous chord, in that node's index and the counts."""

    def __init__(self, laws: SpringLaws) -> None:
        self._laws, self._formula = laws, formula_of(laws.compliance)
        values = {name: of_tree(value) for name, value in quantities(laws, self._formula).items()}
        self.node: str = laws.node
        """Such as "B[k]"."""
        self.compliance: sympy.Expr = values["compliance"]
        self.beam_stiffness: sympy.Expr = values["beam_stiffness"]
        self.spring: sympy.Expr = values["spring"]
        self.valid: sympy.Basic = of_tree(valid(laws.compliance.validity))

    def _sheet(self) -> Sheet:
        return spring_laws_sheet(self._laws, self._formula)

    def json(self) -> dict[str, Any]:
        """The object that `springs --format json` prints."""
        return spring_laws_json(self._laws, self._formula)


@checked
def springs(
    family: FamilyLike,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    chord: str | None = None,
    search: Search | None = None,
) -> Springs | SpringFormulas:
    """The elastic supports that stand for the lattice under a continuous chord. `chord` names its group of beams.

    With a count left unset, they come as formulas.

    >>> springs("crane-truss", {"n": 2, "b": 12, "h": 8, "EAw": 1, "EI": 8}).flexibility().shape
    (1, 1)
    """
    problem = pose(family, None, None, set, stiffness)
    if not problem.free:
        return Springs(ChordOnSprings(problem, chord))
    with explained():
        return SpringFormulas(spring_laws(problem, chord, search or Search()))


class EquivalentBeam(Exportable):
    """A girder as a uniform beam under one force at the node of its result."""

    def __init__(self, girder: Girder, modulus: Any, psi: Any) -> None:
        self._girder, self._data = girder, (modulus, None if psi is None else spell(psi))
        quantities = {name: of_tree(x) for name, x in girder.quantities(*self._data).items()}
        self.psi: sympy.Expr = quantities["psi"]
        self.inertia: sympy.Expr = quantities["inertia"]
        self.effective_inertia: sympy.Expr = quantities["effective_inertia"]
        self.stiffness: sympy.Expr = quantities["stiffness"]
        self.valid: sympy.Basic = of_tree(valid(girder.verified.validity))

    def angles(self, span: Any) -> list[AngleRow]:
        """At this span, the deflection for each count whose diagonals lie between 15 and 75 degrees."""
        return self._girder.angle_rows(span)

    def best_angles(self, span: Any) -> list[BestAngle]:
        """At this span, the angle of least deflection for each class of counts."""
        return self._girder.best_angles(span)

    def _sheet(self) -> Sheet:
        return beam_sheet(self._girder, *self._data)

    def json(self) -> dict[str, Any]:
        """The object that `equivalent-beam --format json` prints."""
        return beam_json(self._girder, *self._data)


@checked
def equivalent_beam(
    family: FamilyLike,
    result: str | None = None,
    set: Mapping[Any, Any] | None = None,
    *,
    stiffness: Mapping[str, Any] | None = None,
    areas: Mapping[str, Any] | None = None,
    modulus: Any = "E",
    psi: Any = None,
    search: Search | None = None,
) -> EquivalentBeam:
    """The chords' inertia and the factor psi.

    `areas` gives groups the stiffness modulus * area. `psi` takes the place of the derived factor.

    >>> equivalent_beam("cantilever").inertia
    EF*h**2/(2*E)
    """
    problem = pose(family, None, result, set, stiffness)
    by_area = {group: f"({modulus})*({area})" for group, area in (areas or {}).items()}
    problem = pose(problem.family, None, result, set, {**problem.stiffness, **by_area})
    expression = parse(str(modulus))
    scope = Scope((), sorted({*problem.scope.symbols, *names_in(expression)} - {"pi"}), {}, problem.scope.settings)
    young = positive(scope.value(expression, {}), "the modulus")
    with explained():
        return EquivalentBeam(
            Girder(problem, search or Search()), young, None if psi is None else size(psi, "factor psi")
        )
