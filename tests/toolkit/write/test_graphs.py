import io
import json
import random

import networkx as nx
import pytest

from tests.support.inputs import edges, read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.read.files import read_graph
from toolkit.read.objects import as_input_graph
from toolkit.write.graphs import WRITABLE_FORMATS, write_graph

TABLES = ("edgelist", "csv", "tsv")
NUMBERED = {"dimacs": 1, "pace": 1, "graph6": 0, "sparse6": 0, "digraph6": 0}
AWKWARD = [
    *["source", "target", "1", "01", "1.0", "nan", "Old Mill", "Quay, North", 'The "Loop"', "a;b"],
    *["Café", "Cafe\u0301", "港", "#2", "Pier #2", "a\tb", "a\nb", "<&>", "&amp;", "\\", "{", "%"],
    *[" padded ", "", "\x1b[0m", "graph", "p", "0,1", "5|1", "a\\nb"],
]


def random_graph(rng, format):
    n = rng.randint(0, 9)
    first = NUMBERED.get(format, 0)
    is_numbered = format in NUMBERED or rng.random() < 0.3
    labels = [str(first + v) for v in range(n)] if is_numbered else rng.sample(AWKWARD, n)
    graph = rng.choice([nx.Graph, nx.DiGraph] + [nx.MultiGraph] * ("graph6" not in format))()
    graph.add_nodes_from(labels)
    is_weighted = rng.random() < 0.5
    for _ in range(rng.randint(0, 2 * n)):
        weight = rng.choice([rng.randint(-3, 3), rng.random(), 3e30, 1e-12, 1.234])
        graph.add_edge(*rng.choices(labels, k=2), **({"weight": weight} if is_weighted else {}))
    if format in TABLES and rng.random() < 0.9:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    return as_input_graph(graph)


def written(graph, format):
    write_graph(graph, text := io.StringIO(), format)
    return text.getvalue()


@pytest.mark.parametrize("format", WRITABLE_FORMATS)
def test_a_graph_comes_back_or_is_refused(format):
    rng, returned = random.Random(format), 0
    for _ in range(150):
        graph = random_graph(rng, format)
        try:
            text = written(graph, format)
        except InputError:
            assert format not in ("json", "gml")
            continue
        needs_direction = graph.directed and format in (*TABLES, "dimacs")
        again = read(text, directed=needs_direction or None)
        weight = "weight" if "weight" in graph.edge_attributes else None
        assert (again.directed, sorted(again.labels)) == (graph.directed, sorted(graph.labels)), (
            text
        )
        assert edges(again, weight) == edges(graph, weight), text
        returned += 1
    assert returned > 10


@pytest.mark.parametrize("format", ["json", "gml", "graphml", "dot", "dimacs"])
def test_vertex_weights_come_back(format):
    graph = read("a;0;1;2,5\nb;1;2;-1\n", format="intervals")
    problem = Problem.build(read(written(graph, format)), vertex_weight="weight")
    assert [problem.exact_vertex_weight(vertex) for vertex in (0, 1)] == [2.5, -1]


def test_networkx_reads_what_is_written():
    graph = nx.relabel_nodes(nx.karate_club_graph(), str)
    parsers = {
        "gml": nx.parse_gml,
        "graphml": nx.parse_graphml,
        "json": lambda text: nx.node_link_graph(json.loads(text), edges="edges"),
        "edgelist": lambda text: nx.parse_edgelist(text.splitlines(), data=[("weight", int)]),
    }
    for format, parse in parsers.items():
        assert parse(written(as_input_graph(graph), format)).adj == graph.adj
    for n in 2, 4, 8, 16, 70:
        plain = nx.gnm_random_graph(n - 1, n, seed=n)
        plain.add_node(n - 1)
        for format, parse in ("graph6", nx.from_graph6_bytes), ("sparse6", nx.from_sparse6_bytes):
            assert parse(written(as_input_graph(plain), format).strip().encode()).adj == plain.adj


def test_the_extension_picks_format_and_compression(tmp_path):
    graph = as_input_graph(nx.path_graph(3))
    write_graph(graph, tmp_path / "a.gml.gz")
    assert (tmp_path / "a.gml.gz").read_bytes()[:2] == b"\x1f\x8b"
    assert read_graph(tmp_path / "a.gml.gz").format == "gml"


def test_a_refusal_leaves_no_file(tmp_path):
    with pytest.raises(InputError, match="has no edge"):
        write_graph(as_input_graph(nx.empty_graph(2)), tmp_path / "a.csv")
    assert not list(tmp_path.iterdir())
