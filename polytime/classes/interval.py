"""Interval graphs, recognised in O(n + m log n).

In any transitive orientation of the complement, the sets of predecessors are nested, so their
sizes sort the intervals by left end. In that order the later neighbours of each vertex come right
after it. It is an LDFS order as it stands, so `polytime.classes.normal_paths` needs no LDFS+.
"""

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.members import crossing
from polytime.classes.shared import class_proof, never_halt
from polytime.clock import load
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.problems import PATHS
from polytime.recognition.chordal import hole
from polytime.recognition.obstructions import triple_witness
from polytime.recognition.ordered import Ordered
from polytime.recognition.umbrellas import candidate_order

NAME = "interval"
_SOLVE, _SWEEP = "polytime.classes.normal_paths.solve", "polytime.classes.normal_paths.sweep"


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
    load(_SOLVE).longest_path(ordered, incumbent, NAME, proof, shortcut=load(_SWEEP).heaviest_path)


def path_cover(ordered: Ordered, incumbent: Incumbent) -> None:
    load(_SOLVE).path_cover(ordered, incumbent, NAME, class_proof(NAME, certificate(ordered)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=crossing.interval,
    random_members_are="Many short intervals, and fewer long ones",
    longest_path=longest_path,
    path_cover=path_cover,
)
METHOD = Method(
    name=NAME,
    summary="DP over normal paths, on live rows",
    complexity="O(n^4)",
    source="Mertzios and Corneil",
    accepts=Accepts(problems=(*PATHS, "cover"), vertex_weights="positive"),
    graph_class=CLASS,
)
