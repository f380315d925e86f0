"""The longest line of dominoes. Each tile is an edge between its two numbers, so it is a trail."""

from itertools import pairwise

import toolkit

TILES = [(0, 1), (0, 3), (1, 1), (1, 2), (1, 4), (2, 5), (3, 4), (3, 6), (3, 6), (4, 6), (5, 5)]

line = toolkit.longest_trail(TILES)
print(f"{line.status}: {line.value} of {len(TILES)} tiles")
print(" ".join(f"[{left}|{right}]" for left, right in pairwise(line.path)))
