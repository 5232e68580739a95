"""Writing a file so that a failure never leaves half of one."""

from __future__ import annotations

import io
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias

from chordal.core.errors import InputError

PathLike: TypeAlias = "str | os.PathLike[str]"


@contextmanager
def replacing(path: PathLike) -> Iterator[IO[bytes]]:
    """A stream whose content replaces ``path`` once finished. ``-`` is standard output."""
    if os.fspath(path) == "-":
        sys.stdout.flush()
        if not hasattr(sys.stdout, "buffer"):  # a notebook takes only text
            yield (gathered := io.BytesIO())
            sys.stdout.write(gathered.getvalue().decode("utf-8", "replace"))
            return
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as stream:  # a device or a pipe must not be renamed over
                yield stream
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def write_text(path: PathLike, text: str) -> None:
    """Replace the file at ``path`` with ``text`` in UTF-8."""
    with replacing(path) as stream:
        stream.write(text.encode("utf-8", "backslashreplace"))
