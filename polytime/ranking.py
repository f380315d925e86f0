"""The best answers to one task, as an incumbent for those that are still missing."""

from bisect import insort
from itertools import islice
from typing import NamedTuple

import numpy as np

from polytime.graph import IntArray, ints
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CycleTask, PathTask

_MOST_STRETCHES = 200


class Ranked(NamedTuple):
    value: int
    answer: IntArray
    method: str
    key: bytes  # what it shares with the other spellings of the same answer


class Ranking(Incumbent):
    """Keeps the `count` best answers that it is offered, in `listed`.

    It has no `answer` of its own. Its `bound` holds for the answers that are not listed, and once
    the list is full its floor is the last value there. So it is settled when the list is right, and
    a search that offers every answer above `to_beat` needs to know no more than that. Reductions
    that keep just one best answer are not valid for it.

    Vertices from number `named` on do not tell answers apart. Prizes only allow or bar an end.
    """

    task: PathTask | CycleTask

    def __init__(
        self, task: PathTask | CycleTask, run: Run, count: int, named: int, floor: int = IMPOSSIBLE
    ) -> None:
        super().__init__(task, run, floor=floor, trivial=False)
        self.count, self.named, self._first_floor = count, named, floor
        self.listed: list[Ranked] = []
        self.met: dict[bytes, IntArray] = {}  # every spelling that beat the floor of its time
        self._by_key: dict[bytes, Ranked] = {}

    def without_bound(self) -> "Ranking":
        """Another with the same list, for a method that is to prove it anew."""
        other = Ranking(self.task, self.run, self.count, self.named, self._first_floor)
        for one in self.listed:
            other.offer(one.answer, one.method)
        return other

    def offer_single_vertices(self) -> None:
        """So that methods may ignore them, as they do with any incumbent."""
        task = self.task
        if isinstance(task, PathTask):
            via = task.conditions.via
            vertices = via[:1] if len(via) else np.flatnonzero(task.lone_prize > LOWEST_VALUE)
            order = np.argsort(-task.graph.vertex_weights[vertices], kind="stable")
            for answer in vertices[order[: self.count], None]:
                self.offer_if_valid(answer, "trivial")

    def offer_stretches(self) -> None:
        """Of the best path, for a run that has no time to look for better alternatives."""
        if self.listed and isinstance(self.task, PathTask):
            _, path, method, _ = self.listed[0]
            cuts = ((head, cut - head) for cut in range(1, len(path)) for head in range(cut + 1))
            for head, tail in islice(cuts, _MOST_STRETCHES):
                self.offer_if_valid(path[head : len(path) - tail], method)

    def offer(self, answer: IntArray, method: str) -> bool:
        """List `answer` if it is new and good enough, and say whether it is."""
        answer = ints(answer).copy()
        value = self.task.value(answer)
        if value == IMPOSSIBLE:
            raise AssertionError(f"{method} offered an invalid answer")
        with self.lock:
            if value <= self.floor:
                return False
            self.met[answer.tobytes()] = answer
            new = Ranked(value, answer, method, self._key(answer))
            if (old := self._by_key.get(new.key)) is not None:
                if old.value >= value:
                    return False
                self.listed = [one for one in self.listed if one is not old]
            while self.bound < value:
                self._refute(self._claims.pop()[1])
                self.run.discredited = True
            self._by_key[new.key] = new
            insort(self.listed, new, key=lambda one: -one.value)
            if len(self.listed) > self.count:
                del self._by_key[self.listed.pop().key]
            if len(self.listed) == self.count:
                self.floor = self.listed[-1].value
            self._changed()
        return True

    def _key(self, answer: IntArray) -> bytes:
        vertices = answer[answer < self.named]
        ways = [vertices] if self.task.graph.directed else [vertices, vertices[::-1]]
        if isinstance(self.task, CycleTask):
            ways = [np.roll(way, -int(way.argmin())) for way in ways]
        return min(way.tobytes() for way in ways)
