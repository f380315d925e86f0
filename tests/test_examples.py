"""Each example runs, and prints what an independent search finds."""

import csv
import os
import runpy
import sys
from itertools import combinations, pairwise

import networkx as nx
import pytest

import toolkit
from tests.support.commands import ENVIRONMENT, ROOT, json_lines, run
from tests.support.trails import best_trail

EXAMPLES = ROOT / "examples"


def example(name):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


def all_paths(graph):
    return (p for u, v in combinations(graph, 2) for p in nx.all_simple_paths(graph, u, v))


def test_every_example_has_a_test():
    assert all(f"test_{file.stem}" in globals() for file in EXAMPLES.glob("*.*"))


def test_karate(capsys):
    example("karate")
    edges = [tuple(map(int, line.split())) for line in capsys.readouterr().out.splitlines()]
    assert edges == list(nx.karate_club_graph().edges)


def test_les_miserables(capsys):
    example("les_miserables")
    assert capsys.readouterr().out.startswith("optimal: weight 234, bound 234")


def metro_graph():
    with (EXAMPLES / "data" / "metro.csv").open() as file:
        rows = [(r["from"], r["to"], {"w": int(r["minutes"])}) for r in csv.DictReader(file)]
    return nx.Graph(rows)


def test_day_out():
    found, graph = example("day_out"), metro_graph()
    cycles = [cycle for cycle in nx.simple_cycles(graph) if "Central" in cycle]
    short = [cycle for cycle in cycles if nx.path_weight(graph, [*cycle, cycle[0]], "w") <= 30]
    best, unlimited = (max(sum(map(found["sights"].get, c)) for c in cs) for cs in (short, cycles))
    assert found["tour"].value == best < unlimited


def test_metro():
    found, graph = example("metro"), metro_graph()
    assert found["ride"].value == max(nx.path_weight(graph, p, "w") for p in all_paths(graph))
    cycles = [[*cycle, cycle[0]] for cycle in nx.simple_cycles(graph) if "Central" in cycle]
    assert found["round_trip"].value == max(nx.path_weight(graph, c, "w") for c in cycles)


def test_dominoes():
    found = example("dominoes")
    tiles = [(*tile, 1) for tile in found["TILES"]]
    assert found["line"].value == best_trail(tiles, False, range(7), range(7))


def test_own_constraint():
    found = example("own_constraint")
    graph = toolkit.read_graph(EXAMPLES / "data" / "metro.csv").to_networkx()
    allowed = (
        path
        for path in all_paths(graph)
        if len(set(path) & set(found["SIGHTS"])) == 2
        and ("Central" in path or "Airport" not in path)
    )
    assert found["ride"].value == max(nx.path_weight(graph, path, "minutes") for path in allowed)


def test_maze(capsys):
    result = example("maze")["result"]
    assert result.status == "optimal"
    assert capsys.readouterr().out.split().count("o") == result.value + 1


def test_word_chain():
    result = example("word_chain")["result"]
    assert result.status == "optimal"
    assert all(a[-1] == b[0] for a, b in pairwise(result.path))


def test_schedule():
    found = example("schedule")
    assert len(found["chain"].path) == max(map(len, all_paths(found["shifts"].to_networkx())))
    assert found["cover"].proved


@pytest.fixture
def shell(tmp_path):
    command = tmp_path / "toolkit"
    command.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m toolkit "$@"\n')
    command.chmod(0o755)
    env = ENVIRONMENT | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    return lambda name: run(EXAMPLES / name, cwd=tmp_path, command=["sh"], env=env)


def test_pipeline(shell):
    done = shell("pipeline.sh")
    assert done.returncode == 0, done.stderr
    assert "Accepted" in done.stdout


def test_study(shell, tmp_path):
    assert shell("study.sh").returncode == 0
    rows = json_lines(tmp_path / "study" / "runs.jsonl")
    assert len(rows) == 9
    assert {row["status"] for row in rows if row["method"] != "cpsat"} == {"optimal"}
    assert "exponent" in (tmp_path / "study" / "scaling.svg").read_text()
