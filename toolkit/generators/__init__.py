"""Seeded random members of each graph class, and graphs a few edges away from them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from toolkit.errors import InputError
from toolkit.registry import CLASSES, DIRECTED_CLASSES

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph

FAMILIES = (*CLASSES, *DIRECTED_CLASSES, "grid", "random")
DEFAULT_DEGREE = 8.0


def generate(
    family: str,
    vertices: int,
    seed: int = 0,
    *,
    degree: float = DEFAULT_DEGREE,
    delete: int = 0,
    add: int = 0,
    blocked: float | None = None,
) -> InputGraph:
    """A connected member of `family`, with its labels and edges shuffled.

    The average degree is near `degree` where the family allows it. `delete` and `add` then
    change that many random edges of the same member. A grid takes `blocked`, the share of its
    cells that are walls, instead of these three, and is labelled by coordinates.
    """
    if family not in FAMILIES:
        raise InputError(f"there is no family {family!r}; choose from {', '.join(FAMILIES)}")
    if vertices < 1:
        raise InputError("a graph needs at least one vertex")
    if not 0 < degree < float("inf"):
        raise InputError("the average degree must be a positive number")
    if min(seed, delete, add) < 0:
        raise InputError("the seed and the numbers of edges to change cannot be negative")
    if family == "grid":
        if delete or add or degree != DEFAULT_DEGREE:
            raise InputError("a grid takes no --degree, --delete or --add; use --blocked")
        return _grid(vertices, seed, blocked)
    if blocked is not None:
        raise InputError("only a grid takes --blocked")
    from toolkit.generators.sampling import sample

    return sample(family, vertices, seed, min(degree, vertices), delete, add)


def _grid(vertices: int, seed: int, blocked: float | None) -> InputGraph:
    from toolkit.generators.grid import DEFAULT_BLOCKED, maze, side_for
    from toolkit.support.limits import check_size

    check_size(vertices, 0, None)
    share = DEFAULT_BLOCKED if blocked is None else blocked
    return maze(side_for(vertices, share), share, seed)
