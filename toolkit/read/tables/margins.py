"""Rows at the rim of a table that hold no data: units or a rule below the header, and totals."""

from __future__ import annotations

import contextlib
import math
import re

from toolkit.errors import InputError
from toolkit.graph.weights import is_number, parse_column
from toolkit.read.tables.delimited import SAMPLE_ROWS, is_name, is_numeric, typed_column
from toolkit.read.tables.sample import DASHES
from toolkit.read.text.cells import Cells

TOTAL = re.compile(r"(grand )?totals?:?|sum:?|summe|gesamt", re.IGNORECASE)

_RULE = re.compile(r":?[-=]{2,}:?")
_ROUNDING = 1e-3  # a spreadsheet sums more digits than it shows


def without_units(body: Cells) -> Cells:
    """The rows below a header, without a first one of dashes, or of words above numbers only."""
    if len(body) < 2:
        return body
    row = body.row(0)[:SAMPLE_ROWS]
    words = [at for at, c in enumerate(row) if c and c not in DASHES and not _RULE.fullmatch(c)]
    if words and (row[0] or not all(is_name(row[at]) and is_numeric(body[1:], at) for at in words)):
        return body
    body.source.remarks.append(f"skipped line {body.lines[0]}, which holds only units or dashes")
    return body[1:]


def without_totals(body: Cells) -> Cells:
    """Without a last row that says "Total" beside numbers, if one of them is its column's sum."""
    if len(body) < 2:
        return body
    row = body.row(len(body) - 1)
    words = [cell for cell in row if cell and cell not in DASHES and not is_number(cell)]
    if len(words) != 1 or not TOTAL.fullmatch(words[0]):
        return body
    if not any(is_number(cell) and _ends_in_sum(body, at) for at, cell in enumerate(row)):
        return body
    body.source.remarks.append(f"skipped the totals on line {body.lines[-1]}")
    return body[:-1]


def _ends_in_sum(body: Cells, position: int) -> bool:
    with contextlib.suppress(InputError, OverflowError):
        column = typed_column(body[body.at(position) > 0], position)
        numbers = parse_column(column, str).numerators
        return math.isclose(numbers[:-1].sum(), numbers[-1], rel_tol=_ROUNDING)
    return False
