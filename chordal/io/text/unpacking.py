"""The bytes of a file or of standard input, unpacked within limits."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any

from chordal.core.errors import InputError
from chordal.core.files import PathLike, replacing

MAX_BYTES = 2**31
# An archive may unpack to this allowance plus this multiple of its own size.
UNPACKED_ALLOWANCE = 2**25
MAX_RATIO = 250

PACKERS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
_SIGNATURES = {".gz": rb"\x1f\x8b", ".bz2": rb"BZh[1-9](1AY&|\x17rE8)", ".xz": rb"\xfd7zXZ\x00"}
_CHUNK = 2**20


def file_name(path: PathLike) -> str:
    """What messages call the input."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def extension(path: PathLike) -> str:
    """The extension in lower case, not counting that of an archive."""
    name = Path(file_name(path).lower())
    return Path(name.stem).suffix if name.suffix in PACKERS else name.suffix


def read_bytes(path: PathLike) -> bytes:
    """The whole content. ``-`` is standard input."""
    return gathered(read_chunks(path), file_name(path))


def gathered(chunks: Iterable[bytes], name: str) -> bytes:
    """The chunks joined, unless they pass the limit on size."""
    is_file = name != "standard input" and Path(name).is_file()
    content, size = io.BytesIO(), Path(name).stat().st_size if is_file else 0
    for chunk in chunks:
        if max(size, content.tell() + len(chunk)) > MAX_BYTES:
            raise InputError(f"{name} is larger than the limit of {MAX_BYTES:,} bytes")
        content.write(chunk)
    return content.getvalue()


def streamed_lines(chunks: Iterable[bytes], encoding: str, name: str) -> Iterator[str]:
    """The lines as they arrive. The limit on size is then on each."""
    text = io.TextIOWrapper(io.BufferedReader(_Joined(chunks)), encoding, "replace")
    while line := text.readline(MAX_BYTES + 1):
        if len(line) > MAX_BYTES:
            raise InputError(f"{name} has a line longer than the limit of {MAX_BYTES:,} bytes")
        yield line


def read_chunks(path: PathLike) -> Generator[bytes, None, None]:
    """The content piece by piece. An archive is known by its first bytes."""
    name = file_name(path)
    try:
        with ExitStack() as stack:
            piped = os.fspath(path) == "-"
            file: Any = sys.stdin.buffer if piped else stack.enter_context(Path(path).open("rb"))
            head = file.read(8)  # a pipe cannot be rewound
            source = _Joined(chain([head], iter(partial(file.read1, _CHUNK), b"")))
            stream = io.BufferedReader(source)
            for suffix, signature in _SIGNATURES.items():
                if re.match(signature, head):
                    stream = stack.enter_context(PACKERS[suffix].open(stream))
            unpacked = 0
            while chunk := stream.read1(_CHUNK):
                unpacked += len(chunk)
                check_ratio(unpacked, source.count, name)
                yield chunk
    except EOFError:
        raise InputError(f"{name}: the archive is cut off") from None
    except InputError:
        raise
    except (OSError, ValueError, zlib.error, lzma.LZMAError) as error:  # or an impossible name
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {name}: {cause}") from None


def packing(file: IO[bytes], path: PathLike) -> Any:
    """A context for writing to ``file``, compressed if the extension of ``path`` says so."""
    packer = PACKERS.get(Path(path).suffix.lower())
    if packer is gzip:  # without a name or a time, so that equal content gives equal files
        return gzip.GzipFile("", "wb", fileobj=file, mtime=0)
    return packer.open(file, "wb") if packer else nullcontext(file)


def write_pieces(pieces: Iterable[str], path: PathLike) -> None:
    """Write text in UTF-8, compressed if the name ends in gz, bz2 or xz."""
    with replacing(path) as file, packing(file, path) as stream:
        stream.writelines(piece.encode("utf-8", "backslashreplace") for piece in pieces)


def check_ratio(unpacked: int, packed: int, name: str) -> None:
    """Refuse an archive that grows as no real data does."""
    if unpacked > UNPACKED_ALLOWANCE + MAX_RATIO * packed:
        raise InputError(f"{name} unpacks to more than the limit of {MAX_RATIO} times its size")


class _Joined(io.RawIOBase):
    """Chunks as a stream, which counts the bytes that were read."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks, self._chunk, self.count = filter(None, chunks), io.BytesIO(), 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not (size := self._chunk.readinto(buffer)):
            self._chunk = io.BytesIO(next(self._chunks, b""))
            size = self._chunk.readinto(buffer)
        self.count += size
        return size
