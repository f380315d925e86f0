"""What holds for every entry of the registry, so that a new one is tested without a new test."""

import random
from pathlib import Path

import networkx as nx
import pytest

import toolkit
from docs.class_table import PAGE, with_current_table
from polytime.incumbent import Incumbent
from polytime.method import Workbench
from polytime.run import Run
from polytime.task import UNBOUNDED, CoverTask
from tests.support.classes import atlas, check_verdict
from tests.support.tasks import assert_sound, cycle_tasks, tours
from tests.support.trails import trail_tasks
from toolkit.generators import generate
from toolkit.registry import CLASSES, METHODS, Moment, general_methods, graph_class

GENERAL = [method.name for method in general_methods()]


def small_tasks(seed):
    covers = [CoverTask(task.graph) for task in cycle_tasks(1, (4, 7), seed=seed)]
    return [*tours(1, (4, 7)), *covers, *trail_tasks(20, 8, seed)]


def test_each_entry_is_what_its_line_says():
    for name, method in METHODS.items():
        assert method.name == name and (method.solve is None) == method.is_class
        assert method.finds or method.bounds
        assert not method.exact or (method.finds and method.bounds)
    assert [graph_class(name).name for name in CLASSES] == list(CLASSES)


def test_every_step_has_a_moment_and_every_moment_a_step():
    scheduled = {method.name for moment in Moment for method in general_methods(moment)}
    assert scheduled == {one.name for one in general_methods() if one.step or one.is_instant}
    assert all(list(general_methods(moment)) for moment in Moment)


def test_the_engine_imports_no_method():
    modules = {method.solve.__module__ for method in general_methods()}
    for file in (Path(toolkit.__file__).parent / "solve").glob("*.py"):
        text = file.read_text(encoding="utf-8")
        assert not [name for name in modules if f"from {name} " in text], file
        assert not [name for name in GENERAL if f'"{name}"' in text], file


@pytest.mark.parametrize("name", [name for name in GENERAL if METHODS[name].step])
def test_a_step_is_sound_on_all_that_it_accepts(name):
    method = METHODS[name]
    accepts = method.step_accepts or method.accepts
    taken = [task for task in small_tasks(1) if not accepts.refusal(Incumbent(task, Run()))]
    assert taken
    for task in taken:
        assert_sound(lambda incumbent: method.step(Workbench(incumbent)), task)


@pytest.mark.parametrize("name", [n for n in GENERAL if not METHODS[n].exact and n != "near-class"])
def test_a_method_finds_and_bounds_as_it_declares(name):
    method, found, bounded = METHODS[name], False, False
    rng = random.Random(0)
    for seed in range(4):
        graph = nx.bipartite.gnmk_random_graph(30, 22, 90, seed=seed)
        graph.add_edges_from(rng.sample(list(graph), 2) for _ in range(seed))
        asks = {"matching": toolkit.path_cover, "euler": toolkit.longest_trail}
        ask = asks.get(name, toolkit.longest_path)
        ends = sorted(graph, key=graph.degree)[-2:]
        shortest = {"source": ends[0], "target": ends[1], "minimize": True}
        result = ask(
            graph, method=name, workers=1, **(shortest if name in ("labelling", "dijkstra") else {})
        )
        assert toolkit.verify(graph, result) and result.bound < UNBOUNDED
        found |= result.method == name
        bounded |= result.certificate["kind"] == {"euler": "t-join"}.get(name, name)
    assert found == method.finds and bounded >= method.bounds


@pytest.mark.parametrize("name", CLASSES)
def test_the_checker_accepts_each_verdict_on_small_graphs(name):
    verdicts = {check_verdict(name, graph) for graph in atlas()[::7]}
    assert verdicts == {True, False}


@pytest.mark.parametrize("name", [name for name in CLASSES if name in METHODS])
def test_a_class_method_gives_results_that_verify(name):
    graph = generate(name, 40, seed=3)
    assert toolkit.verify(graph, toolkit.longest_path(graph, method=name))


def test_the_table_of_classes_is_current():
    page = PAGE.read_text(encoding="utf-8")
    assert page == with_current_table(page), "run `python -m docs.class_table`"
