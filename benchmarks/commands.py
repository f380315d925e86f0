"""The whole `toolkit solve` command, as a shell runs it, against another command.

    python -m benchmarks.commands TABLE --peer "toolkit solve --method cpsat" --output ROWS.jsonl
    python -m benchmarks.commands TABLE --peer "OLD/bin/toolkit solve" --output ROWS.jsonl

TABLE is a suite table, a folder of graphs to ask for Hamiltonian cycles, or the word `classes`
for generated members. The two commands alternate, and each quick run is repeated and its least
time kept. A second call goes on where the first one stopped.
"""

import argparse
import csv
import json
import shlex
import subprocess
import sys
import time
from pathlib import Path

from toolkit.generators import generate
from toolkit.read.registry import is_graph_file
from toolkit.registry import METHODS
from toolkit.studies.rows import SHORTEST_TIME, geometric_mean
from toolkit.studies.tables import duration, markdown
from toolkit.write.graphs import write_graph

OURS = [str(Path(sys.executable).with_name("toolkit")), "solve"]
QUICK, REPEATS = 3.0, 3
MEMBER_SIZES = {"convex": 500, "cocomparability": 10_000}  # their algorithms are not linear


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", type=Path)
    parser.add_argument("--peer", required=True, type=shlex.split, metavar="COMMAND")
    parser.add_argument("--output", type=Path, required=True, metavar="ROWS.jsonl")
    parser.add_argument("--having", metavar="COLUMN", help="only rows where it is not empty")
    parser.add_argument("--time-limit", default="60")
    options = parser.parse_args()
    options.output.touch()
    rows = [json.loads(line) for line in options.output.read_text().splitlines()]
    for file, flags in questions(options.table, options.having, options.output.parent)[len(rows) :]:
        arguments = [
            str(file),
            *flags,
            "--json",
            "--workers",
            "2",
            "--time-limit",
            options.time_limit,
        ]
        rows.append({"graph": file.name, **race(options.peer, arguments)})
        with options.output.open("a") as saved:
            print(json.dumps(rows[-1]), file=saved)
    print(describe(rows))


def questions(table: Path, having: str | None, scratch: Path) -> list[tuple[Path, list[str]]]:
    if table == Path("classes"):
        return [member(name, scratch) for name, method in METHODS.items() if method.is_class]
    if table.is_dir():
        files = sorted(f for f in table.iterdir() if is_graph_file(f) and f.suffix != ".tsv")
        return [(file, ["--problem", "hamiltonian-cycle"]) for file in files]
    with table.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if not having or row[having]]
    return [(table.parent / row["file"], shlex.split(row["flags"])) for row in rows]


def member(name: str, folder: Path) -> tuple[Path, list[str]]:
    graph, file = generate(name, MEMBER_SIZES.get(name, 100_000)), folder / f"{name}.edges"
    write_graph(graph, file)
    return file, ["--directed"] * graph.directed


def race(peer: list[str], arguments: list[str]) -> dict[str, dict]:
    runs: dict[str, list[dict]] = {"ours": [], "peer": []}
    for _ in range(REPEATS):
        for side, command in ("ours", OURS), ("peer", peer):
            if not runs[side] or runs[side][-1]["command"] < QUICK:
                runs[side].append(timed([*command, *arguments]))
    return {
        side: done[0] | {clock: min(run[clock] for run in done) for clock in ("command", "solving")}
        for side, done in runs.items()
    }


def timed(command: list[str]) -> dict:
    began = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True).stdout
    seconds, result = time.perf_counter() - began, json.loads(output)
    facts = {key: result[key] for key in ("status", "value", "bound")}
    return facts | {"command": seconds, "solving": result["seconds"]}


def describe(rows: list[dict]) -> str:
    def cells(run: dict) -> list[str]:
        value = run["value"] if proved(run) else f"{run['value']}..{run['bound']}"
        return [str(value), duration(run["solving"]), duration(run["command"])]

    def proved(run: dict) -> bool:
        return run["status"] in ("optimal", "infeasible")

    header = "Graph", "Value", "Solving", "Command", "Peer's value", "Solving", "Command"
    lines = [[row["graph"], *cells(row["ours"]), *cells(row["peer"])] for row in rows]
    theirs = [row for row in rows if proved(row["peer"])]
    differing = [
        r["graph"] for r in theirs if proved(r["ours"]) and r["ours"]["value"] != r["peer"]["value"]
    ]
    facts = [
        f"Of {len(rows)}, we prove {sum(proved(row['ours']) for row in rows)} and the peer "
        f"{len(theirs)}. Proved values that differ: {', '.join(differing) or 'none'}."
    ]
    for clock in ("solving", "command") if theirs else ():
        ratios = [
            max(r["peer"][clock], SHORTEST_TIME) / max(r["ours"][clock], SHORTEST_TIME)
            for r in theirs
        ]
        facts.append(
            f"The peer's {clock} time over ours, where it proves: {geometric_mean(ratios):.2f} in "
            f"the geometric mean, and at worst {min(ratios):.2f}."
        )
    return "\n".join([markdown(header, lines), "", *facts])


if __name__ == "__main__":
    main()
