"""Where a sweep runs: the options that commands share, and the executor that they select."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from chordal.cli.terminal import tell
from chordal.core.errors import ChordalError, InputError, brief

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Python's process pool takes no more than 61 on Windows.
MAX_WORKERS, MAX_WORKERS_ON_WINDOWS = 1024, 61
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
    from chordal.lab.sweeps.pool import process_pool

    if scheduler is not None:
        if workers is not None:
            raise InputError("give --workers or --scheduler, not both")
        return _cluster(scheduler)
    most = MAX_WORKERS_ON_WINDOWS if sys.platform == "win32" else MAX_WORKERS
    if workers is None:
        workers = min(usable_cores(), most)
    elif not 1 <= workers <= most:
        raise InputError(f"--workers must be between 1 and {most:,}, not {workers}")
    return nullcontext() if workers == 1 else process_pool(workers)


def prepare_folder(folder: Path | None) -> None:
    """Find out before a long run, not after it, that its results have nowhere to go."""
    from tempfile import TemporaryFile

    if folder is not None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            TemporaryFile(dir=folder).close()
        except OSError as error:
            raise InputError(f"cannot write in the folder {folder}: {error.strerror}") from None


def usable_cores() -> int:
    """The cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install ".[cluster]"') from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://HOST:8786")
    # The client logs a traceback when it loses the scheduler; the sweep says so in one line.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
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
