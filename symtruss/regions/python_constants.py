"""A Python family has no rules to read, so its bytecode is searched for the numbers that it branches on."""

import dis
import math
from collections.abc import Iterator
from functools import partial
from numbers import Real
from types import CodeType, FunctionType
from typing import Any

_SWITCHING_CALLS = {"min", "max", "range", "abs", "divmod", "Min", "Max", "Abs", "floor", "ceil"}
_SWITCHING_OPERATIONS = {"COMPARE_OP", "CONTAINS_OP", "BUILD_SLICE", "BINARY_SLICE"}
_END_OF_LINE = 10**9
Span = tuple[tuple[int, int], tuple[int, int]]  # line and column of the start and of the end


def switching_constant(function: Any) -> int:
    """The largest number that is compared, divided by or bounds a loop, directly or through a name."""
    return int(max(_constants(function, {}, set()), default=0))


def _constants(function: Any, bound: dict[str, Any], seen: set[Any]) -> Iterator[float]:
    if isinstance(function, partial):
        names = getattr(getattr(function.func, "__code__", None), "co_varnames", ())
        yield from _constants(function.func, {**dict(zip(names, function.args)), **function.keywords}, seen)
    if hasattr(function, "__self__"):
        function, bound = getattr(function, "__func__", None), {"self": function.__self__}
    if not isinstance(function, FunctionType) or function in seen:
        return
    seen.add(function)
    values, code = _visible_values(function) | bound, list(_instructions(function.__code__))
    for value in map(values.get, _names(code, "LOAD")):
        if isinstance(value, FunctionType) and value.__module__ == function.__module__:
            yield from _constants(value, {}, seen)
    pending, followed = list(_switches(code)), set[str]()
    while pending:
        span = pending.pop()
        inside = [each for each in code if _contains(span, _span(each))]
        names = _names(inside, "LOAD")
        literals = [each.argval for each in inside if "CONST" in each.opname or "SMALL_INT" in each.opname]
        attributes = [getattr(values[name], other, None) for name in names & values.keys() for other in names]
        yield from _sizes([*literals, *map(values.get, names), *attributes])
        stores = [_span(each) for each in code if (names - followed) & _names([each], "STORE")]
        pending += [((start[0], 0), (end[0], _END_OF_LINE)) for start, end in stores]
        followed |= names


def _visible_values(function: FunctionType) -> dict[str, Any]:
    code = function.__code__
    enclosed = zip(code.co_freevars, (cell.cell_contents for cell in function.__closure__ or ()))
    defaults = zip(code.co_varnames[: code.co_argcount][::-1], (function.__defaults__ or ())[::-1])
    shared = {name: x for name, x in function.__globals__.items() if name not in code.co_varnames}
    return {**shared, **dict(enclosed), **dict(defaults), **(function.__kwdefaults__ or {})}


def _sizes(values: Any) -> Iterator[float]:
    for value in values:
        value = list(value.values()) if isinstance(value, dict) else value
        for item in value if isinstance(value, tuple | list | set | frozenset) else [value]:
            if isinstance(item, Real) and math.isfinite(item):
                yield abs(float(item))


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _switches(code: list[dis.Instruction]) -> Iterator[Span]:
    calls = [_span(each) for each in code if each.opname.startswith("CALL")]
    for each in code:
        if each.opname in _SWITCHING_OPERATIONS or each.argrepr.rstrip("=") in ("%", "//"):
            yield _span(each)
        elif _names([each], "LOAD") & _SWITCHING_CALLS:
            yield max((call for call in calls if _contains(call, _span(each))), default=_span(each))


def _span(instruction: dis.Instruction) -> Span:
    at = instruction.positions or dis.Positions()
    return (at.lineno or 0, at.col_offset or 0), (at.end_lineno or 0, at.end_col_offset or _END_OF_LINE)


def _contains(outer: Span, inner: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def _names(code: list[dis.Instruction], verb: str) -> set[str]:
    arguments = [each.argval for each in code if verb in each.opname and "CONST" not in each.opname]
    return {x for each in arguments for x in (each if isinstance(each, tuple) else [each]) if isinstance(x, str)}
