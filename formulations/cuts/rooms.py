"""Vertex sets that are tightly knit but have few doors, such as the rooms of a map.

A tour uses an even number of a room's doors. The separation would find this only piecemeal, by
countless cuts on small sets inside the room, so rooms are always tried.
"""

import numpy as np

from formulations.cuts.separation import on_short_cycle
from polytime.decompose.components import components, group
from polytime.graph import Graph, IntArray, ints

_MOST_DOORS = 16
_HUB = 16  # a degree; edges at a hub are not examined


def rooms(graph: Graph) -> tuple[IntArray, IntArray]:
    """The `starts` and `members` of the sets that cycles of 3 or 4 edges hold together."""
    labels = components(graph.keeping(on_short_cycle(graph.indptr, graph.heads, _HUB)))
    sizes = np.bincount(labels)
    leaving = labels[graph.tails][labels[graph.tails] != labels[graph.heads]]
    chosen = (sizes > 2) & (np.bincount(leaving, minlength=len(sizes)) <= _MOST_DOORS)
    members = group(labels)[1]
    return ints(np.append(0, np.cumsum(sizes[chosen]))), members[chosen[labels[members]]]
