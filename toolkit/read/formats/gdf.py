"""GDF, of GUESS and Gephi: a table below `nodedef>`, then one below `edgedef>`."""

from __future__ import annotations

import re

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import TRUTH, Builder, Record, gephi_direction
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, shown

_HEADING = re.compile(r'("?)(node|edge)def\s*>', re.IGNORECASE)
_COLUMN = re.compile(
    r"(?i)(.*?)(?:\s++(?:(?:var)?char|bool|(?:tiny|big)?int|float|double|string|text|long)\w*+"
    r"(?:\(\d+\))?)?(?:\s++default\s++['\"]?(.*?)['\"]?)?"
)
_LONGEST_COLUMN = 500


def read(source: Source) -> InputGraph:
    builder, kind, delimiter = Builder(source, "gdf"), None, ","
    columns: dict[str, str | None] = {}  # each with its default
    edges: list[tuple[str, str, Record, int]] = []
    for number, line in source.lines():
        if heading := _HEADING.match(line):
            if kind in ("edge", heading[2].lower()):
                raise source.error("it holds more than one graph", number)
            kind, line = heading[2].lower(), heading[1] + line[heading.end() :]
            delimiter = source.options.delimiter or max(",;\t", key=line.count)
            columns = _columns(source, _cells(line, delimiter), number)
            continue
        cells = _cells(line, delimiter)
        if not cells or (line[0] == "#" and (len(cells) == 1 or line[1] == " ")):
            continue
        if kind is None:
            source.remarks.append(f"skipped line {number}, {shown(line)}, above 'nodedef>'")
            continue
        if len(cells) > len(columns):
            cause = f"expected at most {counted(len(columns), 'value')}, found {shown(line)}"
            raise source.error(cause, number)
        record = {name: value for name, value in columns.items() if value is not None}
        record |= {name: cell for name, cell in zip(columns, cells, strict=False) if cell}
        if kind == "node":
            builder.add_vertex(record.pop(next(iter(columns)), None), record, number)
        else:
            names = ("node1", "node2") if {"node1", "node2"} <= {*columns} else [*columns][:2]
            if len(ends := [record.pop(name) for name in names if name in record]) < 2:
                raise source.error(f"expected both ends of an edge, found {shown(line)}", number)
            edges.append((ends[0], ends[1], record, number))
    if kind != "edge":
        raise source.error("there is no line 'edgedef>'; is it cut short?")
    return _graph(builder, edges)


def _graph(builder: Builder, edges: list[tuple[str, str, Record, int]]) -> InputGraph:
    declared, is_stated = len(builder.numbers), False
    for tail, head, record, line in edges:
        for end in tail, head:
            if end not in builder.numbers:
                builder.add_vertex(end, {}, line)
        directed = builder.direction(record.pop("directed", None), TRUTH, line)
        directed = gephi_direction(record) if directed is None else directed
        is_stated |= directed is not None
        builder.add_edge(tail, head, record, line, directed)
    if not is_stated:
        builder.source.assume_undirected()
    if 0 < declared < len(builder.numbers):
        count = counted(len(builder.numbers) - declared, "vertex")
        first = shown(list(builder.numbers)[declared])
        builder.source.remarks.append(f"added {count} that only the edges name, first {first}")
    return builder.finish()


def _cells(line: str, delimiter: str) -> list[str]:
    """Values may be in either kind of quotes, and an apostrophe in them need not be escaped."""
    mark = re.escape(delimiter)
    pattern = rf""" *+(?:(['"])(.{{0,2000}}?)\1 *+|([^{mark}]*+))(?:{mark}|$)"""
    found = re.findall(pattern, line)
    cells = [
        text.replace(2 * quote, quote) if quote else bare.strip() for quote, text, bare in found
    ]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _columns(source: Source, cells: list[str], line: int) -> dict[str, str | None]:
    columns: dict[str, str | None] = {}
    for cell in cells:
        parts = _COLUMN.fullmatch(cell[:_LONGEST_COLUMN])
        assert parts
        name = parts[1].strip("'\"")
        is_known = name.lower() in ("node1", "node2", "directed", "weight", "label")
        columns[name.lower() if is_known else name] = parts[2]
    if len(columns) < len(cells) or not columns:
        raise source.error("each column needs a name of its own", line)
    return columns
