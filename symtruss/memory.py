"""Pauses the cycle collector while a structure is built or factorised."""

import gc
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def without_collection(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """That work makes many small containers and no cycles, and scanning them would take half of its time."""

    @wraps(function)
    def paused(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        if not gc.isenabled():
            return function(*arguments, **keywords)
        gc.disable()
        try:
            return function(*arguments, **keywords)
        finally:
            gc.enable()

    return paused
