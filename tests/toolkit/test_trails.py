"""Trails, from the question to the verified result, against brute force."""

import json
import random
from fractions import Fraction

import networkx as nx
import pytest

import toolkit
from tests.support.trails import best_trail, random_ends
from toolkit.registry import METHODS

WEIGHTS = (
    lambda rng: rng.randint(1, 9),
    lambda rng: rng.randint(0, 2),
    lambda rng: Fraction(rng.randint(-6, 12), 4),
    lambda rng: rng.randint(-(10**14), 10**14),
)


def questions(count, seed=0, most_edges=11):
    rng = random.Random(seed)
    for _ in range(count):
        n, draw = rng.randint(1, 8), rng.choice(WEIGHTS)
        graph = nx.empty_graph(n, rng.choice([nx.MultiGraph, nx.MultiDiGraph]))
        edges = random_ends(rng, n, rng.randint(0, most_edges))
        graph.add_weighted_edges_from((u, v, draw(rng)) for u, v in edges)
        options = {key: rng.randrange(n) for key in ("source", "target")}
        options |= {key: rng.choices(range(n), k=3) for key in ("sources", "targets")}
        options = {key: value for key, value in options.items() if rng.random() < 0.25}
        yield graph, options | ({"weight": "weight"} if rng.random() < 0.7 else {})


def best_value(graph, options):
    edges = [(u, v, w if "weight" in options else 1) for u, v, w in graph.edges(data="weight")]
    starts, ends = (
        {v for v in options.get(f"{end}s", graph) if options.get(end, v) == v}
        for end in ("source", "target")
    )
    return best_trail(edges, graph.is_directed(), starts, ends)


def sweep(method, count, seed=0, **settings):
    for graph, options in questions(count, seed):
        result = toolkit.longest_trail(graph, method=method, workers=1, **options, **settings)
        best, case = best_value(graph, options), (list(graph.edges(data=True)), options, result)
        assert not [note for note in result.notes if "fail" in note or "false" in note], case
        if METHODS[method].exact or result.proved:
            assert result.proved and result.value == best, case
        else:
            assert result.value <= best <= result.bound, case
        saved = json.loads(result.to_json())
        assert saved["format"] == 2
        assert (verdict := toolkit.verify(graph, saved, strict=True)), (verdict, case)


@pytest.mark.parametrize("method", ["auto", "euler", "trail-cuts", "cpsat"])
def test_each_method_is_right(method):
    sweep(method, 60)


@pytest.mark.exhaustive
@pytest.mark.parametrize("method", ["auto", "euler", "trail-cuts", "cpsat"])
def test_each_method_at_length(method):
    sweep(method, 2000, seed=1)


@pytest.mark.parametrize("method", ["auto", "euler", "trail-cuts", "cpsat"])
def test_no_vertex_makes_no_trail(method):
    for graph in nx.Graph(), nx.DiGraph():
        result = toolkit.longest_trail(graph, method=method)
        assert result.status == "infeasible" and toolkit.verify(graph, result, strict=True)


def test_the_pairing_with_cpsat():
    sweep("cpsat", 10, warm_start=True)
    graph = nx.karate_club_graph()
    assert toolkit.longest_trail(graph, cross_check=True).cross_check["cpsat"] == "agrees"


def test_potentials_are_accepted_on_graphs_too_large_to_search():
    rng, kinds = random.Random(0), set()
    for _ in range(30):
        graph, draw = (
            nx.empty_graph(60, rng.choice([nx.MultiGraph, nx.MultiDiGraph])),
            rng.choice(WEIGHTS),
        )
        graph.add_weighted_edges_from((u, v, draw(rng)) for u, v in random_ends(rng, 60, 110))
        result = toolkit.longest_trail(
            graph, rng.choice([None, 0]), weight="weight", method="euler"
        )
        assert (verdict := toolkit.verify(graph, result.to_json(), strict=True)), verdict
        kinds.add(result.certificate["kind"])
    assert kinds == {"t-join", "flow"}


@pytest.mark.parametrize("count", [60, pytest.param(2000, marks=pytest.mark.exhaustive)])
def test_no_change_to_a_certificate_proves_a_false_bound(count):
    rng = random.Random(1)
    for graph, options in questions(count, seed=2, most_edges=8):
        result = toolkit.longest_trail(graph, method="euler", **options)
        if result.value is None:
            continue
        short = best_value(graph, options) - Fraction(result.graph["unit"])
        saved = json.loads(result.to_json()) | dict.fromkeys(("value", "path", "edges"))
        saved |= {"status": "unknown", "bound": float(short) if short % 1 else int(short)}
        certificate = saved["certificate"]
        honest = certificate["potentials"]
        for _ in range(8):
            shift, share = rng.choice([-2, -1, 1, 2, 4]), rng.choice([0.3, 0.7, 1])
            certificate["potentials"] = [p + shift * (rng.random() < share) for p in honest]
            assert toolkit.verify(graph, saved).outcome == "rejected", (graph.edges, saved)
        saved["certificate"] = {"kind": rng.choice(["cpsat", "all-edges", "degree"])}
        assert toolkit.verify(graph, saved).outcome == "rejected"


DOMINOES = [(1, 2), (2, 1), (2, 2), (2, 3), (3, 4), (3, 5)]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"edges": None}, "must name its `edges`"),
        ({"edges": [2, 0, 0, 3, 4]}, "an edge twice"),
        ({"edges": [2, 0, 1, 3, 5]}, "edge 5 does not join"),
        ({"edges": [2, 0]}, "one edge for each step"),
        ({"path": ["2", "2", "1", "2", "5", "4"]}, "no edge from 2 to 5"),
        ({"source": "1"}, "does not start"),
        ({"target": "5"}, "does not end"),
        ({"value": 6, "bound": 6}, "the value is 5"),
        ({"problem": "path"}, "another graph"),
    ],
)
def test_a_changed_trail_is_rejected(change, reason):
    saved = json.loads(toolkit.longest_trail(DOMINOES, 2, 4).to_json())
    saved |= {"path": ["2", "2", "1", "2", "3", "4"], "edges": [2, 0, 1, 3, 4]}
    assert toolkit.verify(DOMINOES, saved, strict=True)
    assert reason in toolkit.verify(DOMINOES, saved | change).reason


def test_the_digest_counts_loops_and_parallel_edges():
    result = toolkit.longest_trail(DOMINOES)
    assert (
        "other labels, edges"
        in toolkit.verify([*DOMINOES[:2], (3, 3), *DOMINOES[3:]], result).reason
    )


def test_no_note_says_that_edges_were_dropped():
    (note,) = toolkit.longest_trail(DOMINOES).notes
    assert "a trail may use each of them" in note


def test_a_file_that_lists_each_edge_both_ways_gets_a_note(tmp_path):
    (file := tmp_path / "twice.col").write_text("p edge 2 2\ne 1 2\ne 2 1\n")
    result = toolkit.longest_trail(file)
    assert result.value == 2 and "given both ways round" in result.notes[0]


def test_at_least_and_weights_with_too_many_digits():
    assert toolkit.longest_trail(DOMINOES, at_least=6).status == "infeasible"
    assert toolkit.longest_trail(DOMINOES, at_least=5).value == 5
    edges = [(u, v, (u + 2 * v) ** 0.5 * 10**u) for u, v in DOMINOES]
    result = toolkit.longest_trail(edges, weight="weight")
    assert result.tolerance and toolkit.verify(edges, result, strict=True)
    assert result.value == pytest.approx(best_trail(edges, False, range(6), range(6)))


@pytest.mark.parametrize(
    "options",
    [{"vertex_weight": {}}, {"via": [1]}, {"top": 2}, {"minimize": True}],
)
def test_what_a_trail_does_not_take_is_refused(options):
    with pytest.raises(toolkit.InputError, match="takes no"):
        toolkit.longest_trail(DOMINOES, **options)
