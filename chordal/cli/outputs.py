"""Refusing, before any work is done, a choice of files that would fail or would lose something."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from chordal.core.errors import InputError


def check_outputs(
    inputs: Iterable[str | None], outputs: Iterable[str | None], plot: str | None = None
) -> None:
    """Each output needs a folder to go in, and a name that no input or other output has."""
    if plot is not None:
        from chordal.draw.canvas import check_picture_path

        check_picture_path(plot)
    read = {os.path.realpath(name) for name in inputs if name and name != "-"}
    written = set()
    for name in (name for name in (*outputs, plot) if name is not None):
        if (real := os.path.realpath(name)) in written:
            raise InputError(f"two outputs would both go to {name}")
        written.add(real)
        try:
            if name != "-":
                _check_place(Path(name), real in read)
        except OSError as error:
            raise InputError(f"cannot write {name}: {error.strerror}") from None


def check_two_inputs(first: str, second: str | None) -> None:
    """Standard input can be read only once."""
    if first == second == "-":
        raise InputError("only one of the two files can be standard input")


def _check_place(path: Path, is_read: bool) -> None:
    if is_read and path.is_file():
        raise InputError(f"the output {path} would replace an input; choose another name")
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
