"""Any restart keeps a better tour, and the prover's make none up."""

import random

import networkx as nx
import numpy as np
import pytest

from tests.support.lemmas import best_of, claiming, points, random_tours, shareable, tour_of
from toolkit.check.bounds.task import NOTHING
from toolkit.check.proof.lemma import check_lemma
from toolkit.check.proof.lemma.remains import Remains
from toolkit.check.rejection import Rejection
from toolkit.report.proofs import restarts


def cases(count, conditions):
    """A tour, some columns, and the best value without them, which is about its bound."""
    rng = random.Random(count)
    for tour in random_tours(count, (3, 6), 6, conditions=conditions, shapes=("path", "cycle")):
        tour = tour.sharing([e for e in shareable(tour) if rng.random() < 0.5])
        odds = [0.4 if column < tour.m else 0.05 for column in range(len(tour.gains))]
        dropped = np.flatnonzero([rng.random() < each for each in odds])
        dropped = np.setdiff1d(dropped, tour.required)
        table = points(tour)
        values = table[~table[:, dropped].any(axis=1)] @ tour.gains
        yield rng, tour, dropped, max(values.tolist(), default=NOTHING)


@pytest.mark.parametrize("count", [300, pytest.param(10_000, marks=pytest.mark.exhaustive)])
def test_any_restart_keeps_a_better_tour(count):
    bypassed = 0
    for rng, tour, dropped, best in cases(count, conditions=True):
        if best == NOTHING:
            continue
        remains, before = Remains(claiming(tour, best - 1), dropped), bypassed
        for v in rng.choices(range(-1, tour.n + 1), k=tour.n):
            try:
                remains.bypass(v)
                bypassed += 1
            except Rejection:
                pass
        try:
            assert best_of(remains.as_tour()) >= best
        except Rejection:
            bypassed = before
    assert bypassed > count / 4


@pytest.mark.parametrize("count", [300, pytest.param(10_000, marks=pytest.mark.exhaustive)])
def test_the_prover_makes_no_tour_up(count, monkeypatch):
    """It would take that for a better answer, and withdraw a true bound."""
    monkeypatch.setattr(restarts, "_WORTH_A_TRY", 1)
    monkeypatch.setattr(restarts, "_FEW_VERTICES", 1)
    shrunk = 0
    for _, tour, dropped, _ in cases(count, conditions=False):
        tour = claiming(tour, best_of(tour))
        if restart := restarts.Restarts(tour).attempt(dropped):
            shrunk += restart[1].n < tour.n
            assert best_of(restart[1], shortest=2) <= restart[1].bound
    assert shrunk > count / 3


TREE, DONE = ["tree", []], [["tree", []], ["close", 0, 1, [], []]]


@pytest.mark.parametrize(
    ("graph", "name", "restart", "reason"),
    [
        (nx.cycle_graph(4), "cycle", [[0], []], "not fixed"),
        (nx.cycle_graph(4), "cycle", [[], [0, 1]], "better triangle"),
        (nx.cycle_graph(4), "cycle", [[], [0, 0]], "dropped or required"),
        (nx.cycle_graph(4), "cycle", [[], [0]], "leave room"),
        (nx.cycle_graph(4), "path", [[], [4]], "dropped or required"),
        (nx.complete_graph(4), "cycle", [[], [0]], "add edges"),
        (nx.cycle_graph(4), "cover", [[], []], "not for covers"),
    ],
)
def test_a_faulty_restart_is_named(graph, name, restart, reason):
    with pytest.raises(Rejection, match=reason):
        check_lemma(tour_of(graph, name, 2), [TREE, ["restart", *restart], *DONE])


def test_a_restart_needs_an_argument_after_it():
    ring, restart = tour_of(nx.cycle_graph(4), "cycle", 4), ["restart", [], [0, 1]]
    check_lemma(ring, [TREE, restart, *DONE])
    with pytest.raises(Rejection, match="ends before"):
        check_lemma(ring, [TREE, restart])
