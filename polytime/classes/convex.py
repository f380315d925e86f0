"""Convex graphs: bipartite, with one side (the points) in an order that makes every
neighbourhood of the other (the intervals) a range.

Recognition takes O(m log n). No exact polynomial algorithm for the longest path is known, so the
path and the bound that this class reports can differ, by at most 2.
"""

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.biconvex import Sides, candidate_sides, one_sided_triples, order_sides
from polytime.classes.convex_paths import NAME
from polytime.classes.members import rows
from polytime.classes.shared import class_proof, never_halt
from polytime.clock import load
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.bipartite import odd_cycle
from polytime.recognition.obstructions import PROBE, minimal_non_member
from polytime.recognition.sets import Sets
from polytime.recognition.traversal import breadth_first


def recognise(graph: Graph, _halt: IntArray) -> Sides | None:
    sides = candidate_sides(graph)
    return sides if sides is not None and not len(_failing_roots(sides)) else None


def _failing_roots(sides: Sides) -> IntArray:
    return np.flatnonzero(~sides.is_convex[::2] & ~sides.is_convex[1::2])


def certificate(sides: Sides) -> Certificate:
    side = sides.side[sides.order]
    is_point = (side % 2 == 0) == sides.is_convex[side & ~1]
    points, intervals = sides.order[is_point], sides.order[~is_point]
    return Certificate("convex-order", {"points": points, "intervals": intervals})


def witness(graph: Graph) -> Certificate:
    """An odd cycle, or an asteroidal triple within each side of one component (Tucker)."""
    if cycle := odd_cycle(graph):
        return cycle
    sides = order_sides(graph, breadth_first(graph))
    core = np.flatnonzero(sides.side // 2 == _failing_roots(sides)[0])
    component = graph.induced(core)
    triples = one_sided_triples(component, PROBE)
    if len(triples) < 2:
        core = core[
            minimal_non_member(component, lambda part: recognise(part, never_halt()) is not None)
        ]
        triples = one_sided_triples(graph.induced(core), None)
    return Certificate("two-asteroidal-triples", {"xs": core[triples[0]], "ys": core[triples[1]]})


def longest_path(sides: Sides, incumbent: Incumbent) -> None:
    """Offer a path and prove a bound, at most 2 apart unless the DP is too large to run."""
    graph = incumbent.task.graph
    if not graph.n:
        return
    new_row = load("polytime.classes.convex_paths.row").Row
    members = Sets.of_sizes(np.bincount(sides.side, minlength=2 * graph.n), sides.order)
    position = np.empty(graph.n, dtype=np.int64)
    position[sides.order] = np.arange(graph.n) - members.indptr[sides.side[sides.order]]
    first, last = Sets.neighbourhoods(graph).spans(position)

    evens, odds = members.sizes[::2], members.sizes[1::2]
    by_counting = np.minimum(evens + odds, 2 * np.minimum(evens, odds) + 1)
    most, rows = 1, []
    for root in np.argsort(-by_counting, kind="stable"):
        size, searched = int(by_counting[root]), []
        if size <= most:
            break
        # A biconvex component is searched twice, with each side as the points.
        for side in (2 * root, 2 * root + 1):
            if sides.is_convex[side] and size - 1 > incumbent.to_beat and not incumbent.done:
                points, intervals = members[side], members[side ^ 1]
                searched.append(
                    new_row(points, intervals, first[intervals], last[intervals], incumbent)
                )
                size = searched[-1].search(size)
        if size > most:
            most, rows = size, searched
    facts = [row.facts | {"points_are_swapped": bool(at)} for at, row in enumerate(rows)]
    incumbent.prove(most - 1, class_proof(NAME, certificate(sides), searches=facts))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=rows.convex,
    random_members_are="Ranges of random lengths",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="Monotone-path DP; general methods close a gap of up to 2",
    complexity="O(n^4)",
    source="An unpublished draft, repaired",
    accepts=Accepts(),
    graph_class=CLASS,
    leaves_gap=True,
)
