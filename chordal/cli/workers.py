"""Where a sweep runs: the options that commands share, and the executor that they select."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from chordal.cli.terminal import tell
from chordal.core.errors import ChordalError, InputError, brief

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from multiprocessing.connection import Connection

MAX_WORKERS = 1024
CONNECT_SECONDS = 10.0

Workers = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="Processes on this machine. [default: one for each usable core]"
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
]
Checkpoint = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Keep results here as they arrive, and resume from them."),
]


def executor_for(
    workers: int | None, scheduler: str | None
) -> AbstractContextManager[Executor | None]:
    """The executor to hand to ``sweep``. With one worker it is None: this process does the work."""
    if scheduler is not None:
        if workers is not None:
            raise InputError("give --workers or --scheduler, not both")
        return _cluster(scheduler)
    if workers is None:
        workers = usable_cores()
    elif not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"--workers must be between 1 and {MAX_WORKERS:,}, not {workers}")
    return nullcontext() if workers == 1 else _processes(workers)


def usable_cores() -> int:
    """The cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _processes(workers: int) -> Iterator[Executor]:
    """A pool whose workers end with this process, even in mid-task and even after ``kill -9``."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # A forked worker would inherit our end of the lifeline, and the locks of our threads.
    context = get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)
    with theirs, ours, ProcessPoolExecutor(workers, context, _hold_on, (theirs,)) as pool:
        try:
            yield pool
        except BaseException:
            ours.close()
            raise


def _hold_on(lifeline: Connection) -> None:
    """In a worker: leave Ctrl-C to the parent, and exit when its end of the pipe closes."""

    def exit_when_cut() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_when_cut, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install ".[cluster]"') from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://HOST:8786")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"no Dask scheduler answers at {brief(address)}: {cause}") from None
    with client:
        if not client.nthreads():
            tell("note: the scheduler has no workers yet; the sweep starts when one joins")
        try:
            yield client.get_executor(pure=False)
        except KilledWorker:
            raise ChordalError(
                "one task ended every worker that tried it; see their logs"
            ) from None
