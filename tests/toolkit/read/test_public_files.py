import networkx as nx
import pytest

from tests.support.shared import SHARED, needs_shared
from toolkit.pose.problem import Problem
from toolkit.read.files import read_graph

pytestmark = needs_shared

GRAPHS = SHARED / "graphs"


def weighted(path, weight):
    problem = Problem.build(read_graph(GRAPHS / path), weight=weight)
    graph = nx.empty_graph(problem.graph.n)
    for tail, head, value in zip(*problem.graph.edges(), strict=True):
        graph.add_edge(int(tail), int(head), weight=int(value) * problem.unit)
    return graph


@pytest.mark.parametrize(
    ("file", "weight", "twin", "twin_weight"),
    [
        ("WorldMap.dot", None, "named/WorldMap.gr", None),
        ("dolphins.mtx", None, "networks/dolphins.gml", None),
        ("dolphins.net", None, "networks/dolphins.gml", None),
        ("karate.graphml", None, "networks/karate.graph", None),
        ("lesmis.gexf", "weight", "networks/lesmis.graph", "weight"),
        ("lesmis.gml", "value", "networks/lesmis.graph", "weight"),
        ("netscience.mtx", "weight", "networks/netscience.gml", "value"),
    ],
)
def test_twins_have_the_same_shape_and_weights(file, weight, twin, twin_weight):
    hashes = {
        nx.weisfeiler_lehman_graph_hash(graph, edge_attr="weight", iterations=6)
        for graph in (weighted(f"formats/{file}", weight), weighted(twin, twin_weight))
    }
    assert len(hashes) == 1


def test_every_public_file_is_read_the_same_without_its_name(tmp_path):
    no_graphs = {*GRAPHS.glob("*/*.tsv"), *GRAPHS.glob("*/*-scores*.csv")}
    for path in sorted(set(GRAPHS.glob("*/*")) - no_graphs):
        (nameless := tmp_path / "graph").write_bytes(path.read_bytes())
        graph, again = read_graph(path), read_graph(nameless)
        assert len(graph.tails) and not graph.remarks, path
        assert (again.format, again.labels) == (graph.format, graph.labels), path
        assert (again.edge_keys() == graph.edge_keys()).all(), path
