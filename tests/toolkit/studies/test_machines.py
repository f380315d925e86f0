"""Runs in a small container, and on a system that lacks what POSIX has."""

import math
import os
import subprocess
import sys
from unittest import mock

import networkx as nx
import pytest

import toolkit
from polytime import machine
from tests.support.commands import ENVIRONMENT, json_lines, run
from toolkit.generators import generate
from toolkit.solve.settings import Settings
from toolkit.studies import batch, measuring, study
from toolkit.studies.capped import MEGABYTE, Ending
from toolkit.studies.plan import Contender, Instance, Job, Limits
from toolkit.studies.sources import Generated, Query

# Python runs this at the start of every process, the workers among them.
WITHOUT_POSIX = """
import os, signal, sys
sys.modules |= dict.fromkeys(["fcntl", "resource", "termios", "pwd", "grp"])
for name in "fork killpg wait4 setsid sysconf sched_getaffinity".split():
    delattr(os, name)
for name in "SIGKILL SIGSTOP SIGALRM SIGHUP setitimer".split():
    delattr(signal, name)
"""


@pytest.fixture
def in_container(monkeypatch):
    def enter(cores, megabytes):
        limits = machine.Limits(cores, megabytes * MEGABYTE)
        monkeypatch.setattr(machine, "container", lambda: limits)

    monkeypatch.setattr(machine, "_allowance", math.inf)
    monkeypatch.setattr(machine, "_installed_memory", lambda: math.inf)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    return enter


@pytest.fixture
def without_posix(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text(WITHOUT_POSIX)
    paths = os.pathsep.join([str(tmp_path / "site"), ENVIRONMENT["PYTHONPATH"]])
    return {"cwd": tmp_path, "env": ENVIRONMENT | {"PYTHONPATH": paths}}


def job(**limits):
    return Job(Instance("g", Generated("tree", 5)), Contender.named("tree"), Limits(**limits))


def test_the_default_workers(in_container):
    in_container(3, 8000)
    assert (Settings().worker_count, Settings(workers=5).worker_count) == (3, 5)


@pytest.mark.parametrize(
    ("cores", "megabytes", "fitting"), [(8, math.inf, 4), (8, 3500, 3), (1, 3500, 1), (8, 500, 1)]
)
def test_as_many_runs_as_fit(cores, megabytes, fitting, in_container):
    in_container(cores, megabytes)
    assert study._as_many_as_fit([job(workers=2, megabytes=1000)]) == fitting


@pytest.mark.parametrize(("asked", "kept"), [(4096, 900), (600, 600)])
def test_a_run_keeps_to_the_lower_limit(asked, kept, in_container, monkeypatch):
    def call_here(function, seconds, megabytes):
        assert megabytes == kept
        return Ending(function(lambda _: None), None, "", 0, 0)

    in_container(2, 900)
    monkeypatch.setattr(measuring, "call_capped", call_here)
    monkeypatch.setattr(measuring, "describe_environment", dict)
    monkeypatch.setattr(measuring, "threading", mock.Mock())  # its thread ends only with the run
    assert measuring._run_capped(job(megabytes=asked, fresh=True))["status"] == "optimal"
    assert machine.memory() == kept * MEGABYTE


@pytest.mark.parametrize(("processes", "share"), [(2, 2000), (None, 1000)])
def test_the_processes_of_a_batch_share_the_memory(processes, share, in_container):
    in_container(4, 4000)
    batch._solve_here(batch.Order(Query(), Settings(workers=1), processes), 1, [])
    assert machine.memory() == share * MEGABYTE


@pytest.mark.parametrize(
    ("method", "graph", "note"),
    [
        ("treewidth", nx.random_regular_graph(3, 60, seed=1), "filled their memory"),
        ("cocomparability", generate("cocomparability", 2000), "DP was skipped"),
    ],
    ids=["treewidth", "cocomparability"],
)
def test_tables_give_way_to_the_limit(method, graph, note, in_container, monkeypatch):
    in_container(1, math.inf)
    best = toolkit.longest_path(graph, method=method)
    in_container(1, 300)
    monkeypatch.setattr(machine, "_LEAST_SHARE", 5e-5)
    monkeypatch.setattr(machine, "_RESERVED_BYTES", 300 * MEGABYTE)
    cramped = toolkit.longest_path(graph, method=method)
    assert best.proved and cramped.value <= best.value <= cramped.bound
    assert note in " ".join(cramped.notes) and note not in " ".join(best.notes)


def test_batch_and_compare_without_posix(without_posix, tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb c\n")
    for graphs in "Bw\n", "Bw\nDhc\n":
        done = run("batch", "-", "--output", "out.jsonl", input=graphs, **without_posix)
        assert done.returncode == 0
    assert [line["value"] for line in json_lines(tmp_path / "out.jsonl")] == [2, 4]
    done = run("compare", "g.txt", "--methods", "tree", "--output", "study", **without_posix)
    (row,) = json_lines(tmp_path / "study" / "runs.jsonl")
    assert (done.returncode, row["value"]) == (0, 2)
    assert row["environment"]["memory"]


def test_a_run_is_capped_without_posix(without_posix):
    script = (
        "import os, sys; from tests.support.mishaps import hang;"
        "from toolkit.studies.capped import call_capped; from toolkit.studies.cluster import WARM;"
        "print(hasattr(os, 'fork'), *(WARM.call(call_capped, *one, 500).failure"
        " for one in [(callable, 300), (hang, 0.2), (sys.exit, 300)]))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, **without_posix)
    assert done.stdout.split() == [b"False", b"None", b"out-of-time", b"crashed"]
