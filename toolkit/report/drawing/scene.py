"""What a picture shows, in vertex numbers, and the marks that all views share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from polytime.graph import BoolArray, IntArray, ints
from toolkit.graph.input_graph import InputGraph
from toolkit.report.drawing.canvas import COLOURS
from toolkit.report.drawing.text import caption
from toolkit.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from toolkit.report.drawing.layout import Points

ANSWER, END, START, DETOUR, SEPARATOR = COLOURS[:5]
VIA, AVOIDED = COLOURS[5], "#222222"
UNUSED = "#b4b9be"
_PATH_COLOURS = (ANSWER, DETOUR, COLOURS[5], COLOURS[7], "#5e3c99", COLOURS[6])


@dataclass(frozen=True)
class Scene:
    graph: InputGraph
    problem: str
    paths: list[IntArray]
    separator: IntArray
    via: IntArray
    avoided: IntArray
    alternatives: list[IntArray] = field(default_factory=list)

    @classmethod
    def of(cls, graph: InputGraph, result: Result) -> Scene:
        """The result's labels are the graph's own objects, or their texts."""
        numbers: dict[Any, int] = {str(label): v for v, label in enumerate(graph.labels)}
        separator = [numbers[text] for text in _separators(result.certificate) if text in numbers]
        numbers |= {label: v for v, label in enumerate(graph.labels)}
        named = result.paths or ([result.path] if result.path else [])
        paths = [ints([numbers[label] for label in path]) for path in named]
        others = [
            ints([numbers[label] for label in one["path"]]) for one in result.alternatives or ()
        ]
        asked = (result.via or (), result.avoid or ())
        via, avoided = (ints([numbers[label] for label in labels]) for labels in asked)
        return cls(graph, result.problem, paths, np.unique(ints(separator)), via, avoided, others)

    @property
    def used(self) -> BoolArray:
        used = np.zeros(self.graph.n, dtype=np.bool_)
        for path in self.paths:
            used[path] = True
        return used

    def walks(self) -> dict[str, list[IntArray]]:
        """The paths by their colour; a cycle returns to its first vertex."""
        walks = list(map(self._walk, self.paths))
        step = len(_PATH_COLOURS)
        return {colour: walks[i::step] for i, colour in enumerate(_PATH_COLOURS[: len(walks)])}

    def detours(self) -> IntArray:
        """The ends of each edge that only the alternatives to the answer use."""
        own, others = (
            {
                (min(step), max(step))
                for path in paths
                for step in pairwise(self._walk(path).tolist())
            }
            for paths in (self.paths, self.alternatives)
        )
        return ints(sorted(others - own)).reshape(-1, 2)

    def _walk(self, path: IntArray) -> IntArray:
        return np.append(path, path[0]) if self.problem.endswith("cycle") else path

    def label(self, vertex: int) -> str:
        return caption(self.graph.labels[vertex], 24)

    def mark(self, axes: Axes, points: Points, size: float) -> None:
        """The vertices of note, where a plain vertex is `size` points wide."""

        def put(vertices: IntArray, label: str, marker: str, colour: str, width: float) -> None:
            at = points[vertices]
            style: dict[str, Any] = {"mfc": colour, "mec": "#222222", "mew": width / 12}
            axes.plot(at.real, at.imag, marker, ms=width, label=label, zorder=5, **style)

        if len(self.separator):
            label = f"separator ({len(self.separator):,})"
            put(self.separator, label, "D", SEPARATOR, max(size, 3))
        if len(self.via):
            put(self.via, f"via ({len(self.via):,})", "^", VIA, max(1.3 * size, 8))
        if len(self.avoided):
            put(self.avoided, f"avoided ({len(self.avoided):,})", "X", AVOIDED, max(size, 7))
        if self.paths and self.problem.endswith(("path", "trail")):
            path, width = self.paths[0], max(1.5 * size, 9)
            put(path[:1], f"start: {self.label(path[0])}", "o", START, width)
            put(path[-1:], f"end: {self.label(path[-1])}", "s", END, 0.9 * width)


def _separators(certificate: Any) -> Iterator[str]:
    if isinstance(certificate, dict):
        if isinstance(found := certificate.get("separator"), list):
            yield from map(str, found)
        for part in parts if isinstance(parts := certificate.get("parts"), list) else ():
            yield from _separators(part)


def polyline(pieces: list[Points]) -> tuple[Any, Any]:
    """The x and y of one line with a gap after each piece, which draws faster than many lines."""
    gap = np.array([complex(np.nan, np.nan)])
    points = np.concatenate([part for piece in pieces for part in (piece, gap)] or [gap])
    return points.real, points.imag


def segments(starts: Points, ends: Points) -> tuple[Any, Any]:
    points = np.stack([starts, ends, np.full(len(starts), complex(np.nan, np.nan))], axis=1).ravel()
    return points.real, points.imag
