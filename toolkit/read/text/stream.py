"""The bytes of a file or of standard input, decompressed within the limits."""

from __future__ import annotations

import contextlib
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from toolkit.errors import InputError
from toolkit.support import limits

FilePath = str | os.PathLike[str]

_CHUNK = 1 << 20
_MAGIC_LENGTH = 10


def display_name(path: FilePath) -> str:
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def chunks(path: FilePath) -> Iterator[bytes]:
    """The content in pieces. From a pipe, each piece comes as soon as it has been written."""
    name = display_name(path)
    try:
        with contextlib.ExitStack() as stack:
            raw = _Counted(
                _stdin() if os.fspath(path) == "-" else stack.enter_context(Path(path).open("rb"))
            )
            stream, size = _decompressed(raw), 0
            while chunk := stream.read1(_CHUNK):
                size += len(chunk)
                limits.check_expansion(size, raw.count, name)
                yield chunk
    except InputError:
        raise
    except (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError) as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"cannot be read: {error.strerror.lower()}", name) from None
        raise InputError(f"it is damaged or cut short: {error}", name) from None


def whole(pieces: Iterable[bytes], name: str) -> bytes:
    content = io.BytesIO()
    for piece in pieces:
        content.write(piece)
        limits.check_bytes(content.tell(), name)
    return content.getvalue()


def lines(pieces: Iterable[bytes], name: str) -> Iterator[tuple[int, bytes]]:
    """The lines that are not blank, stripped, with their numbers."""
    number, pending, after_return = 1, bytearray(), False
    for piece in pieces:
        if after_return:
            piece = piece.removeprefix(b"\n")
        after_return = piece.endswith(b"\r")
        for part in piece.splitlines(keepends=True):
            pending += part
            if len(pending) > limits.MAX_LINE_BYTES:
                raise line_too_long(name, number)
            if part.endswith((b"\n", b"\r")):
                if line := bytes(pending).strip():
                    yield number, line
                number += 1
                pending.clear()
    if line := bytes(pending).strip():
        yield number, line


def line_too_long(name: str, number: int) -> InputError:
    return InputError(f"it is over the limit of {limits.MAX_LINE_BYTES:,} bytes", name, number)


def _stdin() -> Any:
    if sys.stdin is None:
        raise InputError("it is closed", display_name("-"))
    return getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())


class _Counted(io.RawIOBase):
    """A stream that shows its first bytes without losing them, and counts what is read."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream
        self._unread = self.start = bytes(stream.read(_MAGIC_LENGTH))
        self.count = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        piece, self._unread = self._unread[: len(buffer)], self._unread[len(buffer) :]
        piece = piece or self._stream.read1(len(buffer))
        buffer[: len(piece)] = piece
        self.count += len(piece)
        return len(piece)


def _decompressed(raw: _Counted) -> io.BufferedIOBase:
    stream = io.BufferedReader(raw)
    if raw.start.startswith(b"\x1f\x8b"):
        import gzip

        return gzip.GzipFile(fileobj=stream)
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", raw.start):
        import bz2

        return bz2.BZ2File(stream)
    if raw.start.startswith(b"\xfd7zXZ\0"):
        return lzma.LZMAFile(stream)
    return stream
