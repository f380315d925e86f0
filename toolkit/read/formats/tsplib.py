"""TSPLIB: graphs as edge lists or adjacency lists, and complete graphs with their distances."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, field, replace
from string import ascii_letters

import numpy as np

from polytime.graph import FloatArray, IntArray, ints
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.graph.weights import is_number
from toolkit.read.formats import distances
from toolkit.read.text.cells import Cells, natural
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import undirected_if_symmetric
from toolkit.support import limits
from toolkit.support.messages import counted, printable, shown

_TYPES = ("HCP", "TSP", "ATSP", "OP", "CVRP")
_EDGES, _FIXED, _WEIGHTS = "EDGE_DATA_SECTION", "FIXED_EDGES_SECTION", "EDGE_WEIGHT_SECTION"
_POINTS, _DISPLAY, _DEPOTS = "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "DEPOT_SECTION"
_AMOUNTS = {"NODE_SCORE_SECTION": "score", "DEMAND_SECTION": "demand"}
_SECTIONS = (_EDGES, _FIXED, _WEIGHTS, _POINTS, _DISPLAY, _DEPOTS, *_AMOUNTS)
_LARGEST_COORDINATE = 1e15  # so that a float holds each whole distance


@dataclass
class _File:
    source: Source
    fields: dict[str, tuple[str, int]] = field(default_factory=dict)  # each with its line
    sections: dict[str, Cells] = field(default_factory=dict)

    def word(self, key: str, choices: tuple[str, ...], default: str | None = None) -> str:
        if key not in self.fields and default is None:
            raise self.source.error(f"there is no {key}")
        text, line = self.fields.get(key, (default or "", None))
        if (word := text.upper().partition(" ")[0]) not in choices:
            raise self.source.error(f"{key} is {shown(text)}, not {' or '.join(choices)}", line)
        return word

    def section(self, name: str) -> Cells:
        if name not in self.sections:
            raise self.source.error(f"there is no {name}")
        return self.sections[name]


def read(source: Source) -> InputGraph:
    file = _parts(Cells.split(source))
    kind = file.word("TYPE", _TYPES, "TSP" if "EDGE_WEIGHT_TYPE" in file.fields else "HCP")
    if "DIMENSION" not in file.fields:
        raise source.error("there is no DIMENSION")
    text, line = file.fields["DIMENSION"]
    n = natural(source, text, "DIMENSION", line)
    limits.check_size(n, 0, source.name, line)
    if _FIXED in file.sections:
        source.remarks.append("the fixed edges are read as ordinary ones; an answer may omit them")
    if kind == "HCP":
        return _listed_edges(file, n)
    if _EDGES in file.sections:
        raise source.error(f"the type {kind} is read only as a complete graph, without {_EDGES}")
    metric = file.word("EDGE_WEIGHT_TYPE", ("EXPLICIT", *distances.METRICS))
    graph = _given_weights(file, n, kind) if metric == "EXPLICIT" else _computed(file, n, metric)
    _point_out_question(file, kind)
    return replace(graph, vertex_attributes=_vertex_attributes(file, n))


def _parts(cells: Cells) -> _File:
    file = _File(cells.source)
    cells = cells.without_comments("#%")
    starts = np.flatnonzero(cells.starting_with(ascii_letters)[cells.at(0)]).tolist()
    for start, stop in zip(starts, [*starts[1:], len(cells)], strict=False):
        text, line = " ".join(cells.row(start)), int(cells.lines[start])
        key, _, value = text.replace(":", " ", 1).partition(" ")
        key, value, rows = key.upper(), value.strip(), cells[start + 1 : stop]
        key = _FIXED if key == "FIXED_EDGES" else key
        if key in _SECTIONS and not value and key not in file.fields:
            file.sections[key] = rows
        elif key != "EOF" and (
            len(rows) or key.endswith("_SECTION") or (file.sections and ":" not in text)
        ):
            raise file.source.error(f"expected a keyword of TSPLIB, found {shown(text)}", line)
        file.fields[key] = value, line
        if key == "TYPE":
            file.word(key, _TYPES)
        if key == "EOF":
            break
    return file


def _complete(file: _File, n: int, ends: tuple[IntArray, IntArray], weights: Column) -> InputGraph:
    labels, name = NumberLabels(range(1, n + 1)), file.source.name
    return InputGraph(labels, *ends, False, name, "tsp", {"weight": weights}, two_way=True)


def _computed(file: _File, n: int, metric: str) -> InputGraph:
    if (count := n * (n - 1) // 2) > limits.MAX_COMPUTED_EDGES:
        raise file.source.error(
            f"{n:,} points have {count:,} distances, "
            f"more than the limit of {limits.MAX_COMPUTED_EDGES:,}",
            file.fields["DIMENSION"][1],
        )
    axes, distance = distances.METRICS[metric]
    points = _coordinates(_by_vertex(file, _POINTS, n, axes), axes)
    values, codes = np.unique(distances.between_all(points, distance), return_inverse=True)
    weights = Column(ints(values).tolist(), None, codes)
    return _complete(file, n, distances.entry_places("UPPER_ROW", n), weights)


def _given_weights(file: _File, n: int, kind: str) -> InputGraph:
    """Every entry off the diagonal is an edge, even a 0."""
    layout = file.word("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *distances.TRIANGLES))
    rows, source = file.section(_WEIGHTS), file.source
    row, _, codes = rows.flat()
    if len(codes) != (count := distances.entry_count(layout, n)):
        cause = f"a {layout} of DIMENSION {n:,} has {count:,} entries, and {len(codes):,} follow"
        cause += "; is it cut short?" * (len(codes) < count)
        raise source.error(cause, file.fields[_WEIGHTS][1])
    tails, heads = distances.entry_places(layout, n)
    weights = Column(rows.texts, rows.lines[row], codes)
    graph = _complete(file, n, (tails, heads), weights).keeping(np.flatnonzero(tails != heads))
    filler = rows.texts[codes[0]] if n and tails[:1].tolist() == heads[:1].tolist() == [0] else "0"
    if is_number(filler) and filler.strip("0.") and (codes[tails != heads] == codes[0]).any():
        source.remarks.append(f"{filler} fills the diagonal, but off it is a weight like any other")
    if layout != "FULL_MATRIX":
        return graph
    arcs = replace(graph, directed=True, two_way=False)
    graph = arcs if kind == "ATSP" else undirected_if_symmetric(arcs)
    if graph.directed and kind != "ATSP":
        source.remarks.append("the matrix is not symmetric, so it was read as directed")
    return graph


def _by_vertex(file: _File, name: str, n: int, values: int) -> Cells:
    """A section with a row for each vertex: in their order, and without their numbers."""
    rows = file.section(name)
    rows.require(rows.widths == 1 + values, f"a vertex and {counted(values, 'number')}")
    vertices = rows.vertices(rows.at(0), rows.lines, n)
    if not len(np.unique(vertices)) == len(rows) == n:
        cause = f"expected one row for each of {counted(n, 'vertex')}, found {len(rows):,} rows"
        raise file.source.error(
            cause + "; is it cut short?" * (len(rows) < n), file.fields[name][1]
        )
    return rows[np.argsort(vertices)].without_first_column()


def _coordinates(rows: Cells, axes: int) -> FloatArray:
    points = np.full((len(rows), axes), np.nan)
    for index, row in enumerate(rows.head(len(rows))):
        with contextlib.suppress(ValueError):
            points[index] = [float(text) for text in row]
    is_good = (np.abs(points) <= _LARGEST_COORDINATE).all(axis=1)
    rows.require(is_good, f"coordinates within the limit of {_LARGEST_COORDINATE:g}")
    return points


def _vertex_attributes(file: _File, n: int) -> dict[str, Column]:
    attributes = {
        name: _by_vertex(file, section, n, 1).column(0)
        for section, name in _AMOUNTS.items()
        if section in file.sections
    }
    for section in _POINTS, _DISPLAY:
        if section in file.sections and (axes := file.sections[section].width - 1) > 1:
            rows = _by_vertex(file, section, n, axes)
            attributes |= {"x": rows.column(0), "y": rows.column(1)}
    return attributes


def _point_out_question(file: _File, kind: str) -> None:
    """The file also poses a question, which only the options can ask."""
    if kind == "OP":
        depots = file.sections[_DEPOTS].head(1) if _DEPOTS in file.sections else []
        limit = file.fields.get("COST_LIMIT", ("LIMIT", 0))[0]
        flags = f"--source {depots[0][0] if depots else 1} --budget weight={limit}"
        remark = f"its own question is --problem cycle {flags} --vertex-weights score"
    elif kind == "CVRP":
        remark = "its depots and capacities are not used"
    else:
        remark = "its own question is --problem hamiltonian-cycle --minimize --weight weight"
    file.source.remarks.append(printable(f"only the graph of the {kind} file is read; {remark}"))


def _listed_edges(file: _File, n: int) -> InputGraph:
    source, layout = (
        file.source,
        file.word("EDGE_DATA_FORMAT", ("EDGE_LIST", "ADJ_LIST"), "EDGE_LIST"),
    )
    file.section(_EDGES)
    ends = []
    for name, rows in file.sections.items():
        if name not in (_EDGES, _FIXED):
            continue
        is_lists = name == _EDGES and layout == "ADJ_LIST"
        vertices, lines = _numbers(rows, n)
        if "EOF" not in file.fields and vertices[-1 - is_lists :].tolist() != [-1] * (1 + is_lists):
            raise source.error("the edges end without -1 or EOF; is it cut short?")
        ends.append(_adjacency_lists(vertices) if is_lists else _pairs(source, vertices, lines))
    tails, heads = np.concatenate(ends, axis=1)
    return InputGraph(NumberLabels(range(1, n + 1)), tails, heads, False, source.name, "hcp")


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
