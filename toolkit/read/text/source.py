"""What every reader is given: decoded text, the options, and a place for its remarks."""

from __future__ import annotations

import codecs
import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from toolkit.errors import InputError
from toolkit.read.text import stream
from toolkit.support.messages import listed, shown

NO_DIRECTION = "no direction is stated, so the graph was read as undirected (see --directed)"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding\s*=\s*["']((?!utf|ucs)[\w.-]+)""", re.I)
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass
class Options:
    """How to read, where the file leaves doubt. None means "as the file suggests"."""

    format: str | None = None
    directed: bool | None = None
    source_column: str | int | None = None
    target_column: str | int | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    part: str | int | None = None
    labels: str | None = None

    def __post_init__(self) -> None:
        if self.delimiter is not None:
            self.delimiter = _DELIMITER_NAMES.get(self.delimiter, self.delimiter)
            if len(self.delimiter) != 1 or self.delimiter in '"\r\n':
                raise InputError(f"--delimiter takes one character, not {shown(self.delimiter)}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal takes '.' or ',', not {shown(self.decimal)}")
        if (self.source_column is None) != (self.target_column is None):
            raise InputError("give both --source-column and --target-column, or neither")


@dataclass
class Source:
    """A file's content as UTF-8 without a byte-order mark, with every line ended by "\\n".

    The reader of a binary format gets the bytes as they are.
    """

    data: bytes
    name: str
    options: Options
    remarks: list[str] = field(default_factory=list)
    has_parts: bool = False  # whether the reader has looked at --part

    @classmethod
    def decode(cls, raw: bytes, name: str, options: Options) -> Source:
        source = cls(raw, name, options)
        if raw.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")) or raw[257:263] == b"ustar\0":
            raise source.error(
                "it is an archive or an old workbook; unpack it, or save it as .xlsx"
            )
        encoding = options.encoding or _marked_encoding(raw)
        data = raw if encoding is None and raw.isascii() else source._to_utf8(encoding)
        if not data.isascii():  # files that were joined have a mark in the middle
            data = data.replace(codecs.BOM_UTF8, b"")
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if data.startswith(b"```"):  # pasted with its Markdown fence
            data = re.sub(rb"(?m)^```\w*$", b"", data)
        data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
        if b"\0" in data:
            line = data.count(b"\n", 0, data.index(b"\0")) + 1
            raise source.error("a NUL byte: this is not text, or it needs --encoding", line)
        if not data or data.isspace():
            raise source.error("it is empty")
        source.data = data if data.endswith(b"\n") else data + b"\n"
        return source

    @cached_property
    def text(self) -> str:
        return self.data.decode()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.name, None if line is None else int(line))

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, stripped, with their numbers."""
        for number, line in stream.lines([self.data], self.name):
            if text := line.decode().strip():
                yield number, text

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def ambiguous(self, one: str, other: str) -> InputError:
        """The error for a file that two formats would read as different graphs."""
        return self.error(f"it can be read in two ways; give --format {one} or --format {other}")

    def assume_undirected(self) -> None:
        if self.options.directed is None:
            self.remarks.append(NO_DIRECTION)

    def choose_part(self, names: list[str], noun: str) -> int:
        """The place of the part that --part names or numbers, else of the first, with a remark."""
        asked, self.has_parts = self.options.part, True
        choices = listed(name or place for place, name in enumerate(names, 1))
        if asked is None:
            if len(names) > 1:
                self.remarks.append(f"read the first {noun} of {choices} (see --part)")
            return 0
        for keys in names, [name.casefold() for name in names], range(1, len(names) + 1):
            places = [
                at for at, key in enumerate(keys) if str(key) in (str(asked), str(asked).casefold())
            ]
            if len(places) == 1:
                return places[0]
        raise self.error(f"there is no single {noun} {shown(asked)}; choose from {choices}")

    def _to_utf8(self, encoding: str | None) -> bytes:
        try:
            return self.data.decode(encoding or "utf-8").encode()
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
        except (LookupError, ValueError):
            raise self.error(f"it cannot be read in the encoding {shown(encoding)}") from None
        # With some UTF-8 in it as well, one name could have two spellings.
        if encoding is None and self.data.decode(errors="ignore").isascii():
            with contextlib.suppress(UnicodeDecodeError):
                data = self.data.decode("cp1252").encode()
                self.remarks.append(
                    f"line {line} is not UTF-8, so the file was read as Windows-1252; "
                    "if labels look wrong, give --encoding"
                )
                return data
        raise self.error(f"this is not {encoding or 'UTF-8'} text; give --encoding", line)


def _marked_encoding(raw: bytes) -> str | None:
    """The encoding shown by a byte-order mark, an XML declaration or the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    if declared := _DECLARED.match(raw):
        return declared[1].decode()
    even, odd = raw[:4096:2].count(0), raw[1:4096:2].count(0)
    if max(even, odd) > 8 * min(even, odd) + min(len(raw), 4096) // 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
