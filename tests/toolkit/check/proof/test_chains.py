"""Shortening chains keeps the optimum, with any directions, weights and ends."""

import random
from itertools import pairwise

import pytest

from tests.support.lemmas import FAR, best_of
from toolkit.check.bounds.task import NOTHING, Task
from toolkit.check.proof.chains import without_chains
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import Refutation, Rejection


def chained_task(rng):
    """A few junctions, and chains between them that may be parallel or come back."""
    shape, directed, n = (
        rng.choice(["path", "path", "cycle"]),
        rng.random() < 0.5,
        rng.randint(1, 3),
    )
    arcs, low = {v: {} for v in range(n)}, rng.choice([1, -3, -9])
    for _ in range(rng.randint(2, 4)):
        inner = list(range(len(arcs), len(arcs) + rng.choice([0, 1, 2, 4, 7])))
        arcs |= {v: {} for v in inner}
        back = rng.choice([0, 0.8, 1])
        for u, v in pairwise([rng.randrange(n), *inner, rng.randrange(n)]):
            if u != v:
                arcs[u][v] = rng.randint(low, 9)
                if not directed or rng.random() < back:
                    arcs[v][u] = rng.randint(low, 9) if directed else arcs[u][v]
    start, end = ({v: rng.randint(0, 9) for v in arcs if rng.random() < 0.7} for _ in "ab")
    one = rng.choice(list(arcs))
    start = {one: 0} if rng.random() < 0.3 else start if directed else end
    weights = [rng.randint(low, 3) for _ in arcs]
    if shape == "cycle":
        return Task(shape, directed, arcs, weights, {}, {}, rng.choice([None, one]))
    return Task(shape, directed, arcs, weights, start, end)


def optimum(task, shortest=3):
    return best_of(Tour.of(task, list(task.arcs), FAR), shortest)


@pytest.mark.parametrize("count", [500, pytest.param(10_000, marks=pytest.mark.exhaustive)])
def test_a_better_answer_survives_or_is_seen(count):
    rng, shortened = random.Random(0), 0
    for _ in range(count):
        task = chained_task(rng)
        order = rng.sample(list(task.arcs), task.n)
        best = optimum(task, 2 if task.shape == "cycle" else 3)
        smaller = without_chains(task, order, best)
        shortened += smaller.n < task.n
        assert optimum(smaller) <= best
        if optimum(smaller) < best:
            with pytest.raises(Refutation):
                Tour.of(
                    smaller := without_chains(task, order, best - 1), list(smaller.arcs), best - 1
                )
    assert shortened > count / 3


def test_a_cover_is_refused():
    with pytest.raises(Rejection, match="cover"):
        without_chains(Task("cover", False, {0: {}}, [0], {}, {}), [0], NOTHING)
