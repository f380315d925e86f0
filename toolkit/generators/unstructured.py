"""Random graphs, which belong to no class."""

import numpy as np

from polytime.classes.members.edges import Edges


def random(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """A random tree, and uniformly random edges up to the degree. Each has its lower end first."""
    children = np.arange(1, n, dtype=np.int64)
    extra = np.sort(rng.integers(0, n, (2, max(0, round(n * degree / 2) - n + 1))), axis=0)
    tails, heads = extra[:, extra[0] != extra[1]]
    return np.append(rng.integers(0, children), tails), np.append(children, heads)
