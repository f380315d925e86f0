"""A result in the view that explains it."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.report.drawing import canvas
from toolkit.report.drawing.layout import is_tangled, lay_out, unrolled
from toolkit.report.drawing.scene import Scene
from toolkit.report.drawing.text import as_html, caption
from toolkit.report.text import (
    fixed_ends,
    is_weighted,
    rounded_up,
    rounding,
    side_conditions,
    wanted,
)
from toolkit.result import Result, Status
from toolkit.support.messages import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIZE = (8.0, 6.6)  # inches
_HEADLINE_WIDTH = 72  # the characters that fit at full size
_SUBJECT_WIDTH = 110
_GRID_HEIGHTS = (2.5, 8.6)
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{title}</title>
<link rel="icon" href="data:,">
<style>body {{ margin: 0 }} svg {{ width: 100%; height: 98vh }}</style>
</head><body>{svg}</body></html>
"""
_SUBJECTS = {
    "path": "Longest path",
    "cycle": "Longest cycle",
    "trail": "Longest trail",
    "cover": "Smallest path cover",
    "hamiltonian-path": "Hamiltonian path",
    "hamiltonian-cycle": "Hamiltonian cycle",
}


def picture(graph: InputGraph, result: Result, kind: str = "svg", view: str = "auto") -> bytes:
    """The content of a file of this kind: svg, png, pdf or html."""
    from matplotlib.figure import Figure

    with canvas.house_style():
        figure = Figure(figsize=_SIZE, layout="constrained")
        axes = figure.add_subplot()
        if graph.n:
            draw_view(axes, Scene.of(graph, result), view)
        else:
            axes.set_axis_off()
        headline = _headline(result)
        size = 12 * min(1, _HEADLINE_WIDTH / len(headline))
        figure.suptitle(headline + "\n", x=0.015, ha="left", size=size, weight="bold")
        second_line = 1 - 0.4 / figure.get_figheight()
        figure.text(0.015, second_line, _subject(graph, result), color="#555555")
        if axes.get_legend_handles_labels()[0]:
            legend = figure.legend(loc="outside lower center", ncols=4)
            for handle in legend.get_lines():
                handle.set(markersize=7, linewidth=5)
        content = canvas.render(figure, "svg" if kind == "html" else kind)
    if kind == "html":
        title = as_html(_subject(graph, result))
        return _PAGE.format(title=title, svg=canvas.inline(content)).encode()
    return content


def draw_view(axes: Axes, scene: Scene, view: str) -> str:
    """Draw the view that was asked for or, with auto, the first that fits, and name it."""
    from toolkit.report.drawing.intervals import draw_intervals, find_intervals
    from toolkit.report.drawing.plane import draw_grid, draw_network, given_points, is_grid

    graph = scene.graph
    points = given_points(graph) if graph.intervals is None else None
    if points is not None and view in ("auto", "grid") and is_grid(graph, points):
        draw_grid(axes, scene, points)
        height = 1 + _SIZE[0] * axes.get_data_ratio()
        axes.figure.set(figheight=min(max(height, _GRID_HEIGHTS[0]), _GRID_HEIGHTS[1]))
        return "grid"
    if points is not None and view in ("auto", "coordinates"):
        draw_network(axes, scene, points)
        return "coordinates"
    # A forest reads better as a forest, even if intervals can make it.
    suits_intervals = graph.intervals is not None or len(graph.tails) >= graph.n
    suits_intervals &= scene.problem != "trail" and len(scene.alternatives) < 2  # it shows no edges
    wanted = view == "intervals" or (view == "auto" and suits_intervals)
    if wanted and (intervals := find_intervals(graph)) is not None:
        draw_intervals(axes, scene, intervals)
        return "intervals"
    edges = graph.n, graph.tails, graph.heads
    has_one_path = len(scene.paths) == 1 and scene.problem != "trail"
    if view in ("auto", "layout"):
        points = lay_out(*edges, np.flatnonzero(scene.used))
        if view == "layout" or not (has_one_path and is_tangled(points, scene.paths[0])):
            draw_network(axes, scene, points, to_scale=False)
            return "layout"
    elif view != "unrolled" or not has_one_path:
        raise InputError(f"this graph cannot be drawn in the view {view}", graph.name)
    points = unrolled(*edges, scene.paths[0])
    near = np.flatnonzero(np.abs(points[graph.tails] - points[graph.heads]) < 1)
    draw_network(axes, replace(scene, graph=graph.keeping(near)), points, to_scale=False)
    note = "The answer is unrolled into rows, and most unused edges are not shown."
    axes.text(0.5, 0, note, ha="center", transform=axes.transAxes)
    return "unrolled"


def _headline(result: Result) -> str:
    subject = _SUBJECTS.get(result.problem, "Answer")
    if result.minimize:
        subject = "Shortest " + subject.removeprefix("Longest ")
    for word, end in fixed_ends(result):
        subject += f" {word} {caption(end, 10)}"
    if result.value is None:
        none = "there is none" if result.proved else "none found"
        return f"{subject}: {none}{wanted(result)}"
    if is_weighted(result):
        value = f"weight {result.value:,.10g}"
    else:
        noun = "path" if result.problem == "cover" else "edge"
        value = f"{result.value:,} {noun}{'s' * (result.value != 1)}"
    if result.alternatives and len(result.alternatives) > 1:
        value += f" (no. {len(result.alternatives):,}: {result.alternatives[-1]['value']:,.10g})"
    if result.status == Status.OPTIMAL:
        return f"{subject}: {value}, optimal{rounding(result)}"
    sign = -1 if result.minimize else 1  # a lower bound is rounded down
    limit = None if result.bound is None else sign * rounded_up(sign * result.bound, 10)
    bound = "" if limit is None else f" (bound {limit:,.10g})"
    return f"{subject}: {value}, not proved{bound}"


def _subject(graph: InputGraph, result: Result) -> str:
    edges = result.graph.get("edges", len(graph.tails))
    size = f"{counted(graph.n, 'vertex')}, {counted(edges, 'edge')}"
    line = f"{caption(Path(graph.name).name, 60)}: {size}" if graph.name else size
    return caption("; ".join([line, *side_conditions(result)[result.minimize :]]), _SUBJECT_WIDTH)
