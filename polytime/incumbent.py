"""The best answer and the best bound for one task, shared by the methods that work on it."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable
from typing import cast

from polytime.certificate import Certificate
from polytime.graph import IntArray, ints
from polytime.problems import ProblemName
from polytime.run import Run
from polytime.task import IMPOSSIBLE, UNBOUNDED, CoverTask, CycleTask, Task, clamp
from polytime.trail_task import TrailTask


class Incumbent:
    """Methods `offer` answers and `prove` bounds here, from any thread, until it is `done`.

    Answers worth `floor` or less are of no interest, and one worth `enough` ends the search.
    It starts with the task's `trivial` answer, so methods may ignore one-vertex paths.
    """

    def __init__(
        self,
        task: Task | TrailTask,
        run: Run,
        *,
        floor: int = IMPOSSIBLE,
        enough: int = UNBOUNDED,
        trivial: bool = True,
    ) -> None:
        self.task = cast("Task", task)  # the few methods that accept trails use `TrailTask.of`
        self.run = run
        self.floor = floor
        self.enough = enough
        self.answer: IntArray | None = None
        self.value = IMPOSSIBLE
        self.method: str | None = None
        self.halt = run.new_halt_flag()  # turns 1 when `done` turns true
        self.listeners: list[Callable[[Incumbent], None]] = []  # told of every improvement
        self.lock = threading.RLock()  # hold it to read several fields as one state
        # Every improving claim is kept, so that a refuted one can give way to the one before.
        self._claims = [(UNBOUNDED, Certificate("none"))]
        self._parts: list[weakref.ref[Incumbent]] = []
        self._is_part = False
        if trivial and (answer := task.trivial_answer()) is not None:
            self.offer(answer, "trivial")
        self._trivial_value = self.value

    @property
    def bound(self) -> int:
        """No answer is worth more. IMPOSSIBLE says that none exists."""
        return self._claims[-1][0]

    @property
    def certificate(self) -> Certificate:
        return self._claims[-1][1]

    @property
    def to_beat(self) -> int:
        """Only answers worth more than this matter; IMPOSSIBLE while any answer would."""
        return max(self.value, self.floor)

    @property
    def problem(self) -> ProblemName:
        """The task's problem, which is Hamiltonian if the floor lets no shorter answer count."""
        task, n = self.task, self.task.graph.n
        if isinstance(task, CoverTask):
            return "cover"
        if isinstance(task, TrailTask):
            return "trail"
        if isinstance(task, CycleTask):
            return "hamiltonian-cycle" if self.floor >= n - 1 and task.graph.unweighted else "cycle"
        spans = self.floor >= n - 2 and task.graph.unweighted and (task.end_prize <= 0).all()
        return "hamiltonian-path" if spans and (task.start_prize <= 0).all() else "path"

    @property
    def settled(self) -> bool:
        """Whether nothing is left to find."""
        return self.bound <= self.to_beat or self.value >= self.enough

    def is_within(self, share: float) -> bool:
        """Whether the gap is at most this share of the value to beat."""
        to_beat = self.to_beat
        return to_beat > IMPOSSIBLE and self.bound - to_beat <= share * abs(to_beat)

    @property
    def done(self) -> bool:
        """Whether methods should return: the task is settled or the run was stopped."""
        return bool(self.halt[0])

    def part(self, task: Task | TrailTask, floor: int = IMPOSSIBLE) -> Incumbent:
        """An incumbent for a task that serves this one, and so is done when this one is."""
        part = Incumbent(task, self.run, floor=floor)
        part._is_part = True
        with self.lock:
            if len(self._parts).bit_count() == 1:  # now and then, forget those that are gone
                self._parts = [other for other in self._parts if other() is not None]
            self._parts.append(weakref.ref(part))
            if self.done:
                part.halt[0] = 1
        return part

    def raise_floor(self, floor: int) -> None:
        with self.lock:
            self.floor = max(self.floor, floor)
            self._halt_if_settled()

    def offer_if_valid(self, answer: IntArray | None, method: str) -> None:
        if answer is not None and self.task.value(answer) > self.value:
            self.offer(answer, method)

    def offer(self, answer: IntArray, method: str) -> bool:
        """Keep `answer` if it is the best so far, and say whether it is."""
        answer = ints(answer)
        value = self.task.value(answer)
        if value == IMPOSSIBLE:
            raise AssertionError(f"{method} offered an invalid answer")
        with self.lock:
            if value <= self.value:
                return False
            while self.bound < value:
                self._refute(self._claims.pop()[1])
                self.run.discredited |= self._is_part
            self.answer, self.value, self.method = answer.copy(), value, method
            self._changed()
        return True

    def prove(self, bound: int, certificate: Certificate) -> bool:
        """Record that no answer is worth more than `bound`, and say whether that is news.

        A method that looked only for answers above some `to_beat` proves no less than that.
        """
        with self.lock:
            bound = max(clamp(int(bound)), self._trivial_value)
            if bound < self.value:
                self._refute(certificate)
                return False
            if bound >= self.bound:
                return False
            self._claims.append((bound, certificate))
            self._changed()
        return True

    def withdraw_claims(self) -> None:
        """Forget every bound, once they are in doubt."""
        with self.lock:
            self.run.note(f"{REFUTED}, and with it every bound that might rest on it")
            del self._claims[1:]

    def _refute(self, certificate: Certificate) -> None:
        self.run.note(f"{REFUTED}: a checked answer exceeds the bound from {certificate.kind}")

    def _changed(self) -> None:
        for listener in self.listeners:
            listener(self)
        self._halt_if_settled()

    def _halt_if_settled(self) -> None:
        if self.settled:
            self._halt()
            self.run.poll()

    def _halt(self) -> None:
        self.halt[0] = 1
        for reference in self._parts:
            if (part := reference()) is not None:
                part._halt()


REFUTED = "a false claim was discarded"
