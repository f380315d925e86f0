"""Seeded random problems of all five kinds, with their optima from brute force."""

import random

import networkx as nx

from polytime.run import Run
from tests.support.brute import optimum
from tests.support.tasks import random_edges
from toolkit.pose.problem import Problem
from toolkit.pose.task import in_problem_terms, pose
from toolkit.read.objects import as_input_graph

SIMPLE = ("path", "hamiltonian-path", "cycle", "hamiltonian-cycle", "cover")  # no vertex repeats


def ask(graph, name, **options):
    return Problem.build(as_input_graph(graph), name, **options)


def random_questions(repeats, largest=8, seed=0):
    """Triples of a networkx graph with decimal weights, a problem's name and its ends."""
    rng = random.Random(seed)
    for name in SIMPLE * repeats:
        n, directed = rng.randint(1, largest), rng.random() < 0.4
        graph = nx.empty_graph(n, nx.DiGraph if directed else nx.Graph)
        edges = random_edges(rng, n, directed)
        graph.add_weighted_edges_from((u, v, rng.randint(-6, 12) / 4) for u, v in edges)
        allowed = {"cover": [], "cycle": ["source"], "path": ["source", "target"]}
        ends = [end for end in allowed[name.removeprefix("hamiltonian-")] if rng.random() < 0.4]
        yield graph, name, {end: rng.randrange(n) for end in ends}


def best_value(problem):
    """The optimum in the problem's own terms; None without an answer."""
    posed = pose(problem, Run())
    best = optimum(posed.task)
    return in_problem_terms(problem, best) if best > posed.floor else None
