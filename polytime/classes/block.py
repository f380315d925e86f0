"""Block graphs: every block is a clique. Linear time, by the DP over the block-cut tree."""

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.members import tree_like
from polytime.classes.shared import class_proof
from polytime.decompose import block_dp
from polytime.decompose.blocks import Blocks, find_blocks
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.cycles import cycle_through
from polytime.recognition.traversal import breadth_first

NAME = "block"


def recognise(graph: Graph, _halt: IntArray) -> Blocks | None:
    blocks = find_blocks(graph)
    return None if _lacks_an_edge(blocks).any() else blocks


def _lacks_an_edge(blocks: Blocks) -> BoolArray:
    return 2 * blocks.edge_counts < blocks.sizes * (blocks.sizes - 1)


def certificate(blocks: Blocks) -> Certificate:
    return Certificate("blocks", {"blocks": blocks.members}, {"sizes": blocks.sizes})


def witness(graph: Graph) -> Certificate:
    """A cycle on which the two vertices beside the first are not adjacent."""
    blocks = find_blocks(graph)
    vertices = blocks.vertices(int(_lacks_an_edge(blocks).argmax()))
    block = graph.induced(vertices)
    search = breadth_first(block, ints([block.degrees.argmin()]))
    far, middle, near = search.ancestors(int((search.depth == 2).argmax()))
    cycle = cycle_through(block, middle, near, ints([far]))
    return Certificate("cycle-without-chord", {"cycle": vertices[cycle]})


def longest_path(blocks: Blocks, incumbent: Incumbent) -> None:
    block_dp.solve(incumbent, NAME, class_proof(NAME, certificate(blocks)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=tree_like.block,
    random_members_are="Cliques that each hang from an earlier vertex",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="Block-cut DP where every block is a clique",
    complexity="O(n + m)",
    source="Uehara and Uno",
    accepts=Accepts(vertex_weights="any", ends=True),
    graph_class=CLASS,
)
