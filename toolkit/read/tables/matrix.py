"""Adjacency matrices as tables, with or without labels. A zero or an empty cell is no edge."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from polytime.graph import IntArray, ints
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.graph.weights import is_number
from toolkit.read.tables.column_names import WEIGHT_NAMES, clear_ends, vague_ends
from toolkit.read.tables.delimited import BLANKS, SAMPLE_ROWS, is_name, table_cells, typed_column
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import undirected_if_symmetric
from toolkit.support.messages import shown


@dataclass(frozen=True)
class _Layout:
    entries: Cells
    labels: list[str] | None = None  # of the columns
    order: IntArray | None = None  # the column of each row's label, if rows are labelled too


def read(source: Source) -> InputGraph:
    cells = _without_titles(table_cells(source, ","))
    layout = _labelled_twice(cells) or _square(cells)
    if layout is None:
        raise source.error(
            f"{len(cells):,} rows of up to {cells.width:,} cells are not a square matrix "
            "with the same labels on its rows and its columns"
        )
    return _graph(layout)


def if_matrix(cells: Cells) -> InputGraph | None:
    """The graph, if the table is a matrix and not a list of edges."""
    options = cells.source.options
    if options.source_column is not None or options.format == "edgelist":
        return None
    if len(cells) > cells.width + SAMPLE_ROWS:
        return None
    cells = _without_titles(cells)
    if not len(cells) or clear_ends(cells.row(0)[:SAMPLE_ROWS]):
        return None
    if (layout := _labelled_twice(cells)) and (not cells.row(0)[0] or _is_numeric(layout.entries)):
        return _graph(layout)
    if cells.row(0)[:3] == ["", "0", "1"]:  # an index column and unnamed columns, from pandas
        return None
    layout = _square(cells)
    if layout is None or len(layout.entries) < 3 or not _is_numeric(layout.entries):
        return None
    rows = layout.entries.head(SAMPLE_ROWS)
    no_loops = all(_is_zero("".join(row[index : index + 1])) for index, row in enumerate(rows))
    is_binary = all(text == "1" or _is_zero(text) for row in rows for text in row)
    if len(rows) > 6 or is_binary or (no_loops and (len(rows) > 3 or layout.labels)):
        return _graph(layout)
    if no_loops and not (graph := _graph(layout)).directed:
        return graph
    if no_loops or len(rows) > 3:
        raise cells.source.error(
            "it may be a matrix or a list of edges; give --format matrix or --format edgelist"
        )
    return None


def nonzero_entries(cells: Cells, codes: IntArray, lines: IntArray) -> IntArray:
    """The indices of the entries that stand for arcs."""
    is_arc = np.zeros(len(cells.texts), dtype=np.bool_)
    for code in np.flatnonzero(np.bincount(codes)).tolist():
        text = cells.texts[code]
        if code != EMPTY and not is_number(text):
            cause = f"the entry {shown(text)} is not a finite number; 0 means no edge"
            raise cells.source.error(cause, lines[np.argmax(codes == code)])
        is_arc[code] = not _is_zero(text)
    return np.flatnonzero(is_arc[codes])


def _without_titles(cells: Cells) -> Cells:
    for index, row in enumerate(cells.head(SAMPLE_ROWS)):
        is_comment = row[0].startswith(("#", "%")) and (len(row[0]) < 2 or row[0][1] == " ")
        if not is_comment and not (len(row) == 1 and is_name(row[0]) and cells.width > 2):
            return cells[index:]
    return cells


def _labelled_twice(cells: Cells) -> _Layout | None:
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
    # Among numbers, only the corner tells labels from entries; and a few edges can look so.
    corner = top[0] if len(top) > n else None
    has_loops = not all(_is_zero(body.column(at + 1)[at]) for at in range(min(n, 3)))
    is_doubtful = n < 4 and any(map(is_number, labels)) and (corner != "" or has_loops)
    if cells.source.options.format != "matrix" and (is_doubtful or (n < 2 and corner != "")):
        return None
    if body.width <= n if corner is None else is_number(corner):
        return None
    column = {label: index for index, label in enumerate(labels)}
    return _Layout(body.without_first_column(), labels, ints([column[label] for label in beside]))


def _square(cells: Cells) -> _Layout | None:
    n = cells.width
    if len(cells) == n + 1:
        top = cells.row(0)
        is_count = any(top == [str(first + i) for i in range(n)] for first in (0, 1)) and n > 3
        is_header = cells.source.options.header or is_count or not any(map(is_number, top))
        is_edge_header = n < 7 and (top[-1].lower() in WEIGHT_NAMES or vague_ends(top))
        if is_header and len(set(top) - {""}) == n and (not is_edge_header or len(top[-1]) == 1):
            return _Layout(cells[1:], top)
    if len(cells) == n > 0:
        return _Layout(cells)
    if len(cells) == n - 1 and all(map(is_name, beside := list(cells.column(0)))):
        return _Layout(cells.without_first_column(), beside) if len(set(beside)) == n - 1 else None
    return None


def _is_numeric(entries: Cells) -> bool:
    return not any(is_name(text) for row in entries.head(3) for text in row)


def _is_zero(text: str) -> bool:
    return not text or (is_number(text) and not text.lower().partition("e")[0].strip("+-.,0"))


def _graph(layout: _Layout) -> InputGraph:
    entries, n = layout.entries, len(layout.entries)
    source = entries.source
    is_complete = entries.widths == n if entries.delimiter == BLANKS else entries.widths <= n
    entries.require(is_complete, f"a row of {n:,} entries")
    rows, columns, codes = entries.flat()
    arcs = nonzero_entries(entries, codes, entries.lines[rows])
    rows = rows[arcs]
    weights = replace(typed_column(entries, 0), codes=codes[arcs], lines=entries.lines[rows])
    graph = InputGraph(
        layout.labels or NumberLabels(range(n)),
        rows if layout.order is None else layout.order[rows],
        columns[arcs],
        directed=True,
        name=source.name,
        format="matrix",
        edge_attributes={"weight": weights},
    )
    return undirected_if_symmetric(graph)
