"""The views that put vertices in the plane: as the cells of a grid, or as dots joined by lines."""

import contextlib
import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap

from polytime.graph import IntArray
from toolkit.graph.input_graph import InputGraph
from toolkit.report.drawing.layout import Points
from toolkit.report.drawing.scene import DETOUR, UNUSED, Scene, polyline, segments

_WIDTH = 540  # of the drawing, in points
_NAMED = 80  # the most vertices that get their labels
_ARROWS = 300
_VECTOR_EDGES = 5000  # more than this are drawn as pixels, which keeps an SVG small
_DRAWN_EDGES = 100_000  # more than this would add only ink
_CELLS = 25_000_000
_WALL, _FREE, _MISSED = "#3b4148", "#ffffff", "#f6d5c3"


def given_points(graph: InputGraph) -> Points | None:
    """The coordinates, or else labels such as (3, 4) and "3,4" taken as points."""
    found = graph.coordinates
    if found is None and graph.n > 1:
        with contextlib.suppress(ValueError):
            pairs = (str(label).strip("()").split(",") for label in graph.labels)
            found = np.array([(int(x), int(y)) for x, y in pairs], dtype=np.float64)
    return None if found is None else found[:, 0] + 1j * found[:, 1]


def is_grid(graph: InputGraph, points: Points) -> bool:
    """Whether the vertices are cells, and the edges exactly the pairs of cells that touch."""
    cells = (np.ptp(points.real) + 1) * (np.ptp(points.imag) + 1)
    if cells > min(_CELLS, 200 * graph.n) or (points != points.round()).any():
        return False
    if len(np.unique(points)) < graph.n:
        return False
    steps = points[graph.tails] - points[graph.heads]
    middles = np.unique(points[graph.tails] + points[graph.heads])
    touching = sum(np.isin(points + step, points).sum() for step in (1, 1j))
    return bool((np.abs(steps) == 1).all() and len(middles) == touching)


def draw_grid(axes: Axes, scene: Scene, points: Points) -> None:
    left, top = points.real.min(), points.imag.min()
    columns, rows = (points.real - left).astype(int), (points.imag - top).astype(int)
    cells = np.zeros((rows.max() + 1, columns.max() + 1), dtype=np.uint8)
    cells[rows, columns] = 2 - scene.used if scene.paths else 1
    height, width = cells.shape
    extent = (left - 0.5, left + width - 0.5, top + height - 0.5, top - 0.5)
    colours = ListedColormap([_WALL, _FREE, _MISSED])
    axes.imshow(cells, colours, vmin=0, vmax=2, extent=extent, interpolation="none")
    cell = min(_WIDTH / max(cells.shape), 24)
    _draw_answer(axes, scene, points, line=0.33 * cell, dot=0)
    if (cells == 2).any():
        axes.plot([], [], "s", ms=8, color=_MISSED, label="left out")
    scene.mark(axes, points, 0.5 * cell)
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(True)


def draw_network(axes: Axes, scene: Scene, points: Points, to_scale: bool = True) -> None:
    graph = scene.graph
    dot = min(8, max(1.0, 70 / math.sqrt(graph.n)))
    shown = slice(None, None, 1 + len(graph.tails) // _DRAWN_EDGES)
    tails, heads = points[graph.tails[shown]], points[graph.heads[shown]]
    axes.plot(
        *segments(tails, heads),
        color="#c9ced3",
        lw=max(0.25, dot / 9),
        rasterized=len(tails) > _VECTOR_EDGES,
    )
    if len(unused := points[~scene.used]):
        label = "left out" if scene.paths else None
        axes.plot(
            unused.real, unused.imag, "o", ms=max(0.8 * dot, 1.6), mew=0, color=UNUSED, label=label
        )
    _draw_answer(axes, scene, points, line=max(0.6, dot / 4), dot=dot)
    scene.mark(axes, points, dot)
    axes.set_aspect("equal" if to_scale else "auto", adjustable="datalim")
    axes.margins(0.06)
    axes.set_axis_off()
    named = np.flatnonzero(scene.used | (graph.n <= _NAMED // 2))
    if len(named) <= _NAMED and graph.n <= 3 * _NAMED:
        _name_vertices(axes, scene, points, named, dot)


def _draw_answer(axes: Axes, scene: Scene, points: Points, line: float, dot: float) -> None:
    if len(detours := scene.detours()):
        lines = segments(*points[detours.T])
        axes.plot(*lines, color=DETOUR, lw=0.7 * line, zorder=2.5, label="on an alternative")
    for colour, walks in scene.walks().items():
        pieces = [points[walk] for walk in walks]
        axes.plot(*polyline(pieces), "-o", color=colour, lw=line, ms=dot or line, mew=0, zorder=3)
        if scene.graph.directed and sum(map(len, scene.paths)) <= _ARROWS:
            arrow = {"arrowstyle": "-|>", "color": colour, "lw": 0, "mutation_scale": 6 + dot}
            for piece in pieces:
                for tail, tip in zip(piece, 0.35 * piece[:-1] + 0.65 * piece[1:], strict=False):
                    axes.annotate(
                        "", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=arrow
                    )


def _name_vertices(axes: Axes, scene: Scene, points: Points, named: IntArray, dot: float) -> None:
    """Each label goes above or else below its vertex, unless it would cover another there."""
    size = 8 if len(named) <= _NAMED // 2 else 7
    axes.autoscale_view()
    axes.apply_aspect()
    shares = axes.transLimits.transform(np.stack([points.real, points.imag], axis=1))
    spots = _WIDTH * (shares[:, 0] + 0.72j * shares[:, 1])
    taken: list[tuple[complex, float]] = []
    for vertex in named[np.argsort(~scene.used[named], kind="stable")].tolist():
        text = scene.label(vertex)
        width = 0.65 * size * len(text)
        for lift in (0.7 * (dot + size), -0.75 * (dot + size)):
            spot = spots[vertex] + 1j * lift
            if all(
                abs((spot - other).imag) > 1.2 * size or 2 * abs((spot - other).real) > width + span
                for other, span in taken
            ):
                taken.append((spot, width))
                axes.annotate(
                    text,
                    (points[vertex].real, points[vertex].imag),
                    (0, lift),
                    textcoords="offset points",
                    ha="center",
                    va="center",
                    size=size,
                    zorder=6,
                    bbox={"boxstyle": "round,pad=0.1", "fc": "white", "lw": 0, "alpha": 0.7},
                )
                break
