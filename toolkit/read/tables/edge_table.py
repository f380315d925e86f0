"""From the cells of a table to its graph: a matrix, a table of tasks, or one edge a row."""

from __future__ import annotations

import numpy as np

from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.read.tables import lookalikes
from toolkit.read.tables.column_names import named_columns
from toolkit.read.tables.counts import find_counts, with_declared_vertices
from toolkit.read.tables.delimited import (
    counts_rows,
    format_name,
    is_name,
    is_numeric,
    without_remarks,
)
from toolkit.read.tables.direction import with_stated_direction
from toolkit.read.tables.ends import Pair, end_columns
from toolkit.read.tables.headers import split_header, without_titles
from toolkit.read.tables.margins import without_totals, without_units
from toolkit.read.tables.matrix import if_matrix
from toolkit.read.tables.sample import Sample
from toolkit.read.tables.tasks import if_tasks
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.support.limits import MAX_COLUMNS
from toolkit.support.messages import counted


def table_graph(cells: Cells) -> InputGraph:
    if graph := if_matrix(cells) or if_tasks(cells):
        return graph
    lookalikes.check_notation(cells)  # before its first line can pass for a title
    cells = without_titles(cells)
    counts = find_counts(cells)
    lookalikes.check_notation(counts.edges if counts else cells)
    if counts:
        graph = _edges(None, counts.edges)
        return with_declared_vertices(graph, counts.n or 0, cells)
    return _edges(*split_header(cells))


def _edges(names: list[str] | None, body: Cells) -> InputGraph:
    source = body.source
    if max(body.width, len(names or ())) > MAX_COLUMNS:
        raise source.error(f"it has more than the limit of {MAX_COLUMNS:,} columns")
    body = without_totals(without_remarks(body if names is None else without_units(body)))
    if names is None and not len(body):
        raise source.error("it holds no edges")
    if names and len(names) == body.width - 1 and counts_rows(body, 0):
        names = ["", *names]  # R gives its row numbers no heading
    ends = _checked_ends(names, body)
    labels, tails, heads = body.labelled_ends(*ends)
    attributes = _attributes(names, body, ends)
    graph = InputGraph(labels, tails, heads, False, source.name, format_name(body), attributes)
    headings = [names[end] for end in ends] if names and max(ends) < len(names) else []
    return with_stated_direction(graph, source, headings)


def _checked_ends(names: list[str] | None, body: Cells) -> Pair:
    """The columns of the ends, once nothing suggests that the rows are no edges."""
    sample = Sample(body)
    is_guess = body.source.options.source_column is None
    if is_guess and names is None:
        lookalikes.check_no_lists(sample, 0, list(sample.positions[1:]), (0, 1))
        lookalikes.check_widths(body, sample)
    tail, head = ends = end_columns(names, body, sample)
    advice = ""
    if is_guess and names is not None:
        lookalikes.check_no_lists(sample, tail, [head], ends)
        advice = f"; {lookalikes.NAME_THE_LINKS}" if sample[tail].is_key else ""
    has_ends = (body.at(tail) != EMPTY) & (body.at(head) != EMPTY)
    body.require(has_ends, "both ends of an edge", advice)
    if names is not None:
        _check_named_rows(names, body, ends)
    return ends


def _check_named_rows(names: list[str], body: Cells, ends: Pair) -> None:
    expected = f"at most {counted(len(names), 'value')} ({lookalikes.quoting(body)})"
    body.require(body.widths <= len(names), expected)
    if len(body) and all(is_name(body.row(0)[end]) and is_numeric(body[1:], end) for end in ends):
        first = [body.at(end)[0] for end in ends]
        is_edge = any(np.isin(body[1:].at(end), first).any() for end in ends)
        if not is_edge and body.source.options.header is None:
            cause = "this looks like a second header; remove it, or give --header if it is an edge"
            raise body.source.error(cause, body.lines[0])


def _attributes(names: list[str] | None, body: Cells, ends: Pair) -> dict[str, Column]:
    """The other columns. Without a header, the one after the ends is the weight."""
    if names is None:
        names = [f"column{at + 1}" for at in range(body.width)]
        if max(ends) + 1 < body.width:
            names[max(ends) + 1] = "weight"
    return named_columns(names, [at for at in range(len(names)) if at not in ends], body)
