"""The direction of a graph that is given as arcs, or as both arcs and edges."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from polytime.graph import BoolArray, IntArray, ints
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import exact_ratio
from toolkit.read.text.source import Source
from toolkit.support.messages import counted


def undirected_if_symmetric(arcs: InputGraph) -> InputGraph:
    """An undirected graph if every arc has a reverse of the same weight, else the digraph."""
    if len(unmatched_arcs(arcs)):
        return arcs
    once = arcs.keeping(np.flatnonzero(arcs.tails <= arcs.heads))
    return replace(once, directed=False, two_way=True)


def mixed(graph: InputGraph, is_arc: BoolArray, source: Source) -> InputGraph:
    """A digraph if any row is an arc; the other rows then run both ways."""
    if not len(is_arc):
        return graph
    graph = replace(graph, directed=bool(is_arc.any()))
    if not graph.directed or is_arc.all() or source.options.directed is False:
        return graph
    edges = np.flatnonzero(~is_arc)
    count = counted(len(edges), "undirected edge")
    source.remarks.append(f"the graph is mixed, so {count} became an arc each way")
    return graph.with_reverses(edges)


def unmatched_arcs(arcs: InputGraph) -> IntArray:
    """The rows of the arcs that have no reverse of the same weight."""
    keys = np.concatenate([arcs.tails * arcs.n + arcs.heads, arcs.heads * arcs.n + arcs.tails])
    if column := arcs.edge_attributes.get("weight"):
        values, codes = column.used()
        classes: dict[Hashable, int] = {}
        ranks = ints([classes.setdefault(_value(v), len(classes)) for v in values])
        if len(classes) > 1:
            pairs = np.unique(keys, return_inverse=True)[1]  # small, so the product fits
            keys = pairs * len(classes) + np.tile(ranks[codes], 2)
    forward, backward = np.split(keys, 2)
    if np.array_equal(np.sort(forward), np.sort(backward)):
        return ints([])
    return np.flatnonzero(~np.isin(backward, forward))


def _value(weight: Any) -> Hashable:
    """What makes "1" and "1.0" equal. A weight that is no number is an error only when used."""
    try:
        return exact_ratio(weight)
    except ValueError:
        pass
    try:
        return exact_ratio(weight, ",")
    except ValueError:
        return str(weight)
