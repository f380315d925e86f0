"""Trivial Graph Format: lines `id [label]`, a line `#`, then lines `id id [label]`."""

from __future__ import annotations

from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import is_number
from toolkit.read.formats.builder import Builder
from toolkit.read.text.source import Source
from toolkit.support.messages import shown

Rows = list[tuple[int, list[str]]]


def read(source: Source) -> InputGraph:
    nodes, edges = _parts(source)
    if edges is None:
        raise source.error("no line '#' ends the vertices; is it cut short?")
    builder = Builder(source, "tgf")
    for line, (id, *label) in nodes:
        builder.add_vertex(id, {"label": label[0].strip('"')} if label else {}, line)
    is_weighted = all(is_number(row[2]) for _, row in edges if len(row) > 2)
    for line, row in edges:
        if len(row) < 2:
            raise source.error(f"expected both ends of an edge, found {shown(row[0])}", line)
        name = "weight" if is_weighted else "label"
        builder.add_edge(row[0], row[1], {name: row[2]} if len(row) > 2 else {}, line)
    source.assume_undirected()
    return builder.finish(use_labels=True)


def fits(source: Source) -> bool:
    """Whether the lines above the # declare each vertex that the lines below it join."""
    nodes, edges = _parts(source)
    ids = {row[0] for _, row in nodes}
    if not edges or len(ids) < len(nodes):
        return False
    if not all(len(row) > 1 and {*row[:2]} <= ids for _, row in edges):
        return False
    labelled = [row for _, row in nodes if len(row) > 1 and row[0] != row[1]]
    if len(labelled) < len(nodes):
        return True
    if all(id.isdecimal() and not is_number(label.split()[0]) for id, label in labelled):
        return True
    raise source.ambiguous("tgf", "edgelist")


def _parts(source: Source) -> tuple[Rows, Rows | None]:
    nodes: Rows = []
    edges: Rows | None = None
    for number, line in source.lines():
        if line[0] == "#":
            if edges is None and (nodes or line == "#"):  # any other is a comment
                edges = []
        elif edges is None:
            nodes.append((number, line.split(None, 1)))
        else:
            edges.append((number, line.split(None, 2)))
    return nodes, edges
