"""From a family's edges to a graph that gives nothing away: edit it, then shuffle it."""

import numpy as np

from polytime.classes.members.edges import Edges
from polytime.graph import Graph, ints
from toolkit.errors import InputError
from toolkit.generators import unstructured
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.registry import DIRECTED_CLASSES, graph_class
from toolkit.support.limits import check_size


def sample(family: str, n: int, seed: int, degree: float, delete: int, add: int) -> InputGraph:
    check_size(n, 0, None)
    check_size(n, int(n * degree / 2) + add, None)
    build = unstructured.random if family == "random" else graph_class(family).random_member
    directed = family in DIRECTED_CLASSES
    rng = np.random.default_rng(seed)
    tails, heads = build(rng, n, degree)
    names = rng.permutation(n)
    member = Graph.from_edges(n, names[tails], names[heads], directed=directed)
    if delete > member.m:
        raise InputError(f"cannot delete {delete} edges from a graph that has {member.m}")

    kept = rng.permutation(member.m)[delete:]
    edges = np.hstack([np.stack(member.edges()[:2])[:, kept], _non_edges(rng, member, add)])
    edges = edges[:, rng.permutation(edges.shape[1])]
    return InputGraph(NumberLabels(range(n)), ints(edges[0]), ints(edges[1]), directed)


def _non_edges(rng: np.random.Generator, graph: Graph, count: int) -> Edges:
    """Distinct random pairs that are not edges."""
    missing = graph.n * (graph.n - 1) // (1 if graph.directed else 2) - graph.m
    if count > missing:
        raise InputError(f"cannot add {count} edges to a graph that lacks only {missing}")
    found = ints([])
    while len(found) < count:
        pairs = rng.integers(graph.n, size=(2, count + graph.m))
        tails, heads = pairs if graph.directed else np.sort(pairs, axis=0)
        is_new = (tails != heads) & (graph.find_arcs(tails, heads) < 0)
        found = np.union1d(found, (tails * graph.n + heads)[is_new])
    return np.divmod(rng.permutation(found)[:count], graph.n)
