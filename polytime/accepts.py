"""Which tasks a method takes. Membership in a class is left to its recogniser."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.problems import PATHS, PROBLEMS, TOURS, ProblemName
from polytime.task import PathTask, Task

Weights = Literal["none", "positive", "any"]


@dataclass(frozen=True, kw_only=True)
class Accepts:
    """By default, unweighted paths with free ends and no conditions in an undirected graph."""

    problems: tuple[ProblemName, ...] = PATHS
    edge_weights: Weights = "none"
    vertex_weights: Weights = "none"
    ends: bool = False  # fixed ends, and the end prizes that stand for them
    undirected: bool = True
    directed: bool = False
    most_vertices: int | None = None
    visits: bool = False  # vertices that an answer must hold
    budgets: bool = False  # among them a limit on its edges
    objection: Callable[[Task], str | None] | None = None  # any other reason to refuse

    def refusal(self, incumbent: Incumbent) -> str | None:
        """Why the incumbent's task is not among these, or None if it is."""
        task, graph = incumbent.task, incumbent.task.graph
        if not (self.directed if graph.directed else self.undirected):
            return f"it takes no {'directed' if graph.directed else 'undirected'} graphs"
        if incumbent.problem not in self.problems:
            return f"it solves only the problems {', '.join(self.problems)}"
        if task.conditions.budgets and not self.budgets:
            return "it takes no budget or limit on the edges"
        if len(task.conditions.via) and not self.visits:
            return "it takes no vertices that must be visited"
        if not self.ends and isinstance(task, PathTask) and not task.plain:
            return "it takes no fixed ends"
        if self.most_vertices is not None and graph.n > self.most_vertices:
            return f"it takes at most {self.most_vertices} vertices"
        return self.weight_refusal(graph) or (self.objection(task) if self.objection else None)

    def weight_refusal(self, graph: Graph) -> str | None:
        if self.edge_weights == "any" or graph.unweighted:
            return None
        if self.vertex_weights == "none":
            return "it takes no weights"
        # Edges that all weigh the same amount to a weight on each vertex.
        common = graph.weights[0] if graph.m else 0
        if (graph.weights != common).any():
            return "it takes no edge weights"
        if self.vertex_weights == "positive" and (graph.vertex_weights + common <= 0).any():
            return "it takes only positive vertex weights"
        return None


ANY_UNDIRECTED_PATH = Accepts(edge_weights="any", vertex_weights="any", ends=True)
ANY_TOUR = replace(ANY_UNDIRECTED_PATH, problems=TOURS, directed=True)
ANY_TASK = replace(ANY_TOUR, problems=(*TOURS, "cover"))
ANY_CONDITIONS = replace(ANY_TASK, visits=True, budgets=True)
ANY_QUESTION = replace(ANY_CONDITIONS, problems=PROBLEMS)
TRAILS_ONLY = replace(ANY_TOUR, problems=("trail",), vertex_weights="none")
