"""Trails and `--top` through each command."""

import json
import re

import networkx as nx
import pytest
from ortools.sat.python import cp_model

from tests.support.commands import invoke, json_lines, run

RAILS = "from,to,km\na,b,3\na,b,4\nb,b,2\nb,c,1\nc,d,5\nc,e,6\n"


@pytest.fixture
def rails(tmp_path):
    (file := tmp_path / "rails.csv").write_text(RAILS)
    return file


@pytest.mark.parametrize(
    ("flags", "lines"),
    [
        (
            "--problem trail",
            ["6 edges, undirected", "Size      5 edges, 4 vertices", "Weight    16"],
        ),
        ("--top 3", ["Asked     the 3 best", "No. 1     11: ", "No. 3     10: "]),
        ("--top 9 --source d --target a", ["No. 1     10: d > c > b > a", "There are no more."]),
        ("--problem trail --directed --source e --target a", ["nothing leads from where"]),
    ],
)
def test_a_result_is_told_saved_verified_and_drawn(flags, lines, rails, tmp_path):
    saved = tmp_path / "result.json"
    told = invoke("solve", rails, "--weight", "km", *flags.split(), "--output", saved).output
    assert all(line in told for line in lines), told
    assert json.loads(saved.read_text())["format"] == 2
    assert invoke("verify", rails, saved, "--strict").exit_code == 0
    assert invoke("draw", rails, saved, "--output", tmp_path / "picture.svg").exit_code == 0


def test_a_batch_of_tiny_graphs_answers_the_question_that_was_asked(tmp_path):
    graphs = [nx.complete_graph(5), nx.cycle_graph(5), nx.wheel_graph(5)] * 4
    (tmp_path / "all.g6").write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g in graphs))
    for name, flags in ("trails", "--problem trail"), ("top", "--top 6"):
        run("batch", "all.g6", *flags.split(), "--workers", 1, "--output", name, cwd=tmp_path)
    assert [line["value"] for line in json_lines(tmp_path / "trails")] == [10, 5, 7] * 4
    assert [line["alternatives"][-1]["value"] for line in json_lines(tmp_path / "top")] == [
        4,
        3,
        4,
    ] * 4
    again = run("batch", "all.g6", "--top", 7, "--workers", 1, "--output", "top", cwd=tmp_path)
    assert again.returncode == 2 and "other graphs or options" in again.stderr


def test_the_exported_model_of_a_trail_has_its_optimum(rails, tmp_path):
    file = tmp_path / "model.pbtxt"
    assert not invoke(
        "export", rails, "--problem", "trail", "--weight", "km", "--output", file
    ).exit_code
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    model.proto.parse_text_format(file.read_text())
    assert solver.solve(model) == cp_model.OPTIMAL and solver.objective_value == -16
    edges = re.findall(r"# edge (\d+) (.*)", file.read_text())
    assert [ends for i, ends in edges if not solver.response_proto.solution[int(i)]] == ['"c" "d"']


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--problem trail --output m.wcnf", "only as a .pbtxt"),
        ("--top 2 --output m.pbtxt", "no --top"),
    ],
)
def test_what_cannot_be_exported_is_refused(flags, message, rails, monkeypatch):
    monkeypatch.chdir(rails.parent)
    refused = invoke("export", rails, *flags.split())
    assert refused.exit_code == 2 and message in refused.stderr
