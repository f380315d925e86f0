"""What the columns of a table hold, judged on its first rows so that its size costs nothing."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from toolkit.graph.weights import is_number
from toolkit.read.tables.delimited import SAMPLE_ROWS, is_name
from toolkit.read.text.cells import Cells

DASHES = frozenset(["-", "--", "---", "\N{EN DASH}", "\N{EM DASH}", "\N{MINUS SIGN}"])
NOTHING = DASHES | {"", "none", "na", "n/a", "nan", "null", "nil", "[]", "_"}

_ROWS = 2_000
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"(?:\w{{3}},? )?(?:\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}|\d\d?[- ]{_MONTH}(?:[- ]\d+)?"
    rf"|{_MONTH}\.? \d\d?(?:,? \d{{4}})?)(?:[T ]\d\d?:.*)?",
    re.IGNORECASE,
)


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def is_decimal(text: str) -> bool:
    return ("." in text or "," in text) and is_number(text)


@dataclass(frozen=True)
class Values:
    """The first cells of one column."""

    cells: list[str]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells) - {""}

    @cached_property
    def kind(self) -> str:
        """One of "number", "date" and "text", or "" if the column holds nothing."""
        first = [cell for cell in self.cells[:SAMPLE_ROWS] if cell.lower() not in NOTHING]
        if not first:
            return ""
        if not any(map(is_name, first)):
            return "number"
        return "date" if all(map(is_date, first)) else "text"

    @property
    def is_key(self) -> bool:
        """Whether each row has a value of its own."""
        return len(self.distinct) == len(self.cells)

    @property
    def has_decimals(self) -> bool:
        return any(map(is_decimal, self.cells[:SAMPLE_ROWS]))

    def shared(self, other: Values) -> int:
        return len((self.distinct & other.distinct) - NOTHING)


class Sample(dict[int, Values]):
    """The values of each column, by its position."""

    def __init__(self, body: Cells) -> None:
        self.rows = body[:_ROWS]
        self.positions = range(min(self.rows.width, SAMPLE_ROWS))

    def __missing__(self, position: int) -> Values:
        return self.setdefault(position, Values(list(self.rows.column(position))))
