import contextlib
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from tests.support.commands import PATIENCE, invoke
from toolkit.registry import METHODS

ROOT = Path(__file__).parents[3]
COMMAND = [sys.executable, "-m", "toolkit", "solve"]


def run(*arguments, **options):
    return invoke(*arguments, **options)


def written(path, graph):
    nx.write_edgelist(graph, path, data=False)
    return path


@pytest.fixture
def karate(tmp_path):
    return written(tmp_path / "karate.txt", nx.karate_club_graph())


@pytest.fixture
def hard(tmp_path):
    return written(tmp_path / "hard.txt", nx.powerlaw_cluster_graph(4000, 2, 0.6, seed=1))


def test_the_text_gives_size_weight_finder_and_reason(tmp_path):
    file = tmp_path / "roads.csv"
    file.write_text("from,to,km\nA,B,1.5\nB,C,2\nC,D\x1b[2J,0.25\n")
    done = run("solve", file, "--weight", "km", "--source", "A")
    lines = {line[:10].strip(): line[10:] for line in done.stdout.splitlines()}
    assert (lines["Status"], lines["Size"], lines["Weight"]) == (
        "optimal",
        "3 edges, 4 vertices",
        "3.75",
    )
    assert lines["Path"] == r"A > B > C > D\x1b[2J"
    assert lines["Found by"] == "tree" and "edges" in lines["Because"]
    assert "4 vertices, 3 edges" in done.stderr


def test_json_is_printed_saved_and_verified(karate, tmp_path):
    saved = tmp_path / "result.json"
    done = run(
        "solve", "-", "--json", "--output", saved, "--require-proof", input=karate.read_text()
    )
    result = json.loads(done.stdout)
    assert (done.exit_code, result["value"], result["paths"]) == (0, 24, None)
    assert json.loads(saved.read_text()) == result
    assert run("verify", karate, saved).exit_code == 0


def test_theorem_7_reports_its_triple_and_guarantee(tmp_path):
    file = written(tmp_path / "k38.txt", nx.complete_bipartite_graph(3, 8))
    assert (
        "at least 7 vertices, from the independent"
        in run("solve", file, "--method", "theorem7").stdout
    )


def test_no_proof_exits_3_only_when_one_is_required(hard):
    assert run("solve", hard, "--time-limit", 0).exit_code == 0
    assert run("solve", hard, "--time-limit", 0, "--require-proof").exit_code == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--source", "330"], "'33'"),
        (["--method", "cograph"], "not in the class cograph"),
        (["--problem", "tour"], "hamiltonian-path"),
        (["--output", "no/such/folder/result.json"], "cannot be written"),
        (["--output", "karate.txt"], "overwrite"),
    ],
)
def test_bad_input_is_one_message_and_exit_2(karate, arguments, cause, monkeypatch):
    monkeypatch.chdir(karate.parent)
    done = run("solve", karate, *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr.splitlines()[-1]


def test_methods_lists_the_registry():
    assert list(json.loads(run("methods", "--json").stdout)["methods"]) == list(METHODS)
    assert all(f"{name}: " in run("methods").stdout for name in METHODS)


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals and a pseudo-terminal")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_live_line_and_leaves_the_best_result(hard, tmp_path, stop):
    saved, printed = tmp_path / "result.json", tmp_path / "printed.txt"
    command, (screen, terminal) = [*COMMAND, hard, "--output", saved], os.openpty()
    with printed.open("wb") as file:
        process = subprocess.Popen(command, cwd=ROOT, stdout=file, stderr=terminal)
    os.close(terminal)
    try:
        shown = b""
        while not re.search(rb"best [1-9]\d* +bound \d+ +gap \d", shown):
            shown += os.read(screen, 4096)
        process.send_signal(stop)
        with contextlib.suppress(OSError):  # how Linux says that the terminal was closed
            while os.read(screen, 4096):  # a full one would hold the process up
                pass
        process.wait(PATIENCE)
    finally:
        process.kill()
        os.close(screen)
    assert "interrupted" in printed.read_text()
    result = json.loads(saved.read_text())
    assert process.returncode == 130 and 0 < result["value"] < result["bound"]


def test_a_closed_pipe_is_silent(karate):
    source, sink = os.pipe()
    os.close(source)
    pipes = {"stdout": sink, "stderr": subprocess.PIPE}
    done = subprocess.run([*COMMAND, karate], cwd=ROOT, timeout=PATIENCE, **pipes)
    os.close(sink)
    assert done.returncode == 0 and b"Error" not in done.stderr
