"""Handing a kernel to numba. Importing this module imports numba."""

from __future__ import annotations

import gc
import pickle
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numba
from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.extending import overload

from chordal.core.kernel.clock import announce, compiling
from chordal.core.kernel.store import Shelf

# Nothing calls a kernel from C, nor a subroutine from Python, and each entry takes time to build.
_KERNEL_OPTIONS = {"nogil": True, "no_cfunc_wrapper": True}
_SUBROUTINE_OPTIONS = {"no_cfunc_wrapper": True, "no_cpython_wrapper": True}

_lock = threading.RLock()
_registered: set[Callable[..., Any]] = set()


def machine_code(
    function: Callable[..., Any],
    shelf: Shelf,
    bodies: Iterable[tuple[Callable[..., Any], Callable[..., Any]]],
) -> Callable[..., Any]:
    """``function``, loaded or compiled for each new set of argument types that it is called with.

    ``bodies`` pairs whatever it may call with the plain function behind that.
    """
    if config.DISABLE_JIT:
        return function
    with _lock:
        for name, body in bodies:
            if name not in _registered:
                overload(name, _SUBROUTINE_OPTIONS, strict=False)(_implemented_by(body))
                _registered.add(name)
    dispatcher: Any = numba.njit(**_KERNEL_OPTIONS)(function)
    dispatcher._cache = _ShelfCache(shelf)
    dispatcher.compile = _off_the_clock()(dispatcher.compile)
    return dispatcher  # type: ignore[no-any-return]


@contextmanager
def _off_the_clock() -> Iterator[None]:
    """The collector rests too: the compiler's many objects make it walk the user's graph often."""
    with compiling(), _lock:
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()


class _ShelfCache(NullCache):  # type: ignore[misc]
    """A shelf, in the shape of numba's caches. Whatever fails here is made up for by compiling."""

    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        if (code := self._shelf.load(_variant(signature, context.codegen()))) is not None:
            with suppress(Exception):
                return CompileResult._rebuild(context, *pickle.loads(code))
        announce()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:  # which are addresses in this process
            with suppress(Exception):
                code = serialize.dumps(result._reduce())
                self._shelf.save(_variant(signature, result.codegen), code)


def _variant(signature: Any, codegen: Any) -> str:
    fields = [getattr(kind, "fields", None) for kind in signature]
    settings = numba.__version__, config.BOUNDSCHECK, int(config.OPT), codegen.magic_tuple()
    return repr(([str(kind) for kind in signature], fields, settings))


def _implemented_by(body: Callable[..., Any]) -> Callable[..., Any]:
    def choose(*arguments: Any, **keywords: Any) -> Callable[..., Any]:
        return body

    return choose
