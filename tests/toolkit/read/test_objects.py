import copy
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx

from tests.support.inputs import edges, parse_edges
from toolkit.errors import InputError
from toolkit.read.objects import as_input_graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graphs_with_unsortable_nodes_are_copied_faithfully(kind):
    graph = kind()
    graph.add_node(frozenset([1]), size=2)
    graph.add_weighted_edges_from([(1, "1", 0.5), (1, "1", 2), ((0, 1), 1, -1), (2.5, 2.5, 3)])
    before = copy.deepcopy(graph)
    again = pickle.loads(pickle.dumps(as_input_graph(graph))).to_networkx()
    assert type(again) is kind and nx.utils.graphs_equal(again, before)
    assert nx.utils.graphs_equal(graph, before)


def test_an_undirected_graph_becomes_directed_both_ways_and_a_list_as_written():
    assert edges(as_input_graph(nx.Graph([(1, 2)]), directed=True)) == parse_edges("1>2 2>1")
    assert edges(as_input_graph([(2, 1)], directed=True)) == parse_edges("2>1")


@pytest.mark.parametrize(
    "given",
    [
        [(1, 2, 5), [2, 3, {"weight": 6}]],
        iter([(1, 2, 5), (2, 3, 6)]),
        np.array([[1, 2, 5], [2, 3, 6]]),
        nx.Graph([(1, 2, {"weight": 5}), (2, 3, {"weight": 6})]).edges(data=True),
        pd.DataFrame({"weight": [5.0, 6.0], "Target": [2, 3], "Source": [1, 2]}),
        pd.DataFrame([(1, 2, 5), (2, 3, 6)]),
    ],
)
def test_lists_and_tables_of_edges(given):
    graph = as_input_graph(given)
    assert graph.labels == [1, 2, 3]
    assert edges(graph, "weight") == parse_edges("1-2:5 2-3:6")


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_sparse_matrices(layout):
    sparse = pytest.importorskip("scipy.sparse")
    dense = np.array([[0, 0.1, 0], [0.1, 0, 2], [0, 2, 0]], dtype=np.float32)
    graph = as_input_graph(sparse.coo_array(dense).asformat(layout))
    assert edges(graph, "weight") == parse_edges("0-1:0.1 1-2:2")
    dense[2, 1] = 3
    assert as_input_graph(sparse.coo_matrix(dense).asformat(layout)).directed


def test_paths(tmp_path):
    (path := tmp_path / "a.txt").write_text("b a\n")
    assert edges(as_input_graph(path, directed=True)) == [("b", "a")]


@pytest.mark.parametrize(
    "given",
    [
        None,
        {1: 2},
        {"source": ["a", "b"], "target": ["b", "c"]},
        {"nodes": [1, 2], "edges": [(1, 2)]},
        {0: [(7, 1)], 1: [(9, 0)]},
        ["ab"],
        [(1,)],
        [([1], 2)],
        [(1, None)],
        np.ones((3, 3)),
        np.zeros((5, 4)),
        np.full((4, 4), np.inf),
        np.array([[0, 1], [1, 0]]),
        pd.DataFrame({"source": [1, None], "target": [2, 3]}),
        pd.DataFrame({"p": [1], "q": [2], "r": [3]}),
        nx.to_pandas_adjacency(nx.path_graph(2)),
    ],
)
def test_what_is_no_graph_or_is_ambiguous_is_refused(given):
    with pytest.raises(InputError):
        as_input_graph(given)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({1: [2]}, "1>2"),
        ({1: {2, 3}, 2: (1,), 3: [1]}, "1-2 1-3"),
        ({"a": {"b": 2}, "b": {"a": 2.0}}, "a-b:2"),
        ({"a": [("b", 2), ("c", 0)], "b": [("c", {"weight": 3})]}, "a>b:2 a>c:0 b>c:3"),
        (
            nx.to_dict_of_dicts(nx.MultiGraph([(1, 2, {"weight": w}) for w in (4, 4)])),
            "1-2:4 1-2:4",
        ),
        (np.diag([1.5, 0, 2], 1), "0>1:1.5 2>3:2"),
        (np.diag([1.5, 0, 2], 1).tolist(), "0>1:1.5 2>3:2"),
        (np.array([[0, 1], [1, 0]], dtype=bool), "0-1:1"),
        (np.ma.masked_invalid(np.where(np.eye(4, k=3), 7, np.inf)), "0>3:7"),
        (np.array([[1, 2, 5], [2, 3, 6], [3, 1, 7]]), "1-2:5 2-3:6 1-3:7"),
        (nx.to_pandas_adjacency(nx.path_graph("abc")), "a-b:1 b-c:1"),
    ],
)
def test_neighbours_and_dense_matrices(given, expected):
    graph = as_input_graph(given)
    assert edges(graph, "weight" if ":" in expected else None) == parse_edges(expected)
    assert graph.directed == (">" in expected)
    assert graph.remarks or not graph.directed


def test_tuples_in_a_dict_are_vertices_where_the_keys_are_tuples():
    grid = nx.grid_2d_graph(2, 3)
    assert as_input_graph(nx.to_dict_of_lists(grid)).to_networkx().adj == grid.adj
    assert as_input_graph({(0, 0): [(0, 1), ((1, 0), 5)]}).labels == [(0, 0), (0, 1), (1, 0)]


def test_an_edge_that_both_ends_list_is_one_edge():
    assert edges(as_input_graph({1: [2], 2: [1, 3]}, directed=False)) == parse_edges("1-2 2-3")
    assert edges(as_input_graph({1: [2], 2: [1]}, directed=True)) == parse_edges("1>2 2>1")


@pytest.mark.parametrize("directed", [False, True])
def test_igraph_and_rustworkx(directed):
    expected = "a>b:2 a>b:3".replace(">", ">" if directed else "-")
    one = igraph.Graph(3, [(0, 1), (0, 1)], directed, edge_attrs={"weight": [2, 3]})
    assert list(as_input_graph(one).labels) == [0, 1, 2]
    one.vs["name"] = list("abc")
    other = rustworkx.PyDiGraph() if directed else rustworkx.PyGraph()
    other.add_nodes_from("xabc")
    other.add_edges_from([(1, 2, 2), (1, 2, {"weight": 3})])
    other.remove_node(0)
    for given in one, other:
        graph = as_input_graph(given)
        assert (graph.labels, edges(graph, "weight")) == (list("abc"), parse_edges(expected))
    other[1] = None
    assert as_input_graph(other).labels == [1, 2, 3]
