"""The vine of a path that no operation lengthens, and the final path built on it, in O(n + m).

These are Algorithms 2 and 3 of "Algorithms for long paths in graphs", with one repair: the range
in which step 5 seeks a neighbour of the first vertex includes its left end.
"""

import numpy as np

from polytime.decompose.components import components
from polytime.graph import Graph, IntArray
from polytime.heuristics.theorem7_operations import Grown
from polytime.heuristics.theorem7_path import vine


def final_path(graph: Graph, grown: Grown) -> IntArray | None:
    """The path that meets the guarantee; None if a cut vertex splits the grown path."""
    path, fork, branch = grown
    last = len(path) - 1
    place = np.full(graph.n, -1, dtype=np.int64)
    place[path] = np.arange(len(path))
    lows, highs = vine(_reach(graph, path, place))
    if not len(highs):
        return None
    at_first, at_last, at_tip = (
        place[graph.neighbours(v)] for v in (path[0], path[-1], branch[-1])
    )
    highs[1] = at_first[at_first > lows[2]].min()
    link = int(np.flatnonzero((lows[: len(highs)] < fork) & (fork < highs))[-1])
    entry = int(at_tip[(at_tip > lows[link]) & (at_tip < fork)].min(initial=fork))

    def up(low: int, high: int) -> IntArray:
        return path[low : high + 1]

    def strand(first: int) -> list[IntArray]:
        return [up(highs[k], lows[k + 2]) for k in range(first, len(highs), 2)]

    # From the end of the link over the fork, out to the last vertex and back to the fork.
    back = np.concatenate([up(fork, lows[link + 1]), *strand(link + 1)])[::-1]
    loop = np.concatenate([*strand(link), back[1:]])
    tail = branch if entry == fork else np.concatenate([up(entry, fork - 1)[::-1], branch[::-1]])
    shortcuts = at_last[(at_last >= highs[link - 1]) & (at_last < entry)]
    if link == 1:
        pieces = [up(0, fork - 1)[::-1], loop, branch]
    elif link == 2 and highs[1] < entry:
        pieces = [up(highs[1], fork - 1)[::-1], up(0, lows[2]), loop, branch]
    elif len(shortcuts):
        pieces = [up(0, shortcuts.max()), up(fork, last)[::-1], tail]
    else:
        pieces = [up(0, lows[link]), loop, tail]
    return np.concatenate(pieces)


def _reach(graph: Graph, path: IntArray, place: IntArray) -> IntArray:
    """For each index, the largest one that an edge or a route off the path leads to."""
    tails, heads = graph.tails, graph.heads
    labels = components(graph.keeping((place[tails] < 0) & (place[heads] < 0)))
    farthest = np.full(graph.n, -1, dtype=np.int64)
    np.maximum.at(farthest, labels[tails], place[heads])
    targets = np.where(place < 0, farthest[labels], place)
    reach = np.full(graph.n, -1, dtype=np.int64)
    np.maximum.at(reach, tails, targets[heads])
    return reach[path]
