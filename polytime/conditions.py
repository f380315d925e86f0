"""The side conditions that a graph and its prizes cannot express: visits and budgets."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from polytime.graph import Graph, IntArray, ints


class Budget(NamedTuple):
    """The arcs of an answer cost at most `limit`. A limit on its edges has costs of 1.

    `costs` runs parallel to the graph's arcs. They may be negative, and are Python integers where
    their sum could overflow.
    """

    costs: NDArray[Any]
    limit: int

    def of_arcs(self, arcs: IntArray) -> NDArray[Any]:
        """The cost of each. Arc -1, which `find_arcs` gives for those at a hub, is free."""
        return np.append(self.costs, 0)[arcs]

    def coarse(self, bits: int) -> Budget:
        """A budget in numbers of so many bits. Whatever keeps this one keeps that one too."""
        refunds = -int(self.costs[self.costs < 0].sum())
        costs = np.minimum(self.costs, max(self.limit + refunds, 0) + 1)  # too dear either way
        largest = max(abs(self.limit), int(np.abs(costs).max(initial=0)))
        shift = max(0, largest.bit_length() - bits)
        coarse = costs >> shift if shift < 63 else costs.astype(object) >> shift
        return Budget(ints(coarse), self.limit >> shift)


class Conditions(NamedTuple):
    """An answer holds every vertex of `via`, and keeps every budget. False if there are none."""

    via: IntArray = ints([])
    budgets: tuple[Budget, ...] = ()

    def __bool__(self) -> bool:
        return bool(len(self.via) or self.budgets)

    def hold(self, graph: Graph, answer: IntArray, closed: bool) -> bool:
        """Whether they hold for a path or cycle of the graph."""
        if len(self.via) and not np.isin(self.via, answer).all():
            return False
        if not self.budgets:
            return True
        arcs = graph.find_arcs(answer, np.roll(answer, -1))[: len(answer) - (not closed)]
        return all(int(budget.costs[arcs].sum()) <= budget.limit for budget in self.budgets)

    def on_subgraph(self, graph: Graph, subgraph: Graph, names: IntArray) -> Conditions:
        """For a subgraph that holds all of `via`, and whose vertex i is `names[i]`."""
        if not self:
            return self
        via = np.flatnonzero(np.isin(names, self.via))
        assert len(via) == len(self.via), "a vertex that must be visited was left out"
        arcs = graph.find_arcs(names[subgraph.tails], names[subgraph.heads])
        assert (arcs >= 0).all(), "an edge that is not the graph's has no cost"
        return Conditions(via, tuple(Budget(costs[arcs], limit) for costs, limit in self.budgets))


NO_CONDITIONS = Conditions()
