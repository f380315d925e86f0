"""`auto` beside plain CP-SAT, and optionally SageMath and SCIP, on a suite table.

    python -m benchmarks.suite TABLE --output DIR [--sage PYTHON] [--scip PYTHON]
    python -m benchmarks.suite TABLE --output DIR --via 3 --methods auto

Runs go one at a time, each in a new process. A second call goes on where the first one stopped.
"""

import argparse
import csv
import functools
import random
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import sage_peer, scip_peer
from polytime.decompose.components import components
from toolkit.errors import InputError
from toolkit.studies import tables
from toolkit.studies.plan import Contender, Instance, Job, Limits, jobs_for
from toolkit.studies.report import write_report
from toolkit.studies.rows import SHORTEST_TIME, Row, geometric_mean, grouped
from toolkit.studies.sources import Query
from toolkit.studies.study import Study, run_study
from toolkit.studies.suites import read_suite

MEGABYTES = 8192  # above the 4 GB that we aim for, so that a miss is measured


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", type=Path)
    parser.add_argument("--output", type=Path, required=True, metavar="DIR")
    parser.add_argument("--methods", default="auto,cpsat", help="the first is set against the rest")
    parser.add_argument("--only", metavar="A,B", help="the rows whose name holds one of these")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--via", type=int, default=0, metavar="N", help="random vertices to visit")
    parser.add_argument("--avoid", type=int, default=0, metavar="N", help="and to avoid")
    parser.add_argument("--seed", type=int, default=0, help="for the choice of those")
    parser.add_argument("--scip", metavar="PYTHON", help="the interpreter that has pyscipopt")
    parser.add_argument("--sage", metavar="PYTHON", help="the interpreter that has passagemath")
    parser.add_argument("--sage-time-limit", type=float, help="by default the --time-limit")
    parser.add_argument("--sage-solver", default=sage_peer.SOLVER, help="Sage's MILP backend")
    options = parser.parse_args()
    try:
        study = run_study(plan(options), options.output, parallel=1, on_row=show_progress)
        write_report(study, options.output)
    except InputError as error:
        parser.error(str(error))
    print(describe(study, against_published(options.table, study)))
    sys.exit(1 if study.disagreements else 130 if study.interrupted else 0)


def plan(options: argparse.Namespace) -> list[Job]:
    wanted = (options.only or "").split(",")
    instances = read_suite(options.table, Query())
    instances = [one for one in instances if any(part in one.name for part in wanted)]
    if options.via or options.avoid:
        counts = {"via": options.via, "avoid": options.avoid}
        instances = [with_random_vertices(one, counts, options.seed) for one in instances]
    limits = Limits(options.time_limit, MEGABYTES, options.workers, fresh=True)
    jobs = jobs_for(instances, options.methods.split(","), limits)
    if options.scip:
        peer = Contender(scip_peer.NAME, solve=functools.partial(scip_peer.solve, options.scip))
        jobs += [Job(instance, peer, limits) for instance in instances]
    if options.sage:
        sage_peer.check_installed(options.sage, options.sage_solver)
        solve = functools.partial(sage_peer.solve, options.sage, options.sage_solver)
        peer = Contender(f"sage-{options.sage_solver.lower()}", solve=solve)
        seconds = options.sage_time_limit or options.time_limit
        limits = Limits(seconds, MEGABYTES, options.workers, fresh=True)
        jobs += [Job(instance, peer, limits) for instance in instances]
    return jobs


def with_random_vertices(instance: Instance, counts: dict[str, int], seed: int) -> Instance:
    """From the largest component, fixed ends aside. The known bound still holds."""
    problem = instance.query.about(instance.graph.read(instance.query.reading))
    labels = components(problem.graph)
    pool = np.flatnonzero(labels == np.bincount(labels).argmax()).tolist()
    pool = [vertex for vertex in pool if vertex not in (problem.source, problem.target)]
    drawn = iter(random.Random(seed).sample(pool, sum(counts.values())))
    asked = {key: [problem.input.labels[next(drawn)] for _ in range(counts[key])] for key in counts}
    flags = "".join(f" --{key} {label}" for key in asked for label in asked[key])
    query = replace(instance.query, conditions={**instance.query.conditions, **asked})
    return replace(instance, name=instance.name + flags, query=query, best_known=None)


def against_published(table: Path, study: Study) -> list[str]:
    """For a table with the column `published`: how often each method does as well."""
    with table.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row.get("published")]
    published = {f"{row['file']} {row['flags']}".strip(): float(row["published"]) for row in rows}

    def reaches(run: Row) -> bool:
        sign = -1 if "--minimize" in run.graph else 1
        return run.value is not None and sign * run.value >= sign * published[run.graph]

    known = [run for run in study.rows if run.graph in published]
    return [
        f"`{method}` reaches {sum(map(reaches, runs))} of {len(runs)} published values."
        for method, runs in grouped(known, lambda run: run.method).items()
    ]


def show_progress(row: Row, done: int, total: int) -> None:
    print(tables.progress_line(row, done, total), file=sys.stderr, flush=True)


def describe(study: Study, further_facts: list[str]) -> str:
    by_method = grouped(study.rows, lambda row: row.method)
    header = ["Graph"]
    for method in by_method:
        header += [f"`{method}` value", "bound", "time", "memory"]
    lines = []
    for runs in grouped(study.rows, lambda row: row.instance).values():
        found = {run.method: run for run in runs}
        file, _, flags = runs[0].graph.partition(" ")
        name = f"{Path(file).name} {flags}".strip()
        lines.append([name, *(cell for method in by_method for cell in cells(found.get(method)))])
    facts = [standing(method, runs) for method, runs in by_method.items()]
    everyone = list(by_method.values())
    facts += [speed_up(everyone[0], theirs) for theirs in everyone[1:]]
    facts += further_facts
    facts += [f"DISAGREEMENT: {line}" for line in study.disagreements]
    facts += [", ".join(f"{key} {fact}" for key, fact in e.items()) for e in study.environments]
    return "\n".join([tables.markdown(header, lines), "", *(f"- {fact}" for fact in facts)])


def cells(run: Row | None) -> list[str]:
    if run is None:
        return [""] * 4
    time = tables.duration(run.seconds) if run.proved else "open"
    return [
        tables.number(run.value),
        tables.number(run.bound),
        run.status if run.seconds is None else time,
        tables.megabytes(run.peak_megabytes),
    ]


def standing(method: str, runs: list[Row]) -> str:
    worst = max(runs, key=lambda run: run.gap or 0)
    gap = f"{tables.percent(worst.gap)} ({worst.graph})" if worst.gap else "0"
    return (
        f"`{method}` proves {sum(run.proved for run in runs)} of {len(runs)} "
        f"within {runs[0].time_limit:g} s and has no path for "
        f"{sum(run.value is None and not run.proved for run in runs)}; worst gap {gap}; "
        f"peak memory {tables.megabytes(max(run.peak_megabytes or 0 for run in runs))}."
    )


def speed_up(ours: list[Row], theirs: list[Row]) -> str:
    """On the graphs that the peer proves. Where we do not, our time is the limit."""
    own = {run.instance: run for run in ours}
    pairs = [(own[run.instance], run) for run in theirs if run.proved and run.instance in own]
    if not pairs:
        return f"`{theirs[0].method}` proves no graph, so there is no speed-up to give."

    def ratios(clock: str) -> list[float]:
        def time(run: Row) -> float:
            return max(getattr(run, clock) if run.proved else run.time_limit, SHORTEST_TIME)

        return [time(peer) / time(run) for run, peer in pairs]

    solving = ratios("seconds")
    worst = min(solving)
    return (
        f"On the {len(pairs)} graphs that `{theirs[0].method}` proves, `{ours[0].method}` proves "
        f"{sum(run.proved for run, _ in pairs)} and is {geometric_mean(solving):.1f} times as fast "
        f"in the geometric mean (times under 10 ms count as 10 ms); its worst ratio is {worst:.2f} "
        f"({pairs[solving.index(worst)][0].graph}). With start-up and reading, the mean is "
        f"{geometric_mean(ratios('wall_seconds')):.1f}."
    )


if __name__ == "__main__":
    main()
