"""An interval graph as its intervals, with a rung for each step of the answer."""

import heapq
import math

import numpy as np
from matplotlib.axes import Axes

from polytime.graph import FloatArray, Graph, IntArray
from polytime.run import Run
from toolkit.graph.input_graph import InputGraph
from toolkit.registry import graph_class
from toolkit.report.drawing.layout import Points
from toolkit.report.drawing.scene import UNUSED, Scene, segments

_OWN_ROWS = 50  # up to this many intervals get a row and a label each
_HEIGHT = 420  # of the drawing, in points
_BAND_GAP = 1
_RUNGS = 1500  # with more intervals than this, rungs would hide them


def find_intervals(graph: InputGraph) -> FloatArray | None:
    """The given intervals, or else some that make this graph, if there are any."""
    if graph.intervals is not None or graph.directed:
        return graph.intervals
    simple = Graph.from_edges(graph.n, graph.tails, graph.heads)
    ordered = graph_class("interval").recognise(simple, Run().new_halt_flag())
    if ordered is None:
        return None
    intervals = np.empty((graph.n, 2))
    intervals[ordered.order] = np.stack([np.arange(graph.n), ordered.last + 0.6], axis=1)
    return intervals


def draw_intervals(axes: Axes, scene: Scene, intervals: FloatArray) -> None:
    n, (starts, ends) = scene.graph.n, intervals.T
    rows = _own_rows(scene, starts) if n <= _OWN_ROWS else _lanes(starts, ends)
    depth = int(rows.max()) + 1 + _BAND_GAP
    bands = _Bands(starts.min(), ends.max(), max(1, round(math.sqrt(n / (4 * depth)))), depth)
    bar = min(7.0, (0.6 if n <= _RUNGS else 1) * _HEIGHT / (bands.count * depth))

    def draw_bars(vertices: IntArray, colour: str, label: str | None = None) -> None:
        left, right = bands.cut(starts[vertices], ends[vertices], rows[vertices])
        axes.plot(*segments(left, right), color=colour, lw=bar, solid_capstyle="butt", label=label)
        axes.plot(left.real, left.imag, "|", color=colour, ms=bar, mew=bar / 5)  # so points show

    if len(unused := np.flatnonzero(~scene.used)):
        draw_bars(unused, UNUSED, "left out" if scene.paths else None)
    for colour, walks in scene.walks().items():
        draw_bars(np.concatenate(walks), colour)
        if n > _RUNGS:
            continue
        u = np.concatenate([walk[:-1] for walk in walks])
        v = np.concatenate([walk[1:] for walk in walks])
        meeting = (np.maximum(starts[u], starts[v]) + np.minimum(ends[u], ends[v])) / 2
        rungs = segments(bands.place(meeting, rows[u]), bands.place(meeting, rows[v]))
        axes.plot(*rungs, "-o", color="#222222", lw=bar / 7, ms=bar / 2.5, mew=0)
    scene.mark(axes, bands.place((starts + ends) / 2, rows), 0.9 * bar)

    axes.invert_yaxis()
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0, labelsize=8)
    named = range(n if n <= _OWN_ROWS else 0)
    axes.set_yticks(rows[: len(named)], [scene.label(vertex) for vertex in named])
    axes.grid(axis="y", color="#eeeeee", linewidth=0.6)
    if scene.graph.intervals is None or bands.count > 1:
        axes.set_xticks([])
        axes.spines["bottom"].set_visible(False)
    if bands.count > 1:
        axes.set_xlabel(f"The line is cut into {bands.count} bands, which read like lines of text.")
        axes.margins(0.02)


class _Bands:
    """A long line, wrapped into `count` bands of `depth` rows."""

    def __init__(self, first: float, last: float, count: int, depth: int) -> None:
        self.count, self._first, self._depth = count, first, depth
        self._width = (last - first) / count or 1

    def place(self, x: FloatArray, rows: IntArray, band: IntArray | None = None) -> Points:
        band = self._band(x) if band is None else band
        return np.asarray(x - band * self._width + 1j * (rows + band * self._depth))

    def cut(self, starts: FloatArray, ends: FloatArray, rows: IntArray) -> tuple[Points, Points]:
        """The two ends of each interval's piece in each band."""
        every = np.arange(self.count)
        reached = (self._band(starts)[:, None] <= every) & (every <= self._band(ends)[:, None])
        index, band = np.nonzero(reached)
        edge = self._first + band * self._width
        left, right = np.maximum(starts[index], edge), np.minimum(ends[index], edge + self._width)
        return self.place(left, rows[index], band), self.place(right, rows[index], band)

    def _band(self, x: FloatArray) -> IntArray:
        return np.minimum((x - self._first) // self._width, self.count - 1).astype(np.int64)


def _own_rows(scene: Scene, starts: FloatArray) -> IntArray:
    """The answer's intervals in its order, and then the rest from left to right."""
    by_start = np.argsort(starts, kind="stable")
    firsts = np.unique(np.concatenate([*scene.paths, by_start]), return_index=True)[1]
    return np.argsort(np.argsort(firsts))


def _lanes(starts: FloatArray, ends: FloatArray) -> IntArray:
    """Each interval takes the first row that is free."""
    rows = np.empty(len(starts), dtype=np.int64)
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for vertex in np.argsort(starts, kind="stable").tolist():
        while busy and busy[0][0] < starts[vertex]:
            heapq.heappush(free, heapq.heappop(busy)[1])
        row = rows[vertex] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (ends[vertex], row))
    return rows
