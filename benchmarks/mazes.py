"""Write random square mazes, and a suite table for them.

python -m benchmarks.mazes DIR && python -m benchmarks.suite DIR/mazes.tsv --output DIR/study
"""

import argparse
from pathlib import Path

from toolkit.generators.grid import maze
from toolkit.write.graphs import write_graph

CORNER_TO_CORNER = ((40, 0.4), (60, 0.4), (80, 0.4), (30, 0.3))  # side, share of blocked cells
SEEDS = 3
OPEN_FIELD = 500, 0.1  # with free ends: too wide to prove, so it measures the heuristics


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    rows = ["file\tflags"]
    for side, blocked in CORNER_TO_CORNER:
        ends = f"--source 0,0 --target {side - 1},{side - 1}"
        rows += [f"{written(folder, side, blocked, seed)}\t{ends}" for seed in range(SEEDS)]
    rows.append(f"{written(folder, *OPEN_FIELD, seed=0)}\t")
    (folder / "mazes.tsv").write_text("\n".join(rows) + "\n")


def written(folder: Path, side: int, blocked: float, seed: int) -> str:
    name = f"maze-{side}-{round(100 * blocked)}-{seed}.json"
    write_graph(maze(side, blocked, seed), folder / name)
    return name


if __name__ == "__main__":
    main()
