"""What the page asks. A count or position has a value for the drawing, and for the formula only if it is fixed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from itertools import cycle, product
from typing import Any

import symtruss
from symtruss.errors import InputError, MechanismError
from symtruss.model.family import Family
from symtruss.output.json_types import JsonObject
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis

SHOWN = ("forces", "deformed", "moments", "shear", "axial", "node_labels", "dimensions")
NEED_BEAMS = ("moments", "shear")
NEED_NO_SOLVE = ("node_labels", "dimensions")


@dataclass(frozen=True)
class Question:
    family: str = ""
    version: str = ""  # of the file that the page has seen
    tab: str = ""  # tells the browser's tabs apart
    load: str = ""
    result: str = ""
    values: dict[str, str] = field(default_factory=dict)  # of counts, positions and symbols
    fixed: list[str] = field(default_factory=list)
    ties: dict[str, str] = field(default_factory=dict)  # of counts, in terms of others
    shown: list[str] = field(default_factory=list)
    view: list[float] = field(default_factory=list)
    mode: str = ""  # of vibration, as typed; it takes the place of the load

    @classmethod
    def read(cls, data: object) -> Question:
        blank = cls()
        if not isinstance(data, dict) or any(type(x) is not type(vars(blank).get(key)) for key, x in data.items()):
            raise InputError(f"a question is an object with some of the keys {', '.join(x.name for x in fields(cls))}")
        found = cls(**data)
        if not all(
            isinstance(x, str) for x in (*found.values.values(), *found.ties.values(), *found.fixed, *found.shown)
        ):
            raise InputError("the values of a question are text")
        return found

    def _of_symbols(self, family: Family) -> dict[str, str]:
        return {name: x for name, x in self.values.items() if name in family.symbols and x.strip()}

    def _ties(self, family: Family) -> dict[str, str]:
        return {name: x for name, x in self.ties.items() if name in family.counts and x.strip()}

    def places(self, family: Family) -> tuple[dict[str, int], dict[str, list[int]]]:
        """The counts and positions of the drawing, and the first, last and step of each position."""
        given = {name: x for name, typed in self.values.items() if (x := _whole(typed)) is not None}
        first = _first_counts(family) if family.counts.keys() - given.keys() else {}
        tied = pose(family, settings=self._ties(family))
        values = tied.values(tuple(max(least, (first | given)[name]) for name, least in zip(tied.free, tied.least)))
        values = {name: values[name] for name in family.counts}
        problem, ranges, at = pose(family, self.load or None, self.result or None, values), {}, tuple[int, ...]()
        for name in problem.positions:
            if not (choices := problem.choices(at)):
                raise InputError(f"the range of the position {name} is empty at these counts")
            wanted = given.get(name, choices[len(choices) // 2])
            at = (*at, choices[min(max((wanted - choices.start) // choices.step, 0), len(choices) - 1)])
            ranges[name] = [choices[0], choices[-1], choices.step]
        return values | problem.named(at), ranges

    def settings(self, family: Family) -> dict[str, int | str]:
        """For the formula. A drawing makes do with the nearest value; a formula must be for the one that is shown."""
        ties = self._ties(family)
        fixed = {name: x for name, x in self.places(family)[0].items() if name in self.fixed and name not in ties}
        for name, value in fixed.items():
            if _whole(typed := self.values.get(name, "")) != value:
                raise InputError(f"{name} must be a whole number in its range, but is {typed or 'empty'}")
        return fixed | ties | self._of_symbols(family)

    def drawing(self, family: Family) -> JsonObject:
        values, ranges = self.places(family)
        asked = replace(family, results=())  # so that no position is needed for the first result
        settings, view = values | self._of_symbols(family), self.view or None

        def drawn(options: list[str]) -> JsonObject:
            shown: dict[str, Any] = dict.fromkeys(options, True)
            return symtruss.draw(asked, self.load or None, settings, view=view, **shown).json()

        has_masses = self.result in family.results and family.plan.kind_of(self.result).is_frequency
        wanted = [x for x in SHOWN if x in self.shown]
        if any(x in NEED_BEAMS for x in wanted) and not _has_beams(family, values):
            wanted = [x for x in wanted if x not in NEED_BEAMS]
        try:
            picture = self._mode(family, settings) if self.mode.strip() and has_masses else drawn(wanted)
        except MechanismError:
            picture = drawn([x for x in NEED_NO_SOLVE if x in self.shown])
        return picture | {"values": values, "ranges": ranges, "has_masses": has_masses}

    def _mode(self, family: Family, settings: Mapping[str, object]) -> JsonObject:
        if (mode := _whole(self.mode.strip())) is None:
            raise InputError(f"a mode is a whole number from 1 on, not {self.mode}")
        shown: dict[str, Any] = {x: True for x in NEED_NO_SOLVE if x in self.shown}
        return symtruss.draw(
            family, None, settings, view=self.view or None, result=self.result, mode=mode, **shown
        ).json()


def _whole(typed: str) -> int | None:
    return int(typed) if typed.removeprefix("-").isdecimal() and len(typed) < 9 else None


def _has_beams(family: Family, values: dict[str, int]) -> bool:
    counts = {name: values[name] for name in family.counts}
    return pose(family, settings=counts).bare().build().has_beams


def _first_counts(family: Family) -> dict[str, int]:
    """Large enough to show the pattern; and if some of those stand, not a mechanism."""
    steps = product((2, 3), repeat=min(len(family.counts), 3))
    options = [
        {name: least + step for (name, least), step in zip(family.counts.items(), cycle(x or [0]))} for x in steps
    ]
    return next((x for x in options if not Analysis(pose(family, settings=x).bare().build()).mechanisms), options[0])
