"""Each class's method against CP-SAT and SAT as size grows, and Theorem 7 against the optimum.

    python -m benchmarks.study --output DIR [--suite TABLE]

A method that leaves one size unproved is not tried on the larger ones. It can be resumed.
"""

import argparse
import statistics
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.suite import show_progress
from toolkit.errors import InputError
from toolkit.registry import METHODS
from toolkit.studies import tables
from toolkit.studies.plan import Instance, Limits, jobs_for
from toolkit.studies.report import write_report
from toolkit.studies.rows import Row, fit_power, grouped
from toolkit.studies.sources import Generated, Query
from toolkit.studies.study import Study, run_study
from toolkit.studies.suites import read_suite

CLASSES = [name for name, method in METHODS.items() if method.is_class]
SOLVERS = [solver + lend for solver in ("cpsat", "sat") for lend in ("", "+path", "+warm")]
THEOREM7_FAMILIES = [
    ("random", {"degree": 3}),
    ("random", {"degree": 8}),
    ("grid", {"blocked": 0.3}),
    ("interval", {}),
    ("cocomparability", {}),
    ("bipartite-permutation", {}),
]
THEOREM7_SIZES, THEOREM7_SAMPLES = (50, 300), 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--output", type=Path, required=True, metavar="DIR")
    parser.add_argument("--suite", type=Path, help="also run Theorem 7 on this table's graphs")
    parser.add_argument("--parts", nargs="+", choices=("classes", "theorem7"))
    parser.add_argument("--classes", nargs="+", choices=CLASSES, default=CLASSES, metavar="NAME")
    parser.add_argument("--sizes", nargs="+", type=int, default=[30, 100, 300, 1000, 10000, 100000])
    parser.add_argument("--time-limit", type=float, default=2)
    parser.add_argument("--parallel", type=int, help="runs at once; by default one for each core")
    options = parser.parse_args()
    try:
        for name, part in {"classes": classes, "theorem7": theorem7}.items():
            if name in (options.parts or [name]):
                study, text = part(options, options.output / name)
                print(text, end="\n\n", flush=True)
                write_report(study, options.output / name)
    except InputError as error:
        parser.error(str(error))
    print(*(", ".join(f"{key} {fact}" for key, fact in e.items()) for e in study.environments))


def run(jobs, folder: Path, options: argparse.Namespace) -> Study:
    study = run_study(jobs, folder, parallel=options.parallel, on_row=show_progress)
    if study.disagreements:
        sys.exit("\n".join(study.disagreements))
    if study.interrupted:
        sys.exit(130)
    return study


def classes(options: argparse.Namespace, folder: Path) -> tuple[Study, str]:
    jobs, given_up = [], set()
    for size in sorted(options.sizes):
        for name in options.classes:
            graph = Generated(name, size)
            methods = [method for method in (name, *SOLVERS) if (name, method) not in given_up]
            jobs += jobs_for([Instance(graph.name, graph)], methods, Limits(options.time_limit))
        study = run(jobs, folder, options)
        given_up = {(row.family, row.method) for row in study.rows if not row.proved}

    runs = grouped(study.rows, lambda row: (row.family, row.method))
    reaches, times = [], []
    for name in options.classes:
        columns = [runs[name, method] for method in (name, *SOLVERS)]
        fit = fit_power(columns[0])
        reaches.append([f"`{name}`", f"{fit[0]:.2f}" if fit else "-", *map(reach, columns)])
        for index, size in enumerate(sorted(options.sizes)):
            cells = [time(column[index]) if index < len(column) else "" for column in columns]
            times.append([f"`{name}`", f"{size:,}", *cells])
    header = ["Own method", *(f"`{solver}`" for solver in SOLVERS)]
    return study, "\n\n".join(
        [
            f"The largest size proved within {options.time_limit:g} s on one core, and its time:",
            tables.markdown(["Class", "Own exponent", *header], reaches),
            "Solving times:",
            tables.markdown(["Class", "Vertices", *header], times),
        ]
    )


def reach(runs: list[Row]) -> str:
    proved = [run for run in runs if run.proved]
    return f"{proved[-1].size:,} ({time(proved[-1])})" if proved else "none"


def time(run: Row) -> str:
    if run.seconds is None:
        return run.status
    return tables.duration(run.seconds) if run.proved else "open"


def theorem7(options: argparse.Namespace, folder: Path) -> tuple[Study, str]:
    groups = {}
    for family, shape in THEOREM7_FAMILIES:
        for size in THEOREM7_SIZES:
            name = ", ".join([family, *(f"{k} {v}" for k, v in shape.items()), f"{size} vertices"])
            graphs = [Generated(family, size, seed, shape) for seed in range(THEOREM7_SAMPLES)]
            groups[name] = [Instance(f"{name}, seed {graph.seed}", graph) for graph in graphs]
    for instance in read_suite(options.suite, Query()) if options.suite else ():
        is_solved = instance.best_known is not None and instance.best_known == instance.bound_known
        if is_solved and instance.query == Query():
            groups[Path(instance.name).name] = [instance]
    instances = [instance for group in groups.values() for instance in group]
    limits = Limits(options.time_limit)
    jobs = jobs_for(instances, ["theorem7"], limits)
    unsolved = [instance for instance in instances if instance.best_known is None]
    jobs += jobs_for(unsolved, ["auto"], replace(limits, seconds=3 * limits.seconds))
    study = run(jobs, folder, options)

    optima = {instance.key: instance.best_known for instance in instances}
    optima |= {row.instance: row.value for row in study.rows if row.proved}
    found = {row.instance: row for row in study.rows if row.method == "theorem7"}
    lines = []
    for name, group in groups.items():
        runs = [found[one.key] for one in group if optima[one.key]]
        if shares := [(run.value or 0) / optima[run.instance] for run in runs]:
            lines.append(
                [
                    name,
                    str(len(runs)),
                    f"{statistics.mean(optima[run.instance] for run in runs):.0f}",
                    f"{statistics.mean(shares):.0%}",
                    f"{min(shares):.0%}",
                    tables.duration(statistics.median(run.seconds or 0 for run in runs)),
                ]
            )
    header = ["Graphs", "With a proved optimum", "Mean optimum", "Mean share", "Worst", "Time"]
    table = tables.markdown(header, lines)
    return study, f"Theorem 7's path, as a share of the optimum:\n\n{table}"


if __name__ == "__main__":
    main()
