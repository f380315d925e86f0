"""Square mazes: a grid with cells blocked at random, in which opposite corners stay connected."""

from __future__ import annotations

import math

import numpy as np

from polytime.graph import BoolArray, ints
from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.support.limits import check_size

DEFAULT_BLOCKED = 0.3


def side_for(vertices: int, blocked: float = DEFAULT_BLOCKED) -> int:
    """The side of a maze with about this many free cells."""
    _check_share(blocked)
    return max(1, round(math.sqrt(vertices / (1 - blocked))))


def maze(side: int, blocked: float = DEFAULT_BLOCKED, seed: int = 0) -> InputGraph:
    """The free cells that can be reached from the corner "0,0", labelled "x,y".

    Cells are blocked in random order until they make up the share `blocked`. One that would
    part "0,0" from the opposite corner is passed over.
    """
    _check_share(blocked)
    if side < 1:
        raise InputError("a maze needs at least one cell")
    check_size(side * side, 2 * side * side, None, None)
    free = _reachable(_free_cells(np.random.default_rng(seed), side, blocked))
    number = np.cumsum(free).reshape(free.shape) - 1
    across, down = free[:, :-1] & free[:, 1:], free[:-1] & free[1:]
    ys, xs = (axis.tolist() for axis in np.nonzero(free))
    return InputGraph(
        [f"{x},{y}" for x, y in zip(xs, ys, strict=True)],
        ints(np.append(number[:, :-1][across], number[:-1][down])),
        ints(np.append(number[:, 1:][across], number[1:][down])),
        directed=False,
        vertex_attributes={"x": Column(xs), "y": Column(ys)},
        two_way=True,
    )


def _check_share(blocked: float) -> None:
    if not 0 <= blocked < 1:
        raise InputError("the share of blocked cells must be at least 0 and less than 1")


def _free_cells(rng: np.random.Generator, side: int, blocked: float) -> BoolArray:
    """The corners are parted exactly when a wall, diagonals included, joins the two borders."""
    width = side + 2
    walls = np.full((width, width), -1)  # a union-find forest of the blocked cells, in a frame
    upper, lower = 2, 2 * width
    walls[0, 2:] = walls[:-2, -1] = upper
    walls[2:, 0] = walls[-1, :-2] = lower
    parent = walls.ravel().tolist()

    def root(cell: int) -> int:
        while parent[cell] != cell:
            parent[cell] = parent[parent[cell]]
            cell = parent[cell]
        return cell

    around = [dy * width + dx for dy in (-1, 0, 1) for dx in (-1, 0, 1)]
    inside = np.arange(width * width).reshape(width, width)[1:-1, 1:-1].ravel()
    wanted = round(blocked * side * side)
    for cell in rng.permutation(inside[1:-1]).tolist():
        if not wanted:
            break
        touched = {root(cell + step) for step in around if parent[cell + step] >= 0}
        if not {root(upper), root(lower)} <= touched:
            for joined in (cell, *touched):
                parent[joined] = min(touched, default=cell)
            wanted -= 1
    return np.less(np.reshape(parent, (width, width))[1:-1, 1:-1], 0)


def _reachable(free: BoolArray) -> BoolArray:
    framed = np.pad(free, 1)
    width, unseen = len(framed), framed.ravel().tolist()
    queue = [width + 1]
    unseen[width + 1] = False
    for cell in queue:
        for other in (cell - width, cell - 1, cell + 1, cell + width):
            if unseen[other]:
                unseen[other] = False
                queue.append(other)
    reached: BoolArray = free & ~np.reshape(unseen, framed.shape)[1:-1, 1:-1]
    return reached
