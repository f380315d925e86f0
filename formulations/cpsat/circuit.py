"""The CP-SAT model of a task: one Boolean per arc, under a circuit constraint."""

import numpy as np
from ortools.sat.python.cp_model_helper import CpModelProto

from polytime.conditions import Budget
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.task import CoverTask, Task, Tour

_LARGEST_COST = 1 << 30
_DIGIT = 20  # bits of a larger cost in each row


class CircuitModel:
    """Variable i says that the arc from `tails[i]` to `heads[i]` is used.

    Vertex n, where it occurs, is a hub that joins the ends of paths. A loop means that its vertex
    is skipped. The objective, which is minimised, is minus the task's value. Any later variables
    are the carries of a budget.
    """

    def __init__(self, task: Task) -> None:
        self._task = task
        self.proto = CpModelProto()
        if isinstance(task, CoverTask):
            self._cover(task.graph)
        else:
            self._circuit(task.tour)
        self.proto.merge_text_format("variables { domain: [0, 1] } " * len(self.tails))
        paying = np.flatnonzero(self._gains)
        self.proto.objective.vars.extend(paying.tolist())
        self.proto.objective.coeffs.extend((-self._gains[paying]).tolist())
        visited = (self.tails == self.heads) & np.isin(self.tails, task.conditions.via)
        if visited.any():
            self.proto.constraints.add().bool_and.literals.extend(
                (~np.flatnonzero(visited)).tolist()
            )
        for budget in task.conditions.budgets:
            self._keep(budget)

    @property
    def largest_gain(self) -> int:
        return int(np.abs(self._gains).max(initial=0))

    @property
    def total_gain(self) -> int:
        return sum(np.abs(self._gains).tolist())

    def restrict_value(self, lowest: int, highest: int) -> None:
        reach = self.total_gain + 1
        self.proto.objective.domain.extend([-min(highest, reach), -max(lowest, -reach)])

    def hint(self, answer: IntArray) -> None:
        """Give every variable its value in `answer`; partial hints do not help."""
        used = self._arcs_of(answer)
        if used is not None:
            self.proto.solution_hint.vars.extend(range(len(used)))
            self.proto.solution_hint.values.extend(ints(used).tolist())

    def exclude(self, answer: IntArray) -> None:
        """Forbid this path or cycle, unless the model has no way to spell it."""
        used = self._arcs_of(answer)
        if used is not None and np.count_nonzero(used) == self._nodes:
            arcs = np.flatnonzero(used & (self.tails != self.heads))
            self.proto.constraints.add().bool_or.literals.extend((~arcs).tolist())

    def answer(self, solution: IntArray) -> IntArray:
        """The task's answer for the values of the variables."""
        used = (solution[: len(self.tails)] > 0) & (self.tails != self.heads)
        tails, heads = self.tails[used].tolist(), self.heads[used].tolist()
        following = dict(zip(tails, heads, strict=True))
        if isinstance(self._task, CoverTask):
            hub = self._task.graph.n
            firsts = [head for tail, head in zip(tails, heads, strict=True) if tail == hub]
            return ints([v for first in firsts for v in _follow(following, first, hub)])
        return self._task.tour.answer(ints([tails[0], *_follow(following, heads[0], tails[0])]))

    def _circuit(self, tour: Tour) -> None:
        graph, root, self._nodes = tour.graph, tour.root, tour.graph.n
        tails, heads = graph.tails, graph.heads
        arcs = np.arange(len(heads))
        if tour.anchor is not None:
            arcs = arcs[np.where(tails == root, heads == tour.anchor, True)]
            arcs = arcs[(tails[arcs] != tour.anchor) | (heads[arcs] != root)]
        skippable = np.flatnonzero(np.arange(graph.n) != root)
        self.tails = np.concatenate([tails[arcs], skippable])
        self.heads = np.concatenate([heads[arcs], skippable])
        gains = graph.weights[arcs] + graph.vertex_weights[heads[arcs]]
        self._gains = np.concatenate([gains, np.zeros_like(skippable)])
        if len(self.tails):
            circuit = self.proto.constraints.add().circuit
            circuit.tails.extend(self.tails.tolist())
            circuit.heads.extend(self.heads.tolist())
            circuit.literals.extend(range(len(self.tails)))
        # The constraint alone allows the empty circuit, and ignores a root that has no arcs.
        leaving = np.arange(len(arcs)) if root is None else np.flatnonzero(self.tails == root)
        self.proto.constraints.add().bool_or.literals.extend(leaving.tolist())
        if not graph.directed:
            self._forbid_there_and_back(tour, arcs)

    def _forbid_there_and_back(self, tour: Tour, arcs: IntArray) -> None:
        graph = tour.graph
        variable = np.full(len(graph.heads), -1)
        variable[arcs] = np.arange(len(arcs))
        there = np.flatnonzero(
            graph.tails < graph.heads if tour.root is None else graph.tails == tour.root
        )
        back = graph.find_arcs(graph.heads[there], graph.tails[there])
        pairs = np.stack([variable[there], variable[back]], axis=1)
        for pair in pairs[pairs.min(axis=1, initial=0) >= 0].tolist():
            self.proto.constraints.add().at_most_one.literals.extend(pair)

    def _keep(self, budget: Budget) -> None:
        """One row. Costs with too many digits for that are added as on paper, with carries."""
        costs = budget.of_arcs(self._task.graph.find_arcs(self.tails, self.heads))
        variables, limit = np.flatnonzero(costs), budget.limit
        costs = costs[variables]
        carry: dict[int, int] = {}
        while np.abs(costs).max(initial=0) > _LARGEST_COST:
            onward, base = len(self.proto.variables), 1 << _DIGIT
            self.proto.variables.add().domain.extend([0, len(costs) + 1])
            terms = dict(zip(variables.tolist(), (costs % base).tolist(), strict=True))
            self._at_most(terms | carry | {onward: -base}, limit % base)
            costs, limit, carry = costs // base, limit // base, {onward: 1}
        self._at_most(dict(zip(variables.tolist(), costs.tolist(), strict=True)) | carry, limit)

    def _at_most(self, terms: dict[int, int], limit: int) -> None:
        row, far = self.proto.constraints.add().linear, 1 << 60
        row.vars.extend(list(terms))
        row.coeffs.extend(list(terms.values()))
        row.domain.extend([-2 * far, max(-far, min(limit, far))])

    def _cover(self, graph: Graph) -> None:
        vertices, hub = np.arange(graph.n), np.full(graph.n, graph.n)
        self.tails = np.concatenate([graph.tails, hub, vertices])
        self.heads = np.concatenate([graph.heads, vertices, hub])
        self._gains = ints(np.arange(len(self.tails)) < len(graph.heads))
        if graph.n:
            routes = self.proto.constraints.add().routes  # whose depot is vertex 0
            routes.tails.extend(((self.tails + 1) % (graph.n + 1)).tolist())
            routes.heads.extend(((self.heads + 1) % (graph.n + 1)).tolist())
            routes.literals.extend(range(len(self.tails)))

    def _arcs_of(self, answer: IntArray) -> BoolArray | None:
        task, hub = self._task, self._task.graph.n
        following = np.arange(hub + 1)
        if isinstance(task, CoverTask):
            paths = task.paths(answer)
            for path in paths:
                following[path] = np.append(path[1:], hub)
            begins = (self.tails == hub) & np.isin(self.heads, [path[0] for path in paths])
            return np.asarray(begins | (following[self.tails] == self.heads))
        cycle = task.tour.cycle(answer)
        if cycle is None:
            return None
        following[cycle] = np.roll(cycle, -1)
        return np.asarray(following[self.tails] == self.heads)


def _follow(following: dict[int, int], first: int, stop: int) -> list[int]:
    vertices = []
    while first != stop:
        vertices.append(first)
        first = following[first]
    return vertices
