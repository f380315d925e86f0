import itertools
import random

import networkx as nx
import numpy as np
import pytest

from formulations.sat import hamiltonian
from formulations.sat.forcing import force_edges, oriented
from formulations.sat.pieces import split
from formulations.sat.portfolio import solve
from formulations.sat.subcycles import cycle_from, label_cycles, merged
from polytime.graph import Graph, ints
from polytime.task import CycleTask
from tests.support.brute import optimum
from tests.support.tasks import from_networkx, run_method


def arcs_of(graph, marked=slice(None)):
    return set(zip(graph.tails[marked].tolist(), graph.heads[marked].tolist(), strict=True))


def hamiltonian_cycles(graph):
    """The arcs of each, in both directions if the graph is undirected."""
    cycles = nx.simple_cycles(nx.DiGraph(arcs_of(graph)))
    return [set(nx.utils.pairwise(c, cyclic=True)) for c in cycles if len(c) == graph.n]


def undirected_twin(digraph):
    """The textbook reduction: each vertex becomes a chain of three."""
    chains = [(3 * v + i, 3 * v + i + 1) for v in digraph for i in (0, 1)]
    tails, heads = zip(*chains, *((3 * u + 2, 3 * v) for u, v in digraph.edges), strict=True)
    return Graph.from_edges(3 * len(digraph), tails, heads)


def test_forcing_keeps_every_hamiltonian_cycle():
    rng, refuted, reduced = random.Random(0), 0, 0
    for _ in range(300):
        n = rng.randint(3, 9)
        graph = from_networkx(nx.gnm_random_graph(n, rng.randint(n, 2 * n - 2), rng))
        cycles, outcome = hamiltonian_cycles(graph), force_edges(graph)
        if outcome is None:
            assert not cycles
            refuted += 1
            continue
        smaller, forced = outcome
        reduced += smaller.m < graph.m
        for cycle in cycles:
            assert (
                arcs_of(smaller, forced) <= cycle | {(v, u) for u, v in cycle} <= arcs_of(smaller)
            )
    assert refuted > 20 and reduced > 20


def test_forcing_alone_solves_a_dense_graph_with_one_hamiltonian_cycle():
    """Sheehan's graphs: a cycle, and chords from every other vertex to all the later ones."""
    n = 60
    graph = nx.cycle_graph(n)
    graph.add_edges_from((u, v) for v in range(1, n - 1, 2) for u in range(v + 2, n))
    smaller, forced = force_edges(from_networkx(graph))
    assert graph.number_of_edges() >= n * n // 4 and smaller.m == n and forced.all()


def test_orienting_keeps_each_hamiltonian_cycle_in_one_direction():
    rng, seen = random.Random(1), 0
    for _ in range(150):
        graph = undirected_twin(nx.gnp_random_graph(rng.randint(3, 5), 0.7, rng, directed=True))
        if rng.random() < 0.3:  # an edge that may spoil the colouring
            tails, heads, _ = graph.edges()
            u, v = (3 * rng.randrange(graph.n // 3) + rng.choice([0, 2]) for _ in range(2))
            graph = Graph.from_edges(graph.n, [*tails, u], [*heads, v])
        if (reduced := force_edges(graph)) and (digraph := oriented(*reduced)):
            assert 2 * len(hamiltonian_cycles(digraph)) == len(hamiltonian_cycles(graph))
            seen += 1
    assert seen > 30


def glued(rng, parts):
    """Small random graphs, joined by opening an edge of two and crossing the ends over."""
    graph = nx.Graph()
    for _ in range(parts):
        n = rng.randint(3, 5)
        part = nx.relabel_nodes(nx.gnp_random_graph(n, 0.85, rng), lambda v: v + len(graph))
        old, new = list(graph.edges), list(part.edges)
        graph.update(part)
        if old and new:
            ends = rng.choice(old), rng.choice(new)
            graph.remove_edges_from(ends)
            graph.add_edges_from(zip(*ends, strict=True))
    order = rng.sample(list(graph), len(graph))
    return from_networkx(nx.compose(nx.empty_graph(order), graph))


def test_pieces_are_all_hamiltonian_exactly_when_the_whole_is():
    rng, verdicts = random.Random(5), []
    for _ in range(250):
        task = CycleTask(graph := glued(rng, rng.randint(2, 4)))
        if pieces := split(graph):
            verdicts.append(optimum(task) == graph.n)
            assert verdicts[-1] == all(optimum(CycleTask(g)) == g.n for g in pieces.graphs)
            incumbent = run_method(solve, task, floor=graph.n - 1)
            assert incumbent.bound == incumbent.to_beat == graph.n - (not verdicts[-1])
    assert verdicts.count(True) > 30 and verdicts.count(False) > 10


def test_merging_keeps_the_vertices_and_uses_only_arcs():
    rng, merges = random.Random(2), 0
    for directed in [False, True] * 100:
        order = rng.sample(range(14), 12)
        successor = np.full(14, -1)
        for start, end in itertools.pairwise([0, 3, 8, 12]):
            successor[order[start:end]] = np.roll(order[start:end], -1)
        graph = nx.gnp_random_graph(14, 0.2, rng, directed)
        graph.add_edges_from((v, successor[v]) for v in order)
        joined = merged(from_networkx(graph), ints(successor))
        assert sorted(joined[order]) == sorted(order)
        assert all(graph.has_edge(v, joined[v]) for v in order)
        merges += 2 - label_cycles(joined).max()
    assert merges > 100


@pytest.mark.parametrize("successor", [[1, -1, -1], [1, 2, 1], [1, 1, -1]])
def test_successors_that_form_no_cycles_are_refused(successor):
    with pytest.raises(ValueError, match="do not form cycles"):
        label_cycles(ints(successor))
    with pytest.raises(ValueError, match="on no cycle"):
        cycle_from(ints(successor), 0)


def test_assumptions_never_become_a_refutation(monkeypatch):
    monkeypatch.setattr(hamiltonian, "_PATIENCE", -1)
    rng = random.Random(3)
    for variant in [0, 1] * 40:
        task = CycleTask(from_networkx(nx.random_regular_graph(3, 12, rng)))
        incumbent = run_method(lambda i, k=variant: solve(i, variant=k), task, floor=11)
        assert incumbent.bound == max(11, optimum(task))


def test_vertices_of_high_degree():
    """Hubs joined to everything, and more cliques than hubs or as many."""
    for hubs, cliques in [(2, 2), (2, 3), (3, 3), (3, 4)]:
        rest = nx.disjoint_union_all([nx.complete_graph(3)] * cliques)
        graph = from_networkx(nx.full_join(nx.empty_graph(hubs), rest, rename=("hub", "v")))
        incumbent = run_method(solve, CycleTask(graph), floor=graph.n - 1)
        assert incumbent.bound == graph.n - (cliques > hubs) == incumbent.to_beat
