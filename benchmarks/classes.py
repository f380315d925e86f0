"""Measure the class methods against their peers, and print Markdown tables.

    python -m benchmarks.classes [--parts speed,cpsat,hard,near] [--classes interval,cograph]

speed  the whole `toolkit solve` command against `networkx.read_edgelist`, and how both time and
       memory grow from a tenth of the size
cpsat  each class method against `--method cpsat`, at the largest size tried that CP-SAT proves
hard   dense graphs, graphs with hubs, and a convex graph
near   the bound and warm start for members with three edges deleted; the two run alone, in-process

Run it on a quiet machine. It needs Linux or macOS.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from toolkit.registry import METHODS

CLASSES = [name for name, method in METHODS.items() if method.is_class]
Rows = Iterator[Sequence[object]]

# A child's peak memory starts from its parent's, so graphs and results are handled in children too.
_WRITE = """
import sys
import numpy as np
from polytime.classes.members import crossing
from toolkit.generators import generate
family, n, degree, path = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), sys.argv[4]
if family == "interval-with-hubs":
    rng = np.random.default_rng(0)
    edges = np.column_stack(crossing.interval(rng, n, degree, hubs=5))
    edges = rng.permutation(rng.permutation(n)[edges])
else:
    graph = generate(family, n, degree=degree)
    edges = np.column_stack([graph.tails, graph.heads])
open(path, "w").write("%d %d\\n" * len(edges) % tuple(edges.ravel().tolist()))
print(len(edges))
"""
_READ = """
import sys, time
import networkx as nx
began = time.perf_counter()
graph = nx.read_edgelist(sys.argv[1], create_using=nx.DiGraph if sys.argv[2] == "dag" else nx.Graph)
print(time.perf_counter() - began)
"""
_SUMMARISE = """
import json, sys
found = json.load(sys.stdin)
if isinstance(found, dict):
    found = {key: found[key] for key in ("status", "value", "method", "seconds")}
print(json.dumps(found))
"""


class Instance(NamedTuple):
    family: str
    n: int
    m: int
    path: Path


class Finished(NamedTuple):
    output: Any
    seconds: float
    megabytes: float
    messages: str


def python(*arguments: object) -> Finished:
    """Run Python in a child process that prints one JSON value."""
    command = [sys.executable, *map(str, arguments)]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        messages = errors.read().decode()
        if child.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{messages}")
        summary = subprocess.check_output([sys.executable, "-c", _SUMMARISE], stdin=output)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return Finished(json.loads(summary), seconds, megabytes, messages)


def make(folder: Path, family: str, n: int, degree: float = 8) -> Instance:
    path = folder / f"{family}-{n}.edgelist"
    return Instance(family, n, python("-c", _WRITE, family, n, degree, path).output, path)


def solve(instance: Instance, method: str = "auto", limit: float = 60) -> Finished:
    command = ["-m", "toolkit", "solve", instance.path, "--json", "--method", method]
    command += ["--time-limit", limit, *(["--directed"] if instance.family == "dag" else [])]
    return python(*command)


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


def speed(folder: Path, options: argparse.Namespace) -> Rows:
    """Targets: 3 times the peer's read, 2 GB, and 15 times the cost for ten times the size."""
    yield (
        *("Class", "Vertices", "Edges", "Result", "Command, s", "Peer's read, s", "Ratio"),
        *("Ratio to peer's process", "MB", "Time x10", "Memory x10", "Targets"),
    )
    for name in options.classes:
        if name == "convex":
            continue
        probe = make(folder, name, 5000)
        edges = options.edges // (10 if name == "cocomparability" else 1)
        n = round(edges * probe.n / probe.m)
        small = solve(make(folder, name, n // 10))
        instance = make(folder, name, n)
        run, peer = solve(instance), python("-c", _READ, instance.path, name)
        ratio = run.seconds / peer.output
        growth = run.seconds / small.seconds, run.megabytes / small.megabytes
        is_met = ratio <= 3 and run.megabytes < 2000 and max(growth) <= 15
        yield (
            *(name, n, instance.m, "{status} by {method}".format(**run.output)),
            *(run.seconds, peer.output, ratio, run.seconds / peer.seconds, round(run.megabytes)),
            *(*growth, verdict(is_met and run.output["status"] == "optimal")),
        )


def cpsat(folder: Path, options: argparse.Namespace) -> Rows:
    """Target: 100 times faster, in solving time. A lower limit than 60 s understates the ratio."""
    yield (
        "Class",
        "Vertices",
        "Edges",
        "CP-SAT limit, s",
        "CP-SAT, s",
        "Class, s",
        "Ratio",
        "Target",
    )
    limit = options.cpsat_limit
    for name in options.classes:
        proved, failed_at, n = None, None, 200
        # Step by 4 until the limit is bracketed, then try once in between.
        while 3 <= n <= options.edges:
            instance = make(folder, name, n)
            exact = solve(instance, "cpsat", limit).output
            if exact["status"] == "optimal":
                proved = instance, exact
            else:
                failed_at = n
            if proved is None:
                n //= 4
            elif failed_at is None:
                n *= 4
            elif failed_at >= 4 * proved[0].n and proved[1]["seconds"] < limit / 2:
                n = 2 * proved[0].n
            else:
                break
        if proved is None:
            continue
        instance, exact = proved
        ours = solve(instance, name).output
        if (ours["status"], ours["value"]) != ("optimal", exact["value"]):
            sys.exit(f"{name} on {instance.n} vertices: {ours} disagrees with {exact}")
        ratio = exact["seconds"] / max(ours["seconds"], 1e-6)
        times = limit, exact["seconds"], ours["seconds"]
        met = verdict(ratio >= 100) if ratio >= 100 or limit >= 60 else "not shown at this limit"
        yield name, instance.n, instance.m, *times, round(ratio), met


def hard(folder: Path, options: argparse.Namespace) -> Rows:
    """Target: proved within 60 s."""
    yield "Family", "Vertices", "Edges", "Result", "Length", "Command, s", "MB", "Target"
    for name, family, n, degree in (
        ("interval", "interval", 2000, 110),
        ("cocomparability", "permutation", 2000, 100),
        ("interval", "interval-with-hubs", 100_000, 8),
        ("convex", "convex", 500, 8),
    ):
        if name in options.classes:
            instance = make(folder, family, n, degree)
            run = solve(instance)
            yield (
                *(family, n, instance.m, "{status} by {method}".format(**run.output)),
                *(run.output["value"], run.seconds, round(run.megabytes)),
                verdict(run.output["status"] == "optimal" and run.seconds <= 60),
            )


def near(_folder: Path, options: argparse.Namespace) -> Rows:
    """Target: within 2% in the median, on the largest component of 1,000 vertices less 3 edges."""
    import numpy as np

    from polytime.decompose.components import components
    from polytime.graph import Graph
    from polytime.incumbent import Incumbent
    from polytime.near_classes.sandwich import bound_and_warm_start
    from polytime.run import Run
    from polytime.task import PathTask
    from toolkit.generators import generate

    yield "Class", "Degree", "Graphs", "Closed", "Median gap, %", "Worst, %", "Median s", "Target"
    for name in sorted({"interval", "cograph"} & set(options.classes)):
        for degree in (8, 50):
            gaps, times = [], []
            for seed in range(15):
                drawn = generate(name, 1000, seed, degree=degree, delete=3)
                graph = Graph.from_edges(drawn.n, drawn.tails, drawn.heads)
                labels = components(graph)
                graph = graph.induced(np.flatnonzero(labels == np.bincount(labels).argmax()))
                incumbent = Incumbent(PathTask.between(graph), Run())
                bound_and_warm_start(incumbent)
                gaps.append(100 * (1 - incumbent.value / incumbent.bound))
                times.append(incumbent.run.seconds)
            gap = statistics.median(gaps)
            summary = len(gaps), gaps.count(0), gap, max(gaps), statistics.median(times)
            yield name, degree, *summary, verdict(gap <= 2)


PARTS = {part.__name__: part for part in (speed, cpsat, hard, near)}


def print_table(rows: Rows) -> None:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.3g}"
        return f"{value:,}" if isinstance(value, int) else str(value)

    for number, row in enumerate(rows):
        print("|", " | ".join(map(cell, row)), "|", flush=True)
        if number == 0:
            print("|" + "---|" * len(row))


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--parts", type=lambda text: text.split(","), default=list(PARTS))
    parser.add_argument("--classes", type=lambda text: text.split(","), default=CLASSES)
    parser.add_argument("--edges", type=int, default=1_000_000, help="size for the speed part")
    parser.add_argument("--cpsat-limit", type=float, default=4, help="seconds (default 4)")
    options = parser.parse_args(arguments)
    for chosen, known in (options.parts, PARTS), (options.classes, CLASSES):
        if not set(chosen) <= set(known):
            parser.error(f"choose from {', '.join(known)}")
    with tempfile.TemporaryDirectory() as folder:
        for name, part in PARTS.items():
            if name in options.parts:
                print(f"\n## {name}\n\n{part.__doc__}\n")
                print_table(part(Path(folder), options))


if __name__ == "__main__":
    main()
