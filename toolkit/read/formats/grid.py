"""Grid maps: MovingAI, and plain mazes of `#` and `.`. A free cell joins its four neighbours.

A slope is a free cell that can be left only in the direction of its arrow.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from polytime.graph import BoolArray, IntArray
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.read.text.cells import natural
from toolkit.read.text.source import Source
from toolkit.support.limits import check_size
from toolkit.support.messages import shown

FREE = ".GSE"
BLOCKED = "#@OTW"
SLOPES = "<>^v"


def read(source: Source) -> InputGraph:
    lines = [line.rstrip() for line in source.text.rstrip().split("\n")]
    start, width = _header(source, lines)
    rows = lines[start:]
    for number, row in enumerate(rows, start + 1):
        if other := row.strip(FREE + BLOCKED + SLOPES):
            kinds = f"free ({FREE}), blocked ({BLOCKED}) nor a slope ({SLOPES})"
            raise source.error(f"the cell {shown(other[0])} is neither {kinds}", number)
        if len(row) != width:
            raise source.error(f"the row has {len(row):,} cells, not {width:,}", number)
    cells = np.frombuffer("".join(rows).encode(), dtype=np.uint8).reshape(len(rows), width)
    free = np.isin(cells, list((FREE + SLOPES).encode()))
    graph = _graph(source, free)
    if source.options.directed is False or not np.isin(cells, list(SLOPES.encode())).any():
        return graph
    source.remarks.append("a slope can be left only along its arrow (see --undirected)")
    return _with_slopes(graph, cells[free], np.flatnonzero(free), width)


def _header(source: Source, lines: list[str]) -> tuple[int, int]:
    """The index of the first row, and the width."""
    start = next((index for index, line in enumerate(lines) if line), 0)
    if not lines[start].lower().lstrip().startswith(("type", "height", "width")):
        return start, len(lines[start])
    sizes = {}
    for number, line in enumerate(lines[start:], start + 1):
        key, *values = line.lower().split() or [""]
        if key in ("height", "width"):
            sizes[key] = natural(source, " ".join(values), f"the {key}", number)
        elif key == "map" and len(sizes) == 2:
            check_size(sizes["width"], 0, source.name, number)
            if len(lines) - number != sizes["height"]:
                cause = (
                    f"the height is {sizes['height']:,}, but {len(lines) - number:,} rows follow"
                )
                raise source.error(cause, number)
            return number, sizes["width"]
        elif key not in ("type", ""):
            raise source.error(f"expected type, height, width and map, found {shown(line)}", number)
    raise source.error("there is no line 'map'")


def _graph(source: Source, free: BoolArray) -> InputGraph:
    check_size(int(np.count_nonzero(free)), 0, source.name)
    ys, xs = (axis.tolist() for axis in np.nonzero(free))
    vertex = np.cumsum(free).reshape(free.shape) - 1
    across, down = free[:, :-1] & free[:, 1:], free[:-1] & free[1:]
    return InputGraph(
        [f"{x},{y}" for x, y in zip(xs, ys, strict=True)],
        np.concatenate([vertex[:, :-1][across], vertex[:-1][down]]),
        np.concatenate([vertex[:, 1:][across], vertex[1:][down]]),
        directed=False,
        name=source.name,
        format="grid",
        vertex_attributes={"x": Column(xs), "y": Column(ys)},
        two_way=True,
    )


def _with_slopes(
    graph: InputGraph, kinds: NDArray[np.uint8], places: IntArray, width: int
) -> InputGraph:
    """The digraph. `kinds` and `places` hold each vertex's character and its index in the grid."""
    arcs = graph.with_direction(True)
    (rows, columns), kind = np.divmod(places, width), kinds[arcs.tails]
    down, right = (axis[arcs.heads] - axis[arcs.tails] for axis in (rows, columns))
    is_allowed = np.ones(len(kind), dtype=np.bool_)
    for slope, is_along in zip(SLOPES, (right < 0, right > 0, down < 0, down > 0), strict=True):
        is_allowed &= (kind != ord(slope)) | is_along
    return arcs.keeping(np.flatnonzero(is_allowed))
