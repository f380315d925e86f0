"""The record of one run, and what several records say together."""

from __future__ import annotations

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from toolkit.result import Progress, Status
from toolkit.studies.plan import Instance

Key = TypeVar("Key", bound=Hashable)

FORMAT = 1  # of a study's folder, and of each row in it
# The statuses of runs without a result
NOT_APPLICABLE, ERROR, CRASHED = "not-applicable", "error", "crashed"
OUT_OF_TIME, OUT_OF_MEMORY = "out-of-time", "out-of-memory"
SHORTEST_TIME = 0.01  # in ratios and means, shorter times count as this
FITTED_SIZES = 3  # the largest ones: fixed costs hide the growth of the others
_KNOWN_DIGITS = 1e-7  # the relative error allowed to a published decimal


@dataclass(frozen=True, kw_only=True)
class Row:
    """docs/studies.md describes the fields."""

    format: int = FORMAT
    key: str
    instance: str
    graph: str
    family: str | None = None
    size: int | None = None
    vertices: int | None = None
    edges: int | None = None
    problem: str
    method: str
    seed: int
    status: str
    value: float | None = None
    bound: float | None = None
    tolerance: float = 0
    seconds: float | None = None
    wall_seconds: float | None = None
    peak_megabytes: float | None = None
    found_by: str | None = None
    proved_by: str | None = None
    time_limit: float
    memory_limit: int
    workers: int
    message: str = ""
    history: Sequence[Sequence[Any]] = ()
    environment: dict[str, Any] = field(default_factory=dict)

    @property
    def proved(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    @property
    def gap(self) -> float | None:
        return Progress(0, "", self.value, self.bound).gap


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def geometric_mean(numbers: Sequence[float]) -> float | None:
    return math.exp(sum(map(math.log, numbers)) / len(numbers)) if numbers else None


def fit_power(runs: Sequence[Row]) -> tuple[float, float, list[int]] | None:
    """The exponent and factor of seconds = factor * vertices^exponent, and the sizes used."""
    if runs[0].family is None:
        used = [run for run in runs if run.proved and run.vertices]
    else:
        by_size = sorted(grouped(runs, lambda run: run.size or 0).items())
        complete = [group for _, group in by_size if all(run.proved for run in group)]
        used = [run for group in complete[-FITTED_SIZES:] for run in group]
    sizes = [run.vertices or 1 for run in used]
    if not sizes or max(sizes) < 2 * min(sizes):
        return None
    line = statistics.linear_regression(
        [math.log(size) for size in sizes], [math.log(run.seconds or 1e-6) for run in used]
    )
    return line.slope, math.exp(line.intercept), sizes


class _Claim(NamedTuple):
    """The optimum is at least as good as `value` and no better than `bound`."""

    who: str
    value: float | None
    bound: float | None
    slack: float
    infeasible: bool = False


def disagreements(rows: Iterable[Row], instances: Iterable[Instance]) -> Iterator[str]:
    """Each answer that beats what another run, or the suite table, has proved."""
    by_instance = grouped(rows, lambda row: row.instance)
    for instance in instances:
        claims = [
            _Claim(row.method, row.value, row.bound, row.tolerance, row.status == Status.INFEASIBLE)
            for row in by_instance.get(instance.key, ())
        ]
        known = instance.best_known, instance.bound_known
        slack = max((abs(x) * _KNOWN_DIGITS for x in known if isinstance(x, float)), default=0)
        claims = [*dict.fromkeys(claims), _Claim("the table", *known, slack)]
        query = instance.query
        sign = -1 if query.problem == "cover" or query.conditions.get("minimize") else 1
        for found in claims:
            for proof in claims:
                if found.value is None:
                    continue
                start = f"{instance.name}: {found.who} has {found.value}, but {proof.who} has"
                if proof.infeasible:
                    if found is not claims[-1] or instance.query.at_least is None:
                        yield f"{start} no answer"
                elif proof.bound is not None and (
                    sign * (found.value - proof.bound) > found.slack + proof.slack
                ):
                    yield f"{start} the bound {proof.bound}"
