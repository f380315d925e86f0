"""Positions for a graph that has none. Points are complex numbers, and an edge is about 1 long.

Each component starts from pivot MDS (Brandes and Pich), and is improved by stress majorisation
against its edges and the pivots. That takes O(pivots * n + m) a round.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polytime.decompose.components import components, group
from polytime.graph import FloatArray, Graph, IntArray
from polytime.recognition.traversal import breadth_first

Points = NDArray[np.complexfloating[Any, Any]]

_PAIRS = 300_000  # of a vertex and a pivot; small graphs get every vertex as a pivot
_FEWEST_PIVOTS = 30
_ROUNDS = 60
_TANGLE = 500  # a path through a grid of 10,000 cells is some 250 radii long


def lay_out(n: int, tails: IntArray, heads: IntArray, focus: IntArray) -> Points:
    """If the vertices in `focus` share a component, it is enlarged to most of the picture."""
    component = components(Graph.from_edges(n, tails, heads))
    starts, members = group(component)
    local = np.empty(n, dtype=np.int64)
    local[members] = np.arange(n) - np.repeat(starts[:-1], np.diff(starts))
    rows = np.argsort(component[tails], kind="stable")
    edge_starts = np.searchsorted(component[tails[rows]], np.arange(len(starts)))
    shapes = []
    for index, size in enumerate(np.diff(starts).tolist()):
        inside = rows[edge_starts[index] : edge_starts[index + 1]]
        shapes.append(_connected(size, local[tails[inside]], local[heads[inside]]))
    if len(focused := np.unique(component[focus])) == 1:
        areas = [math.prod(_size(shape)) for shape in shapes]
        shapes[focused[0]] *= math.sqrt(max(1, 3 * (sum(areas) / areas[focused[0]] - 1)))
    points = np.empty(n, dtype=np.complex128)
    points[members] = np.concatenate(_shelved(shapes))
    return points


def is_tangled(points: Points, path: IntArray) -> bool:
    """Whether the path would cross its own part of the picture so often as to blot it out."""
    on_path = points[path]
    radius = np.median(np.abs(on_path - on_path.mean()))
    return bool(np.abs(np.diff(on_path)).sum() > _TANGLE * radius)


def unrolled(n: int, tails: IntArray, heads: IntArray, path: IntArray) -> Points:
    """The path in rows, to and fro. Other vertices hang below the nearest on it, or come last."""
    # A search from one more vertex, joined to the whole path, finds the nearest.
    joined = np.append(tails, path), np.append(heads, np.full(len(path), n))
    search = breadth_first(Graph.from_edges(n + 1, *joined), np.array([n], dtype=np.int64))
    apart, hanging = np.flatnonzero(search.depth < 0), search.order[len(path) + 1 :]
    nearest = np.arange(n)
    for vertex in hanging.tolist():
        nearest[vertex] = nearest[search.parent[vertex]]
    length = math.ceil(2 * math.sqrt(len(path) + len(apart)))
    below_the_path = (len(path) // length + 1) * length
    row, column = np.divmod(
        np.append(np.arange(len(path)), below_the_path + np.arange(len(apart))), length
    )
    points = np.empty(n, dtype=np.complex128)
    points[np.append(path, apart)] = np.where(row % 2, length - 1 - column, column) - 1j * row
    sideways = np.random.default_rng(0).uniform(-0.5, 0.5, len(hanging))
    drop = 0.75 * (1 - 1 / search.depth[hanging])
    points[hanging] = points[nearest[hanging]] + sideways - 1j * drop
    return points


def _connected(n: int, tails: IntArray, heads: IntArray) -> Points:
    if n <= 2:
        return np.arange(n, dtype=np.complex128)
    pivots, distances = _pivots(Graph.from_edges(n, tails, heads))
    points = _project(distances)
    jitter = np.random.default_rng(0).normal(scale=0.3, size=(2, n))  # parts twins
    points *= 1 / max(float(np.abs(points[tails] - points[heads]).mean()), 1e-9)
    points = points + jitter[0] + 1j * jitter[1]
    # A far pivot stands for the vertices around it as well.
    weights = np.minimum(n / len(pivots), distances) / np.maximum(distances, 1) ** 2
    ends, others = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    if len(pivots) == n:
        ends, others = ends[:0], others[:0]
    total = weights.sum(axis=1) + np.bincount(ends, minlength=n)
    reach = weights * distances
    for _ in range(min(_ROUNDS, 3 * n)):
        wished = weights @ points[pivots]
        wished += (reach * _unit(points[:, None] - points[pivots])).sum(axis=1)
        pull = points[others] + _unit(points[ends] - points[others])
        wished += np.bincount(ends, pull.real, n) + 1j * np.bincount(ends, pull.imag, n)
        points = 0.1 * points + 0.9 * wished / total
    return np.asarray(points)


def _pivots(graph: Graph) -> tuple[list[int], FloatArray]:
    """Vertices that lie far apart, and each vertex's distance to each of them."""
    count = min(graph.n, max(_FEWEST_PIVOTS, _PAIRS // graph.n))
    pivots, distances = [], np.empty((graph.n, count))
    nearest = np.full(graph.n, np.inf)
    for column in range(count):
        pivots.append(int(nearest.argmax()))
        distances[:, column] = breadth_first(graph, np.array(pivots[-1:], dtype=np.int64)).depth
        nearest = np.minimum(nearest, distances[:, column])
    return pivots, distances


def _project(distances: FloatArray) -> Points:
    centred = distances[:, : 2 * _FEWEST_PIVOTS] ** 2
    centred -= centred.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    strengths, axes = np.linalg.eigh(centred.T @ centred)
    y, x = (centred @ axes[:, -2:] / np.maximum(strengths[-2:], 1e-9) ** 0.25).T
    return np.asarray(x + 1j * y)


def _unit(vectors: Points) -> Points:
    return np.asarray(vectors * (1 / np.maximum(np.abs(vectors), 1e-9)))


def _size(shape: Points) -> tuple[float, float]:
    return float(np.ptp(shape.real)) + 1, float(np.ptp(shape.imag)) + 1


def _shelved(shapes: list[Points]) -> list[Points]:
    """The shapes moved into rows, tallest first."""
    corners = [complex(shape.real.min(), shape.imag.max()) for shape in shapes]
    sizes = list(map(_size, shapes))
    row_width = max(max(w for w, _ in sizes), 1.3 * math.sqrt(sum(w * h for w, h in sizes)))
    placed, x, top, bottom = list(shapes), 0.0, 0.0, 0.0
    for index in sorted(range(len(shapes)), key=lambda index: -sizes[index][1]):
        width, height = sizes[index]
        if x + width > row_width:
            x, top = 0.0, bottom
        placed[index] = shapes[index] - corners[index] + complex(x, top)
        x, bottom = x + width, min(bottom, top - height)
    return placed
