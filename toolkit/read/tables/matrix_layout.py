"""Where the entries of a matrix stand in a table, and where its labels."""

from __future__ import annotations

from dataclasses import dataclass, replace

from polytime.graph import IntArray, ints
from toolkit.graph.weights import is_number
from toolkit.read.tables.column_names import WEIGHT_NAMES, vague_ends
from toolkit.read.tables.delimited import SAMPLE_ROWS, is_name, is_text
from toolkit.read.tables.margins import TOTAL, without_totals, without_units
from toolkit.read.tables.sample import DASHES
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.support.messages import shown

NO_ENTRY = DASHES | {"x", "X"}  # what people put where no number belongs

_HEADER_ROWS = 3
_ZEROS = "+-.,0\N{MINUS SIGN}\uff0b\uff0d\uff0e\uff0c\uff10"  # also in full width


@dataclass(frozen=True)
class Layout:
    entries: Cells
    labels: list[str] | None = None  # of the columns
    order: IntArray | None = None  # the column of each row's label, if rows are labelled too


def without_titles(cells: Cells) -> Cells:
    """Without comments and lone words at the top, nor a line that gives the number of rows."""
    for index, row in enumerate(cells.head(SAMPLE_ROWS)):
        is_comment = row[0].startswith(("#", "%")) and (len(row[0]) < 2 or row[0][1] == " ")
        if is_comment or (len(row) == 1 and is_name(row[0]) and cells.width > 2):
            continue
        n = len(cells) - index - 1
        is_size = row in ([str(n)], [str(n)] * 2) and n > 2 and cells[index + 1 :].width >= n
        return cells[index + is_size :]
    return cells


def framed(cells: Cells) -> Layout | None:
    """Names above and beside, among rows and columns that are no part of the matrix."""
    source = cells.source
    if source.options.header is False:
        return None
    for top, names in enumerate(cells.head(_HEADER_ROWS)):
        trial = replace(source, remarks=[])
        body = without_totals(without_units(replace(cells[top + 1 :], source=trial)))
        position = {name: at for at, name in enumerate(names)}
        for side in 0, body.width - 1:
            labels = list(body.column(side)) if len(body) > 2 else [""]
            if not all(is_name(label) and label in position for label in labels):
                continue
            columns = sorted({position[label] for label in labels} - {side})
            others = sorted(set(range(max(body.width, len(names)))) - {side, *columns})
            if len(columns) < len(labels) or len(columns) ** 2 > 8 * len(cells.codes):
                continue
            if not all(_is_no_vertex(names, body, at) for at in others):
                continue
            entries = replace(body.columns(columns), source=source)
            if not has_numbers(entries):
                continue
            source.remarks += trial.remarks
            source.remarks += [f"skipped the column {shown(names[at])}" for at in others]
            if top:
                source.remarks.append(f"skipped what stands above line {cells.lines[top]}")
            order = {names[at]: index for index, at in enumerate(columns)}
            return Layout(entries, list(order), ints([order[label] for label in labels]))
    return None


def _is_no_vertex(names: list[str], body: Cells, at: int) -> bool:
    if at >= len(names):
        return False
    filled = body[body.at(at) != EMPTY]
    return not names[at] or bool(
        TOTAL.fullmatch(names[at]) or (len(filled) and is_text(filled, at))
    )


def labelled_twice(cells: Cells) -> Layout | None:
    """Labels above and beside, with or without a cell in the corner."""
    n = len(cells) - 1
    if n < 1 or cells.widths[0] not in (n, n + 1) or cells.source.options.header is False:
        return None
    top, body = cells.row(0), cells[1:]
    labels, beside = top[-n:], list(body.column(0))
    if set(labels) != set(beside):  # perhaps the header is in another letter case
        spelling = {label.casefold(): label for label in beside}
        labels = [spelling.get(label.casefold(), label) for label in labels]
    if len(set(labels)) < n or set(labels) != set(beside):
        return None
    if TOTAL.fullmatch(beside[-1]) and (layout := framed(cells)):
        return layout
    # Among numbers, only the corner tells labels from entries; and a few edges can look so.
    corner = top[0] if len(top) > n else None
    has_loops = not all(is_zero(body.column(at + 1)[at]) for at in range(min(n, 3)))
    is_doubtful = n < 4 and any(map(is_number, labels)) and (corner != "" or has_loops)
    if cells.source.options.format != "matrix" and (is_doubtful or (n < 2 and corner != "")):
        return None
    if body.width <= n if corner is None else is_number(corner):
        return None
    column = {label: index for index, label in enumerate(labels)}
    return Layout(body.without_first_column(), labels, ints([column[label] for label in beside]))


def square(cells: Cells) -> Layout | None:
    n = cells.width
    if len(cells) == n + 1:
        top = cells.row(0)
        is_count = any(top == [str(first + i) for i in range(n)] for first in (0, 1)) and n > 3
        is_header = cells.source.options.header or is_count or not any(map(is_number, top))
        is_edge_header = n < 7 and (top[-1].lower() in WEIGHT_NAMES or vague_ends(top))
        if is_header and len(set(top) - {""}) == n and (not is_edge_header or len(top[-1]) == 1):
            return Layout(cells[1:], top)
    if len(cells) == n > 0:
        return Layout(cells)
    if len(cells) == n - 1 and all(map(is_name, beside := list(cells.column(0)))):
        return Layout(cells.without_first_column(), beside) if len(set(beside)) == n - 1 else None
    return None


def has_numbers(entries: Cells) -> bool:
    return not any(is_name(t) and t not in NO_ENTRY for row in entries.head(3) for t in row)


def is_zero(text: str) -> bool:
    if not text or text in DASHES:
        return True
    return is_number(text) and not text.lower().partition("e")[0].strip(_ZEROS)
