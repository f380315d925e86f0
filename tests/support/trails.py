"""Seeded multigraphs and trail tasks, and a brute force that walks every trail."""

import random
from functools import cache

import numpy as np

from polytime.graph import ints
from polytime.task import IMPOSSIBLE
from polytime.trail_task import TrailTask

WEIGHT_RANGES = ((1, 1), (1, 9), (0, 2), (-6, 9), (-9, 3), (-(10**14), 10**14))


def random_ends(rng, n, m):
    """Anywhere, or among near numbers, which makes bridges, chains and circuits that stray."""
    reach = rng.choice([1, 2, 2, 3, n])
    tails = [rng.randrange(n) for _ in range(m)]
    steps = [0, *list(range(-reach, 0)) * 4, *list(range(1, reach + 1)) * 4]
    return [(u, (u + rng.choice(steps)) % n) for u in tails]


def trail_tasks(count, most_edges=12, seed=0):
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.randint(1, most_edges * 3 // 4)
        edges = random_ends(rng, n, rng.randint(n // 2, min(3 * n, most_edges)))
        lowest, highest = rng.choice(WEIGHT_RANGES)
        weights = ints([rng.randint(lowest, highest) for _ in edges])
        allowed = (np.isin(range(n), _some(rng, n)) for _ in range(2))
        tails, heads = (ints([edge[side] for edge in edges]) for side in (0, 1))
        yield TrailTask(tails, heads, weights, rng.random() < 0.5, *allowed)


def _some(rng, n):
    return rng.choice([range(n), range(n), [rng.randrange(n)], rng.choices(range(n), k=3)])


def best_trail(edges, directed, starts, ends):
    """The greatest weight, or None. An edge is a tail, a head and a weight."""
    moves = [(u, v, w, 1 << i) for i, (u, v, w) in enumerate(edges)]
    moves += [] if directed else [(v, u, w, bit) for u, v, w, bit in moves]

    @cache
    def onward(at, used):
        free = ((v, w, bit) for u, v, w, bit in moves if u == at and not used & bit)
        rests = ((w, onward(v, used | bit)) for v, w, bit in free)
        values = [w + rest for w, rest in rests if rest is not None]
        return max(values + [0] * (at in ends), default=None)

    return max((value for v in starts if (value := onward(v, 0)) is not None), default=None)


def trail_optimum(task):
    edges = list(zip(task.tails.tolist(), task.heads.tolist(), task.weights.tolist(), strict=True))
    allowed = (set(np.flatnonzero(marks).tolist()) for marks in (task.may_start, task.may_end))
    best = best_trail(edges, task.directed, *allowed)
    return IMPOSSIBLE if best is None else best
