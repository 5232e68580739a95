"""A sweep's results on disk: a line that identifies the sweep, then ``[index, result]`` lines."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from chordal.core.errors import InputError
from chordal.core.files import PathLike, write_text
from chordal.lab.sweeps.identity import fingerprint

FORMAT = "chordal-checkpoint"


@contextmanager
def open_checkpoint(
    path: PathLike | None, function: Callable[..., Any], tasks: Sequence[Any]
) -> Iterator[tuple[dict[int, Any], Callable[[int, Any], None]]]:
    """The results so far by task index, and a function that records one more."""
    if path is None:
        yield {}, lambda index, result: None
        return
    file = Path(path)
    header = _header(function, tasks)
    with _reporting(file):
        if os.fspath(path) == "-" or (file.exists() and not file.is_file()):
            raise InputError(f"the checkpoint {file} must be an ordinary file")
        if not file.exists() or not file.stat().st_size:
            write_text(file, json.dumps(header) + "\n")
        with file.open("r+b") as stream:
            _check_header(stream, header, file)
            results = _read_results(stream, len(tasks), file)

    def record(index: int, result: Any) -> None:
        with _reporting(file), file.open("ab") as stream:
            stream.write(json.dumps([index, result]).encode() + b"\n")

    yield results, record


def is_of_another_sweep(
    path: PathLike | None, function: Callable[..., Any], tasks: Sequence[Any]
) -> bool:
    """Whether the file is a checkpoint that this sweep would refuse."""
    if path is None:
        return False
    file = Path(path)
    with _reporting(file):
        if not file.is_file():
            return False
        with file.open("rb") as stream:
            return _read_header(stream) not in (None, _header(function, tasks))


def _header(function: Callable[..., Any], tasks: Sequence[Any]) -> dict[str, Any]:
    return {"format": FORMAT, "version": 1, "sweep": fingerprint(function, tasks)}


@contextmanager
def _reporting(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot use the checkpoint {file}: {error.strerror or error}") from None


def _read_header(stream: IO[bytes]) -> dict[str, Any] | None:
    line = stream.readline(1000)
    found = _parsed(line) if line.endswith(b"\n") else None
    return found if isinstance(found, dict) and found.get("format") == FORMAT else None


def _check_header(stream: IO[bytes], header: dict[str, Any], file: Path) -> None:
    if (found := _read_header(stream)) is None:
        raise InputError(f"{file} exists and is not a checkpoint; name another file")
    if found != header:
        raise InputError(
            f"the checkpoint {file} comes from a sweep with other parameters; "
            "delete it or name another file"
        )


def _read_results(stream: IO[bytes], count: int, file: Path) -> dict[int, Any]:
    results = {}
    for number, line in enumerate(stream, 2):
        if not line.endswith(b"\n"):  # the writer was killed in mid-line
            stream.truncate(stream.tell() - len(line))
            break
        match _parsed(line):
            case [int(index), result] if 0 <= index < count:
                results[index] = result
            case _:
                raise InputError(
                    f"{file}, line {number}: damaged; delete the line to redo its task"
                )
    return results


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None
