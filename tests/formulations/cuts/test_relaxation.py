import itertools

import networkx as nx
import numpy as np
import pytest

from formulations.cuts.odd_sets import odd_sets
from formulations.cuts.relaxation import Relaxation
from formulations.cuts.streets import Streets
from formulations.cuts.vertex_sets import Skeleton
from polytime.graph import ints
from polytime.task import CycleTask
from tests.support.tasks import from_networkx, street_tours, tours

GO_ON = ints([0])


def every_tour(model, shortest=2):
    """The columns of each cycle that the tour allows, listed by networkx."""
    graph = nx.DiGraph() if model.tour.graph.directed else nx.Graph()
    for column, (u, v) in enumerate(zip(model.tails.tolist(), model.heads.tolist(), strict=True)):
        graph.add_edge(u, v, column=column)
        if model.streets.is_two_way[column]:
            graph.add_edge(v, u, column=column)
    for cycle in nx.simple_cycles(graph):
        point = np.zeros(model.m + model.n)
        point[[graph.edges[edge]["column"] for edge in nx.utils.pairwise(cycle, cyclic=True)]] = 1
        point[model.m + np.array(cycle)] = 1
        if point[model.required()].all() and len(cycle) >= shortest:
            yield point


def as_matrix(rows, width):
    matrix = np.zeros((len(rows.limits), width))
    np.add.at(matrix, (rows.rows, rows.columns), rows.coefficients)
    return matrix


@pytest.mark.parametrize("to_beat", [None, -1000, 4, 12])
def test_no_row_removes_a_tour_that_matters(to_beat, monkeypatch):
    monkeypatch.setattr("formulations.cuts.relaxation._LARGE_SET", 2)
    monkeypatch.setattr("formulations.cuts.streets._MOSTLY_TWO_WAY", 0)
    rng, checked, summed = np.random.default_rng(0), 0, 0
    for task in [*tours(1, (4, 6), weights=["none", "signed"]), *street_tours(1, (4, 8))]:
        model = Relaxation(task, None if to_beat is None else lambda: to_beat)
        width = model.m + model.n
        points = np.array(list(every_tour(model, 2 if to_beat is None else 3))).reshape(-1, width)
        assert not (points @ as_matrix(model.degree_rows(), width).T).any()
        points = points if to_beat is None else points[points @ model.gains > to_beat]
        for _ in range(4 if len(points) else 0):
            point = rng.choice([0, 0, 0.2, 0.5, 1], width)
            for rows in (model.violated(point, GO_ON), *model.nearly_tight(point)):
                assert (points @ as_matrix(rows, width).T <= rows.limits).all()
                checked += len(rows.limits)
                summed += np.count_nonzero(rows.coefficients < -1)
    assert checked > 200 and summed > 10


def parity_violation(tails, heads, x, members):
    crossing = x[np.isin(tails, members) != np.isin(heads, members)]
    doubts = np.minimum(crossing, 1 - crossing)
    is_odd = np.count_nonzero(crossing > 0.5) % 2
    return (1 if is_odd else 2 * doubts.max(initial=0)) - doubts.sum()


def test_an_odd_set_is_found_whenever_a_parity_row_is_violated():
    rng, violated = np.random.default_rng(0), 0
    subsets = [list(s) for size in range(1, 6) for s in itertools.combinations(range(10), size)]
    for seed in range(40):
        graph = nx.random_regular_graph(3, 10, seed)
        streets = Streets(CycleTask(from_networkx(graph)).tour, False)
        skeleton, edges = Skeleton(streets), (streets.tails, streets.heads)
        # An edge of a perfect matching at each vertex, and two others that are used alike
        matched = nx.max_weight_matching(graph, maxcardinality=True)
        names = {v: i for i, v in enumerate(graph)}
        matched = {frozenset(map(names.get, edge)) for edge in matched}
        is_matched = [frozenset(edge) in matched for edge in zip(*edges, strict=True)]
        x = np.where(is_matched, rng.choice([0.8, 0.9, 1], 15), rng.uniform(0.47, 0.53, 15))
        worst = [parity_violation(*edges, x, members) for members in subsets]
        starts, members = odd_sets(skeleton.support(skeleton.amounts(x))[1], rng, GO_ON)
        found = np.split(members, starts[1:-1])[: len(starts) - 1]
        assert all(parity_violation(*edges, x, members) > 0 for members in found)
        if max(worst[:10]) < 0.1 < max(worst):  # one vertex alone is the degree rows' business
            violated += 1
            assert found
    assert violated > 3
