import bz2
import gzip
import io
import itertools
import lzma
import pickle
import random
import subprocess
import sys

import networkx as nx
import pytest

from tests.support.graph_files import FILES, GEXF, GML, GRAPHML, HCP, MTX
from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.read.files import parse_graph_line, read_graph, read_graphs
from toolkit.read.registry import FORMAT_NAMES


@pytest.mark.parametrize(("name", "content", "expected", "n"), FILES)
def test_each_dialect_by_extension_and_by_content(name, content, expected, n):
    needs_name = name.endswith((".intervals", ".perm"))
    for file in [name] if needs_name else [name, "nameless"]:
        graph = pickle.loads(pickle.dumps(read(content, file)))
        assert edges(graph, "weight" if ":" in expected else None) == parse_edges(expected)
        assert (graph.n, graph.directed) == (n, ">" in expected)


def test_every_format_has_an_example():
    found = {read(content, name).format for name, content, _, _ in FILES}
    assert found | {"tsv", "xlsx", "parquet"} == set(FORMAT_NAMES)


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_compression_and_standard_input(compress, monkeypatch):
    data = compress(GML.encode())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert edges(read_graph("-")) == edges(read(GML))
    with pytest.raises(InputError, match="cut short"):
        read(data[:-2], "a.gml.gz")


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("a.txt", "1 2\n3\n", 2, "both ends"),
        ("a.txt", "a b\nNew York b\nb c\n", 2, "quotes"),
        ("a.txt", "Ann Lee Bob Ray\nBob Ray Cy Fox\n", 1, "third word"),
        ("a.txt", "1 2 3 4\n2 1 3\n3 1 2\n4 1\n5 1\n5 2\n", 2, "4 values"),
        ("a.txt", "a #b\n#b c\n", 2, "starts a comment"),
        ("a.txt", "e 1 2\ne 2 3\ne 3 5\n", 1, "DIMACS"),
        ("a.txt", "1 -> 2\n2 -> 3\n", 1, "--target-column 3"),
        ("a.csv", "(0,0),(0,1)\n", 1, "brackets"),
        ("a.csv", "u,v\na,b\n", 1, "--no-header"),
        ("a.txt", "version https://git-lfs.github.com/spec/v1\nsize 1\n", None, "LFS"),
        ("a.txt", "# nothing\n", None, "no edges"),
        ("a.txt", " \n", None, "empty"),
        ("a.txt", b"PK\3\4", None, "workbook"),
        ("a.txt", b"caf\xc3\xa9 a\ncaf\xe9 b\n", 2, "--encoding"),
        ("a.csv", "Pupil,Friend\nAnn,Bob\n", 1, "--no-header"),
        ("a.csv", "from,to\nto,be\n", 1, "--no-header"),
        ("a.csv", "from,to,weight\na,b,1,5\n", 2, "at most 3"),
        ("a.csv", "a,b,1,5\nb,c,2\n", 2, "4 values"),
        ("a.csv", 'from,to\na,"b\nc,d\n', 2, "quote"),
        ("a.csv", "from,to\na,\n", 2, "both ends"),
        ("a.csv", "km,left,right\n5,1,2\n6,3,4\n", None, "--source-column"),
        ("a.csv", "0,1,5\n1,0,3\n2,1,0\n", None, "--format matrix"),
        ("a.csv", ",a,b\na,0,inf\nb,1,0\n", 2, "not a finite number"),
        ("out.a", "% sym\n% 3 3 3\n1 2\n", 2, "cut short"),
        ("a.col", "p edge 3 3\ne 1 2\n", 1, "cut short"),
        ("a.col", "p edge 3 4\ne 1 2\ne 2 1\n", 1, "cut short"),
        ("a.col", "p edge 3 1\ne 0 2\n", 2, "from 1 to 3"),
        ("a.col", "e 1 2\n", 1, "p edge"),
        ("a.graph", "3 2\n2\n1 3\n", 1, "cut short"),
        ("a.graph", "3 1\n2\n3\n\n", 2, "does not list it back"),
        ("a.hcp", HCP + "EDGE_DATA_SECTION\n1 2\n", None, "cut short"),
        ("a.hcp", HCP + "EDGE_DATA_SECTION\n1 2\nx 3\n-1\n", 6, "keyword"),
        ("a.tsp", "TYPE: SOP\nNODE_COORD_SECTION\n", 1, "HCP or TSP"),
        ("a.mtx", MTX + "coordinate real general\n2 2 2\n1 2 1\n", 2, "cut short"),
        ("a.mtx", MTX + "coordinate real general\n2 3 0\n", 2, "square"),
        ("a.gml", GML[:-2], 3, "cut short"),
        ("a.gml", GML.replace("target 2", "target 3"), 7, "no node"),
        ("a.gml", GML + GML, 13, "more than one graph"),
        ("a.graphml", GRAPHML[:-12], 12, "cut short"),
        ("a.graphml", GRAPHML.replace('<edge source="b"', "<hyperedge"), 10, "hyperedge"),
        ("a.gexf", GEXF.replace('"directed"', '"both"'), 1, "direction"),
        ("a.net", '*Vertices 2\n1 "a"\n', None, "cut short"),
        ("a.dot", "graph {\na -> b }", 2, "'--'"),
        ("a.dot", "graph {\na -- b\n", 2, "cut short"),
        ("a.json", '{"nodes": [{"id": 1},\n{"id": "1"}], "edges": []}', 2, "both read as"),
        ("a.json", '{"nodes": [], "arcs": []}', None, "'edges'"),
        ("a.json", '{"edges": [\n{"source": 1}]}', 2, "'target'"),
        ("a.g6", "DQ\n", 1, "takes 2 characters"),
        ("a.g6", "DQc\nDQc\n", 2, "toolkit batch"),
        ("a.map", "type octile\nheight 2\nwidth 1\nmap\n.\n", 4, "height is 2"),
        ("a.maze", "#.#\n#?#\n", 2, "neither free"),
        ("a.intervals", "a 0 1\nb 3 2\n", 2, "before it starts"),
        ("a.intervals", "a 0 1\na 3 4\n", 2, "no earlier row"),
        ("a.intervals", "a 9:00 9:30\nb 9:15 9:45\n", 2, "not a finite number"),
        ("a.intervals", "a b\nb c\n", None, "a label, a start"),
        ("a.perm", "1 2\n2\n", 2, "permutation"),
    ],
)
def test_bad_input_names_file_line_and_cause(name, content, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(content, name)
    assert (caught.value.file, caught.value.line) == (name, line)


def test_a_missing_file_or_a_folder_is_bad_input(tmp_path):
    for path in tmp_path, tmp_path / "absent":
        with pytest.raises(InputError, match="cannot be read"):
            read_graph(path)


@pytest.mark.parametrize(
    ("content", "directed", "expected"),
    [
        ("b a\n", True, "b>a"),
        ("digraph { b -> a }", False, "a-b"),
        ("p sp 2 2\na 1 2 1\na 2 1 1\n", True, "1>2 2>1"),
        (MTX + "coordinate pattern symmetric\n2 2 1\n2 1\n", True, "1>2 2>1"),
        ("A_\n", True, "0>1 1>0"),
        ("#..\n", True, "1,0>2,0 2,0>1,0"),
    ],
)
def test_direction_can_be_overridden(content, directed, expected):
    assert edges(read(content, directed=directed)) == parse_edges(expected)


def test_coordinates_and_vertex_attributes():
    assert read(GML).coordinates.tolist() == [[1, 2], [0, 0]]
    assert read(GEXF).coordinates.tolist() == [[1, 2], [3, 4]]
    assert read('graph { a [pos="1,2!"] b [pos="0,5"] }').coordinates.tolist() == [[1, 2], [0, 5]]
    assert read("#..\n").coordinates.tolist() == [[1, 0], [2, 0]]
    assert read("a b\n").coordinates is None
    assert Problem.build(read(GEXF), vertex_weight="size").graph.vertex_weights.tolist() == [1, 3]
    dimacs = Problem.build(read("p edge 2 0\nn 2 5\n"), vertex_weight="weight")
    assert dimacs.graph.vertex_weights.tolist() == [1, 5]


WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "net": nx.write_pajek,
    "edgelist": nx.write_edgelist,
    "txt": nx.write_weighted_edgelist,
}


@pytest.mark.parametrize("extension", WRITERS)
@pytest.mark.parametrize("directed", [False, True])
def test_files_that_networkx_writes(extension, directed, tmp_path):
    graph = nx.gnm_random_graph(12, 30, seed=1, directed=directed)
    graph = nx.relabel_nodes(graph, lambda v: f"é{v}")
    for index, edge in enumerate(graph.edges):
        graph.edges[edge]["weight"] = (index - 9) / 8
    path = tmp_path / f"graph.{extension}"
    WRITERS[extension](graph, path)
    states_direction = extension not in ("edgelist", "txt")
    found = read_graph(path, directed=None if states_direction else directed).to_networkx()
    assert found.is_directed() == directed
    assert found.adj == graph.adj


@pytest.mark.parametrize("data", [False, True])
def test_tuple_nodes_that_networkx_writes(data):
    graph = nx.grid_2d_graph(3, 3)
    found = read("\n".join(nx.generate_edgelist(graph, data=data))).to_networkx()
    assert found.adj == nx.relabel_nodes(graph, str).adj


@pytest.mark.parametrize("n", [1, 2, 4, 8, 9, 16, 62, 63, 70])
def test_graph6_and_sparse6_agree_with_networkx(n):
    for seed in range(12):
        graph = nx.gnm_random_graph(n, seed * n // 6, seed=seed)
        for line in nx.to_graph6_bytes(graph), nx.to_sparse6_bytes(graph):
            found = nx.relabel_nodes(parse_graph_line(line).to_networkx(), int)
            assert nx.utils.graphs_equal(found, graph)


def test_many_graphs_are_streamed(monkeypatch):
    class Endless(io.RawIOBase):
        def readable(self):
            return True

        def readinto(self, buffer):
            buffer[:12] = b"DQc\r\n:Fa@x^\n"
            return 12

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Endless())))
    graphs = itertools.islice(read_graphs("-"), 4)
    assert [(graph.n, graph.line) for graph in graphs] == [(5, 1), (7, 2), (5, 3), (7, 4)]


def test_read_graphs_takes_any_other_format_too(tmp_path):
    (path := tmp_path / "a.txt").write_text("a b\n")
    assert [edges(graph) for graph in read_graphs(path, directed=True)] == [[("a", "b")]]


@pytest.mark.parametrize("seed", range(20))
def test_models_give_the_graph_of_their_definition(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 20)
    spans = [sorted((rng.randint(-9, 9) / 10, rng.randint(-9, 9) / 10)) for _ in range(n)]
    graph = read("".join(f"{v},{a},{b}\n" for v, (a, b) in enumerate(spans)), format="intervals")
    pairs = list(itertools.combinations(range(n), 2))
    meeting = [
        (u, v) for u, v in pairs if spans[u][0] <= spans[v][1] and spans[v][0] <= spans[u][1]
    ]
    assert edges(graph) == parse_edges(" ".join(f"{u}-{v}" for u, v in meeting))
    assert graph.intervals.tolist() == spans

    order = rng.sample(range(seed % 2, n + seed % 2), n)
    graph = read(" ".join(map(str, order)), format="permutation")
    inversions = [f"{order[u]}-{order[v]}" for u, v in pairs if order[u] > order[v]]
    assert edges(graph) == parse_edges(" ".join(inversions))


def test_the_names_of_the_formats_cost_no_heavy_import():
    script = (
        "import sys, toolkit.read.registry; sys.exit(bool({'numpy', 'networkx'} & {*sys.modules}))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
