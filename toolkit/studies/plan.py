"""What a study runs: methods by graphs by seeds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from toolkit.errors import InputError
from toolkit.registry import METHODS
from toolkit.solve.settings import Settings, WarmStart
from toolkit.studies.sources import File, Generated, Query, short_digest

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem
    from toolkit.result import Result

_LENDS: dict[str, WarmStart] = {"": False, "+warm": True, "+path": "path", "+bound": "bound"}


@dataclass(frozen=True)
class Instance:
    """A question about a graph, with the best value and bound that others have found."""

    name: str
    graph: File | Generated
    query: Query = field(default_factory=Query)
    best_known: float | None = None
    bound_known: float | None = None

    @cached_property
    def key(self) -> str:
        return short_digest(self.name, self.graph.digest(), self.query.digest())


@dataclass(frozen=True)
class Contender:
    """A method, or with `solve` a picklable function that stands for another program."""

    name: str
    method: str = "auto"
    warm_start: WarmStart = False
    solve: Callable[[Problem, Settings], Result] | None = None

    @classmethod
    def named(cls, name: str) -> Contender:
        method, plus, lend = name.partition("+")
        Settings(method=method)
        if plus + lend not in _LENDS:
            raise InputError(f"there is no method {name!r}; after + comes warm, path or bound")
        if plus and (method == "auto" or METHODS[method].is_class):
            raise InputError(f"the method {method} takes no warm start")
        return cls(name, method, _LENDS[plus + lend])


@dataclass(frozen=True)
class Limits:
    seconds: float = 60.0
    megabytes: int = 4096
    workers: int = 1
    fresh: bool = False  # each run imports the solvers and loads the kernels for itself

    def __post_init__(self) -> None:
        Settings(time_limit=self.seconds, workers=self.workers)
        if math.isinf(self.seconds):
            raise InputError("the time limit of a study must be finite")
        if self.megabytes < 1:
            raise InputError("the memory limit must be a positive number of megabytes")


@dataclass(frozen=True)
class Job:
    instance: Instance
    contender: Contender
    limits: Limits
    seed: int = 0

    @property
    def key(self) -> str:
        """Equal for jobs whose rows can stand for each other."""
        limits = replace(self.limits, seconds=float(self.limits.seconds))
        return short_digest(self.instance.key, self.contender.name, limits, self.seed)

    @property
    def settings(self) -> Settings:
        return Settings(
            method=self.contender.method,
            warm_start=self.contender.warm_start,
            time_limit=self.limits.seconds,
            workers=self.limits.workers,
            seed=self.seed,
        )

    def packed(self) -> Job:
        graph, query = self.instance.graph.packed(), self.instance.query.packed()
        return replace(self, instance=replace(self.instance, graph=graph, query=query))


def jobs_for(
    instances: Iterable[Instance], methods: Iterable[str], limits: Limits, seeds: int = 1
) -> list[Job]:
    contenders = [Contender.named(name) for name in methods]
    return [
        Job(instance, contender, limits, seed)
        for instance in instances
        for seed in range(seeds)
        for contender in contenders
    ]
