"""A street map of any size, made of copies of a given one.

    python -m benchmarks.tiling MAP.csv TILED.csv [--side 3] [--roads 12]

The map has the columns source, target and weight. Its copies form a square, and each is joined to
the next one across and down by two-way roads. A map has no coordinates, so the ends of a long
shortest path stand in for west and east, and those of the line halfway between for north and south.
"""

import argparse
import csv
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import median_low

import networkx as nx

Road = tuple[str, str, str]

_BORDER = 0.1  # the share of the vertices that count as lying on one side


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("map", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--side", type=int, default=3, help="copies along a side of the square")
    parser.add_argument("--roads", type=int, default=12, help="between two copies")
    options = parser.parse_args()
    with options.map.open(newline="") as file:
        roads = [(row["source"], row["target"], row["weight"]) for row in csv.DictReader(file)]
    with options.output.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(("source", "target", "weight"))
        writer.writerows(tiled(roads, options.side, options.roads))


def tiled(roads: list[Road], side: int, joins: int) -> Iterator[Road]:
    west, east, north, south = _borders(nx.Graph(road[:2] for road in roads), joins)
    usual = median_low(float(road[2]) for road in roads)
    for x, y in product(range(side), repeat=2):
        yield from ((f"{x}.{y}.{u}", f"{x}.{y}.{v}", weight) for u, v, weight in roads)
        for next_x, next_y, here, there in ((x + 1, y, east, west), (x, y + 1, south, north)):
            for u, v in zip(here, there, strict=True) if max(next_x, next_y) < side else ():
                ends = f"{x}.{y}.{u}", f"{next_x}.{next_y}.{v}"
                yield from ((*ends, str(usual)), (ends[1], ends[0], str(usual)))


def _borders(graph: nx.Graph, count: int) -> list[list[str]]:
    """Evenly spaced vertices of the largest block along each of its four sides."""
    graph = graph.subgraph(max(nx.biconnected_components(graph), key=len)).copy()

    def farthest(source: str) -> str:
        return min(list(nx.bfs_layers(graph, [source]))[-1])

    def axis(low: str, high: str) -> dict[str, int]:
        near, far = (nx.shortest_path_length(graph, end) for end in (low, high))
        return {v: near[v] - far[v] for v in graph}

    west = farthest(min(graph))
    east = farthest(west)
    across = axis(west, east)
    middle = sorted(graph, key=lambda v: (abs(across[v]), v))[: _some(graph)]
    north = max(middle, key=nx.shortest_path_length(graph, middle[0]).get)
    down = axis(north, max(middle, key=nx.shortest_path_length(graph, north).get))
    borders = []
    for sign, outward, along in (
        (1, across, down),
        (-1, across, down),
        (1, down, across),
        (-1, down, across),
    ):
        border = sorted(graph, key=lambda v: (sign * outward[v], v))[: _some(graph)]
        border.sort(key=along.__getitem__)
        borders.append([border[(2 * i + 1) * len(border) // (2 * count)] for i in range(count)])
    return borders


def _some(graph: nx.Graph) -> int:
    return 1 + int(_BORDER * len(graph))


if __name__ == "__main__":
    main()
