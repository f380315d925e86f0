"""From the cells of a table with one edge a row to its graph."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.read.tables import matrix
from toolkit.read.tables.column_names import end_columns
from toolkit.read.tables.delimited import (
    BLANKS,
    COMMENT_MARKS,
    SAMPLE_ROWS,
    counts_rows,
    is_name,
    is_numeric,
    typed_column,
)
from toolkit.read.tables.headers import split_header
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.read.text.source import Source
from toolkit.support.limits import MAX_COLUMNS
from toolkit.support.messages import counted, shown

_GIVE_COLUMNS = "give --source-column and --target-column"


def table_graph(cells: Cells) -> InputGraph:
    source = cells.source
    if (adjacency := matrix.if_matrix(cells)) is not None:
        return adjacency
    names, body = split_header(cells)
    if max(body.width, len(names or ())) > MAX_COLUMNS:
        raise source.error(f"it has more than the limit of {MAX_COLUMNS:,} columns")
    body = _without_comments(body)
    if names is None and not len(body):
        raise source.error("it holds no edges")
    if names and len(names) == body.width - 1 and counts_rows(body, 0):
        names = ["", *names]  # R gives its row numbers no heading
    tail, head = end_columns(names, body)
    body.require((body.at(tail) != EMPTY) & (body.at(head) != EMPTY), "both ends of an edge")
    if names is not None:
        _check_named_rows(names, body, (tail, head))
    elif source.options.source_column is None:
        _check_notation(body)
        _check_unnamed_rows(body)
    labels, tails, heads = body.labelled_ends(tail, head)
    attributes = _attributes(names, body, (tail, head))
    format = {BLANKS: "edgelist", "\t": "tsv"}.get(cells.delimiter, "csv")
    graph = InputGraph(labels, tails, heads, False, source.name, format, attributes)
    _point_out_direction(graph, source)
    return graph


def _without_comments(body: Cells) -> Cells:
    """In a table, "#tag" is a label; "# words", or a cell that stands alone, is a comment."""
    is_comment = body.starting_with(COMMENT_MARKS)[body.at(0)]
    if not is_comment.any():
        return body
    marked = body[is_comment]
    is_words = np.array([text[1:2] == " " for text in marked.column(0)])
    is_comment[is_comment] = is_words | (marked.widths == 1)
    if len(lines := marked.lines[is_words & (marked.widths > 1)]):
        body.source.remarks.append(
            f"skipped {counted(len(lines), 'comment')}, from line {lines[0]}"
        )
    return body[~is_comment]


def _check_notation(body: Cells) -> None:
    """Refuse other notations whose lines would pass for two ends and a weight."""
    rows = body.head(SAMPLE_ROWS)
    if all(len(row) > 2 and re.fullmatch(r"<?[-=:]+>?|\u2192", row[1]) for row in rows):
        cause = f"{shown(rows[0][1])} is no vertex; give --source-column 1 --target-column 3"
    elif all(row[0].endswith(":") for row in rows):
        cause = "adjacency lists are not read; write one edge a line"
    elif (
        len(rows) > 2
        and all(row[0] == "e" for row in rows)
        and is_numeric(body, 1)
        and is_numeric(body, 2)
    ):
        cause = f"this looks like DIMACS without its 'p' line; if it is not, {_GIVE_COLUMNS}"
    elif all(row[0].startswith("(") and ")" not in row[0] for row in rows):
        cause = f"a label in brackets is cut in two; {_quoting(body)}"
    else:
        return
    raise body.source.error(cause, body.lines[0])


def _check_named_rows(names: list[str], body: Cells, ends: tuple[int, int]) -> None:
    expected = f"at most {counted(len(names), 'value')} ({_quoting(body)})"
    body.require(body.widths <= len(names), expected)
    if len(body) and all(is_name(body.row(0)[end]) and is_numeric(body[1:], end) for end in ends):
        first = [body.at(end)[0] for end in ends]
        is_edge = any(np.isin(body[1:].at(end), first).any() for end in ends)
        if not is_edge and body.source.options.header is None:
            cause = "this looks like a second header; remove it, or give --header if it is an edge"
            raise body.source.error(cause, body.lines[0])


def _check_unnamed_rows(body: Cells) -> None:
    """Refuse what only looks like edges: labels with delimiters, adjacency lists, a cut matrix."""
    source = body.source
    if body.widths.min() < body.width:
        values, codes = body.column(2).used()
        is_weight = np.array([not is_name(value) for value in values])[codes]
        if body.delimiter == BLANKS or body.widths.min() == 2:
            body.require(is_weight, f"two ends and perhaps a weight ({_quoting(body)})")
        if is_numeric(body[body.widths > 3], 3):
            width = body.widths[0]
            expected = f"{width} values as in the first row (or {_GIVE_COLUMNS})"
            body.require(body.widths == width, expected)
    elif body.delimiter == BLANKS and all(
        t.isalpha() and is_name(t) for t in body[:SAMPLE_ROWS].column(2)
    ):
        cause = f"the third word is no weight; {_quoting(body)}, or {_GIVE_COLUMNS}"
        raise source.error(cause, body.lines[0])
    if body.width > 6 and all(is_numeric(body, at) for at in range(min(body.width, SAMPLE_ROWS))):
        cause = f"rows of {body.width} numbers are not a square matrix; for edges, {_GIVE_COLUMNS}"
        raise source.error(cause, body.lines[0])


def _quoting(body: Cells) -> str:
    return f"put quotes around a value that holds {body.delimiter!r}"


def _attributes(names: list[str] | None, body: Cells, ends: tuple[int, int]) -> dict[str, Column]:
    """The other columns. Without a header, the one after the ends is the weight."""
    if names is None:
        names = [f"column{at + 1}" for at in range(body.width)]
        if max(ends) + 1 < body.width:
            names[max(ends) + 1] = "weight"
    attributes: dict[str, Column] = {}
    repeated = {name for name, count in Counter(names).items() if count > 1}
    for position, name in enumerate(names):
        if name and position not in ends:
            unique = f"{name} (column {position + 1})" if name in repeated else name
            attributes[unique] = typed_column(body, position)
    return attributes


def _point_out_direction(graph: InputGraph, source: Source) -> None:
    """SNAP says in a comment that a graph is directed, and Gephi in a column."""
    if source.options.directed is not None:
        return
    kinds = [column for name, column in graph.edge_attributes.items() if name.lower() == "type"]
    says_so = any(len(column) and column[0].lower() == "directed" for column in kinds)
    if says_so or source.data.startswith(b"# Directed"):
        source.remarks.append("the file calls itself directed, but is read so only with --directed")
