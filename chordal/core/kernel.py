"""Hot loops are written once, as plain Python over arrays, and compiled only for large input."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Below this many array elements, interpreting a linear pass costs less than importing numba.
SMALL = 20_000

_forced: ContextVar[bool] = ContextVar("forced", default=False)
_unregistered: list[tuple[Callable[..., Any], Callable[..., Any]]] = []
_compiling = threading.Lock()


def subroutine(function: Function) -> Function:
    """Mark a function that kernels call. It runs compiled exactly when its caller does."""
    _unregistered.append((function, function))
    return function


def kernel(function: Function) -> Function:
    """Run ``function`` through numba when its arrays are large, and as it stands otherwise.

    Arguments are scalars, arrays and tuples of them. Arrays of Python integers (``dtype=object``)
    are always interpreted, which is how numbers beyond 64 bits stay exact.
    """
    compiled: Callable[..., Any] | None = None

    @functools.wraps(function)
    def run(*arguments: Any) -> Any:
        nonlocal compiled
        arrays = list(_arrays_in(arguments))
        if any(array.dtype.hasobject for array in arrays):
            return function(*arguments)
        if compiled is None:
            if not _forced.get() and sum(array.size for array in arrays) < SMALL:
                return function(*arguments)
            compiled = _compile(function)
        return compiled(*arguments)

    _unregistered.append((run, function))
    return cast(Function, run)


@contextmanager
def compiled_kernels(wanted: bool = True) -> Iterator[None]:
    """Compile whatever the size: for long runs of small inputs, or work beyond linear."""
    token = _forced.set(wanted or _forced.get())
    try:
        yield
    finally:
        _forced.reset(token)


def is_large(steps: int) -> bool:
    """Whether this much work is worth compiling for."""
    return bool(steps >= SMALL)


def _arrays_in(arguments: Iterable[Any]) -> Iterator[np.ndarray[Any, Any]]:
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            yield argument
        elif isinstance(argument, tuple):
            yield from _arrays_in(argument)


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    import numba
    from numba.extending import overload

    with _compiling:
        while _unregistered:
            name, body = _unregistered.pop()
            overload(name, strict=False)(_implemented_by(body))
    try:
        return cast(Callable[..., Any], numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # no folder that numba could cache in is writable
        return cast(Callable[..., Any], numba.njit(nogil=True)(function))


def _implemented_by(body: Callable[..., Any]) -> Callable[..., Any]:
    def choose(*arguments: Any, **keywords: Any) -> Callable[..., Any]:
        return body

    return choose
