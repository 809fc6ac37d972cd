"""A Python family has no rules to read, so its bytecode is searched for the numbers that it branches on."""

import dis
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from numbers import Real
from types import CodeType, FunctionType
from typing import Any

_SWITCHES = {"min", "max", "range", "abs", "divmod", "Min", "Max", "Abs", "floor", "ceil", "%", "//"}
_SWITCHING_OPERATIONS = {"COMPARE_OP", "CONTAINS_OP", "BUILD_SLICE", "BINARY_SLICE"}


def switching_constant(function: Any) -> int:
    """The largest number on a line that compares, divides or bounds a loop, or that reaches one through a name."""
    return int(max(_constants(function, {}, set()), default=0))


def _constants(function: Any, bound: dict[str, Any], seen: set[Any]) -> Iterator[float]:
    if isinstance(function, partial):
        names = getattr(getattr(function.func, "__code__", None), "co_varnames", ())
        yield from _constants(function.func, {**dict(zip(names, function.args)), **function.keywords}, seen)
    function = getattr(function, "__func__", function)
    if not isinstance(function, FunctionType) or function in seen:
        return
    seen.add(function)
    code = function.__code__
    values = {
        **function.__globals__,
        **dict(zip(code.co_freevars, (c.cell_contents for c in function.__closure__ or ()))),
    }
    values |= dict(zip(code.co_varnames[: code.co_argcount][::-1], (function.__defaults__ or ())[::-1]))
    values |= (function.__kwdefaults__ or {}) | bound
    lines: dict[int | None, list[dis.Instruction]] = defaultdict(list)
    for instruction in _instructions(code):
        lines[instruction.positions.lineno if instruction.positions else None].append(instruction)
    helpers = {
        name for line in lines.values() for name in _names(line, "LOAD") if _is_helper(values.get(name), function)
    }
    for name in helpers:
        yield from _constants(values[name], {}, seen)
    pending = [line for line in lines.values() if _switches(line)]
    followed: set[str] = set()
    while pending:
        line = pending.pop()
        names = tuple(_names(line, "LOAD"))
        attributes = [getattr(values[name], other, None) for name in names if name in values for other in names]
        for value in (
            *(i.argval for i in line if "CONST" in i.opname or "SMALL_INT" in i.opname),
            *map(values.get, names),
            *attributes,
        ):
            items = value if isinstance(value, tuple | list | set | frozenset) else [value]
            yield from (size for item in items if isinstance(item, Real) and 0 < (size := abs(float(item))) < 1e300)
        fresh = set(names) - followed
        followed |= fresh
        pending += [other for other in lines.values() if fresh & _names(other, "STORE")]


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _names(line: list[dis.Instruction], verb: str) -> set[str]:
    arguments = [i.argval for i in line if verb in i.opname and "CONST" not in i.opname]
    return {
        name for each in arguments for name in (each if isinstance(each, tuple) else [each]) if isinstance(name, str)
    }


def _switches(line: list[dis.Instruction]) -> bool:
    return any(i.opname in _SWITCHING_OPERATIONS or i.argrepr.rstrip("=") in _SWITCHES for i in line) or bool(
        _names(line, "LOAD") & _SWITCHES
    )


def _is_helper(value: Any, owner: FunctionType) -> bool:
    return isinstance(value, FunctionType) and value.__module__ == owner.__module__
