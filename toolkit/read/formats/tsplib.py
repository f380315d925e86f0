"""TSPLIB Hamiltonian cycle problems, as edge lists or adjacency lists."""

from __future__ import annotations

from string import ascii_letters

import numpy as np

from polytime.graph import IntArray
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.read.text.cells import Cells, natural
from toolkit.read.text.source import Source
from toolkit.support.limits import check_size
from toolkit.support.messages import shown

_EDGES = "EDGE_DATA_SECTION"


def read(source: Source) -> InputGraph:
    fields, sections = _parts(Cells.split(source))
    if "DIMENSION" not in fields:
        raise source.error("there is no DIMENSION")
    text, line = fields["DIMENSION"]
    n = natural(source, text, "DIMENSION", line)
    check_size(n, 0, source.name, line)
    layout, line = fields.get("EDGE_DATA_FORMAT", ("EDGE_LIST", line))
    if layout.upper() not in ("EDGE_LIST", "ADJ_LIST"):
        raise source.error(f"EDGE_DATA_FORMAT is {shown(layout)}, not EDGE_LIST or ADJ_LIST", line)
    if _EDGES not in sections:
        raise source.error(f"there is no {_EDGES}")
    ends = []
    for name, rows in sections.items():
        is_lists = name == _EDGES and layout.upper() == "ADJ_LIST"
        vertices, lines = _numbers(rows, n)
        if "EOF" not in fields and vertices[-1 - is_lists :].tolist() != [-1] * (1 + is_lists):
            raise source.error("the edges end without -1 or EOF; is it cut short?")
        ends.append(_adjacency_lists(vertices) if is_lists else _pairs(source, vertices, lines))
    if len(sections) > 1:
        source.remarks.append("the fixed edges are read as ordinary ones; an answer may omit them")
    tails, heads = np.concatenate(ends, axis=1)
    return InputGraph(NumberLabels(range(1, n + 1)), tails, heads, False, source.name, "hcp")


def _parts(cells: Cells) -> tuple[dict[str, tuple[str, int]], dict[str, Cells]]:
    """Each keyword with its value and line, and the rows of each section."""
    source, fields, sections = cells.source, {}, {}
    starts = np.flatnonzero(cells.starting_with(ascii_letters)[cells.at(0)]).tolist()
    for start, stop in zip(starts, [*starts[1:], len(cells)], strict=False):
        text, line = " ".join(cells.row(start)), int(cells.lines[start])
        key, _, value = text.replace(":", " ", 1).partition(" ")
        key, value, rows = key.upper(), value.strip(), cells[start + 1 : stop]
        if key == "TYPE" and not value.upper().startswith("HCP"):
            raise source.error(f"only the TSPLIB type HCP is read, not {shown(value)}", line)
        if (
            key in (_EDGES, "FIXED_EDGES", "FIXED_EDGES_SECTION")
            and not value
            and key not in fields
        ):
            sections[key] = rows
        elif key != "EOF" and (
            len(rows) or key.endswith("_SECTION") or (sections and ":" not in text)
        ):
            raise source.error(f"expected a keyword of the type HCP, found {shown(text)}", line)
        fields[key] = value, line
        if key == "EOF":
            break
    return fields, sections


def _numbers(rows: Cells, n: int) -> tuple[IntArray, IntArray]:
    """The vertices of a section, with -1 for -1, and their lines."""
    row, _, codes = rows.flat()
    lines, is_vertex = rows.lines[row], codes != rows.code_of("-1")
    vertices = np.full(len(codes), -1)
    vertices[is_vertex] = rows.vertices(codes[is_vertex], lines[is_vertex], n)
    return vertices, lines


def _pairs(source: Source, vertices: IntArray, lines: IntArray) -> tuple[IntArray, IntArray]:
    count = int(np.argmax(np.append(vertices, -1) < 0))
    if count % 2:
        raise source.error("the last edge has only one end", lines[count - 1])
    if (vertices[count:] >= 0).any():
        raise source.error("there are more edges after this -1", lines[count])
    return vertices[:count:2], vertices[1:count:2]


def _adjacency_lists(vertices: IntArray) -> tuple[IntArray, IntArray]:
    """Each list is a vertex, its neighbours, and -1."""
    is_first = np.concatenate([[True], vertices < 0])[:-1]
    owners = vertices[is_first][np.cumsum(is_first) - 1]
    is_neighbour = ~is_first & (vertices >= 0)
    return owners[is_neighbour], vertices[is_neighbour]
