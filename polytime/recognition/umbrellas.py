"""Umbrella-free orders, which are the transitive orientations of a graph's complement.

An umbrella is x < y < z with xz an edge and y adjacent to neither.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.recognition.obstructions import asteroidal_triple
from polytime.recognition.ordered import Ordered
from polytime.recognition.scans import last_umbrella
from polytime.recognition.transitive import orient

# A probe for an asteroidal triple spares most graphs the refinement. On graphs smaller than this
# it would take longer than the refinement itself.
_PROBE_FROM = 200

# Several classes start from the same order, and are tried one after the other.
_candidates: WeakKeyDictionary[Graph, Ordered | None] = WeakKeyDictionary()


def candidate_order(graph: Graph) -> Ordered | None:
    """An order that is umbrella-free if any is, unchecked; None if there is plainly none."""
    if graph not in _candidates:
        if graph.n >= _PROBE_FROM and asteroidal_triple(graph, tries=3) is not None:
            _candidates[graph] = None
        else:
            _candidates[graph] = Ordered.of(graph, orient(graph, complement=True).order)
    return _candidates[graph]


def umbrella_free_order(graph: Graph, halt: IntArray) -> Ordered | None:
    """A checked umbrella-free order; None if there is none, or if halted."""
    ordered = candidate_order(graph)
    if ordered is None or last_umbrella(ordered.indptr, ordered.heads, ordered.later, halt):
        return None
    return ordered


def find_umbrella(ordered: Ordered) -> tuple[int, int, int] | None:
    """The places x < y < z of an umbrella."""
    indptr, heads, later = ordered.indptr, ordered.heads, ordered.later
    found = last_umbrella(indptr, heads, later, np.zeros(1, dtype=np.int64))
    if found is None:
        return None
    x, y = found
    missed = np.setdiff1d(heads[later[x] : indptr[x + 1]], heads[later[y] : indptr[y + 1]])
    return x, y, int(missed[-1])
