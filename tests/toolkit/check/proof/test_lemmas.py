"""Lemmas written by the prover are accepted, and no change to one makes a false claim pass."""

import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

from tests.support.lemmas import (
    accepts,
    best_of,
    claiming,
    mutated,
    points,
    proved,
    random_tours,
    tour_of,
)
from toolkit.check.bounds.task import NOTHING, Task
from toolkit.check.proof.lemma import check_lemma, rows, sweep, tree
from toolkit.check.proof.lemma.cycle_rows import CycleRows
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import Rejection


def false_claims(rng, tour, best):
    """The bound lowered, and a weight raised."""
    if best > NOTHING:
        yield replace(tour, bound=int(best) - 1)
    if tour.shape != "cover" and tour.m:
        gains = tour.gains.copy()
        gains[rng.randrange(len(gains))] += rng.choice([1, 5])
        if best_of(heavier := replace(tour, gains=gains)) > tour.bound:
            yield heavier


@pytest.mark.parametrize("by", ["cuts", "early branching", "treewidth"])
@pytest.mark.parametrize("count", [100, pytest.param(3000, marks=pytest.mark.exhaustive)])
def test_no_mutation_proves_a_false_claim(by, count, tmp_path, monkeypatch):
    rng, rules, attacks = random.Random(0), Counter(), 0
    if by == "early branching":
        monkeypatch.setattr("formulations.cuts.search.BranchAndCut._stalled", lambda *_: True)
        by = "cuts"
    for tour in random_tours(count, (2, 7), seed=len(by) + count, conditions=True):
        best = best_of(tour)
        tour = claiming(tour, max(best, best_of(tour, shortest=2)))
        steps = proved(tour, by, tmp_path)
        check_lemma(tour, steps)
        rules.update(step[0] for step in steps)
        for false in false_claims(rng, tour, best):
            assert not accepts(false, steps)
            for _ in range(8):
                attacks += 1
                assert not accepts(false, mutated(rng, steps))
    assert attacks > 4 * count
    assert rules.keys() >= ({"split", "close", "round"} if by == "cuts" else {"price", "join"})


# Two triangles that share the vertex 2. Columns 0 to 5 are edges, and rows 0 to 4 their degrees.
BOW_TIE = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
TREE, TABLES = ["tree", []], ["tables", 1, [], [], 100]
PROOF = [TREE, ["cross", [0, 1], 2, -1, 2], ["cross", [3, 4], 2, -1, 2]]
PROOF += [["close", 0, 2, [0, 1, 2, 3, 4, 11, 12], [1, 1, 3, 1, 1, 1, 1]]]
JOINS = ["join", [0, 6, 7, 8, 9], [1, 2, 3, 4, 5]]


@pytest.mark.parametrize("steps", [PROOF, [TABLES, JOINS]])
def test_the_format_stays_as_it_is_written_down(steps):
    assert accepts(tour_of(BOW_TIE, "cycle", 3), steps)
    assert not accepts(tour_of(BOW_TIE, "cycle", 2), steps)


def test_fixing_takes_away_no_better_tour():
    """A case for each tour is left, so a column that is fixed wrongly closes one too many."""
    rng, fixed = random.Random(4), 0
    for tour in random_tours(150, (3, 5), seed=4, shapes=("cycle",)):
        if tour.directed or (best := best_of(tour)) == NOTHING:
            continue
        table = points(tour)
        point = table[(table @ tour.gains).argmax()]
        duals = [rng.randint(-2, 6) * rng.randrange(2) for _ in range(tour.n)]
        steps = [TREE, ["fix", 2, list(range(tour.n)), duals]]
        case = 0
        for column, value in enumerate(point.tolist()):
            steps.append(["split", case, column])
            case = 2 * column + 1 + value
        with pytest.raises(Rejection, match="leave room"):
            check_lemma(claiming(tour, best - 1), [*steps, ["close", case, 1, [], []]])
        with pytest.raises(Rejection, match="case open"):
            check_lemma(claiming(tour, best), [*steps, ["close", case, 1, [], []]])
        fixed += 1
    assert fixed > 20


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ([], "ends before"),
        ([None], "no rule"),
        ([["magic"]], "no rule 'magic'"),
        ([["tree", [0]]], "only arcs"),
        ([["tree", 0]], "list of integers"),
        ([TREE], "case open"),
        ([TREE, TREE], "no rule 'tree'"),
        ([TREE, ["split", 0, 0], ["split", 0, 1]], "no such open case"),
        ([TREE, ["split", 0, 11]], "no such column"),
        ([TREE, ["split", 0, -1]], "no such column"),
        ([TREE, ["close", 0, 1, [], []]], "leave room"),
        ([TREE, ["close", 0, 0, [], []]], "leave room"),
        ([TREE, ["close", 0, -1, [], []]], "scale"),
        ([TREE, ["close", 0, 1 << 70_000, [], []]], "too large"),
        ([TREE, ["close", 0, 1.0, [], []]], "no rule"),
        ([TREE, ["close", 0, 1, [0], [0.5]]], "list of integers"),
        ([TREE, ["close", 0, 1, [0], []]], "wrong length"),
        ([TREE, ["close", 0, 1, [5], [1]]], "no such row"),
        ([TREE, ["close", 0, 1, [10], [-9]]], "negative"),
        ([TREE, ["close", 0, 1, [0], [1 << 70_000]]], "too large"),
        ([TREE, ["close", 0, 1, [0, 1, 2, 3, 4], [1 << 62] * 5]], "leave room"),
        ([TREE, ["close", 0, 1 << 62, [], []]], "leave room"),
        ([TREE, ["round", 1, [], [], [0], [1 << 70_000]]], "too large"),
        ([TREE, ["forget", [0]], ["close", 0, 1, [0], [1]]], "no such row"),
        ([TREE, ["forget", [0, 0]]], "no such row"),
        ([TREE, ["inside", [], -1]], "empty"),
        ([TREE, ["inside", [-1], 0]], "out of range"),
        ([TREE, ["inside", [1, 1], 0]], "repeat"),
        ([TABLES], "leaves tables"),
        ([TABLES, TREE], "no rule 'tree'"),
        ([TABLES, ["join", [0], [0]]], "no such table"),
        ([TABLES, ["join", [0, 0], [1, 2]]], "no such table"),
        ([TABLES, ["join", [1 << 70], [2]]], "no such table"),
        ([TABLES, ["price", [0], [1], [1], [1]]], "too few"),
        ([TABLES, ["price", [0], [1] * 3, [1] * 3, [1] * 3]], "too many"),
        ([TABLES, ["price", [0], [0, 0], [0, 0], [1 << 55, 0]]], "price is too large"),
        ([TABLES, ["price", [0], [1, 0], [0, 0], [0, 0]]], "one price"),
        ([["tables", 0, [], [], 100]], "scale"),
        ([["tables", 1 << 60, [], [], 100]], "weight is too large"),
        (
            [["tables", 1 << 56, [], [], 10**4], ["price", [0] * 9, *[[0] * 18] * 3], JOINS],
            "above",
        ),
        ([["tables", 1, [0], [9], 100]], "not required"),
        ([["tables", 1, [], [], 1 << 33]], "too much work"),
        ([["tables", 1, [], [], 14], JOINS], "more work"),
        ([TABLES, ["price", [0] * 50, *[[0] * 100] * 3]], "more work"),
        ([TREE, ["split", False, True]], "no rule"),
        ([TREE, ["cross", [0], 1, 1, 2.0]], "no rule"),
        ([TREE, ["inside", [True], 0]], "list of integers"),
    ],
)
def test_a_faulty_step_is_named(steps, reason):
    with pytest.raises(Rejection, match=reason):
        check_lemma(tour_of(BOW_TIE, "cycle", 2), steps)


def test_what_a_tour_cannot_stand_for_is_refused():
    with pytest.raises(Rejection, match="not for covers"):
        check_lemma(tour_of(nx.Graph([(0, 1), (2, 3)]), "cover", 1), [TABLES])
    street = nx.DiGraph([(0, 1, {"w": 1}), (1, 0, {"w": 2}), (1, 2, {"w": 1})])
    for arc, reason in (0, "differ"), (1, "no later reverse"), (2, "no later reverse"):
        with pytest.raises(Rejection, match=reason):
            tour_of(street, "cycle", 3, weight="w").sharing([arc])
    with pytest.raises(Rejection, match="two vertices"):
        tour_of(nx.DiGraph([(0, 1), (1, 0)]), "cycle", 1)
    edge = Task("path", False, {0: {1: 1}, 1: {0: 1}}, [0, 0], {0: 0, 1: 5}, {0: 0, 1: 0})
    with pytest.raises(Rejection, match="irregular"):
        Tour.of(edge, [0, 1], 1)
    with pytest.raises(Rejection, match="too large"):
        Tour.of(edge.with_ends({0: 1 << 62}, {1: 1 << 62}), [0, 1], 1)


def test_an_oversized_lemma_is_refused(monkeypatch):
    clique = tour_of(nx.complete_graph(40), "cycle", 3)
    matching = [e for e in range(clique.m) if clique.heads[e] == clique.tails[e] + 20]
    with pytest.raises(Rejection, match="too wide"):
        tables = [matching[0], *range(clique.m, clique.m + 18)]
        check_lemma(clique, [["tables", 1, [], [], 10**6], ["join", tables, matching[1:]]])
    with pytest.raises(Rejection, match="sum is too large"):
        check_lemma(clique, [["tables", 1 << 56, [], [], 10**4], JOINS])
    ring, dear = tour_of(nx.cycle_graph(70), "cycle", 3), [1 << 54] * 140
    with pytest.raises(Rejection, match="sum is too large"):
        check_lemma(
            ring, [["tables", 1, [], [], 999], ["price", list(range(70)), dear, dear, dear]]
        )
    monkeypatch.setattr(sweep, "MOST_STATES", 8)
    with pytest.raises(Rejection, match="too many states"):
        check_lemma(tour_of(BOW_TIE, "cycle", 3), [TABLES, JOINS])
    monkeypatch.setattr(rows, "MOST_ENTRIES", 10_000)
    with pytest.raises(Rejection, match="too long"):
        CycleRows(clique).combined([0], [1 << 60_000])
    with pytest.raises(Rejection, match="too many rows"):
        check_lemma(clique, [TREE, *[["cross", [0], 1, 1, 2]] * 999])
    with pytest.raises(Rejection, match="too long"):
        check_lemma(clique, [TREE, ["close", 0, 1 << 60_000, [], []]])
    with pytest.raises(Rejection, match="too many rows"):
        check_lemma(clique, [TREE, *[["round", 1, [], [], [0], [1 << 60_000]]] * 9])
    monkeypatch.setattr(tree, "MOST_FIXINGS", 1000)
    with pytest.raises(Rejection, match="too many cases"):
        check_lemma(clique, [TREE, *(["split", case, 0] for case in range(999))])
