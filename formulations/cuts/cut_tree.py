"""A Gomory-Hu tree by Gusfield's method (1990), for the cuts below a limit: n flows.

Departure: the vertices go by falling degree. One whose least cut is its own boundary then lies on
its parent's side of all later ones, and can take their flow. So most flows end after a few steps.
"""

from formulations.cuts.separation import Flow, Support
from polytime.native import (
    ConstFloats,
    ConstInts,
    Floats,
    Ints,
    halted,
    kernel,
    new_floats,
    new_ints,
    nogil,
)

_NONE: int = -1


@kernel
class CutTree:
    """A forest, in which each subtree is a least cut between its top and the parent of that."""

    parent: Ints  # a root is its own
    capacity: Floats  # of the subtree's cut, or a little less than the limit
    widest: Floats  # the largest edge in that cut
    size: Ints
    preorder: Ints
    place: Ints  # in the preorder

    _flow: Flow

    def __init__(
        self,
        support: Support,
        roots: Ints,
        order: ConstInts,
        demands: ConstFloats,
        halt: ConstInts,
    ) -> None:
        """`roots` has the first of each vertex's component in the `order` of falling `demands`."""
        n = support.n
        self.parent, self.capacity, self.widest = roots, new_floats(n, 0), new_floats(n, 0)
        self.size, self.preorder, self.place = new_ints(n, 1), new_ints(n, 0), new_ints(n, 0)
        self._flow = Flow(support)
        children, siblings = new_ints(n, _NONE), new_ints(n, _NONE)
        with nogil:
            for turn in range(len(order)):
                v = order[turn]
                if self.parent[v] != v and not halted(halt):
                    self._separate(self._flow, v, demands[v])
            self._number(children, siblings)
            self._find_widest(support)

    @kernel
    def _separate(self, flow: Flow, v: int, demand: float) -> None:
        flow.target = target = self.parent[v]
        if flow.send(v, demand):
            self.capacity[v], flow.tied_to[v] = demand, target
            return
        self.capacity[v] = demand - flow.missing
        for at in range(1, flow.reached):
            u = flow.queue[at]
            if self.parent[u] == target:
                self.parent[u] = v
            elif self.parent[target] == u:
                self.parent[v], self.parent[target] = u, v
                self.capacity[v], self.capacity[target] = self.capacity[target], self.capacity[v]

    @kernel
    def _number(self, children: Ints, siblings: Ints) -> None:
        n, count = len(self.parent), 0
        for v in range(n):
            if self.parent[v] != v:
                siblings[v], children[self.parent[v]] = children[self.parent[v]], v
        for root in range(n):
            v = root if self.parent[root] == root else _NONE
            while v != _NONE:
                self.preorder[count], self.place[v], count = v, count, count + 1
                if children[v] != _NONE:
                    v = children[v]
                    continue
                while v != root and siblings[v] == _NONE:
                    v = self.parent[v]
                v = siblings[v]
        for at in range(n - 1, -1, -1):
            v = self.preorder[at]
            if self.parent[v] != v:
                self.size[self.parent[v]] += self.size[v]

    @kernel
    def _find_widest(self, support: Support) -> None:
        """An edge crosses the cuts of the subtrees that hold one end and not the other."""
        for u in range(support.n):
            for arc in range(support.indptr[u], support.indptr[u + 1]):
                top, other = u, self.place[support.heads[arc]]
                while not 0 <= other - self.place[top] < self.size[top]:
                    self.widest[top] = max(self.widest[top], support.amounts[arc])
                    top = self.parent[top]
