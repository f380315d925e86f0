"""Interval graphs, recognised in O(n + m log n).

In any transitive orientation of the complement, the sets of predecessors are nested, so their
sizes sort the intervals by left end. In that order the later neighbours of each vertex come right
after it. It is an LDFS order as it stands, so `polytime.classes.normal_paths` needs no LDFS+.
"""

import numpy as np

from polytime.certificate import Certificate
from polytime.classes.base import GraphClass
from polytime.classes.normal_paths import solve, sweep
from polytime.classes.shared import class_proof, never_halt
from polytime.graph import Graph, IntArray
from polytime.incumbent import Incumbent
from polytime.recognition.chordal import hole
from polytime.recognition.obstructions import triple_witness
from polytime.recognition.ordered import Ordered
from polytime.recognition.umbrellas import candidate_order

NAME = "interval"


def recognise(graph: Graph, _halt: IntArray) -> Ordered | None:
    """An order in which vertex i has the interval [i, last[i]]."""
    candidate = candidate_order(graph)
    if candidate is None:
        return None
    ordered = candidate.rearranged(np.argsort(candidate.predecessor_counts, kind="stable"))
    is_model = np.array_equal(ordered.last, np.arange(graph.n) + ordered.later_degrees)
    return ordered if is_model else None


def is_member(graph: Graph) -> bool:
    return recognise(graph, never_halt()) is not None


def certificate(ordered: Ordered) -> Certificate:
    ends = {"first": np.arange(ordered.n), "last": ordered.last}
    return Certificate("intervals", {"order": ordered.order}, ends)


def witness(graph: Graph) -> Certificate:
    return hole(graph) or triple_witness(graph, is_member)


def longest_path(ordered: Ordered, incumbent: Incumbent) -> None:
    proof = class_proof(NAME, certificate(ordered))
    solve.longest_path(ordered, incumbent, NAME, proof, shortcut=sweep.heaviest_path)


def path_cover(ordered: Ordered, incumbent: Incumbent) -> None:
    solve.path_cover(ordered, incumbent, NAME, class_proof(NAME, certificate(ordered)))


CLASS = GraphClass(NAME, recognise, certificate, witness, longest_path, path_cover)
