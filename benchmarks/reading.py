"""The speed of reading weighted edges from a list and from CSV, beside networkx.

    python -m benchmarks.reading [--edges 1000000] [--growth 10]

Both sides parse the weights. The larger files show whether the time for an edge stays the same;
networkx is not run on them. Times are CPU seconds, the least of the repeats.
"""

import argparse
import gc
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np

import toolkit
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import parse_column
from toolkit.studies.tables import markdown

EDGES_PER_VERTEX = 5
FILES = {"edges.txt": " ", "edges.csv": ","}  # and their delimiters


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--growth", type=int, default=10, help="1 leaves out the larger files")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for name in FILES:
            path = Path(folder, name)
            write_edges(path, options.edges)
            ours = seconds(read_with_toolkit, path, options.edges, options.repeats)
            theirs = seconds(read_with_networkx, path, options.edges, options.repeats)
            line = [
                name,
                f"{options.edges:,}",
                f"{ours:.3f}",
                f"{theirs:.3f}",
                f"{theirs / ours:.1f}",
            ]
            lines.append([*line, "1.00"])
            if options.growth > 1:
                edges = options.edges * options.growth
                write_edges(path, edges)
                larger = seconds(read_with_toolkit, path, edges, options.repeats)
                per_edge = larger / ours / options.growth
                lines.append([name, f"{edges:,}", f"{larger:.3f}", "", "", f"{per_edge:.2f}"])
    header = ["File", "Edges", "toolkit, s", "networkx, s", "Speed-up", "Relative time per edge"]
    print(markdown(header, lines))


def write_edges(path: Path, count: int) -> None:
    """Distinct random edges, so that networkx keeps them all, with weights of two decimals."""
    rng, n = np.random.default_rng(0), max(count // EDGES_PER_VERTEX, 100)
    # Each edge steps less than half way round the vertices, so none is another's reverse.
    tails, steps = np.divmod(rng.choice(n * (n // 2 - 1), count, replace=False), n // 2 - 1)
    columns = tails, (tails + steps + 1) % n, rng.integers(1, 10_000, count) / 100
    row = FILES[path.name].join(["{}"] * 3) + "\n"
    with path.open("w") as file:
        if path.suffix == ".csv":
            file.write(row.format("source", "target", "weight"))
        file.writelines(map(row.format, *(column.tolist() for column in columns)))


def read_with_toolkit(path: Path) -> InputGraph:
    graph = toolkit.read_graph(path)
    parse_column(graph.edge_attributes["weight"], str)
    return graph


def read_with_networkx(path: Path) -> nx.Graph:
    with path.open("rb") as file:
        if path.suffix == ".csv":
            file.readline()
        return nx.read_weighted_edgelist(file, delimiter=FILES[path.name])


def seconds(
    read: Callable[[Path], InputGraph | nx.Graph], path: Path, edges: int, repeats: int
) -> float:
    best = float("inf")
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        graph = read(path)
        best = min(best, time.process_time() - start)
        found = graph.number_of_edges() if isinstance(graph, nx.Graph) else len(graph.tails)
        if found != edges:
            raise SystemExit(f"{read.__name__} found {found:,} of {edges:,} edges")
        del graph  # outside the timing
    return best


if __name__ == "__main__":
    main()
