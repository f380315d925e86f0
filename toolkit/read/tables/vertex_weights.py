"""A table that gives each vertex of a graph its weight."""

from __future__ import annotations

from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import is_number
from toolkit.read.tables.column_names import WEIGHT_NAMES, name_key
from toolkit.read.tables.delimited import SAMPLE_ROWS, counts_rows, table_cells, typed_column
from toolkit.read.tables.margins import without_totals
from toolkit.read.tables.sample import Sample
from toolkit.read.text import stream
from toolkit.read.text.cells import Cells
from toolkit.read.text.source import Options, Source
from toolkit.support.messages import listed, shown

_WEIGHTS = (*WEIGHT_NAMES, "score", "prize", "duration")


def read_vertex_weights(path: str, graph: InputGraph) -> tuple[list[str], Column, list[str]]:
    """The labels, their weights, and remarks on how the table was read."""
    options = Options(decimal=graph.read_options.get("decimal"))
    raw = stream.whole(stream.chunks(path), path)
    if not _is_unicode(raw):
        options.encoding = graph.read_options.get("encoding")
    source = Source.decode(raw, path, options)
    labels = set(map(str, graph.labels))
    names, rows = _split_header(table_cells(source, ","), labels)
    if len(rows) and labels.isdisjoint(rows.row(len(rows) - 1)[:1]):
        rows = without_totals(rows)
    if rows.width == 3 and names[:1] == [""] and counts_rows(rows, 0):
        names, rows = names[1:], rows.without_first_column()
    rows.require(rows.widths <= max(len(names), 2), "a label and a weight")
    label, weight = _columns(names, rows, labels)
    remarks = [f"in the vertex weights, {remark}" for remark in source.remarks]
    return list(rows.column(label)), typed_column(rows, weight), remarks


def _is_unicode(raw: bytes) -> bool:
    return raw[:2] in (b"\xff\xfe", b"\xfe\xff") or raw.decode(errors="ignore").encode() == raw


def _split_header(cells: Cells, labels: set[str]) -> tuple[list[str], Cells]:
    """The widest row above the data, or [], and the data."""
    names: list[str] = []
    top = 0
    for row in cells.head(SAMPLE_ROWS):
        is_default = row == ["", "0"]  # from pandas
        is_vertex = row[0] in labels and row[-1].lower() not in ("weight", "value")
        has_weight = is_number(row[-1]) or (any(map(is_number, row)) and labels.intersection(row))
        if not is_default and (is_vertex or has_weight):
            break
        if sum(map(bool, row)) >= sum(map(bool, names)):
            names = row
        top += 1
    return names, cells[top:]


def _columns(names: list[str], rows: Cells, labels: set[str]) -> tuple[int, int]:
    """The positions of the labels and of the weights."""
    sample = Sample(rows)
    named = [at for at, name in enumerate(names[: rows.width]) if name_key(name) in _WEIGHTS]
    numbers = [at for at in sample.positions if sample[at].kind == "number"]
    others = [at for at in sample.positions if [at] != named]
    label = max(others, key=lambda at: len(sample[at].distinct & labels), default=0)
    if rows.width <= 2:
        return label, 1 - label
    weights = [at for at in named if names[at].lower() == "weight"] or [
        at for at in numbers if at != label
    ]
    if len(weights) != 1:
        cause = f"which of the columns {listed(names)} is the weight? Call it 'weight'"
        raise rows.source.error(cause)
    chosen = f"{shown(names[label])} and {shown(names[weights[0]])}"
    rows.source.remarks.append(f"took the columns {chosen} as label and weight")
    return label, weights[0]
