"""Chain graphs: bipartite, with the neighbourhoods of each side nested.

They are solved as bipartite permutation graphs (Uehara and Uno, Theorem 5), in O(m + n log n).
The paper's REORDER sorts both sides the same way, which is not a strong ordering. Here one side
rises in degree and the other falls.
"""

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.bipartite_permutation import StrongOrdering, certificate, solve_as
from polytime.classes.members import hubs
from polytime.classes.shared import never_halt
from polytime.graph import Graph, IntArray, ints
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.bipartite import odd_cycle
from polytime.recognition.obstructions import four_vertex_witness, minimal_non_member

NAME = "chain"


def recognise(graph: Graph, _halt: IntArray) -> StrongOrdering | None:
    degrees = graph.degrees
    ys = graph.neighbours(int(degrees.argmax())) if graph.m else ints([])
    if degrees[ys].sum() != graph.m:
        return None
    ys = ys[np.argsort(-degrees[ys], kind="stable")]
    position = np.full(graph.n, graph.n)
    position[ys] = np.arange(len(ys))
    is_x = position == graph.n
    # Each x must be joined to a prefix of the ys. That accounts for every edge.
    if np.count_nonzero(position[graph.heads] < (degrees * is_x).repeat(degrees)) != graph.m:
        return None
    xs = np.flatnonzero(is_x)
    xs = xs[np.argsort(degrees[xs], kind="stable")]
    return StrongOrdering(xs, ys, np.zeros_like(xs), degrees[xs] - 1)


def witness(graph: Graph) -> Certificate:
    """An odd cycle or an induced 2K2."""
    return odd_cycle(graph) or four_vertex_witness(
        graph, minimal_non_member(graph, lambda part: recognise(part, never_halt()) is not None)
    )


def longest_path(ordering: StrongOrdering, incumbent: Incumbent) -> None:
    solve_as(NAME, ordering, incumbent)


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=hubs.chain,
    random_members_are="A few hubs, and vertices on prefixes of them",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="On nested neighbourhoods",
    complexity="O(m + n log n)",
    source="Uehara and Uno",
    accepts=Accepts(),
    graph_class=CLASS,
)
