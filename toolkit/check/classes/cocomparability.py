"""Cocomparability graphs: an umbrella-free order, or an asteroidal triple or a forcing chain."""

from bisect import bisect_right
from itertools import pairwise

from toolkit.check.classes.fields import Adjacency, Fields, vertex_list, vertex_order
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import Rejection, require

THEOREM = Theorem(
    "Mertzios and Corneil's algorithm for cocomparability graphs",
    vertex_weights="positive",
    shapes=("path", "cover"),
)


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    """Every vertex between the ends of an edge is adjacent to one of them."""
    order = vertex_order(certificate, "order", adjacency)
    position = {v: at for at, v in enumerate(order)}
    near = [sorted(position[w] for w in adjacency[v]) for v in order]
    # Each vertex and its neighbours as bits, counted from the first of them.
    lowest = [min([x, *places[:1]]) for x, places in enumerate(near)]
    bits = [sum(1 << (y - lowest[x]) for y in (x, *places)) for x, places in enumerate(near)]
    for x, places in enumerate(near):
        for z in places[bisect_right(places, x) :]:
            span = (1 << (z - x)) - 1
            if (bits[x] >> (x - lowest[x]) | bits[z] >> (x - lowest[z])) & span != span:
                raise Rejection(f"the edge from {order[x]!r} to {order[z]!r} is an umbrella")


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    if certificate.get("kind") == "forcing-chain":
        check_forcing_chain(certificate, adjacency, complement=True)
    else:
        check_obstruction(certificate, adjacency, "asteroidal-triple")


def check_forcing_chain(certificate: Fields, adjacency: Adjacency, *, complement: bool) -> None:
    """Arcs of the graph, or of its complement, that force one another from an arc to its reverse.

    An arc forces another with the same tail or the same head, if their other ends are not joined.
    """

    def joined(u: object, v: object) -> bool:
        return u != v and (v in adjacency[u]) != complement

    tails = vertex_list(certificate, "tails", adjacency, distinct=False)
    heads = vertex_list(certificate, "heads", adjacency, len(tails), distinct=False)
    arcs = list(zip(tails, heads, strict=True))
    require(bool(arcs) and arcs[0] == arcs[-1][::-1], "the chain does not reverse its first arc")
    require(all(joined(*arc) for arc in arcs), "the chain has a pair that is not to be oriented")
    for (a, b), (c, d) in pairwise(arcs):
        if not ((a == c and not joined(b, d)) or (b == d and not joined(a, c))):
            raise Rejection(f"{a!r} -> {b!r} does not force {c!r} -> {d!r}")
