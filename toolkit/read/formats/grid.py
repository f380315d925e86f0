"""Grid maps: MovingAI, and plain mazes of `#` and `.`. A free cell joins its four neighbours."""

from __future__ import annotations

import numpy as np

from polytime.graph import BoolArray
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.read.text.cells import natural
from toolkit.read.text.source import Source
from toolkit.support.limits import check_size
from toolkit.support.messages import shown

FREE = ".GS"
BLOCKED = "#@OTW"


def read(source: Source) -> InputGraph:
    lines = [line.rstrip() for line in source.text.rstrip().split("\n")]
    start, width = _header(source, lines)
    rows = lines[start:]
    for number, row in enumerate(rows, start + 1):
        if other := row.strip(FREE + BLOCKED):
            cause = f"the cell {shown(other[0])} is neither free ({FREE}) nor blocked ({BLOCKED})"
            raise source.error(cause, number)
        if len(row) != width:
            raise source.error(f"the row has {len(row):,} cells, not {width:,}", number)
    cells = np.frombuffer("".join(rows).encode(), dtype=np.uint8).reshape(len(rows), width)
    return _graph(source, np.isin(cells, list(FREE.encode())))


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
