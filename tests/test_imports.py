"""A command imports only what it needs."""

import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
HEAVY = {"matplotlib", "networkx", "ortools", "pandas", "pysat", "rich", "scipy"}


def imported_by(*arguments, text=None):
    command = [sys.executable, "-X", "importtime", "-m", "toolkit", *arguments]
    done = subprocess.run(command, cwd=ROOT, input=text, capture_output=True, text=True, check=True)
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


@pytest.mark.parametrize("line", ["--help", "solve --help", "--version", "methods"])
def test_a_command_that_solves_nothing_imports_nothing_heavy(line):
    loaded = imported_by(*line.split())
    assert "toolkit.cli.parsing" in loaded
    assert not loaded & HEAVY


@pytest.mark.parametrize("flags", ["", "--json", "--problem cycle", "--problem cover"])
def test_a_solve_that_needs_no_solver_imports_nothing_heavy(flags):
    text = "".join(f"{u} {v}\n" for u, v in nx.karate_club_graph().edges)
    assert not imported_by("solve", "-", *flags.split(), text=text) & {*HEAVY, "numpy.ma"}


def test_a_solver_is_seen_when_it_is_imported():
    assert "ortools" in imported_by("solve", "-", "--method", "cpsat", text="a b\nb c\nc a\nc d\n")
