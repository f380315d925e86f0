"""Cacti: every block is an edge or a cycle. Linear time, by the DP over the block-cut tree."""

from polytime.accepts import ANY_UNDIRECTED_PATH
from polytime.certificate import Certificate
from polytime.classes.block import certificate
from polytime.classes.members import tree_like
from polytime.classes.shared import class_proof
from polytime.decompose import block_dp
from polytime.decompose.blocks import Blocks, find_blocks
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.cycles import cycle_through

NAME = "cactus"


def recognise(graph: Graph, _halt: IntArray) -> Blocks | None:
    if 2 * graph.m > 3 * graph.n:
        return None
    blocks = find_blocks(graph)
    return None if (blocks.edge_counts > blocks.sizes).any() else blocks


def witness(graph: Graph) -> Certificate:
    """Two cycles that begin with the same edge and end with different ones."""
    blocks = find_blocks(graph)
    vertices = blocks.vertices(int((blocks.edge_counts > blocks.sizes).argmax()))
    block = graph.induced(vertices)
    fork = int(block.degrees.argmax())
    near = block.neighbours(fork)
    one, other = (cycle_through(block, fork, end, near[:1]) for end in near[1:3])
    return Certificate("cycles-sharing-an-edge", {"one": vertices[one], "other": vertices[other]})


def longest_path(blocks: Blocks, incumbent: Incumbent) -> None:
    block_dp.solve(incumbent, NAME, class_proof(NAME, certificate(blocks)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=tree_like.cactus,
    random_members_are="Cycles that each hang from an earlier vertex",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="Block-cut DP where every block is an edge or a cycle",
    complexity="O(n + m)",
    source="Uehara and Uno",
    accepts=ANY_UNDIRECTED_PATH,
    graph_class=CLASS,
)
