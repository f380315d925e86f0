"""Adjacency matrices as tables, with or without labels. A zero or an empty cell is no edge."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

import numpy as np

from polytime.graph import BoolArray, IntArray
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.graph.weights import is_number
from toolkit.read.tables.column_names import clear_ends
from toolkit.read.tables.delimited import BLANKS, SAMPLE_ROWS, is_name, table_cells, typed_column
from toolkit.read.tables.matrix_layout import (
    NO_ENTRY,
    Layout,
    framed,
    has_numbers,
    is_zero,
    labelled_twice,
    square,
    without_titles,
)
from toolkit.read.tables.sample import DASHES
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import undirected_if_symmetric
from toolkit.support.messages import shown

_CROSSED_OUT = NO_ENTRY | {"NA", "NaN", "nan"}  # blank only on the diagonal or in a whole triangle


def read(source: Source) -> InputGraph:
    cells = without_titles(table_cells(source, ","))
    layout = labelled_twice(cells) or framed(cells) or square(cells)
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
    cells = without_titles(cells)
    if not len(cells) or clear_ends(cells.row(0)[:SAMPLE_ROWS]):
        return None
    if (layout := labelled_twice(cells)) and (not cells.row(0)[0] or has_numbers(layout.entries)):
        return _graph(layout)
    if layout := framed(cells):
        return _graph(layout)
    if cells.row(0)[:3] == ["", "0", "1"]:  # an index column and unnamed columns, from pandas
        return None
    _check_not_nearly(cells)
    layout = square(cells)
    if layout is None or len(layout.entries) < 3 or not has_numbers(layout.entries):
        return None
    return _if_square_is_matrix(layout)


def _if_square_is_matrix(layout: Layout) -> InputGraph | None:
    """A few edges with a few attributes make a square too."""
    entries = layout.entries
    rows, is_ragged = entries.head(SAMPLE_ROWS), entries.widths.min() < len(entries)
    is_pushed = entries.delimiter == BLANKS and entries.widths[0] > entries.widths[-1]
    diagonal = ["".join(row[:1] if is_pushed else row[at : at + 1]) for at, row in enumerate(rows)]
    no_loops = all(is_zero(text) or text in _CROSSED_OUT for text in diagonal)
    is_binary = all(text == "1" or is_zero(text) for row in rows for text in row)
    if is_ragged and not is_binary:  # a triangle, or else lists of neighbours
        if entries.delimiter == BLANKS:
            return _graph(layout) if no_loops and _is_even(entries) else None
        if not no_loops and len(rows) < 7:
            return None
    if len(rows) > 6 or is_binary or (no_loops and (len(rows) > 3 or layout.labels)):
        return _graph(layout)
    if no_loops and not (graph := _graph(layout)).directed:
        return graph
    if no_loops or len(rows) > 3:
        raise entries.source.error(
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
        is_arc[code] = not is_zero(text)
    return np.flatnonzero(is_arc[codes])


def _check_not_nearly(cells: Cells) -> None:
    """Refuse numbers between labels above and beside that agree only in part."""
    above, beside = set(cells.row(0)) - {""}, set(cells[1:].column(0))
    both = above & beside
    if len(both) < 2 or 2 * len(both) < len(above) - 1 or not all(map(is_name, above)):
        return
    if has_numbers(cells[1:].without_first_column()) and cells.width > 2:
        odd = sorted(beside - above) + sorted(set(cells.row(0)[1:]) - beside - {""})
        fault = (
            f"{shown(odd[0])} does not label both a row and a column" if odd else "is not square"
        )
        cause = (
            f"this looks like a matrix, but {fault}; for a list of edges, give --format edgelist"
        )
        raise cells.source.error(cause, cells.lines[0])


def _is_even(entries: Cells) -> bool:
    """Whether rows between blanks are complete, or are the steps of a triangle."""
    n, widths = len(entries), entries.widths
    if entries.delimiter != BLANKS or (widths == n).all():
        return True
    steps = np.diff(widths)
    is_triangle = (steps == steps[0]).all() and abs(steps[0]) == 1
    return bool(is_triangle and entries.width in (n - 1, n))


def _graph(layout: Layout) -> InputGraph:
    entries, n = layout.entries, len(layout.entries)
    source = entries.source
    is_complete = entries.widths <= n if _is_even(entries) else entries.widths == n
    entries.require(is_complete, f"a row of {n:,} entries")
    rows, heads, codes = entries.flat()
    if entries.delimiter == BLANKS and (np.diff(entries.widths) < 0).any():
        heads += n - entries.widths[rows]  # an upper triangle, pushed to the left
    tails = rows if layout.order is None else layout.order[rows]
    kept, is_half = _filled_in(entries, tails, heads, codes)
    kept = kept[nonzero_entries(entries, codes[kept], entries.lines[rows[kept]])]
    weights = replace(typed_column(entries, 0), codes=codes[kept], lines=entries.lines[rows[kept]])
    graph = InputGraph(
        layout.labels or NumberLabels(range(n)),
        tails[kept],
        heads[kept],
        directed=True,
        name=source.name,
        format="matrix",
        edge_attributes={"weight": weights},
    )
    if is_half and (graph.tails != graph.heads).any():
        return _from_triangle(graph, layout)
    graph = undirected_if_symmetric(graph)
    if graph.directed and source.options.directed is None:
        source.remarks.append("the matrix is not symmetric, so arcs run from rows to columns")
    return graph


def _filled_in(
    entries: Cells, tails: IntArray, heads: IntArray, codes: IntArray
) -> tuple[IntArray, bool]:
    """The indices of the cells that are not left blank, and whether one triangle is."""

    def holds(marks: Container[str]) -> BoolArray:
        return np.array([text in marks for text in entries.texts])[codes]

    is_blank, is_crossed = holds({"", *DASHES}), holds(_CROSSED_OUT)
    is_blank |= is_crossed & (tails == heads)
    for side in tails < heads, tails > heads:
        if (is_blank | is_crossed)[side].all():
            return np.flatnonzero(~is_blank & ~side), True
    return np.flatnonzero(~is_blank), False


def _from_triangle(arcs: InputGraph, layout: Layout) -> InputGraph:
    """A table of distances gives each once. With gaps, it may as well hold the arcs of a DAG."""
    source, n = layout.entries.source, arcs.n
    count = np.count_nonzero(arcs.tails != arcs.heads)
    if layout.order is None and len(arcs.tails) - count == n:
        raise source.error("a triangle of entries needs its diagonal of zeros, or its labels twice")
    if source.options.directed is not None:
        return arcs
    if n < 3 or count < n * (n - 1) // 2:
        raise source.error(
            "one triangle of the matrix is blank: it may mirror the other (--undirected), "
            "or the entries may be arcs from rows to columns (--directed)"
        )
    source.remarks.append(
        "one triangle of the matrix is blank, so it was taken to mirror the other; "
        "for arcs from rows to columns, give --directed"
    )
    return replace(arcs, directed=False)
