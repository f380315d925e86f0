"""Write a DRAT proof: a formula that says "something better exists", and its refutation."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from formulations.isolation import run_isolated
from formulations.sat.cadical import Cadical
from polytime.graph import BoolArray, Graph
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import CycleTask
from toolkit.check.proof.drat_folder import CUTS, FORMULA, MANIFEST, REFUTATION, manifest
from toolkit.check.proof.encoding import Better, Encoding, dimacs
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.report.proofs.draft import NOTHING_TO_PROVE, draft_in, publish

# CaDiCaL cannot be interrupted, so only a brief attempt on a small graph stays in this process.
_LOCAL_SIZE = 400  # vertices and arcs
_LOCAL_CONFLICTS = 5_000
_SLICE = 20_000


def write_proof(
    problem: Problem,
    value: int | None,
    directory: str | os.PathLike[str],
    run: Run,
    conflicts: int | None = None,
) -> bool:
    """Prove that no answer is better than `value` or, for None, that there is none.

    Returns whether it finished within so many `conflicts`. If not, the folder keeps what it held.
    """
    if problem.weighted:
        raise InputError("--proof takes no weights")
    folder = Path(directory)
    with draft_in(folder) as draft:
        better = Better.than(problem, value)
        # The incumbent only carries the run and its halt flag.
        carrier = Incumbent(CycleTask(Graph.from_edges(0, [], [])), run)
        if better.n + len(better.arcs) <= _LOCAL_SIZE:
            refute(carrier, better, draft, _LOCAL_CONFLICTS)
        if not (draft / REFUTATION).exists() and NOTHING_TO_PROVE not in run.notes:
            run_isolated(
                f"{__name__}:refute", carrier, better=better, folder=draft, limit=conflicts
            )
        if not (draft / REFUTATION).exists():
            return False
        _write(draft / MANIFEST, [json.dumps(manifest(problem, value, draft)), "\n"])
        publish(draft, folder)
    return True


def refute(carrier: Incumbent, better: Better, folder: Path, limit: int | None = None) -> None:
    """Write the three files of the argument, the refutation last, or give up after `limit`.

    One solver collects the cuts. A second refutes the finished formula, so that the proof is of
    the ordinary, one-shot kind.
    """
    encoding = Encoding(better)
    clauses, cuts = list(encoding.base()), []
    solver = Cadical({}, carrier.run.seed)
    solver.add(clauses)
    while verdict := _decide(solver, carrier, limit):
        cycles = list(_cycles(encoding, solver.model(better.n + len(encoding.arcs))))
        if not cycles or any(encoding.may_lie_within(set(cycle)) for cycle in cycles):
            carrier.run.note(NOTHING_TO_PROVE)
            return
        added = [clause for cycle in cycles for clause in encoding.cut(cycle)]
        solver.add(added)
        clauses += added
        cuts += cycles
    if verdict is None:
        return
    solver = Cadical({}, carrier.run.seed, with_proof=True)
    solver.add(clauses)
    if _decide(solver, carrier, limit) is False:
        _write(folder / FORMULA, dimacs(encoding.variables, clauses))
        _write(folder / CUTS, (" ".join(map(str, cut)) + "\n" for cut in cuts))
        _write(folder / REFUTATION, (line + "\n" for line in solver.refutation()))


def _decide(solver: Cadical, carrier: Incumbent, limit: int | None) -> bool | None:
    while not carrier.done and (limit is None or solver.work < limit):
        verdict = solver.solve(_SLICE if limit is None else limit - solver.work)
        if verdict is not None:
            return verdict
    return None


def _cycles(encoding: Encoding, model: BoolArray) -> Iterator[list[int]]:
    """The vertex sets of the model's cycles that avoid the hub."""
    hub = encoding.better.n
    chosen = np.flatnonzero(model[hub + 1 :]).tolist()
    arcs = list(encoding.arcs)
    following = dict(arcs[index] for index in chosen if arcs[index][0] != hub)
    while following:
        first = vertex = next(reversed(following))
        walk = []
        while vertex in following:
            walk.append(vertex)
            vertex = following.pop(vertex)
        if vertex == first:
            yield sorted(walk)


def _write(path: Path, lines: Iterable[str]) -> None:
    """The file appears whole or not at all, even if this process is killed."""
    partial = path.with_suffix(".partial")
    with partial.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(lines)
    partial.replace(path)
