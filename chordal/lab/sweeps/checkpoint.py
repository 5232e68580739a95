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
    header = {"format": FORMAT, "version": 1, "sweep": fingerprint(function, tasks)}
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


@contextmanager
def _reporting(file: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot use the checkpoint {file}: {error.strerror or error}") from None


def _check_header(stream: IO[bytes], header: dict[str, Any], file: Path) -> None:
    line = stream.readline(1000)
    found = _parsed(line) if line.endswith(b"\n") else None
    if not isinstance(found, dict) or found.get("format") != FORMAT:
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
