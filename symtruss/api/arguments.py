"""Checks the types of the arguments of public functions. A name means the same in all of them, so one table serves."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from numbers import Integral
from typing import ParamSpec, TypeVar

from symtruss.errors import InputError
from symtruss.model.family import Family
from symtruss.sampling.search import Search

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike) and isinstance(path := os.fspath(value), str) and "\0" not in path


def _is_name(value: object) -> bool:
    return isinstance(value, str) or getattr(value, "is_Symbol", False) is True


def _is_series(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, bytes) and getattr(value, "ndim", 1) > 0


def _is_range(value: object) -> bool:
    is_pair = isinstance(value, tuple | list) and len(value) == 2 and _is_name(value[0]) and _is_series(value[1])
    return is_pair or isinstance(value, str)


def _are_ranges(value: object) -> bool:
    if isinstance(value, Mapping):
        return all(_is_name(name) and (x is None or _is_series(x)) for name, x in value.items())
    return isinstance(value, str) or (isinstance(value, list | tuple) and all(isinstance(x, str) for x in value))


_KINDS: list[tuple[str, str, Callable[[object], bool]]] = [
    ("family", "a family, its catalogue name or its path", lambda x: isinstance(x, Family) or _is_path(x)),
    ("path", "a path", _is_path),
    ("load result part chord title section model", "text", lambda x: isinstance(x, str)),
    ("name count", "a name or a SymPy symbol", _is_name),
    ("set areas counts lengths", "a dictionary", lambda x: isinstance(x, Mapping)),
    ("values among terms symbols between view", "a list of values", _is_series),
    ("over curves", 'a range such as "n=1..20" or ("h", [2, 3])', _is_range),
    ("ranges", 'a range such as "n=1..20", a list of those, or a dictionary', _are_ranges),
    ("subject_to", "an inequality, or a list of them", _is_series),
    ("start max_period mode", "a whole number", lambda x: isinstance(x, Integral) and not isinstance(x, bool)),
    ("proof envelope spectrum errors", "True or False", lambda x: isinstance(x, bool)),
    ("search", "a symtruss.Search", lambda x: isinstance(x, Search)),
    ("function", "a function of a sketch and the counts", callable),
]
_EXPECTED = {name: (words, test) for names, words, test in _KINDS for name in names.split()}


def checked(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """The function, raising InputError for an argument of the wrong type."""
    signature = inspect.signature(function)

    @wraps(function)
    def checking(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        for name, value in signature.bind(*arguments, **keywords).arguments.items():
            if name in _EXPECTED and value is not signature.parameters[name].default:
                words, test = _EXPECTED[name]
                if not test(value):
                    raise InputError(f"{function.__name__}: `{name}` must be {words}, not {repr(value)[:60]}")
        return function(*arguments, **keywords)

    return checking
