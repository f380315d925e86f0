"""Honest results are accepted, and each kind of tampering is rejected."""

import json
import random
import shutil
from dataclasses import replace

import networkx as nx
import pytest

import toolkit
from polytime.incumbent import Incumbent
from polytime.problems import PROBLEMS
from tests.support.commands import wait_until
from tests.support.results import kinds_in, random_questions, solved
from toolkit import InputError, verify
from toolkit.generators import generate
from toolkit.registry import METHODS
from toolkit.solve.supervisor import work_was_left_running

CONTRACT_KEYS = "format problem status value bound tolerance path paths method certificate seconds"


def saved(graph, name="path", options=None, **settings):
    return json.loads(solved(graph, name, options, **settings).to_json())


def assert_rejected(graph, result, reason):
    verdict = verify(graph, result)
    assert not verdict and verdict.outcome == "rejected"
    assert reason in verdict.reason


def cut_short(result):
    return (
        result
        | {"path": result["path"][1:], "value": result["value"] - 1}
        | {"bound": result["bound"] - 1}
    )


def joined_cliques():
    """Two vertices joined to five cliques, and to a 5-cycle so that it is in no class."""
    graph = nx.disjoint_union_all([*map(nx.complete_graph, (7, 7, 8, 9, 9)), nx.cycle_graph(5)])
    graph.add_edges_from((hub, v) for v in list(graph) for hub in "ab")
    return graph


def two_hard_blocks():
    graph = nx.disjoint_union(nx.grid_2d_graph(4, 4), nx.grid_2d_graph(5, 5))
    graph.add_edges_from([(0, 17), (5, 50), (50, 51), (22, 52)])
    return graph


@pytest.fixture
def stop_after(monkeypatch):
    """Stop the run at its k-th improvement, on any level: every moment at which time can end."""
    left, changed = [0], Incumbent._changed

    def counted(incumbent):
        changed(incumbent)
        left[0] -= 1
        if not left[0]:
            incumbent.run.stop()

    monkeypatch.setattr(Incumbent, "_changed", counted)
    return lambda k: left.__setitem__(0, k)


@pytest.mark.parametrize("count", [200, pytest.param(5000, marks=pytest.mark.exhaustive)])
def test_honest_results_are_accepted(count, stop_after):
    rng, kinds = random.Random(count), set()
    for graph, name, options in random_questions(count, (5, 45), seed=count):
        stop_after(rng.choice([-1, -1, rng.randint(2, 10), rng.randint(5, 40)]))
        time_limit = rng.choice([0] + [None] * 15)
        result = solved(graph, name, options, time_limit=time_limit)
        wait_until(lambda: not work_was_left_running())  # it would use up the next countdown
        if time_limit is None:  # the others get as far as the clock lets them
            kinds.update(kinds_in(result.certificate))
        verdict = verify(graph, rng.choice([result, result.to_json()]))
        assert verdict, (verdict.reason, result, options)
    assert {"block", "part", "strong", "relaxed", "matching", "separator", "imbalance"} <= kinds


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_smallest_graphs_are_accepted(name, kind):
    for graph in (make(n, kind) for n in range(4) for make in (nx.empty_graph, nx.path_graph)):
        assert verify(graph, solved(graph, name), strict=True)


@pytest.mark.parametrize("name", [name for name, method in METHODS.items() if method.is_class])
def test_a_class_method_is_accepted_but_not_with_a_shorter_path_or_another_order(name):
    graph = generate(name, 90, seed=1, degree=5)
    for problem in METHODS[name].accepts.problems:
        assert verify(graph, solved(graph, problem, method=name))
    result = saved(graph, method=name)
    if name in ("tree", "block", "cactus", "dag", "threshold", "proper-interval"):
        assert verify(graph, result, strict=True)
    assert verify(graph, cut_short(result)).outcome == "rejected"
    for key, listed in result["certificate"].items():
        if key in ("order", "xs", "points", "blocks", "merged"):
            random.Random(0).shuffle(listed)
    assert verify(graph, result).outcome == "rejected"


def test_a_theorem_backs_only_the_value_that_its_algorithm_gives(monkeypatch):
    monkeypatch.setattr("toolkit.check.bounds.theorems.RULES", {})
    graph = generate("cocomparability", 90, seed=1, degree=5).to_networkx()
    result = saved(graph, method="cocomparability")
    verdict = verify(graph, result, strict=True)
    assert verdict.outcome == "inconclusive" and not verdict
    assert verdict.claims[-1].backing == "theorem" and "Mertzios" in verdict.claims[-1].basis

    path = result["path"]
    at = next(i for i in range(1, len(path) - 1) if graph.has_edge(path[i - 1], path[i + 1]))
    assert_rejected(graph, cut_short(result) | {"path": path[:at] + path[at + 1 :]}, "an answer")
    assert_rejected(graph, result | {"source": path[0]}, "does not hold for this question")


def test_a_completion_is_accepted_with_all_of_its_edges_only():
    graph = generate("interval", 150, seed=2, delete=2)
    result = saved(graph, method="near-class")
    assert result["certificate"]["kind"] == "completion" and verify(graph, result)
    result["certificate"] |= {"tails": [], "heads": []}
    assert not verify(graph, result)


def test_a_solvers_word_is_named_unless_the_graph_is_small():
    graph = nx.tutte_graph()
    result = solved(graph, "cycle", method="treewidth")
    assert [(claim.backing, claim.basis) for claim in verify(graph, result).claims] == [
        ("checked", "against the graph"),
        ("solver", "treewidth"),
    ]
    assert verify(graph, result, strict=True).outcome == "inconclusive"
    assert_rejected(graph, cut_short(saved(graph, method="treewidth")), "can be extended")

    small = nx.petersen_graph()
    assert verify(small, solved(small, "cycle", method="treewidth"), strict=True)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda r: {"value": r["value"] + 1}, "the value is"),
        (lambda r: {"value": r["value"] + 1, "bound": r["bound"] + 1}, "the value is"),
        (lambda r: {"bound": r["bound"] + 1}, "value and bound differ"),
        (lambda r: {"bound": None}, "needs a bound"),
        (lambda r: {"bound": r["bound"] - 1, "status": "feasible"}, "beats the bound"),
        (lambda r: {"tolerance": 5}, "tolerance"),
        (lambda r: {"path": [*r["path"][:-1], r["path"][0]]}, "twice"),
        (lambda r: {"path": sorted(r["path"])}, "no edge"),
        (lambda r: {"path": [*r["path"][:-1], "z"]}, "no vertex 'z'"),
        (lambda r: {"path": []}, "empty"),
        (lambda r: {"path": None}, "needs an answer"),
        (lambda r: {"paths": [r["path"]]}, "only a cover"),
        (lambda r: {"source": r["path"][1]}, "source"),
        (lambda r: {"at_least": "1000"}, "below at_least"),
        (lambda r: {"problem": "hamiltonian-path"}, "left out"),
        (lambda r: {"weight": "w"}, "does not fit"),
        (lambda r: {"vertex_weights": __file__}, "no weight"),
        (lambda r: {"status": "infeasible"}, "cannot have"),
        (lambda r: {"status": "infeasible", "path": None, "value": None}, "allows an answer"),
        (lambda r: {"status": "infeasible"} | dict.fromkeys(["path", "value", "bound"]), "exceeds"),
        (lambda r: {"certificate": {}}, "no kind"),
        (lambda r: {"certificate": {"kind": "oracle"}}, "knows no certificate"),
        (lambda r: {"certificate": {"kind": "spanning"}}, "does not give"),
        (cut_short, "does not give"),
        (lambda r: cut_short(r) | {"status": "feasible"}, "does not give"),
    ],
)
@pytest.mark.parametrize("graph", [joined_cliques(), nx.balanced_tree(2, 4)])
def test_a_changed_result_is_rejected(graph, change, reason):
    result = saved(graph)
    assert verify(graph, result, strict=True)
    assert_rejected(graph, result | change(result), reason)


def test_a_changed_separator_is_rejected():
    graph = joined_cliques()
    result = saved(graph)
    assert sorted(result["certificate"]["separator"]) == ["a", "b"]
    for separator in ([], ["a"], ["a", "0"], ["a", "a"], ["a", "b", "0"]):
        certificate = result["certificate"] | {"separator": separator}
        assert_rejected(graph, result | {"certificate": certificate}, "separator certificate")


@pytest.mark.parametrize("key", ["bound", "prizes", "block", "role", "parts"])
def test_a_changed_block_is_rejected(key):
    graph = two_hard_blocks()
    result = saved(graph)
    assert verify(graph, result)
    part = result["certificate"]["parts"][-1]
    part[key] = {
        "bound": part["bound"] + 1,
        "prizes": [0] * len(part["prizes"]),
        "block": part["block"][1:],
        "role": "inner" if part["role"] == "arm" else "arm",
        "parts": [],
    }[key]
    assert verify(graph, result).outcome == "rejected"


def test_infeasible_needs_a_bound_below_what_was_asked():
    graph = nx.star_graph(4)
    result = saved(graph, options={"at_least": 2.5})
    assert result["status"] == "infeasible" and verify(graph, result, strict=True)
    assert_rejected(graph, result | {"at_least": "2"}, "allows an answer")
    result = saved(graph, "hamiltonian-path")
    assert_rejected(graph, result | {"bound": 4}, "allows an answer")


def test_a_changed_cover_is_rejected():
    graph = nx.star_graph(5)
    result = saved(graph, "cover")
    singles = {"paths": [[str(v)] for v in graph], "value": 6, "bound": 6}
    assert_rejected(graph, result | singles, "does not give")
    assert_rejected(graph, result | {"paths": result["paths"][1:], "value": 3}, "left out")
    assert verify(graph, result | singles | {"status": "feasible", "bound": 4})


def test_a_result_for_another_graph_is_rejected():
    graph = nx.les_miserables_graph()
    result = solved(graph, options={"weight": "weight"}, time_limit=0)
    reweighted, rewired, renamed = (
        graph.copy(),
        graph.copy(),
        nx.relabel_nodes(graph, {"Gervais": "G"}),
    )
    reweighted.edges["Napoleon", "Myriel"]["weight"] += 1
    rewired.remove_edge("Napoleon", "Myriel")
    rewired.add_edge("Napoleon", "Valjean", weight=1)
    for other in (reweighted, rewired, renamed, nx.karate_club_graph()):
        assert_rejected(other, result, "for another graph")


def test_the_keys_of_the_contract_are_enough():
    graph = two_hard_blocks()
    result = saved(graph)
    assert verify(graph, {key: result[key] for key in CONTRACT_KEYS.split()})


def test_labels_that_read_the_same():
    graph = nx.relabel_nodes(nx.balanced_tree(2, 4), {15: "0", 16: "1"})
    result = toolkit.longest_path(graph, source="0", vertex_weight=dict.fromkeys(graph, 2))
    assert verify(graph, result, strict=True)
    assert_rejected(graph, replace(result, source=0), "source")
    with pytest.raises(InputError, match="cannot tell them apart"):
        verify(graph, result.to_json())


@pytest.mark.parametrize("name", ["cycle", "hamiltonian-cycle"])
def test_a_drat_proof_makes_a_solvers_word_checked(tmp_path, name):
    graph, folder = nx.tutte_graph(), tmp_path / "proof"
    result = solved(graph, name, method="sat", proof=folder)
    assert verify(graph, result, strict=True).claims[-1].basis == "by its DRAT proof"

    moved = shutil.move(folder, tmp_path / "moved")
    verdict = verify(graph, result, strict=True)
    assert verdict.outcome == "inconclusive" and "was not checked" in verdict.notes[0]
    assert verify(graph, result, strict=True, proof=moved)
    for file in (moved / "cuts.txt", moved / "refutation.drat"):
        text = file.read_text()
        file.write_text(text.partition("\n")[2])
        assert verify(graph, result, proof=moved).outcome == "rejected"
        file.write_text(text)


def test_no_field_of_any_type_gives_a_traceback():
    graph = nx.Graph([(0, 1, {"w": 0.5}), (1, 2, {"w": 2}), (1, 3, {"w": 1})])
    result = saved(graph, options={"weight": "w", "vertex_weight": dict.fromkeys(graph, 1)})
    odd = [None, True, -1, 1e308, 10**400, "", "1/0", "1e999999999", "\0", [], [[]], [["0"]], {}]
    odd += [{"kind": []}, {"read_options": {"format": 3}}, {"directed": 1}, {"digest": []}]
    outcomes = set()
    for status in (
        {},
        {"status": "feasible"},
        {"status": "infeasible", "value": None, "path": None},
    ):
        for key in result:
            for field in odd:
                try:
                    outcomes.add(verify(graph, result | status | {key: field}).outcome)
                except InputError:
                    outcomes.add("bad input")
    assert outcomes == {"accepted", "rejected", "bad input"}


@pytest.mark.parametrize(
    "result", ["{", "{}", "no such file", b"\xff", 3, {"classes": 1}, {1: {2}}]
)
def test_what_is_no_result_is_bad_input(result):
    with pytest.raises(InputError):
        verify([(0, 1)], result)


def test_nothing_recurses_on_the_size_of_the_graph():
    graph = nx.path_graph(3000)
    graph.add_edges_from((v, -v) for v in range(1, 3000, 7))
    for given in (graph, nx.DiGraph(list(graph.edges))):
        assert verify(given, solved(given), strict=True)
