"""Cocomparability graphs: those with an umbrella-free order.

Recognition takes O(m log n) to find the order and O(m * largest clique) to check it. Paths and
covers follow Mertzios and Corneil; see `polytime.classes.normal_paths`.
"""

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.members import crossing
from polytime.classes.shared import class_proof
from polytime.clock import load
from polytime.graph import Graph
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.problems import PATHS
from polytime.recognition.forcing import Fault, forcing_chain
from polytime.recognition.obstructions import PROBE, asteroidal_triple
from polytime.recognition.ordered import Ordered
from polytime.recognition.transitive import orient
from polytime.recognition.umbrellas import find_umbrella, umbrella_free_order

NAME = "cocomparability"
_SOLVE, _SEARCHES = "polytime.classes.normal_paths.solve", "polytime.classes.normal_paths.searches"


def certificate(ordered: Ordered) -> Certificate:
    return Certificate("umbrella-free-order", {"order": ordered.order})


def witness(graph: Graph) -> Certificate:
    triple = asteroidal_triple(graph, tries=PROBE)
    if triple is not None:
        return Certificate("asteroidal-triple", {"triple": triple})
    return forcing_chain(graph, _umbrella)


def _umbrella(graph: Graph) -> Fault | None:
    orientation = orient(graph, complement=True)
    places = find_umbrella(Ordered.of(graph, orientation.order))
    return None if places is None else (orientation, orientation.order[list(places)])


def longest_path(ordered: Ordered, incumbent: Incumbent) -> None:
    searched = load(_SEARCHES).ldfs_plus(ordered)
    load(_SOLVE).longest_path(searched, incumbent, NAME, class_proof(NAME, certificate(ordered)))


def path_cover(ordered: Ordered, incumbent: Incumbent) -> None:
    searched = load(_SEARCHES).ldfs_plus(ordered)
    load(_SOLVE).path_cover(searched, incumbent, NAME, class_proof(NAME, certificate(ordered)))


CLASS = GraphClass(
    name=NAME,
    recognise=umbrella_free_order,
    certificate=certificate,
    witness=witness,
    random_member=crossing.cocomparability,
    random_members_are="Trapezoids through three lines",
    longest_path=longest_path,
    path_cover=path_cover,
)
METHOD = Method(
    name=NAME,
    summary="LDFS+, then a DP over normal paths, on live rows",
    complexity="O(n^4)",
    source="Mertzios and Corneil",
    accepts=Accepts(problems=(*PATHS, "cover"), vertex_weights="positive"),
    graph_class=CLASS,
)
