"""Joins a family with the user's choices: load, result and settings."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from itertools import product
from typing import Any, NamedTuple, TypeVar

from symtruss.algebra.exact import Exact
from symtruss.algebra.inspection import symbols_in, whole
from symtruss.algebra.rational_function import symbol
from symtruss.algebra.text import as_text
from symtruss.deadline import require_time, time_limit
from symtruss.errors import InputError, LimitError, Overdue, located, unknown
from symtruss.language.expression import CONSTANTS, INFINITY, Expression, Name, names_in, parse, short_decimal
from symtruss.language.ranges import Range
from symtruss.language.scope import Scope
from symtruss.memory import without_collection
from symtruss.model.angles import Angle, angles_of, in_units, units_at
from symtruss.model.builder import Builder
from symtruss.model.expansion import Expansion
from symtruss.model.family import MAX_COUNT, Family, with_load
from symtruss.model.positions import (
    is_in_range,
    names_behind,
    require_in_range,
    require_no_position,
    require_ordered,
    values_of,
)
from symtruss.model.results import Result
from symtruss.model.rules import ExpressionRule, LoadRule, Rule, Rules
from symtruss.model.structure import EFFECTS, SUPPORT_GROUP, Loading, Structure, positive
from symtruss.model.ties import Tie

Counts = tuple[int, ...]  # values of a problem's free counts in their order, and then of its free positions
KEPT_MEMBERS = 3_000  # in all the structures that are kept with their eliminations, each at about a kilobyte
LATEST_IN_RANGE = 400  # how far past the least counts the positions are sought in their ranges
FIRST_PLACE_SECONDS = 10  # for that search, since a range may be huge and those after it empty

Value = TypeVar("Value")


class _Built(NamedTuple):
    builder: Builder
    findings: dict[str, Any]


class _Kept(dict[Counts, _Built]):
    """These are the structures that other loads, positions and readings need again."""

    def __init__(self) -> None:
        self.members = 0
        self.largest: list[tuple[int, Counts]] = []  # a heap


@dataclass(frozen=True)
class Problem:
    """A problem builds a structure at each value of its free counts and positions. `problem_of` makes one."""

    family: Family
    load: str | None
    result: str | None
    fixed: dict[str, int]  # the counts that were set to numbers
    settings: dict[str, str]  # the symbols and positions that were set, and the counts that were tied, as typed
    stiffness: dict[str, str]  # by group, as typed
    part: str | None = None
    unit_load: bool = False  # a force of one `along` at the result's node, in place of a named load
    refuted: tuple[Counts, ...] = ()  # counts at which the checker found a formula to be wrong

    @cached_property
    def free(self) -> tuple[str, ...]:
        """Gives the names of the counts that were neither set nor tied."""
        return tuple(name for name in self.family.counts if name not in self.fixed and name not in self.settings)

    @cached_property
    def ties(self) -> list[Tie]:
        """Gives the counts that follow others."""
        tied = ((name, least) for name, least in self.family.counts.items() if name in self.settings)
        return [Tie(name, self.settings[name], least, self.scope, self.fixed) for name, least in tied]

    @cached_property
    def least(self) -> Counts:
        """Gives the least value of each free count at which the tied counts have theirs too."""
        starts = {name: self.family.counts[name] for name in self.free}
        for tie in self.ties:
            starts = tie.raised(starts, tie.least)
        return tuple(starts.values())

    @cached_property
    def _placed(self) -> dict[str, Range]:
        """The positions that the load and the result use, whether they are set or free."""
        family, plan = self.family, self.family.plan
        if not family.positions:
            return {}
        meanings: dict[str, list[Expression]] = {
            name: [x.first, x.last, x.step] for name, x in family.positions.items()
        }
        for name, x in self.scope.settings.items():
            meanings.setdefault(name, []).append(x)
        rules = plan.in_use(self.load, self.result) if isinstance(plan, Rules) else []
        used = {name for _, name in names_behind(rules, self.scope.shorthands, meanings)}
        return {name: each for name, each in family.positions.items() if name in used}

    @cached_property
    def positions(self) -> dict[str, Range]:
        """Gives the free positions that the load and the result use."""
        return {name: each for name, each in self._placed.items() if name not in self.settings}

    @cached_property
    def set_positions(self) -> list[Range]:
        """Gives the positions in use that were set."""
        return [each for name, each in self._placed.items() if name in self.settings]

    @property
    def variables(self) -> tuple[str, ...]:
        """Gives the names of the free counts, and then of the free positions."""
        return (*self.free, *self.positions)

    def choices(self, at: Counts) -> range:
        """Gives the values of the next position, after the counts and positions that are given."""
        return values_of(self.positions[self.variables[len(at)]], self.scope, self.values(at))

    def places(self, at: Counts) -> Iterator[Counts]:
        """Goes through these counts with all values of the free positions at which the set ones are in range."""
        if len(at) < len(self.variables):
            for value in self.choices(at):
                require_time()
                yield from self.places((*at, value))
        elif self.is_posed(at):
            yield at

    def is_posed(self, at: Counts) -> bool:
        """Tells whether each position that is set lies in its range, at these counts and free positions."""
        return all(is_in_range(each, self.scope, self.values(at)) for each in self.set_positions)

    def first_place(self) -> Counts:
        """Gives small counts and positions that make a structure. Raises InputError if it finds none."""
        ways = sorted(product((1, 0), repeat=len(self.least)), key=sum, reverse=True)
        steps = range(LATEST_IN_RANGE)
        corners = dict.fromkeys(tuple(n + k * x for n, x in zip(self.least, way)) for way in ways for k in steps)
        with suppress(Overdue), time_limit(FIRST_PLACE_SECONDS):
            for place in (place for corner in corners for place in self.places(corner)):
                return place
        require_time()
        if not self.positions:
            self.build(self.least)  # raises, saying which position is outside its range
        raise InputError(f"{self.subject(())}: the range of the position {' or '.join(self._placed)} is empty")

    def posed_from(self, starts: Counts) -> Counts:
        """Raises the start of a single count to the first at which the positions that are set are in range."""
        if len(starts) != 1 or not self.set_positions:
            return starts
        counts = ((n,) for n in range(starts[0], starts[0] + LATEST_IN_RANGE))
        return next((at for at in counts if next(self.places(at), None)), starts)

    def values(self, at: Counts) -> dict[str, int]:
        """Gives the values of all counts and positions; a position that is not in use has 0."""
        values = {**dict.fromkeys(self.family.positions, 0), **self.named(at), **self.fixed}
        return values | {tie.name: tie.value(values) for tie in self.ties}

    def _require_in_range(self, values: Mapping[str, int]) -> None:
        for position in self._placed.values():
            require_in_range(position, self.scope, values)

    def without_result(self) -> Problem:
        """Gives the same structures and load, with nothing asked."""
        return self if self.result is None else self.asking(self.load, None)

    def bare(self) -> Problem:
        """Gives the problem of the structures alone, without load or result."""
        return self._bare

    @cached_property
    def _bare(self) -> Problem:
        bare = replace(self, load=None, result=None, part=None, unit_load=False)
        vars(bare).update(_built=self._built, _bare=bare)
        return bare

    def asking(self, load: str | None, result: str | None, family: Family | None = None) -> Problem:
        """Poses another question about the same structures, which shares all that is found of them.

        Another `family` may differ only in its loads, results and positions.
        """
        other = replace(self.bare(), family=family or self.family, load=load, result=result)
        vars(other).update(_built=self._built, _bare=self.bare())
        return other

    def found(self, what: Hashable, find: Callable[[], Value]) -> Value:
        """Gives something that is costly to find out about this problem, and finds it only the first time."""
        if what not in self.findings:
            self.findings[what] = find()
        return self.findings[what]

    def is_kept(self, counts: Counts) -> bool:
        """Tells whether the structure at these counts is still at hand."""
        return counts[: len(self.free)] in self._built

    def found_at(self, counts: Counts, what: str, find: Callable[[], Value]) -> Value:
        """Does the same for the structure that was just built at these counts, for as long as that is kept."""
        built = self._built.get(counts[: len(self.free)])
        findings = built.findings if built else {}
        if what not in findings:
            findings[what] = find()
        return findings[what]

    @cached_property
    def scope(self) -> Scope:
        """Gives the meaning of every name, with the settings in force."""
        family = self.family
        settings = {name: _parsed(f"--set {name}", text) for name, text in self.settings.items()}
        shorthands = family.shorthands | family.lengths
        used = {name for expression in (*settings.values(), *self.overrides.values()) for name in names_in(expression)}
        new = used - {*family.counts, *family.positions, *family.symbols, *shorthands, *CONSTANTS, *INFINITY}
        whole_numbers = [name for name in (*family.counts, *family.positions) if name not in settings]
        return Scope(whole_numbers, [*family.symbols, *sorted(new)], shorthands, settings)

    @cached_property
    def findings(self) -> dict[Hashable, Any]:
        """Keeps what is costly to find out about the problem, and is asked for again."""
        return {}

    @cached_property
    def overrides(self) -> dict[str, Expression]:
        """Gives the stiffness that was set for each group."""
        return {group: _parsed(f"--stiffness {group}", text) for group, text in self.stiffness.items()}

    @cached_property
    def _expand(self) -> Callable[[Builder, Mapping[str, int]], None]:
        plan = self.family.plan
        if not isinstance(plan, Rules):
            return plan.expansion(self.scope, self.overrides, self.load, self.result)
        plain = Expansion(plan, self.scope, self.overrides, self.load, self.result)
        if not self.angles:
            return plain

        def expand(builder: Builder, counts: Mapping[str, int]) -> None:
            if units := units_at(self.angles, counts):  # as for alpha*i/n, where they change with n
                Expansion(plan, in_units(self.scope, units), self.overrides, self.load, self.result)(builder, counts)
            else:
                plain(builder, counts)

        return expand

    @cached_property
    def angles(self) -> list[Angle]:
        """Gives the angles of the structure and of all its loads and results, which share one built structure."""
        if not isinstance(plan := self.family.plan, Rules):
            return []
        asked = [*(rule for load in plan.loads.values() for rule in load), *plan.results.values()]
        return angles_of([*plan.in_use(None, None), *asked], self.scope)

    def require_readable(self) -> None:
        """Raises InputError for a fault in the rules that no count is needed to find, such as an unknown name."""
        _ = self._expand

    @cached_property
    def _built(self) -> _Kept:
        return _Kept()

    @property
    def rules(self) -> Rules:
        """Gives the rules of the family. Raises TypeError unless that is a file."""
        if not isinstance(self.family.plan, Rules):
            raise TypeError("a Python family has no rules")
        return self.family.plan

    @property
    def kind(self) -> type[Result]:
        """Gives the kind of the result."""
        return self.family.plan.kind_of(self.result) if self.result else Result

    def __getstate__(self) -> dict[str, object]:
        """Compiled functions cannot travel to another process; it compiles its own."""
        return {name: value for name, value in vars(self).items() if name in self.__dataclass_fields__}

    @property
    def symbols(self) -> list[str]:
        """Gives the symbols that are left once the settings are in force."""
        settings = self.scope.settings
        return [name for name in self.scope.symbols if name not in settings or name in names_in(settings[name])]

    @cached_property
    def distances(self) -> set[str]:
        """Gives the symbols that say where something is inside a member, and nothing else. They may be zero."""
        if not isinstance(plan := self.family.plan, Rules):
            structure = replace(self, settings={}).build(self.first_place())
            return {name for x in structure.places.ranges for name in symbols_in(x)} - structure.geometric_symbols()
        return self._names_in(plan.places()) - self._names_in(plan.in_use(None, None))

    def _names_in(self, rules: Iterable[Rule]) -> set[str]:
        return {name for _, name in names_behind(rules, self.scope.shorthands)}

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Warns of a symbol that places a load or a result, and is also used as if it ran along a member."""
        if not isinstance(plan := self.family.plan, Rules):
            return ()
        sections = [ExpressionRule(x) for bar in plan.bars for x in (bar.stiffness, *bar.beam_stiffnesses)]
        along = self._names_in([*sections, *map(ExpressionRule, self.overrides.values())])
        for load in plan.loads[self.load] if self.load else ():
            spread = {key: x for key, x in load.values.items() if key in ("distributed", "strain", "curvature")}
            stretch = self._names_in(map(ExpressionRule, load.values.get("between", ())))  # as in P/b over 0..b
            along |= self._names_in([LoadRule(load.kind, spread)]) - stretch
        places = self._names_in(plan.places()) - self._names_in(plan.nodes)
        return tuple(
            f"{name} is the place of a load or a result, so in a stiffness or a distributed load it is one number for "
            f'the whole member, and not the `distance` along it. For that, add distance = "{name}" to the rule.'
            for name in self.family.symbols
            if name in places & along
        )

    def named(self, counts: Counts) -> dict[str, int]:
        """Gives these counts and positions by name."""
        return dict(zip(self.variables, counts))

    def describe(self, counts: Counts) -> str:
        """Writes these counts and positions for a message."""
        return describe_counts(self.named(counts))

    def subject(self, counts: Counts) -> str:
        """Names the family with all its counts, for a message."""
        values = {**self.named(counts), **self.fixed}
        return self.family.source + (f" with {describe_counts(values)}" if values else "")

    def value(self, expression: Expression, counts: Counts | None = None) -> Exact:
        """Gives the value of an expression at these counts, or with the free counts as symbols."""
        free = {name: symbol(name) for name in self.scope.counts}
        return self.scope.value(expression, {**free, **self.named(counts or ()), **self.fixed})

    @without_collection
    def build(self, counts: Counts = ()) -> Structure:
        if len(counts) < len(self.free):
            name = self.free[len(counts)]
            raise InputError(f"the count {name} needs a value, as in --set {name}={self.least[len(counts)] + 2}")
        if len(counts) < len(self.variables):
            name = self.variables[len(counts)]
            raise InputError(f"the position {name} needs a value, as in --set {name}={self.choices(counts).start}")
        size = counts[: len(self.free)]
        builder = earlier.builder.unloaded() if (earlier := self._built.get(size)) else Builder()
        try:
            self._require_in_range(values := self.values(counts))
            self._expand(builder, values)
            structure = builder.finish(self.warnings)
            self._keep(size, builder)
            if self.unit_load and structure.result and structure.result.direction:
                structure = replace(structure, load=Loading({structure.result.nodes[0]: structure.result.direction}))
            if self.part is None:
                return structure
            if structure.result is None or not structure.result.has_parts:
                raise InputError("only a displacement or a rotation has parts")
            return replace(structure, result=replace(structure.result, part=self.part))
        except InputError as error:
            raise located(error, self.subject(counts)) from None

    def _keep(self, size: Counts, builder: Builder) -> None:
        """Small structures are asked for most often, so the largest make room. With positions the newest stays."""
        built = self._built
        if not isinstance(self.family.plan, Rules) or size in built:
            return
        built[size] = _Built(builder, {})
        built.members += len(builder.members)
        if not self.positions:
            heappush(built.largest, (-len(builder.members), size))
        while built.members > KEPT_MEMBERS and built.largest:
            built.members -= len(built.pop(heappop(built.largest)[1]).builder.members)
        if self.positions:
            heappush(built.largest, (-len(builder.members), size))

    def with_settings(self, settings: Mapping[str, object]) -> Problem:
        """Gives the problem with further settings. Raises InputError if they do not suit it."""
        merged = {**self.fixed, **self.settings, **settings}
        posed = problem_of(self.family, self.load, self.result, merged, self.stiffness, self.part)
        return replace(posed, load=self.load, result=self.result, unit_load=self.unit_load)


def problem_of(
    family: Family,
    load: str | None = None,
    result: str | None = None,
    settings: Mapping[Any, object] | None = None,
    stiffness: Mapping[str, object] | None = None,
    part: str | None = None,
) -> Problem:
    """Checks the choices against the family. The load and the result default to its first."""
    if not (stiffness is None or isinstance(stiffness, Mapping)):
        raise InputError("`stiffness` must be a dictionary by group")
    family = with_load(family, load)
    typed = {unicodedata.normalize("NFC", str(name)): _typed(value) for name, value in (settings or {}).items()}
    for group in stiffness or {}:
        if group not in family.groups:
            raise unknown("group", group, family.groups)
    groups = [*family.groups, SUPPORT_GROUP]
    parts = [*groups, *EFFECTS, *(f"{group}:{effect}" for group in groups for effect in EFFECTS)]
    fixed = [name for name in family.counts if name in typed and not names_in(_parsed(f"--set {name}", typed[name]))]
    problem = Problem(
        family,
        _chosen("load", load, family.loads),
        _chosen("result", result, family.results),
        {name: _count(family, name, typed[name]) for name in fixed},
        {name: text for name, text in typed.items() if name not in fixed},
        {group: _typed(value) for group, value in (stiffness or {}).items()},
        part and _chosen("part", part, tuple(parts)),
    )
    for tie in problem.ties:
        tie.require_in_counts(family.counts)
        if not tie.follows:
            try:
                tie.value({})
            except InputError as error:
                raise located(error, problem.subject(())) from None
    for name in problem.settings:
        if name in family.positions:
            _require_whole(problem, name)
        elif name not in family.counts:
            _require_positive(problem, name)
    if isinstance(family.plan, Rules):
        overrides = (ExpressionRule(x, place=f"--stiffness {group}") for group, x in problem.overrides.items())
        meanings = problem.scope.shorthands, problem.scope.settings
        require_no_position([*family.plan.in_use(None, None), *overrides], family.positions, *meanings)
        require_ordered(family.positions, *meanings)
    return problem


def _require_positive(problem: Problem, name: str) -> None:
    """Checks the setting of a symbol. It may also be infinite, and a distance may be zero."""
    family, scope = problem.family, problem.scope
    if name not in scope.symbols:
        raise unknown("count or symbol", name, [*family.counts, *family.positions, *scope.symbols])
    try:
        if not scope.is_infinite(Name(name)):
            problem.value(Name(name), problem.least)
            with suppress(LimitError):  # for all counts at once, so that `derive` and `solve` judge alike
                value = scope.value(Name(name), {k: symbol(k) for k in scope.counts})
                if value or name not in problem.distances:
                    positive(value, f"the symbol {name}")
    except InputError as error:
        raise located(error, f"--set {name}") from None


def _require_whole(problem: Problem, position: str) -> None:
    if stray := names_in(problem.scope.settings[position]) & problem.scope.symbols.keys():
        raise InputError(f"--set {position}: a position is a whole number, and {min(stray)} is no count or position")
    try:
        problem.scope.resolve(Name(position))
    except InputError as error:
        raise located(error, f"--set {position}") from None


def describe_counts(counts: Mapping[str, int]) -> str:
    """Writes counts as in "n = 2, m = 3"."""
    return ", ".join(f"{name} = {value}" for name, value in counts.items())


def _typed(value: object) -> str:
    if value is None or isinstance(value, bool) or str(value).lower() == "nan":
        raise InputError(f"{value} is not a value for a count, symbol or stiffness")
    if value == float("inf"):
        return "oo"
    return as_text(short_decimal(value)) if isinstance(value, float) else str(value)


def _chosen(what: str, name: str | None, names: tuple[str, ...]) -> str | None:
    if name is not None and name not in names:
        raise unknown(what, name, names)
    return next(iter(names), None) if name is None else name


def _parsed(place: str, text: str) -> Expression:
    try:
        return parse(text, formula=False)
    except InputError as error:
        raise located(error, place) from None


def _count(family: Family, name: str, text: str) -> int:
    value = Scope((), (), {}, {}).value(_parsed(f"--set {name}", text), {})
    if (number := whole(value)) is None:
        raise InputError(f"the count {name} must be a whole number, not {as_text(value)}")
    if number > MAX_COUNT:
        raise LimitError(f"the count {name} = {text} is past the limit of {MAX_COUNT:,}")
    if number < family.counts[name]:
        raise InputError(f"{family.source}: the count {name} = {text} is below its least value {family.counts[name]}")
    return number
