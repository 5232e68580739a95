"""Hot loops are written once, as plain Python over arrays, and compiled only when that pays."""

from __future__ import annotations

import functools
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Counted in array elements. Tiny input never loads numba, and large input always does.
TINY = 500
LARGE = 20_000
LARGE_IN_ONE_RUN = 120_000
# In between, a kernel is interpreted until that has cost about as much as the way out would.
IMPORT_SECONDS = 0.4
COMPILE_SECONDS = 1.0

_forced: ContextVar[bool] = ContextVar("forced", default=False)
_large: ContextVar[int] = ContextVar("large", default=LARGE)
_unregistered: list[tuple[Callable[..., Any], Callable[..., Any]]] = []
_lock = threading.Lock()
_seconds = {"interpreting": 0.0, "compiling": 0.0}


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
    interpreted = 0.0

    @functools.wraps(function)
    def run(*arguments: Any) -> Any:
        nonlocal compiled, interpreted
        arrays = list(_arrays_in(arguments))
        if any(array.dtype.hasobject for array in arrays):
            return function(*arguments)
        if compiled is not None:
            return compiled(*arguments)
        size, start = sum(array.size for array in arrays), time.monotonic()
        if _forced.get() or _pays(function, size, interpreted):
            compiled = _compile(function, arguments)
            _seconds["compiling"] += time.monotonic() - start
            return compiled(*arguments)
        result = function(*arguments)
        if size >= TINY:
            interpreted += (seconds := time.monotonic() - start)
            _seconds["interpreting"] += seconds
        return result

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


@contextmanager
def one_run() -> Iterator[None]:
    """For a command: no later call will share the cost of compiling, so it takes more to pay."""
    token = _large.set(LARGE_IN_ONE_RUN)
    try:
        yield
    finally:
        _large.reset(token)


def is_large(steps: int) -> bool:
    """Whether this much work is worth compiling for."""
    return bool(steps >= _large.get())


def seconds_compiling() -> float:
    """The time that this process has spent on compiling kernels and loading them."""
    return _seconds["compiling"]


def _arrays_in(arguments: Iterable[Any]) -> Iterator[np.ndarray[Any, Any]]:
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            yield argument
        elif isinstance(argument, tuple):
            yield from _arrays_in(argument)


def _pays(function: Callable[..., Any], size: int, interpreted: float) -> bool:
    if size < TINY:
        return False
    if is_large(size) or interpreted > COMPILE_SECONDS:
        return True
    at_hand = _seconds["compiling"] > 0 or _seconds["interpreting"] > IMPORT_SECONDS
    return at_hand and _is_on_disk(function)


@functools.cache
def _is_on_disk(function: Callable[..., Any]) -> bool:
    folder = _dispatcher(function).stats.cache_path
    index = f"{function.__module__.rpartition('.')[2]}.{function.__name__}-*.nbi"
    return folder is not None and any(Path(folder).glob(index))


def _compile(function: Callable[..., Any], arguments: Iterable[Any]) -> Callable[..., Any]:
    import numba
    from numba.extending import overload

    with _lock:
        while _unregistered:
            name, body = _unregistered.pop()
            overload(name, strict=False)(_implemented_by(body))
    dispatcher = _dispatcher(function)
    dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return cast(Callable[..., Any], dispatcher)


def _dispatcher(function: Callable[..., Any]) -> Any:
    import numba

    try:
        return numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # no folder that numba could cache in is writable
        return numba.njit(nogil=True)(function)


def _implemented_by(body: Callable[..., Any]) -> Callable[..., Any]:
    def choose(*arguments: Any, **keywords: Any) -> Callable[..., Any]:
        return body

    return choose
