"""Surplus twins, for free-ended paths with positive vertex weights.

A path enters a set of twins at most once more than the set has neighbours outside. Beyond that
many, the lightest non-adjacent twins are dropped, and adjacent twins are merged.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from polytime.graph import Graph, IntArray


@dataclass(frozen=True, eq=False)
class Collapsed:
    """Vertex v is visited along with `hosts[v]`: itself, an adjacent twin, or -1 for never."""

    hosts: IntArray
    gains: IntArray  # of each host, with its guests

    @property
    def kept(self) -> IntArray:
        return np.flatnonzero(self.hosts == np.arange(len(self.hosts)))

    def expand(self, path: IntArray) -> IntArray:
        """The path with each host's guests beside it."""
        steps = np.full(len(self.hosts) + 1, -1)  # the extra one is for the host -1
        steps[path] = np.arange(len(path))
        steps = steps[self.hosts]
        visited = np.flatnonzero(steps >= 0)
        return visited[np.argsort(steps[visited], kind="stable")]


def collapse_twins(graph: Graph, gains: IntArray) -> Collapsed:
    hosts = np.arange(graph.n, dtype=np.int64)
    codes = np.random.default_rng(0).integers(1 << 63, size=graph.n)
    sums = np.zeros(graph.n, dtype=np.int64)
    np.add.at(sums, graph.tails, codes[graph.heads])
    for adjacent in (False, True):
        leaders = _leaders(graph, sums + codes * adjacent, gains, adjacent)
        sizes = np.bincount(leaders, minlength=graph.n)[leaders]
        outside = graph.degrees - (sizes - 1) * adjacent
        order = np.lexsort((-gains, leaders))
        ranks = np.arange(graph.n) - np.searchsorted(leaders[order], leaders[order])
        surplus = order[ranks > outside[order]]
        hosts[surplus] = leaders[surplus] if adjacent else -1
    merged = np.zeros_like(gains)
    np.add.at(merged, hosts[hosts >= 0], gains[hosts >= 0])
    return Collapsed(hosts, merged)


def _leaders(graph: Graph, hashes: IntArray, gains: IntArray, adjacent: bool) -> IntArray:
    """The heaviest twin of each vertex. Hashes propose it, and the edges confirm it."""
    order = np.lexsort((-gains, hashes))
    leaders = order[np.searchsorted(hashes[order], hashes)]
    vertices = np.arange(graph.n)
    wrong = graph.degrees != graph.degrees[leaders]
    wrong |= (graph.find_arcs(vertices, leaders) >= 0) != adjacent
    tails, heads = leaders[graph.tails], graph.heads
    wrong[graph.tails[(graph.find_arcs(tails, heads) < 0) & (tails != heads)]] = True
    return np.where(wrong, vertices, leaders)
