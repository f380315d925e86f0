import networkx as nx
import pytest

import toolkit
from polytime.certificate import Certificate
from toolkit.cli.solve import exit_code
from toolkit.generators import generate
from toolkit.registry import METHODS
from toolkit.solve import classes

CLASSES = [name for name, method in METHODS.items() if method.is_class]


@pytest.mark.parametrize("name", CLASSES)
def test_the_exact_solvers_confirm_each_class_method(name):
    result = toolkit.longest_path(generate(name, 14, 1), method=name, cross_check=True)
    assert result.status == "optimal"
    assert result.cross_check == {"cpsat": "agrees", "sat": "agrees"}


@pytest.mark.parametrize("name", [name for name in CLASSES if name != "convex"])
def test_auto_recognises_each_class(name):
    result = toolkit.longest_path(generate(name, 300, 1))
    assert result.status == "optimal" and result.method in CLASSES


@pytest.mark.parametrize("name", CLASSES)
def test_a_member_is_recognised_even_if_one_vertex_answers_the_question(name):
    assert toolkit.longest_path(generate(name, 14, 1), method=name, at_least=0).value >= 0


def test_a_wrong_theorem_is_caught_and_its_claim_withdrawn(monkeypatch, mishaps):
    def wrong(_method, _structure, incumbent):
        incumbent.offer([0, 1], "tree")
        incumbent.prove(1, Certificate("class"))

    monkeypatch.setattr(classes, "_solve", wrong)
    result = toolkit.longest_path(nx.path_graph(5), method="tree", cross_check=True)
    assert result.cross_check["cpsat"] == "disagrees" and exit_code(result, False) == 1
    assert (result.value, result.bound, result.method) == (4, 4, "cpsat")
    mishaps.clear()


def test_a_cross_check_without_time_is_inconclusive():
    graph = nx.powerlaw_cluster_graph(2000, 2, 0.6, seed=1)
    assert exit_code(toolkit.longest_path(graph, cross_check=True, time_limit=0), False) == 3


@pytest.mark.parametrize("solver", ["cpsat", "sat"])
def test_a_result_names_which_side_of_the_pair_did_what(solver):
    graph = generate("interval", 16, 3)
    for lend, found_by, proved_by in [
        (False, {solver}, solver),
        ("path", CLASSES, solver),
        ("bound", {solver}, "class"),
        (True, CLASSES, "class"),
    ]:
        result = toolkit.longest_path(graph, method=solver, warm_start=lend)
        assert result.status == "optimal" and result.method in found_by
        assert result.certificate["kind"] == proved_by
