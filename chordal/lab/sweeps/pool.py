"""A process pool whose workers end with their parent: in mid-task, and after ``kill -9`` too."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from typing import Any


@contextmanager
def process_pool(workers: int) -> Iterator[Executor]:
    """An exception in the block stops every worker at once."""
    # A forked worker would inherit our end of the lifeline, and the locks of our threads.
    context = get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)
    with theirs, ours, _Pool(workers, context, _hold_on, (theirs,)) as pool:
        try:
            yield pool
        except BaseException:
            ours.close()
            raise


class _Pool(ProcessPoolExecutor):
    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        # Workers start here, and would print a traceback on Ctrl-C until they reach _hold_on.
        with _interrupts_held():
            future = super().submit(function, *args, **kwargs)
        # Python 3.11's pool crashes if a worker ends while a cancelled task is queued.
        future.cancel = lambda: False  # type: ignore[method-assign]
        return future


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Put Ctrl-C off until the block ends. Children started in it never receive one."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not (in_main_thread and hasattr(signal, "pthread_sigmask")):
        yield
        return
    # Children inherit the mask. The handler is for a signal that reaches another of our threads.
    held: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.signal(signal.SIGINT, handler)
        if held:
            signal.raise_signal(signal.SIGINT)


def _hold_on(lifeline: Connection) -> None:
    """In a worker: leave Ctrl-C to the parent, and exit when its end of the pipe closes."""

    def exit_when_cut() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_when_cut, daemon=True).start()
