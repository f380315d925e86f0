"""Time `toolkit solve --problem hamiltonian-cycle` on a folder of graphs, as a Markdown table.

    python -m benchmarks.hamiltonian DIR [--method cpsat] [--method sat] [--time-limit 60]

If DIR holds a published.tsv, with a column `file` and a column of seconds for each other solver,
those graphs are run and those times are shown too. Each run is a new process, one at a time.
"""

import argparse
import csv
import json
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from toolkit.read.registry import is_graph_file


@dataclass(frozen=True)
class Outcome:
    size: tuple[int, int] | None  # vertices and edges
    solved: bool
    text: str


def run(file: Path, method: str, time_limit: float, workers: int) -> Outcome:
    command = [sys.executable, "-m", "toolkit", "solve", str(file), "--json"]
    command += ["--problem", "hamiltonian-cycle", "--method", method]
    command += ["--time-limit", str(time_limit), "--workers", str(workers)]
    began = time.monotonic()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds = time.monotonic() - began
    if done.returncode:
        print(done.stderr, end="", file=sys.stderr)
        return Outcome(None, False, f"exit {done.returncode}")
    result = json.loads(done.stdout)
    size = result["graph"]["vertices"], result["graph"]["edges"]
    if result["status"] == "optimal":
        return Outcome(size, True, f"{seconds:.1f} ({result['method']})")
    if result["status"] == "infeasible":
        return Outcome(size, True, f"{seconds:.1f} (no: {result['certificate']['kind']})")
    return Outcome(size, False, "-")


def published_times(folder: Path) -> dict[str, dict[str, str]]:
    """For each graph to run, the seconds that other solvers are reported to take."""
    table = folder / "published.tsv"
    if not table.exists():
        return {file.name: {} for file in sorted(folder.iterdir()) if is_graph_file(file)}
    with table.open(encoding="utf-8", newline="") as file:
        return {row.pop("file"): row for row in csv.DictReader(file, delimiter="\t")}


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--method", action="append", default=[], help="to run beside auto")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    methods = list(dict.fromkeys(["auto", *options.method]))
    graphs = published_times(options.folder)
    peers = list(next(iter(graphs.values()), {}))

    named = [f"{peer.removesuffix('_seconds')}, published" for peer in peers]
    print_row("Graph", "Vertices", "Edges", *methods, *named)
    print_row("---", *["---:"] * (2 + len(methods) + len(peers)))
    solved = [0] * (len(methods) + len(peers))
    for name, times in graphs.items():
        file = options.folder / name
        outcomes = [run(file, method, options.time_limit, options.workers) for method in methods]
        size = next((outcome.size for outcome in outcomes if outcome.size), ("", ""))
        print_row(file.stem, *size, *(outcome.text for outcome in outcomes), *times.values())
        in_time = [outcome.solved for outcome in outcomes]
        in_time += [float(seconds or "inf") <= options.time_limit for seconds in times.values()]
        solved = [count + done for count, done in zip(solved, in_time, strict=True)]
    print_row(f"Solved with a limit of {options.time_limit:g} s", "", "", *solved)
    print("\nOur times are wall-clock seconds of the whole command; in brackets, what settled it.")
    if peers:
        print("Published times are from their authors' hardware.")


if __name__ == "__main__":
    main()
