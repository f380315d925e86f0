"""What each method is worth to `auto`: run suite tables with one switched off at a time.

    python -m benchmarks.ablation TABLE... --output DIR [--only A,B] [--without A,B]

Each run has one worker, so that it differs from the full one by the missing method alone.
A second call goes on where the first one stopped.
"""

import argparse
import functools
from dataclasses import replace
from pathlib import Path
from unittest import mock

from benchmarks.suite import MEGABYTES, show_progress
from formulations.searches.merging import Merger
from toolkit import pipeline, registry
from toolkit.pose.problem import Problem
from toolkit.result import Result
from toolkit.solve.settings import Settings
from toolkit.studies import tables
from toolkit.studies.plan import Contender, Job, Limits
from toolkit.studies.rows import SHORTEST_TIME, Row, geometric_mean, grouped
from toolkit.studies.sources import Query
from toolkit.studies.study import run_study
from toolkit.studies.suites import read_suite

NOTHING = "nothing"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tables", type=Path, nargs="+")
    parser.add_argument("--output", type=Path, required=True, metavar="DIR")
    parser.add_argument("--only", default="", help="the rows whose name holds one of these")
    parser.add_argument("--without", default=",".join(parts()), help="by default, each in turn")
    parser.add_argument("--time-limit", type=float, default=20)
    parser.add_argument("--parallel", type=int, default=1)
    options = parser.parse_args()
    instances = [one for table in options.tables for one in read_suite(table, Query())]
    instances = [i for i in instances if any(part in i.name for part in options.only.split(","))]
    limits = Limits(options.time_limit, MEGABYTES, workers=1)
    jobs = [
        Job(instance, Contender(part, solve=functools.partial(solve_without, part)), limits)
        for part in (NOTHING, *options.without.split(","))
        for instance in instances
    ]
    study = run_study(jobs, options.output, parallel=options.parallel, on_row=show_progress)
    print(describe(study.rows))


def parts() -> list[str]:
    """Each step, lane and reduction of the registry, and the merging that the cuts call."""
    hooks = "step", "lanes", "reduce"
    methods = registry.general_methods()
    return [f"{m.name}:{hook}" for m in methods for hook in hooks if getattr(m, hook)] + ["merging"]


def solve_without(part: str, problem: Problem, settings: Settings) -> Result:
    """A step that another method calls for itself is only delayed until then."""
    name, _, hook = part.partition(":")
    declared = registry._declared

    def without(other: str) -> object:
        return (
            replace(declared(other), **{hook: None}) if hook and other == name else declared(other)
        )

    improve = (lambda _: None) if part == "merging" else Merger.improve
    with (
        mock.patch.object(registry, "_declared", without),
        mock.patch.object(Merger, "improve", improve),
    ):
        return pipeline.solve(problem, settings)


def describe(rows: list[Row]) -> str:
    by_part = grouped(rows, lambda row: row.method)
    full = {row.instance: row for row in by_part[NOTHING]}
    lines = []
    for part, runs in by_part.items():
        slower = {
            run.graph: _time(run) / _time(full[run.instance])
            for run in runs
            if full[run.instance].proved
        }
        gaps = [
            run.gap if run.gap is not None else 1.0 for run in runs if not full[run.instance].proved
        ]
        worst = max(slower, key=slower.__getitem__, default=None)
        lines.append(
            [
                part,
                str(sum(run.proved for run in runs)),
                f"{geometric_mean(list(slower.values())):.2f}" if slower else "",
                f"{slower[worst]:.1f} ({Path(worst.split()[0]).stem})" if worst else "",
                tables.percent(sum(gaps) / len(gaps)) if gaps else "",
            ]
        )
    header = "Without", "Proved", "Time, mean ratio", "Worst ratio", "Mean gap of the open runs"
    return tables.markdown(header, lines)


def _time(run: Row) -> float:
    return max(run.seconds if run.proved else run.time_limit, SHORTEST_TIME)


if __name__ == "__main__":
    from benchmarks import ablation  # a worker cannot import a function from `__main__`

    ablation.main()
