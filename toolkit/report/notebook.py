"""The picture that a notebook shows for a result."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.result import Result

_LARGEST_DRAWN = 200_000  # vertices and edges


def painter_for(graph: InputGraph) -> Callable[[Result], str | None] | None:
    """A function that draws a result as SVG. It holds on to the graph's shape alone."""
    if graph.n + len(graph.tails) > _LARGEST_DRAWN:
        return None
    columns = graph.vertex_attributes.items()
    places = {name: column for name, column in columns if name.lower() in ("x", "y", "pos")}
    if graph.edge_attributes or len(places) < len(columns):
        graph = replace(graph, edge_attributes={}, vertex_attributes=places)
    return partial(_svg, graph)


def _svg(graph: InputGraph, result: Result) -> str | None:
    try:
        from toolkit.report.drawing.picture import picture
    except InputError as missing_extra:
        warnings.warn(str(missing_extra), stacklevel=1)
        return None
    return picture(graph, result).decode()
