"""Longest path in a connected graph: the block-cut DP, with a solver for each hard block."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from polytime.certificate import Certificate
from polytime.decompose.block_dp import BlockDP
from polytime.decompose.block_shapes import ARM, INNER
from polytime.graph import IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE, UNBOUNDED, PathTask, clamp
from toolkit.solve.parts import stated
from toolkit.solve.solver import FIRST_EFFORT, Solver, efforts

METHOD = "block-dp"


@dataclass
class _Job:
    """One role of one block, for the prizes that were known when it was posed."""

    block: int
    role: int
    incumbent: Incumbent
    solver: Solver
    prizes: IntArray
    slack: int | None


class BlockSolver:
    def __init__(
        self, incumbent: Incumbent, dp: BlockDP, solver_for: Callable[[Incumbent], Solver]
    ) -> None:
        self._incumbent, self._dp, self._solver_for = incumbent, dp, solver_for
        self._count = len(dp.layout.shapes)
        self._jobs: dict[tuple[int, int], _Job] = {}
        self._reasons: dict[tuple[int, int], Certificate] = {}
        self._methods: dict[int, str] = {}
        self._effort = 0.0
        self._publish()
        self._unfinished = len(dp.hard_blocks)

    @property
    def open(self) -> bool:
        return not self._incumbent.done and self._unfinished > 0

    def advance(self, effort: float) -> None:
        for step in efforts(self._effort, effort):
            self._effort = step
            if not self.open:
                return
            self._pass(to_the_end=math.isinf(effort) and self._effort > 0)

    def _pass(self, to_the_end: bool) -> None:
        """Work on the arms from the bottom up, then on the inner paths that could win."""
        dp, hard = self._dp, self._dp.hard_blocks
        effort = math.inf if to_the_end and self._unfinished == 1 else self._effort
        jobs = []
        dp.restart(0, self._count)
        for block in hard[dp.upper.best[ARM, hard] > IMPOSSIBLE].tolist():
            if not self._incumbent.done:
                dp.advance(block)
                # Arms get more than the quick methods at once: a late prize undoes work above.
                small = 2 * len(dp.blocks.vertices(block)) < dp.task.graph.n
                jobs.append(self._work(block, ARM, max(effort, FIRST_EFFORT * small)))
        dp.advance(self._count)
        self._publish()
        for block in hard[np.argsort(-dp.upper.best[INNER, hard], kind="stable")].tolist():
            if not self._incumbent.done and dp.upper.best[INNER, block] > self._incumbent.to_beat:
                jobs.append(self._work(block, INNER, effort))
                if dp.found.best[INNER, block] > self._incumbent.value:
                    self._publish()
        self._publish()
        self._unfinished = sum(self._matters(job) for job in jobs)

    def _matters(self, job: _Job) -> bool:
        bound = self._dp.upper.best[job.role, job.block]
        return job.solver.open and (job.role == ARM or bound > self._incumbent.to_beat)

    def _work(self, block: int, role: int, effort: float) -> _Job:
        job = self._job(block, role)
        if job.solver.open:
            # A long turn is followed as it goes, which costs a pass over the tree each time.
            job.incumbent.listeners[:] = [lambda _: self._follow(job)] if effort > 1 else []
            job.solver.advance(effort)
        self._record(job)
        return job

    def _job(self, block: int, role: int) -> _Job:
        dp, old = self._dp, self._jobs.get((block, role))
        task, slack = dp.block_task(block, role)
        if old is not None and slack == old.slack and np.array_equal(old.prizes, task.end_prize):
            job = old
        else:
            part = self._incumbent.part(task)
            if old is not None and old.incumbent.method is not None:
                part.offer_if_valid(old.incumbent.answer, old.incumbent.method)
            part.prove(int(dp.upper.best[role, block]), Certificate("closure"))
            job = _Job(block, role, part, self._solver_for(part), task.end_prize, slack)
            self._jobs[block, role] = job
        if role == INNER and slack is not None:
            job.incumbent.raise_floor(clamp(self._incumbent.to_beat - slack))
        elif role == ARM and old is None and self._incumbent.problem == "hamiltonian-path":
            job.incumbent.raise_floor(job.incumbent.bound - 1)  # every arm has to be whole
        return job

    def _record(self, job: _Job) -> None:
        dp, part, key = self._dp, job.incumbent, (job.block, job.role)
        if part.answer is not None and part.method is not None and len(part.answer) > 1:
            dp.record_path(*key, part.answer, part.value)
            self._methods[job.block] = part.method
        bound = UNBOUNDED if job.slack is None else clamp(part.bound + job.slack)
        if bound < dp.upper.best[job.role, job.block]:
            dp.record_bound(*key, bound)
            vertices = dp.blocks.vertices(job.block)
            facts = {"role": "arm" if job.role == ARM else "inner", "bound": stated(part.bound)}
            self._reasons[key] = Certificate(
                "block",
                {"block": vertices},
                facts | {"prizes": list(map(stated, job.prizes.tolist()))},
                (part.certificate.renamed(vertices),),
            )

    def _follow(self, job: _Job) -> None:
        dp = self._dp
        self._record(job)
        if job.role == ARM:
            dp.advance(self._count)
        self._publish()
        if job.role == ARM:
            dp.restart(0, self._count)
            dp.advance(job.block)

    def _publish(self) -> None:
        dp, incumbent = self._dp, self._incumbent
        path = dp.best_path(0, self._count)
        if path is not None:
            used = ints(sorted(self._methods.keys() & dp.blocks.home[path].tolist()))
            largest = used[dp.blocks.sizes[used].argmax()] if len(used) else -1
            incumbent.offer(path, self._methods.get(largest, METHOD))
        bound = dp.bound(0, self._count)
        if bound < incumbent.bound:
            incumbent.prove(bound, self._certificate())

    def _certificate(self) -> Certificate:
        dp = self._dp
        assert isinstance(dp.task, PathTask)
        rooted = dp.task.source is None and len(dp.hard_blocks)
        root = {"root": dp.blocks.vertices(self._count - 1)[:2]} if rooted else {}
        parts = sorted(self._reasons.values(), key=lambda part: len(part.vertices["block"]))
        return Certificate("blocks", root, parts=tuple(parts))
