"""Edges that lie too far from the root for a budget."""

import numpy as np

from toolkit.check.proof.lemma.steps import Indices, integers
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import require


def arcs_of(tour: Tour) -> tuple[Indices, Indices, Indices]:
    """The column, tail and head of each way to use an edge. A tour leaves the hub by its anchor."""
    edges = np.arange(tour.m)
    columns = np.append(edges, edges[tour.two_way])
    tails = np.append(tour.tails, tour.heads[tour.two_way])
    heads = np.append(tour.heads, tour.tails[tour.two_way])
    if tour.anchor is None:
        return columns, tails, heads
    usable = (tails == tour.root) == (columns == tour.anchor)
    return columns[usable], tails[usable], heads[usable]


def too_far(tour: Tour, budget: int, outward: object, homeward: object) -> Indices:
    """The lists claim what it costs at least to get from the root to each vertex, and back."""
    require(0 <= budget < len(tour.budgets), "there is no such budget")
    require(tour.root is not None, "distances need a root")
    columns, tails, heads = arcs_of(tour)
    costs, limit = tour.budgets[budget].costs.astype(object)[columns], tour.budgets[budget].limit
    there, back = (np.array(integers(each, tour.n), dtype=object) for each in (outward, homeward))
    for least, near, far in (there, tails, heads), (back, heads, tails):
        is_kept = (least[far] <= least[near] + costs) | (far == tour.root)
        require(least[tour.root] == 0 and is_kept.all(), "a distance is too large")
    return np.setdiff1d(columns, columns[there[tails] + costs + back[heads] <= limit])
