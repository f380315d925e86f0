"""Files with a row for each vertex: its interval, or its place in a permutation."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from polytime.graph import IntArray, ints
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import ExactNumbers, is_number, parse_column
from toolkit.read.tables.delimited import (
    BLANKS,
    COMMENT_MARKS,
    SAMPLE_ROWS,
    table_cells,
    typed_column,
)
from toolkit.read.tables.margins import without_totals, without_units
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.read.text.source import Source
from toolkit.support.limits import check_size
from toolkit.support.messages import shown

_INTERVAL_NAMES = (
    ("label", "name", "id", "vertex", "node"),
    ("start", "begin", "left", "from"),
    ("end", "stop", "finish", "right", "to"),
)


def read_intervals(source: Source) -> InputGraph:
    """Rows of label, start, end and perhaps weight. Closed intervals that meet are adjacent."""
    names, rows = _interval_rows(table_cells(source))
    rows = without_totals(without_units(rows))
    label, start, end = _interval_columns(names)
    rows.require(rows.widths <= max(len(names), 4), "a label, a start, an end and perhaps a weight")
    codes = rows.at(label)
    rows.require(codes != EMPTY, "a label")
    is_first = np.zeros(len(rows), dtype=np.bool_)
    is_first[np.unique(codes, return_index=True)[1]] = True
    rows.require(is_first, "a label that no earlier row has")
    labels, n = list(rows.column(label)), len(rows)

    # One column for both, so that they share a decimal mark and a denominator.
    both = np.concatenate([rows.at(start), rows.at(end)])
    column = replace(typed_column(rows, start), codes=both, lines=np.tile(rows.lines, 2))
    points = parse_column(
        column,
        lambda i: f"the {'end' if i >= n else 'start'} of {shown(labels[i % n])}",
        source.name,
    )
    starts, ends = np.split(_ranks(points), 2)
    rows.require(starts <= ends, "an interval that does not end before it starts")
    order = np.argsort(starts, kind="stable")
    first = np.arange(1, n + 1)
    counts = np.searchsorted(starts[order], ends[order], side="right") - first
    check_size(n, int(counts.sum()), source.name)

    names = names or ["", "", "", "weight"][: rows.width]
    others = [at for at, name in enumerate(names) if name and at not in (label, start, end)]
    return InputGraph(
        labels,
        np.repeat(order, counts),
        order[_ranges(first, counts)],
        directed=False,
        name=source.name,
        format="intervals",
        vertex_attributes={names[at]: typed_column(rows, at) for at in others},
        intervals=(points.numerators / points.denominator).astype(float).reshape(2, n).T.copy(),
        two_way=True,
    )


def _interval_rows(cells: Cells) -> tuple[list[str], Cells]:
    """The header, or [], and the rows below it."""
    if cells.delimiter == BLANKS:
        cells = cells.without_comments(COMMENT_MARKS)
    header = cells.source.options.header
    top, has_names = 0, False
    for row in cells.head(SAMPLE_ROWS):  # comments, titles, and at most one full row of words
        if row[0][:2] not in ("# ", "% "):
            if has_names or any(map(is_number, row[1:])):
                break
            has_names = sum(map(bool, row)) >= 3
        top += 1
    if top == len(cells) and not has_names:
        raise cells.source.error("expected rows of a label, a start and an end")
    top = 0 if header is False else max(top, 1) if header and len(cells) else top
    names = cells.row(top - 1) if top else []
    return names if len(names) >= 3 and names[0][:1] != "#" else [], cells[top:]


def _interval_columns(names: list[str]) -> tuple[int, int, int]:
    keys = [name.lower() for name in names]
    label, start, end = (
        next((keys.index(name) for name in choices if name in keys), None)
        for choices in _INTERVAL_NAMES
    )
    if start is None or end is None:
        return (1, 2, 3) if len(keys) > 3 and not keys[0] else (0, 1, 2)
    if label is None:
        rest = [at for at, key in enumerate(keys) if at not in (start, end) and key != "weight"]
        label = next((at for at in rest if keys[at]), rest[0] if rest else len(keys))
    return label, start, end


def _ranks(points: ExactNumbers) -> IntArray:
    """Small integers in the same order, so that no comparison is rounded."""
    try:
        return ints(points.numerators)
    except OverflowError:
        return ints(np.unique(points.numerators, return_inverse=True)[1])


def read_permutation(source: Source) -> InputGraph:
    """The numbers 1..n or 0..n-1 in some order. Two that are out of order are adjacent."""
    cells = Cells.split(replace(source, data=re.sub(rb"[][,;]", b" ", source.data)))
    cells = cells.without_comments(COMMENT_MARKS)
    rows, _, codes = cells.flat()
    n, values = len(codes), cells.texts.naturals[codes]
    values = values - (0 if (values == 0).any() else 1)
    is_good = np.zeros(n, dtype=np.bool_)
    is_good[np.unique(values, return_index=True)[1]] = True
    is_good &= (values >= 0) & (values < n)
    if not is_good.all():
        index = int(is_good.argmin())
        raise source.error(
            f"{shown(cells.texts[codes[index]])} does not belong: a permutation has each number "
            f"from 1 to {n:,}, or from 0 to {n - 1:,}, once",
            cells.lines[rows[index]],
        )
    check_size(n, sum(int(counts.sum()) for *_, counts in _inversions(values)), source.name)
    tails, heads = [ints([])], [ints([])]
    for larger, smaller, first, counts in _inversions(values):
        tails.append(larger[_ranges(first, counts)])
        heads.append(np.repeat(smaller, counts))
    labels = [cells.texts[code] for code in codes.tolist()]
    ends = np.concatenate(tails), np.concatenate(heads)
    return InputGraph(labels, *ends, False, source.name, "permutation", two_way=True)


def _inversions(values: IntArray) -> Iterator[tuple[IntArray, IntArray, IntArray, IntArray]]:
    """Inversions by the highest bit in which the two values differ, in O(n log n) in all.

    In each (larger, smaller, first, counts), the place smaller[i] comes after the places
    larger[first[i]:][:counts[i]], which hold larger values.
    """
    places = np.arange(len(values))  # those whose values agree in the bits so far are adjacent
    for bit in reversed(range(len(values).bit_length())):
        has_bit = (values[places] >> bit & 1).astype(np.bool_)
        before = ints(np.cumsum(has_bit) - has_bit)
        is_new = np.diff(values[places] >> bit + 1, prepend=-1) != 0
        first = ints(before[is_new][np.cumsum(is_new) - 1])
        yield places[has_bit], places[~has_bit], first[~has_bit], (before - first)[~has_bit]
        places = np.concatenate([places[~has_bit], places[has_bit]])


def _ranges(first: IntArray, counts: IntArray) -> IntArray:
    """first[i], first[i] + 1, ... for counts[i] steps, for each i in turn."""
    return ints(np.repeat(first - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum()))
