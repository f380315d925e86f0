"""With any joins and any prices, the checker's DP accepts exactly the true bounds."""

import random

import networkx as nx
import pytest

from tests.support.lemmas import accepts, best_of, claiming, random_tours, tour_of
from toolkit.check.proof.lemma import check_lemma
from toolkit.check.rejection import Rejection


def any_advice(rng, tour):
    """Prices near the true shares, so that many states are dropped."""
    scale, noise = rng.choice([1, 7, 1 << 30]), rng.choice([0, 1, 4])
    bonuses = [4 * tour.total + 1] * len(tour.required)
    steps = [["tables", scale, tour.required, bonuses, 10**7]]
    edges_at = [
        {e for e in range(tour.m) if v in (tour.tails[e], tour.heads[e])} for v in range(tour.n)
    ]
    live = {e: {e} for e in range(tour.m)}
    for new in range(tour.m, 2 * tour.m - 1):
        if new == tour.m or rng.random() < 0.3:
            outs, ins, twos = [], [], []
            for table, edges in live.items():
                for v, at in enumerate(edges_at):
                    if at & edges and (table < tour.m or at - edges):
                        share = int(tour.gains[min(at & edges)] + tour.gains[tour.m + v])
                        share += bonuses[0] if tour.m + v in tour.required else 0
                        outs.append(scale * (share + rng.randint(-noise, noise)))
                        ins.append(outs[-1] + scale * rng.randint(-noise, noise) * tour.directed)
                        twos.append(scale * (2 * share + rng.randint(-noise, noise)))
            steps.append(["price", list(live), outs, ins, twos])
        left, right = rng.sample(sorted(live), 2)
        live[new] = live.pop(left) | live.pop(right)
        steps.append(["join", [left], [right]])
    return steps


@pytest.mark.parametrize("count", [400, pytest.param(10_000, marks=pytest.mark.exhaustive)])
def test_advice_cannot_change_the_verdict(count):
    rng, refused = random.Random(0), 0
    for tour in random_tours(count, (2, 7), seed=3, shapes=("path", "cycle")):
        best, steps = best_of(tour, shortest=2), any_advice(rng, tour)
        assert accepts(claiming(tour, best), steps)
        if claiming(tour, best).bound == best > claiming(tour, best - 1).bound:
            refused += 1
            assert not accepts(claiming(tour, best - 1), steps)
    assert refused > count / 2


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_cycle_is_found_across_a_wide_rim(kind):
    """Two matchings of a ring, with prices that leave each of them one state."""
    ring = tour_of(nx.cycle_graph(30, kind), "cycle", 30)
    ends = zip(ring.tails.tolist(), ring.heads.tolist(), strict=True)
    is_odd = [abs(u - v) > 1 or min(u, v) % 2 for u, v in ends]
    steps = [
        ["tables", 1, [], [], 10**4],
        ["price", list(range(30)), [0] * 60, [0] * 60, [-9] * 60],
    ]
    for odd, first in (False, 30), (True, 44):
        edges = [e for e in range(30) if is_odd[e] == odd]
        steps.append(["join", [edges[0], *range(first, first + 13)], edges[1:]])
    steps.append(["join", [43], [57]])
    with pytest.raises(Rejection, match="above the bound"):
        check_lemma(claiming(ring, 29), steps)
