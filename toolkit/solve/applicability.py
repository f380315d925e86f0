"""Does a method take a task? Membership in a class is left to its recogniser."""

from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.task import CoverTask, CycleTask, PathTask
from toolkit.registry import Method, ProblemName


def refusal(method: Method, incumbent: Incumbent) -> str | None:
    """Why the method cannot answer the incumbent's task, or None if it can."""
    task, graph = incumbent.task, incumbent.task.graph
    if not (method.directed if graph.directed else method.undirected):
        return f"it takes no {'directed' if graph.directed else 'undirected'} graphs"
    if problem_of(incumbent) not in method.problems:
        return f"it solves only the problems {', '.join(method.problems)}"
    if isinstance(task, PathTask) and not task.plain and not method.ends:
        return "it takes no fixed ends"
    return weight_refusal(method, graph)


def weight_refusal(method: Method, graph: Graph) -> str | None:
    if graph.unweighted or method.edge_weights == "any":
        return None
    if method.vertex_weights == "none":
        return "it takes no weights"
    # Edges that all weigh the same amount to a weight on each vertex.
    common = graph.weights[0] if graph.m else 0
    if (graph.weights != common).any():
        return "it takes no edge weights"
    if method.vertex_weights == "positive" and (graph.vertex_weights + common <= 0).any():
        return "it takes only positive vertex weights"
    return None


def problem_of(incumbent: Incumbent) -> ProblemName:
    task = incumbent.task
    if isinstance(task, CoverTask):
        return "cover"
    n, unweighted = task.graph.n, task.graph.unweighted
    if isinstance(task, CycleTask):
        return "hamiltonian-cycle" if unweighted and incumbent.floor >= n - 1 else "cycle"
    spanning = unweighted and incumbent.floor >= n - 2 and (task.end_prize <= 0).all()
    return "hamiltonian-path" if spanning and (task.start_prize <= 0).all() else "path"
