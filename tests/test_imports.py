"""A command imports only what it needs."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOLVERS = {"ortools", "pysat"}


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["--version"]])
def test_help_imports_no_solver_and_no_numba(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "toolkit", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "optparse" in loaded
    assert not loaded & {"numba", "networkx", *SOLVERS}
