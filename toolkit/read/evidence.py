"""What the start of a file says about its format. A look costs little until it finds something."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property

_BYTES = 1 << 18
_ROWS = 64
_TOP = 4096  # characters
_TITLES = 8  # rows that may stand above a table


class Start:
    """The start of a text, in the forms that the table of formats looks at."""

    def __init__(self, data: bytes) -> None:
        self.text = data[:_BYTES].decode(errors="ignore")
        self.lower = self.text.lower()

    @cached_property
    def rows(self) -> list[list[str]]:
        """The words of the first lines, without comments."""
        lines = self.text.split("\n", 4 * _ROWS)[: 4 * _ROWS]
        rows = (line.split(None, _ROWS) for line in lines)
        return [row for row in rows if row and row[0][0] not in "#%"][:_ROWS]

    @cached_property
    def widths(self) -> set[int]:
        return set(map(len, self.rows))


Look = Callable[[Start], bool]


def matches(pattern: str, *clues: str) -> Look:
    """Whether the text starts with the pattern, which is compiled only if a clue occurs."""

    def look(start: Start) -> bool:
        has_clue = any(clue in start.lower for clue in clues)
        return has_clue and bool(re.match(pattern, start.text, re.IGNORECASE))

    return look


def one_word_first(start: Start) -> bool:
    return len(start.text.lstrip().partition("\n")[0].split()) == 1


def counts_first(start: Start) -> bool:
    """Whether the first row may count the vertices, of which each then has a line."""
    first = start.rows[0] if start.rows else []
    if not 2 <= len(first) <= 4 or not all(word.isdecimal() and len(word) < 19 for word in first):
        return False
    return int(first[0]) >= len(start.rows) - 1


def word_between_ends(start: Start) -> bool:
    """Whether the second words are a few names, which no row starts with."""
    rows = [row for row in start.rows if len(row) > 1]
    if not rows or not all(len(row) > 2 and not row[1].isdecimal() for row in rows):
        return False
    words = {row[1] for row in rows}
    if all(row[2][-1].isdecimal() and not row[2][0].isalpha() for row in rows):  # or weights
        return all(len(word) == 2 and word.isalpha() for word in words)
    return len(words) <= _ROWS // 4 and words.isdisjoint(row[0] for row in rows)


def line_for_each_vertex(start: Start) -> bool:
    """Whether no two lines start alike, and they are not all two ends and perhaps a number."""
    rows = start.rows
    if "\n# gmt " in start.lower[:_TOP]:  # which networkx writes above them
        return True
    if not rows or len({row[0] for row in rows}) < len(rows):
        return False
    if rows[0][0].endswith(":") or rows[0][1:2] == [":"]:
        return True
    widths = {len(row) for row in (rows[_TITLES:] if len(rows) == _ROWS else rows)}
    if widths == {1}:
        return ":" in rows[0][0] or len(start.widths) > 1
    return widths != {2} and (widths != {3} or rows[-1][2][0].isalpha())
