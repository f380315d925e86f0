"""DIMACS graphs (`p edge`, `p sp`, a bare `p n m`) and PACE graphs (`p tw`, with bare edges)."""

from __future__ import annotations

import numpy as np

from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.read.text.cells import Cells, natural
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import undirected_if_symmetric
from toolkit.support.limits import check_size
from toolkit.support.messages import counted, shown

_NOT_GRAPHS = ("cnf", "wcnf", "sat", "hs", "aux", "dfvs")


def read(source: Source) -> InputGraph:
    cells = Cells.split(source).without_comments("cC%#")
    kind, n, m = _problem_line(cells)
    body = cells[1:]
    tags = body.at(0)
    is_edge, is_arc, is_vertex = (tags == body.code_of(tag) for tag in "ean")
    is_tagged = is_edge | is_arc
    if is_tagged.any() or is_vertex.any():
        # d, v and x lines describe how a geometric graph was made.
        is_other = np.isin(tags, [body.code_of(tag) for tag in "dvx"])
        body.require(is_tagged | is_vertex | is_other, "a line that starts with e, a, n or c")
        body.require(~is_edge | (not is_arc.any()), "only arcs in a file that has arcs")
        body.require(~is_tagged | (body.widths == 3) | (body.widths == 4), "'e U V [WEIGHT]'")
        edges = body[is_tagged].without_first_column()
    else:
        body.require((body.widths == 2) | (body.widths == 3), "an edge, 'U V [WEIGHT]'")
        edges = body
    graph = InputGraph(
        NumberLabels(range(1, n + 1)),
        *edges.numbered_ends(n),
        directed=kind == "sp" or bool(is_arc.any()),
        name=source.name,
        format="pace" if edges is body and kind in ("tw", "td", "tdp", "cep", "ds") else "dimacs",
        edge_attributes={"weight": edges.column(2)} if edges.width > 2 else {},
        vertex_attributes=_vertex_weights(body[is_vertex], n),
    )
    _check_count(source, graph, m, int(cells.lines[0]))
    return undirected_if_symmetric(graph) if graph.directed else graph


def _problem_line(cells: Cells) -> tuple[str, int, int]:
    source = cells.source
    if not len(cells):
        raise source.error("there is no line 'p edge VERTICES EDGES'")
    words, line = cells.row(0), int(cells.lines[0])
    cells[:1].require(np.array([words[0] == "p" and len(words) in (3, 4)]), "'p edge N M'")
    kind = words[1].lower() if len(words) == 4 else "edge"
    if kind in _NOT_GRAPHS:
        raise source.error(f"the problem {shown(kind)} is not a graph that can be read", line)
    n = natural(source, words[-2], "the number of vertices", line)
    m = natural(source, words[-1], "the number of edges", line)
    check_size(n, m, source.name, line)
    return kind, n, m


def _check_count(source: Source, graph: InputGraph, m: int, line: int) -> None:
    """Refuse too few edges. Published headers count an edge once or twice, however it is listed."""
    found = len(graph.tails)
    counts = f"the header promises {counted(m, 'edge')} and the file has {found:,}"
    if found < m:
        # Half of a file that lists both directions has the right count too, but not this shape.
        if graph.directed or 2 * found != m or graph.has_parallel_edges:
            raise source.error(f"{counts}; is it cut short?", line)
        source.remarks.append(f"{counts}: either it counts both directions, or half is missing")
    elif found not in (m, 2 * m):
        source.remarks.append(f"{counts}; all were read")


def _vertex_weights(rows: Cells, n: int) -> dict[str, Column]:
    """The `n V WEIGHT` lines. A vertex without one has weight 1."""
    if not len(rows):
        return {}
    rows.require(rows.widths == 3, "'n VERTEX WEIGHT'")
    vertices = rows.vertices(rows.at(1), rows.lines, n)
    codes, lines = np.full(n, len(rows.texts)), np.zeros(n, dtype=np.int64)
    codes[vertices], lines[vertices] = rows.at(2), rows.lines
    rows.require(codes[vertices] == rows.at(2), "one weight for each vertex")
    return {"weight": Column([*rows.texts, "1"], lines, codes)}
