"""Lists of edges: plain, SNAP, KONECT, as networkx writes them, CSV and TSV."""

from __future__ import annotations

import ast
import re
import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from toolkit.graph.columns import columns_of
from toolkit.graph.input_graph import InputGraph
from toolkit.read.tables.column_names import clear_ends
from toolkit.read.tables.delimited import BLANKS, COMMENT_MARKS, table_cells, typed_column
from toolkit.read.tables.direction import with_stated_direction
from toolkit.read.tables.edge_table import table_graph
from toolkit.read.tables.lookalikes import check_sections
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, shown

_KONECT = re.compile(rb"\s*%[ \t]*(a?sym|bip)\b.*\n(?:%[ \t]*(\d{1,18})\b[ \t\d]*\n)?", re.I)
_SNAP_COUNTS = re.compile(rb"^# *Nodes: *\d+,? +Edges: *(\d{1,18})\b", re.MULTILINE)
_LONGEST_DICTIONARY = 10_000


def read(source: Source) -> InputGraph:
    cells = table_cells(source)
    is_tabbed = cells.delimiter == "\t" and not source.data.lower().startswith(b"source\t")
    graph = _read(cells, has_comments=cells.delimiter == BLANKS or is_tabbed)
    return replace(graph, format="edgelist") if graph.format == "tsv" else graph


def read_csv(source: Source) -> InputGraph:
    return _read_table(table_cells(source, ","))


def read_tsv(source: Source) -> InputGraph:
    return _read_table(table_cells(source, "\t"))


def read_konect(source: Source) -> InputGraph:
    header = _KONECT.match(source.data)
    kind = header[1].lower() if header else b"sym"
    rows = Cells.split(source).without_comments(COMMENT_MARKS)
    rows.require(rows.widths >= 2, "both ends of an edge")
    if header and header[2] and len(rows) < int(header[2]):
        promised = counted(int(header[2]), "edge")
        raise source.error(f"it promises {promised} and has {len(rows):,}; is it cut short?", 2)
    if not header and not len(rows):
        raise source.error("it holds no edges")
    labels, tails, heads = rows.labelled_ends(0, 1)
    if kind == b"bip":
        source.remarks.append("the two sides count separately, so labels begin with L or R")
        left, tails = np.unique(tails, return_inverse=True)
        right, heads = np.unique(heads, return_inverse=True)
        labels = [f"L{labels[v]}" for v in left] + [f"R{labels[v]}" for v in right]
        heads += len(left)
    names = ("weight", "time")[: max(rows.width - 2, 0)]
    attributes = {name: typed_column(rows, position) for position, name in enumerate(names, 2)}
    return InputGraph(labels, tails, heads, kind == b"asym", source.name, "konect", attributes)


def _read_table(cells: Cells) -> InputGraph:
    starts_with_comment = cells.delimiter == "\t" and cells.source.data[:2] in (b"# ", b"% ")
    return _read(cells, has_comments=cells.delimiter == BLANKS or starts_with_comment)


def _read(cells: Cells, *, has_comments: bool) -> InputGraph:
    source = cells.source
    check_sections(cells)
    if has_comments:
        cells = _without_comments(cells)
    if cells.delimiter in (BLANKS, "\t") and any(text[:1] == "{" for text in cells[:1].column(2)):
        return with_stated_direction(_with_dictionaries(cells), source, [])
    if cells.delimiter == BLANKS:
        cells = _without_trailing_comments(cells)
    graph = table_graph(cells)
    if has_comments and len(graph.edge_attributes) == 1:
        # The third column is the weight, whatever a comment or a title above it says.
        (name, column), *_ = graph.edge_attributes.items()
        if name.lower() != "weight":
            graph = replace(graph, edge_attributes={name: column, "weight": column})
    if (counts := _SNAP_COUNTS.search(source.data[:4096])) and len(graph.tails) < int(counts[1]):
        promised = counted(int(counts[1]), "edge")
        source.remarks.append(f"a comment promises {promised}; is the file cut short?")
    return graph


def _without_comments(cells: Cells) -> Cells:
    """Without the comment lines, but for one that names the columns."""
    is_comment = cells.starting_with(COMMENT_MARKS)[cells.at(0)]
    if not is_comment.any():
        return cells
    comments, rows = cells[is_comment], cells[~is_comment]
    heads = rows.at(1)
    clashes = np.isin(comments.at(0), heads) & (comments.widths > 1)
    if clashes.any():
        index = int(clashes.argmax())
        raise cells.source.error(
            f"{shown(comments.row(index)[0])} is a vertex elsewhere, but here it starts a comment; "
            "save the edges as CSV",
            comments.lines[index],
        )
    top = int(is_comment.argmin()) if len(rows) else len(cells)
    _point_out_edges(comments[top:], rows.width)
    if top and cells.source.options.header is None:
        names = cells[top - 1 : top]
        if names.row(0)[0] in COMMENT_MARKS:
            names = names.without_first_column()
        if names.width >= rows.width and clear_ends(names.row(0)):
            is_comment[top - 1] = False
            starts, widths = cells.starts.copy(), cells.widths.copy()
            starts[top - 1], widths[top - 1] = names.starts[0], names.width
            return _with_header(replace(cells, starts=starts, widths=widths)[~is_comment], True)
    return rows


def _point_out_edges(comments: Cells, width: int) -> None:
    """A line such as "#tag other" may be an edge that was switched off, or one that is meant."""
    is_bare = np.isin(comments.at(0), [comments.code_of(mark) for mark in COMMENT_MARKS])
    lines = comments.lines[~is_bare & (comments.widths == width)]
    if len(lines):
        count = counted(len(lines), "comment")
        comments.source.remarks.append(f"skipped {count} like an edge, from line {lines[0]} on")


def _without_trailing_comments(cells: Cells) -> Cells:
    is_mark = cells.starting_with(COMMENT_MARKS)
    if not is_mark.any():
        return cells
    rows, positions, codes = cells.flat()
    is_bare = np.isin(codes, [cells.code_of(mark) for mark in COMMENT_MARKS])
    starts_comment = is_mark[codes] & ((positions >= 2) | is_bare)
    widths = cells.widths.copy()
    np.minimum.at(widths, rows[starts_comment], positions[starts_comment])
    return replace(cells, widths=widths)[widths > 0]


def _with_header(cells: Cells, header: bool) -> Cells:
    """The cells, with no more doubt whether their first row is a header."""
    options = replace(cells.source.options, header=header)
    return replace(cells, source=replace(cells.source, options=options))


def _with_dictionaries(cells: Cells) -> InputGraph:
    """Lines such as `a b {'weight': 2}`, which networkx.write_edgelist makes by default."""
    source = cells.source
    cells.require((cells.at(1) != EMPTY), "both ends of an edge")
    lines = source.text.split("\n")
    ends = re.compile(r'\s*(("[^"]*"|\S+)\s*){2}' if cells.delimiter == BLANKS else r".*?\t[^\t]*")
    parsed: dict[str, dict[Any, Any]] = {"": {}}
    records = []
    for number in cells.lines.tolist():
        text = ends.sub("", lines[number - 1], count=1).strip()
        if text not in parsed:
            parsed[text] = dictionary(source, text, number)
        records.append(parsed[text])
    attributes = columns_of(records, cells.lines)
    return InputGraph(*cells.labelled_ends(0, 1), False, source.name, "edgelist", attributes)


def dictionary(source: Source, text: str, line: int) -> dict[Any, Any]:
    value = None
    if len(text) <= _LONGEST_DICTIONARY:
        try:
            with warnings.catch_warnings(action="ignore"):
                value = ast.literal_eval(re.sub(r"np\.(?:float|int)\d+\(", "(", text))
        except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError, OverflowError):
            pass
    if not isinstance(value, dict):
        raise source.error(f"expected two ends and a dictionary, but {shown(text)} follows", line)
    return value
