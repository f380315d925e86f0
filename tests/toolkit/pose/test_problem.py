import pickle
import random
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from polytime.graph import MAX_TOTAL_WEIGHT
from tests.support.inputs import read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.read.objects import as_input_graph


def path_with(weights):
    rows = [(index, index + 1, weight) for index, weight in enumerate(weights)]
    return Problem.build(as_input_graph(rows), weight="weight")


@pytest.mark.parametrize(
    ("weights", "scaled", "unit"),
    [
        ([0.1, 0.25, -1], [2, 5, -20], "0.05"),
        ([3e30, 1.5e30], [2, 1], "1.5e30"),
        ([1e-12, 3e-12], [1, 3], "1e-12"),
        ([2**53, 2**53 + 1], [2**53, 2**53 + 1], "1"),
        ([Fraction(1, 3), Decimal("0.5"), "1"], [2, 3, 6], "1/6"),
        ([np.float32(0.1), np.int8(1), True], [1, 10, 10], "0.1"),
        ([0, 0.0], [0, 0], "1"),
    ],
)
def test_weights_are_scaled_exactly(weights, scaled, unit):
    problem = path_with(weights)
    assert problem.graph.edges()[2].tolist() == scaled
    assert (problem.unit, problem.tolerance) == (Fraction(unit), 0)


@pytest.mark.parametrize("seed", range(30))
def test_rounding_stays_within_half_the_tolerance_on_every_path(seed):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(6, 9, seed=seed)
    for data in [*graph.nodes.values(), *graph.edges.values()]:
        data["w"] = rng.uniform(-1, 1) * 10.0 ** rng.randint(-4 - seed, seed)
    problem = Problem.build(as_input_graph(graph), weight="w", vertex_weight="w")
    scaled = problem.graph
    total = sum(abs(Fraction(str(d["w"]))) for d in [*graph.nodes.values(), *graph.edges.values()])
    assert total / 10**9 * Fraction(9, 10) < problem.tolerance <= total / 10**9
    assert abs(scaled.edges()[2]).sum() + abs(scaled.vertex_weights).sum() <= MAX_TOTAL_WEIGHT
    for path in nx.all_simple_paths(graph, 0, range(1, 6)):
        parts = [graph.nodes[v] for v in path] + [graph.edges[edge] for edge in pairwise(path)]
        true = sum(Fraction(str(part["w"])) for part in parts)
        arcs = scaled.find_arcs(np.array(path[:-1]), np.array(path[1:]))
        rounded = int(scaled.weights[arcs].sum() + scaled.vertex_weights[path].sum())
        assert abs(rounded * problem.unit - true) <= problem.tolerance / 2


def test_dropped_edges_cost_no_precision_and_keep_their_weights():
    problem = Problem.build(read("a a 1e200\na b -1e99\nb a 0.5\na b 0.5\n"), weight="weight")
    assert (problem.graph.weights.tolist(), problem.unit, problem.tolerance) == ([1, 1], 0.5, 0)
    assert problem.exact_edge_weight(1) == -(10**99)
    assert problem.exact_edge_weights.total([2, 3]) == 1
    assert problem.summary() == (
        "Read graph as edgelist: 2 vertices, 1 edge, undirected, edge weight 'weight'; "
        "dropped 1 loop and 2 parallel edges"
    )


@pytest.mark.parametrize("bad", [None, float("nan"), float("inf"), "x", [1], 1j, 10**400, 1e301])
def test_a_weight_must_be_a_finite_number_in_range(bad):
    with pytest.raises(InputError, match="the edge from 1 to 2"):
        path_with([1, bad])


@pytest.mark.parametrize(
    "table", ["a,2\nb,0.5\n", "Weights\nname;w\nb;0,5\na;2\n", ",0\na,2\nb,.5\n", "b .5\na 2\n"]
)
def test_vertex_weights_from_a_table_or_a_mapping(table, tmp_path):
    (path := tmp_path / "w.csv").write_text(table)
    for weights in path, str(path), {"b": 0.5, "a": 2}:
        problem = Problem.build(read("a b 7\n"), vertex_weight=weights)
        assert problem.graph.vertex_weights.tolist() == [4, 1]
        assert (problem.exact_edge_weight(0), problem.graph.weights.any()) == (0, False)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("a,1\n", "'b' has no weight"),
        ("a,1\nb,1\nB,2\n", "line 3: 'B' has a weight but is no vertex; did you mean 'b'"),
        ("a,1\nb,1\na,2\n", "line 3: vertex 'a' has two weights"),
        ("a,nan\nb,1\n", "line 1: the weight of vertex 'a'"),
    ],
)
def test_bad_vertex_weights(table, cause, tmp_path):
    (path := tmp_path / "w.csv").write_text(table)
    with pytest.raises(InputError, match=cause):
        Problem.build(read("a b\n"), vertex_weight=path)


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("tour", {}, "no problem"),
        ("cover", {"weight": "time"}, "no weights"),
        ("cover", {"minimize": True}, "takes no --minimize"),
        ("hamiltonian-path", {"avoid": ["Bern"]}, "takes no --avoid"),
        ("cycle", {"targets": ["Bern"]}, "takes no --any-target"),
        ("path", {"minimize": True, "at_least": 1}, "does not go with"),
        ("path", {"minimize": "no"}, "True or False"),
        ("path", {"via": ["Berne"]}, "did you mean 'Bern'"),
        ("path", {"via": "Bern"}, "a list of vertices"),
        ("path", {"sources": []}, "is empty"),
        ("path", {"max_edges": -1}, "a number from 0"),
        ("path", {"max_edges": 2.5}, "a whole number"),
        ("path", {"budget": {"tiem": 3}}, "did you mean 'time'"),
        ("path", {"budget": {"time": "soon"}}, "not a finite number"),
        ("path", {"budget": 3}, "must map"),
        ("cover", {"source": "Bern"}, "no source"),
        ("cycle", {"target": "Bern"}, "no target"),
        ("cover", {"at_least": 1}, "--at-least"),
        ("path", {"at_least": float("nan")}, "--at-least"),
        ("path", {"source": "Berne"}, "did you mean 'Bern'"),
        ("path", {"weight": "tiem"}, "did you mean 'time'"),
        ("path", {"weight": "weight"}, "the edges have 'time'"),
        ("path", {"vertex_weight": "size"}, "neither a vertex attribute nor a file"),
    ],
)
def test_questions_that_cannot_be_asked(name, options, cause):
    with pytest.raises(InputError, match=cause):
        Problem.build(read("from,to,time\nBern,Basel,1\n"), name, **options)


def test_ends_are_found_by_label_or_by_its_text():
    assert Problem.build(read("p edge 3 0\n"), source=3, target="2").source == 2
    assert Problem.build(as_input_graph([(1, "1"), (1, 2)]), source="1", target="2").target == 2
    with pytest.raises(InputError, match="1 to 3"):
        Problem.build(read("p edge 3 0\n"), source="03")


def test_remarks():
    graph = read("from,to,km,line\nBern,BERN,2,x\nCafé,Cafe\u0301,3,y\n")
    unused, twins = pickle.loads(pickle.dumps(Problem.build(graph))).remarks
    assert unused.endswith("--weight takes 'km'")
    assert "'Bern' and 'BERN'" in twins and "'Café' and" in twins
    assert Problem.build(graph, weight="km").remarks == [twins]
    assert Problem.build(read("a b 1\nb c 1\n")).remarks == []
