"""METIS: a header `n m [fmt [ncon]]`, then one line of neighbours for each vertex."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.read.text.cells import Cells, natural
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import unmatched_arcs
from toolkit.support.limits import check_size
from toolkit.support.messages import counted, shown

_HEADER = rb"(?:\s|%.*+)*+(\d{1,9})[ \t]+([1-9]\d{0,9})([ \t]+[01]{1,3}([ \t]+\d+)?)?\s*\n"


def read(source: Source) -> InputGraph:
    everything = Cells.split(source)
    is_comment = everything.starting_with("%")[everything.at(0)]
    cells = everything[~is_comment]
    n, m, vertex_fields, has_weights = _header(cells)
    # A blank line is an isolated vertex, so only comments are left out of the count.
    places = cells.lines - np.searchsorted(everything.lines[is_comment], cells.lines)
    body, vertices = cells[1:], places[1:] - places[0] - 1
    body.require(vertices < n, f"the end of the file after {counted(n, 'vertex')}")
    listed = body.widths - len(vertex_fields)
    body.require(listed >= 0, "the vertex weights that the header promises")
    body.require(listed % (1 + has_weights) == 0, "a weight after each neighbour")
    if vertex_fields and len(body) < n:
        raise source.error(f"only {len(body):,} of the {n:,} vertices have their weights")

    rows, positions, codes = body.flat()
    positions -= len(vertex_fields)
    at = np.flatnonzero((positions >= 0) & (positions % (1 + has_weights) == 0))
    lines = body.lines[rows[at]]
    arcs = InputGraph(
        NumberLabels(range(1, n + 1)),
        vertices[rows[at]],
        body.vertices(codes[at], lines, n),
        directed=True,
        name=source.name,
        format="metis",
        edge_attributes={"weight": Column(body.texts, lines, codes[at + 1])} if has_weights else {},
        vertex_attributes={name: body.column(i) for i, name in enumerate(vertex_fields)},
    )
    loops = int(np.count_nonzero(arcs.tails == arcs.heads))
    if len(at) not in (2 * m, 2 * m - loops, m):
        cause = f"the header promises {counted(m, 'edge')}, but {len(at):,} neighbours are listed"
        raise source.error(cause + "; is it cut short?" * (len(at) < 2 * m), cells.lines[0])
    if source.options.directed:
        return arcs
    if len(unmatched := unmatched_arcs(arcs)):
        if source.options.directed is False:
            return arcs
        row = unmatched[0]
        raise source.error(
            f"vertex {arcs.tails[row] + 1} lists {arcs.heads[row] + 1}, which does not list it "
            f"back{' with that weight' * has_weights}; give --directed or --undirected if so meant",
            lines[row],
        )
    edges = arcs.keeping(np.flatnonzero(arcs.tails <= arcs.heads))
    return replace(edges, directed=False, two_way=True)


def fits(source: Source) -> bool:
    """METIS has no signature, but an edge list hardly ever passes its checks."""
    header = re.match(_HEADER, source.data)
    if not header:
        return False
    n, lines = int(header[1]), source.data.count(b"\n")
    if lines < n or source.data.rstrip().count(b"\n") - source.data.count(b"%") > n + 1:
        return False
    try:
        graph = read(replace(source, options=replace(source.options, directed=None), remarks=[]))
    except InputError:
        return False
    return len(graph.tails) == int(header[2])


def _header(cells: Cells) -> tuple[int, int, list[str], bool]:
    """Vertices, edges, the names of the numbers that begin each line, and if edges are weighted."""
    source = cells.source
    if not len(cells):
        raise source.error("there is no header 'VERTICES EDGES'")
    words, line = cells.row(0), int(cells.lines[0])
    cells[:1].require(np.array([2 <= len(words) <= 4]), "the METIS header 'N M [FMT [NCON]]'")
    n = natural(source, words[0], "the number of vertices", line)
    m = natural(source, words[1], "the number of edges", line)
    check_size(n, m, source.name, line)
    flags = words[2].zfill(3) if len(words) > 2 else "000"
    if len(flags) > 3 or flags.strip("01"):
        raise source.error(f"the METIS format {shown(words[2])} is not three binary digits", line)
    count = natural(source, words[3], "the number of weights", line) if len(words) > 3 else 1
    if count > max(cells.width, 1):
        raise source.error(f"no vertex has the {count:,} weights that the header promises", line)
    fields = ["size"] if flags[0] == "1" else []
    if flags[1] == "1":
        fields += ["weight", *(f"weight{index}" for index in range(2, count + 1))]
    return n, m, fields, flags[2] == "1"
