"""Proper interval biconvex graphs: points, and intervals of which none lies inside another."""

from collections import Counter

from toolkit.check.classes.fields import Adjacency, Fields, integers, vertex_list, vertex_order
from toolkit.check.classes.models import check_intervals, never_step_back
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import require

# Minimal witnesses of this kind are far smaller, and the check is exponential.
_LARGEST_WITNESS = 24

THEOREM = Theorem(
    "Uehara and Uno's algorithm for proper-interval-biconvex graphs", vertex_weights="positive"
)


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    order = vertex_order(certificate, "order", adjacency)
    first, last = (integers(certificate, key, len(order)) for key in ("first", "last"))
    check_intervals(order, first, last, adjacency)
    long = sorted((start, end) for start, end in zip(first, last, strict=True) if start < end)
    require(never_step_back(long), "one interval lies inside another")


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    if certificate.get("kind") != "nested-intervals":
        check_obstruction(certificate, adjacency, "hole", "asteroidal-triple")
        return
    import networkx as nx

    # In a member, the maximal cliques and the vertices that they share form a bipartite
    # permutation graph, and such a graph has no asteroidal triple.
    inside = set(vertex_list(certificate, "induced", adjacency))
    require(len(inside) <= _LARGEST_WITNESS, "the witness is too large to check")
    subgraph = nx.from_dict_of_lists({v: inside & adjacency[v] for v in inside})
    cliques = list(nx.find_cliques(subgraph))
    count = Counter(v for clique in cliques for v in clique)
    incidence = nx.from_edgelist(
        (("clique", at), ("vertex", v))
        for at, clique in enumerate(cliques)
        for v in clique
        if count[v] > 1
    )
    require(not nx.is_at_free(incidence), "the cliques of the witness can be put in a proper row")
