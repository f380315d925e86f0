import subprocess
import threading

import networkx as nx
import pytest

import toolkit
from formulations.isolation import run_isolated
from polytime.incumbent import Incumbent
from polytime.run import Run
from tests.support.commands import wait_until
from toolkit import pipeline
from toolkit.solve import precompile


@pytest.fixture
def requests(monkeypatch):
    """What the helpers were asked to do. They hang instead, and the search waits for its stop."""
    asked = []

    def hang(entry, incumbent):
        asked.append((entry, incumbent, threading.current_thread()))
        run_isolated("tests.support.mishaps:hang", incumbent)

    monkeypatch.setattr(precompile, "run_isolated", hang)
    monkeypatch.setattr(pipeline, "run_method", lambda _p, _s, i: wait_until(lambda: i.done))
    return asked


def search(monkeypatch, until, compile_seconds=100, workers=2, method="auto"):
    """Search until the condition has held at three ticks."""
    ticks = []

    def progress(_):
        ticks.append(bool(until()))
        return sum(ticks) >= 3

    monkeypatch.setattr(Run, "compile_seconds", compile_seconds)
    return toolkit.longest_path(nx.path_graph(3), method=method, workers=workers, progress=progress)


@pytest.mark.parametrize("reason", [{"compile_seconds": 0.5}, {"workers": 1}, {"method": "tree"}])
def test_no_helper_with_a_warm_cache_one_worker_or_a_named_method(reason, requests, monkeypatch):
    search(monkeypatch, lambda: True, **reason)
    assert not requests


def test_a_cold_cache_starts_one_helper_which_ends_with_the_search(requests, monkeypatch):
    children, popen = [], subprocess.Popen

    def start(*arguments, **options):
        children.append(child := popen(*arguments, **options))
        return child

    monkeypatch.setattr(subprocess, "Popen", start)
    result = search(monkeypatch, lambda: children)
    ((entry, sample, thread),), (child,) = requests, children
    assert child.returncode is not None and not thread.is_alive()
    assert not result.notes and not sample.run.notes

    # Nobody hears of a helper that fails, so its work is tried here.
    assert entry == "toolkit.solve.precompile:rehearse"
    precompile.rehearse(Incumbent(sample.task, run := Run()))
    assert not run.notes
