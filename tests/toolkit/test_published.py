"""Values that others have published, or that come from their brute force."""

import collections
import csv
import json
import shutil
import subprocess

import networkx as nx
import pytest

import toolkit
from tests.support.shared import SHARED, needs_shared
from toolkit.registry import METHODS

pytestmark = needs_shared

ASK = {
    "path": toolkit.longest_path,
    "cycle": toolkit.longest_cycle,
    "cover": toolkit.path_cover,
    "hamiltonian-path": toolkit.hamiltonian_path,
    "hamiltonian-cycle": toolkit.hamiltonian_cycle,
}


def cases(name):
    lines = (SHARED / name).read_text(encoding="utf-8").splitlines() if SHARED.is_dir() else []
    return [pytest.param(case, id=case["name"]) for case in map(json.loads, lines)]


def sequence(name):
    return json.loads((SHARED / "oeis.json").read_text())[name]


def posed(case):
    graph = nx.MultiDiGraph() if case.get("directed") else nx.MultiGraph()
    graph.add_nodes_from(case.get("nodes", range(case.get("n", 0))))
    options = {end: case[end] for end in ("source", "target") if end in case}
    for tail, head, *weight in case["edges"]:
        graph.add_edge(tail, head, **({"weight": weight[0]} if weight else {}))
        options |= {"weight": "weight"} if weight else {}
    if weights := case.get("vertex_weights"):
        by_node = weights if isinstance(weights, dict) else dict(enumerate(weights))
        nx.set_node_attributes(graph, by_node, "worth")
        options["vertex_weight"] = "worth"
    return graph, options


def assert_answers(result, expected):
    if expected is None or expected is False:
        assert result.status == "infeasible"
    else:
        assert result.status == "optimal"
        assert expected is True or float(result.value) == float(expected)
        assert not isinstance(expected, int) or expected is True or result.value == expected


@pytest.mark.parametrize("case", cases("cases.jsonl") + cases("errata/counterexamples.jsonl"))
def test_cases_under_every_method_that_takes_them(case, tmp_path):
    graph, options = posed(case)
    ask, sources = ASK[case["problem"]], [graph]
    if "nodes" in case:
        sources.append(tmp_path / "case.json")
        sources[-1].write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    for name, method in METHODS.items():
        for source in sources if method.exact else []:
            try:
                result = ask(source, method=name, workers=1, **options)
            except toolkit.InputError:
                too_large = len(graph) > (method.accepts.most_vertices or len(graph))
                assert (
                    method.is_class or too_large or case["problem"] not in method.accepts.problems
                )
            else:
                assert_answers(result, case["value"])


def test_twins_in_other_formats_have_the_same_optimum():
    optima = {"WorldMap": 129, "dolphins": 54, "karate": 24, "lesmis": 234, "netscience": 152}
    for file in (SHARED / "graphs" / "formats").iterdir():
        graph = toolkit.read_graph(file)
        names = [name for name in ("weight", "value") if name in graph.edge_attributes]
        weight = names[0] if file.stem == "lesmis" else None
        assert_answers(toolkit.longest_path(graph, weight=weight), optima[file.stem])


def test_named_graphs():
    folder = SHARED / "graphs" / "named"
    for row in csv.DictReader((folder / "known.tsv").read_text().splitlines(), delimiter="\t"):
        for column in ("longest_path", "hamiltonian_path", "longest_cycle", "hamiltonian_cycle"):
            if known := row[column]:
                expected = int(known) if known.isdigit() else known == "yes"
                assert_answers(getattr(toolkit, column)(folder / row["file"]), expected)


def test_divisor_graphs():
    def divisor_graph(n):
        graph = nx.empty_graph(range(1, n + 1))
        graph.add_edges_from((d, k) for d in graph for k in range(2 * d, n + 1, d))
        return graph

    for n, vertices in enumerate(sequence("A337125")["terms"], 1):
        assert_answers(toolkit.longest_path(divisor_graph(n)), vertices - 1)
    for n, paths in enumerate(sequence("A320536")["terms"], 1):
        assert_answers(toolkit.path_cover(divisor_graph(n)), paths)


def connected_graphs(n):
    if n <= 7:
        return [graph for graph in nx.graph_atlas_g() if len(graph) == n and nx.is_connected(graph)]
    if not shutil.which("nauty-geng"):
        pytest.skip("needs nauty")
    listed = subprocess.run(["nauty-geng", "-cq", str(n)], capture_output=True, check=True)
    return map(nx.from_graph6_bytes, listed.stdout.split())


@pytest.mark.parametrize("n", [3, 4, 5, 6, 7, pytest.param(8, marks=pytest.mark.exhaustive)])
def test_counts_by_longest_path_and_by_circumference(n):
    paths, cycles = collections.Counter(), collections.Counter()
    for graph in connected_graphs(n):
        paths[toolkit.longest_path(graph).value + 1] += 1
        cycles[toolkit.longest_cycle(graph).value] += 1
    assert [paths[k] for k in range(1, n + 1)] == sequence("A309524")["rows"][str(n)]
    assert [cycles[k] for k in range(3, n + 1)] == sequence("A325455")["rows"][str(n)]
