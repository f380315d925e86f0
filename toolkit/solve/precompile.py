"""While a first run compiles its early kernels, a spare core compiles the later ones.

numba compiles one kernel at a time in a process, so this takes another. They share the cache.
"""

import threading

import numpy as np

from formulations.isolation import run_isolated
from polytime.clock import load
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import PathTask

_WORTH_IT = 3.0  # seconds of compiling that show the cache to be cold


class Precompiler:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._helper: tuple[Run, threading.Thread] | None = None

    def poll(self) -> None:
        if self._helper is None and self._run.workers > 1 and self._run.compile_seconds > _WORTH_IT:
            own = Run()
            arguments = f"{__name__}:rehearse", Incumbent(_sample(), own)
            thread = threading.Thread(target=run_isolated, args=arguments, daemon=True)
            self._helper = own, thread
            thread.start()

    def close(self) -> None:
        if self._helper is not None:
            own, thread = self._helper
            while thread.is_alive():
                own.stop()
                thread.join(0.05)


def rehearse(incumbent: Incumbent) -> None:
    """Call the methods that `auto` reaches last."""
    methods = [
        ("polytime.heuristics.theorem7", "solve"),
        ("formulations.cuts.method", "solve"),
        ("polytime.bounds.separator", "prove"),
        ("polytime.heuristics.spanning_tree", "solve"),
    ]
    for module, function in methods:
        getattr(load(module), function)(Incumbent(incumbent.task, incumbent.run))


def _sample() -> PathTask:
    """Two hubs joined to five triangles, whose relaxations have cycles to patch."""
    corners = np.arange(2, 17)
    following = corners + np.tile([1, 1, -2], 5)
    tails = np.concatenate([corners, corners, corners])
    heads = np.concatenate([following, np.zeros_like(corners), np.ones_like(corners)])
    return PathTask.between(Graph.from_edges(17, tails, heads))
