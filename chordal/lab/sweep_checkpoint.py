"""A sweep's results on disk: a line that identifies the sweep, then ``[index, result]`` lines."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from pathlib import Path, PurePath
from types import ModuleType
from typing import IO, Any

import numpy as np

from chordal.core.errors import InputError, brief
from chordal.core.files import PathLike, write_text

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
    header = {"format": FORMAT, "version": 1, "sweep": _fingerprint(function, tasks)}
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


def _fingerprint(function: Callable[..., Any], tasks: Sequence[Any]) -> str:
    digest = hashlib.sha256()
    for part in (function, *tasks):
        digest.update(_spelled(part).encode() + b"\n")
    return digest.hexdigest()


def _spelled(value: Any) -> str:
    """Text that equal values share in every process, which neither pickle nor repr promises."""
    try:
        return json.dumps(value, default=_as_json)
    except (TypeError, ValueError) as error:
        raise InputError(f"a checkpoint cannot identify this sweep: {error}") from None


def _as_json(value: Any) -> Any:
    if isinstance(value, partial):
        return [value.func, value.args, sorted(value.keywords.items())]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, set | frozenset):
        return sorted(map(_spelled, value))
    if isinstance(value, bytes | range | Fraction | PurePath):
        return repr(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [type(value), [getattr(value, field.name) for field in dataclasses.fields(value)]]
    # A lambda or a nested function may hide parameters that its name does not show.
    if "<" not in (name := getattr(value, "__qualname__", "<")):
        owner = getattr(value, "__self__", None)
        bound = None if isinstance(owner, ModuleType) else owner
        return [getattr(value, "__module__", None), name, bound]
    raise TypeError(f"{brief(value)} is neither plain data nor a function at a module's top level")
