"""A file cut into rows of cells by whole-array operations. Most readers start here.

Python handles each distinct text once, and never each cell.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polytime.graph import BoolArray, IntArray, ints
from toolkit.graph.columns import Column
from toolkit.read.text.source import Source
from toolkit.read.text.stream import line_too_long
from toolkit.support import limits
from toolkit.support.messages import shown

EMPTY = 0  # the code of the empty text

_NEWLINE = ord("\n")
_LONG_CELL = 64  # bytes; beyond this, a dictionary is faster than comparing eight at a time
_LOW_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], dtype=np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Texts(list[str]):
    """The distinct texts of a file. A text's code is its index."""

    @cached_property
    def naturals(self) -> IntArray:
        """Each text as a whole number, or -1."""
        return ints([int(text) if text.isdecimal() and len(text) < 19 else -1 for text in self])

    @cached_property
    def marked(self) -> dict[str, BoolArray]:
        """What `Cells.starting_with` has found so far."""
        return {}


@dataclass(frozen=True, eq=False)
class Cells:
    """Row i stands on `lines[i]`; its cells are `codes[starts[i]:][:widths[i]]`, into `texts`."""

    source: Source
    texts: Texts
    codes: IntArray
    starts: IntArray
    widths: IntArray
    lines: IntArray
    delimiter: str = " "

    @classmethod
    def split(cls, source: Source, delimiter: str = " ") -> Cells:
        """Cut at an ASCII delimiter, or at runs of blanks. Quotes mean nothing."""
        data = np.frombuffer(source.data, dtype=np.uint8)
        newlines = np.flatnonzero(data == _NEWLINE)
        too_long = np.diff(newlines, prepend=-1) > limits.MAX_LINE_BYTES
        if too_long.any():
            raise line_too_long(source.name, int(too_long.argmax()) + 1)
        if delimiter == " ":
            blank = (data == ord(" ")) | (data - np.uint8(9) < 5)  # tab to carriage return
            borders = np.flatnonzero(np.diff(blank, prepend=True))
            begins, ends = borders[::2], borders[1::2]
        else:
            ends = np.flatnonzero((data == ord(delimiter)) | (data == _NEWLINE))
            begins = np.concatenate([[0], ends[:-1] + 1])
        row_ends = np.searchsorted(ends, newlines, side="right")
        widths = np.diff(row_ends, prepend=0)
        rows = np.flatnonzero(widths)
        texts, codes = _distinct_texts(source.data, begins, ends - begins)
        starts = (row_ends - widths)[rows]
        return cls(source, Texts(texts), codes, starts, widths[rows], rows + 1, delimiter)

    @classmethod
    def from_rows(
        cls, source: Source, rows: Iterable[tuple[int, list[str]]], delimiter: str = " "
    ) -> Cells:
        """From rows that were cut in another way, each with its line."""
        code = {"": EMPTY}
        codes, widths, lines = [], [], []
        for line, row in rows:
            if row:
                codes += [code.setdefault(text, len(code)) for text in row]
                widths.append(len(row))
                lines.append(line)
        starts = ints(np.cumsum(widths) - widths)
        return cls(source, Texts(code), ints(codes), starts, ints(widths), ints(lines), delimiter)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: slice | IntArray | BoolArray) -> Cells:
        return replace(
            self, starts=self.starts[rows], widths=self.widths[rows], lines=self.lines[rows]
        )

    @cached_property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    def row(self, index: int) -> list[str]:
        start = self.starts[index]
        return [self.texts[code] for code in self.codes[start : start + self.widths[index]]]

    def head(self, count: int) -> list[list[str]]:
        return [self.row(index) for index in range(min(count, len(self)))]

    def at(self, position: int) -> IntArray:
        """The code at this position of each row; EMPTY where the row is shorter."""
        codes = self.codes.take(self.starts + position, mode="clip")
        codes[self.widths <= position] = EMPTY
        return codes

    def column(self, position: int) -> Column:
        return Column(self.texts, self.lines, self.at(position))

    def flat(self) -> tuple[IntArray, IntArray, IntArray]:
        """The row, the position and the code of every cell."""
        rows = np.repeat(np.arange(len(self)), self.widths)
        positions = np.arange(len(rows)) - (np.cumsum(self.widths) - self.widths)[rows]
        return rows, positions, self.codes[self.starts[rows] + positions]

    def without_first_column(self) -> Cells:
        return replace(self, starts=self.starts + 1, widths=self.widths - 1)

    def columns(self, positions: list[int]) -> Cells:
        """These columns only, in this order."""
        codes = np.stack([self.at(position) for position in positions], axis=1).ravel()
        widths = np.full(len(self), len(positions))
        return replace(self, codes=codes, starts=np.cumsum(widths) - widths, widths=widths)

    def code_of(self, text: str) -> int:
        """The code of `text`, or -1 if no cell holds it."""
        return self.texts.index(text) if text in self.texts else -1

    def starting_with(self, characters: str) -> BoolArray:
        """For each code, whether its text starts with one of these ASCII characters."""
        found = self.texts.marked
        if characters not in found:
            found[characters] = np.zeros(len(self.texts), dtype=np.bool_)
            if any(character.encode() in self.source.data for character in characters):
                found[characters] = np.isin(np.array(self.texts, dtype="U1"), list(characters))
        return found[characters]

    def without_comments(self, marks: str) -> Cells:
        """Without the rows that start with a mark."""
        is_comment = self.starting_with(marks)
        return self[~is_comment[self.at(0)]] if is_comment.any() else self

    def require(self, is_good: BoolArray, expected: str, advice: str = "") -> None:
        """Refuse the first row that is not good."""
        if not is_good.all():
            index = int(is_good.argmin())
            found = shown(self.delimiter.join(self.row(index)))
            cause = f"expected {expected}, found {found}{advice}"
            raise self.source.error(cause, self.lines[index])

    def vertices(self, codes: IntArray, lines: IntArray, n: int) -> IntArray:
        """The vertices that these cells name by a number from 1 to n."""
        numbers = self.texts.naturals[codes]
        is_bad = (numbers < 1) | (numbers > n)
        if is_bad.any():
            index = int(is_bad.argmax())
            found = shown(self.texts[codes[index]])
            raise self.source.error(f"{found} is not a vertex number from 1 to {n}", lines[index])
        return numbers - 1

    def numbered_ends(self, n: int) -> tuple[IntArray, IntArray]:
        """Tails and heads, from the vertex numbers in the first two columns."""
        codes = np.stack([self.at(0), self.at(1)], axis=1).ravel()
        ends = self.vertices(codes, np.repeat(self.lines, 2), n)
        return ints(ends[::2]), ints(ends[1::2])

    def labelled_ends(self, tail: int, head: int) -> tuple[list[str], IntArray, IntArray]:
        """Labels in the order of their first appearance in two columns, tails and heads."""
        tails, heads = self.at(tail), self.at(head)
        never = 2 * len(self)
        first = np.full(len(self.texts), never)
        np.minimum.at(first, tails, np.arange(0, never, 2))
        np.minimum.at(first, heads, np.arange(1, never, 2))
        used = np.flatnonzero(first < never)
        used = used[np.argsort(first[used], kind="stable")]
        first[used] = np.arange(len(used))
        return list(map(self.texts.__getitem__, used.tolist())), first[tails], first[heads]


def natural(source: Source, text: str, what: str, line: int | None) -> int:
    """A count in a header."""
    if not text.isdecimal() or len(text) > limits.MAX_NUMBER_LENGTH:
        raise source.error(f"{what} must be a whole number, not {shown(text)}", line)
    return int(text)


def _distinct_texts(data: bytes, begins: IntArray, lengths: IntArray) -> tuple[list[str], IntArray]:
    """The distinct texts, the empty one first, and the code of each cell."""
    first = _first_copies(data, begins, lengths)
    distinct = np.flatnonzero((first == np.arange(len(first))) & (lengths > 0))
    code = np.full(len(first), EMPTY)
    code[distinct] = np.arange(1, len(distinct) + 1)
    # Each text is copied with the byte after it, which becomes a newline to split at.
    spans = lengths[distinct] + 1
    stops = np.cumsum(spans)
    gaps = begins[distinct] - (stops - spans)
    runs = np.stack([np.diff(gaps, prepend=0), spans], axis=1).ravel()
    wanted = np.repeat(np.tile([False, True], len(distinct)), runs)
    joined = np.frombuffer(data, dtype=np.uint8, count=len(wanted))[wanted]
    joined[stops - 1] = _NEWLINE
    return ["", *joined.tobytes().decode().split("\n")[:-1]], code[first]


def _first_copies(data: bytes, begins: IntArray, lengths: IntArray) -> IntArray:
    """For each cell, the first cell with the same bytes. Cells are compared a word at a time."""
    words = np.ndarray(len(data) + 1, dtype="<u8", buffer=data + bytes(8), strides=(1,))
    first = _first_equal(words[begins] & _LOW_BYTES[np.minimum(lengths, 8)])
    # A cell holds no NUL, so one that ended inside a word differs from all that went on.
    active = np.flatnonzero(lengths >= 8)
    for offset in range(8, _LONG_CELL, 8):
        left = lengths[active] - offset
        if not left.any():
            return first
        word = words[begins[active] + offset] & _LOW_BYTES[np.minimum(left, 8)]
        first[active] = active[_first_equal(word, first[active].view(np.uint64))]
        active = active[left >= 8]
    seen: dict[bytes, int] = {}
    spans = zip(active.tolist(), begins[active].tolist(), lengths[active].tolist(), strict=True)
    first[active] = [seen.setdefault(data[at : at + size], cell) for cell, at, size in spans]
    return first


def _first_equal(*keys: NDArray[Any]) -> IntArray:
    """For each index, the first one that agrees with it in every array of 64-bit keys.

    A hash table is filled in one assignment; the indices that collided try again.
    """
    count = len(keys[0])
    bits = max(count.bit_length() - 1, 4)
    hashes = np.zeros(count, dtype=np.uint64)
    for key in keys:
        hashes += key
        hashes *= _MIXER
        hashes ^= hashes >> np.uint64(32)
        hashes *= _MIXER
    slots = (hashes >> np.uint64(64 - bits)).view(np.int64)
    table = np.full(1 << bits, count)
    np.minimum.at(table, slots, np.arange(count))
    first = table[slots]
    collided = np.flatnonzero(np.logical_or.reduce([key[first] != key for key in keys]))
    if 4 * len(collided) > 3 * count:  # keys chosen to collide
        rows = np.stack(keys, axis=1)
        _, index, inverse = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        return ints(index[inverse.ravel()])
    if len(collided):
        # An odd factor keeps different keys different, and sends them to other slots.
        first[collided] = collided[_first_equal(*(key[collided] * _MIXER for key in keys))]
    return first
