"""Seeded questions with side conditions, and a brute force that works on them as they are asked."""

import random
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from functools import partial

import networkx as nx

import toolkit
from polytime.conditions import Budget, Conditions
from polytime.graph import ints
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CycleTask
from tests.support.tasks import random_edges, tours

ASK = {
    "path": toolkit.longest_path,
    "cycle": toolkit.longest_cycle,
    "hamiltonian-path": toolkit.hamiltonian_path,
    "hamiltonian-cycle": toolkit.hamiltonian_cycle,
}
CONDITIONS = ("via", "avoid", "sources", "targets", "max_edges", "budget", "minimize")
COSTS = {
    "whole": lambda rng: rng.randint(1, 6),
    "signed": lambda rng: rng.randint(-3, 6),
    "free or dear": lambda rng: rng.choice([0, 0, 1, 10**6]),
    "too fine": lambda rng: rng.randint(1, 3) + Fraction(rng.randint(-1, 1), 10**25),
}


def random_multigraph(rng, n):
    directed = rng.random() < 0.4
    graph = nx.empty_graph(n, nx.MultiDiGraph if directed else nx.MultiGraph)
    edges = random_edges(rng, n, directed)
    if rng.random() < 0.4:
        edges += [*rng.choices(edges, k=min(3, len(edges))), (0, 0)]
    lowest, cost = rng.choice([1, -6]), rng.choice(list(COSTS.values()))
    for u, v in edges:
        weight = Fraction(rng.randint(lowest, 12), 4)
        graph.add_edge(u, v, weight=weight, time=cost(rng), toll=rng.randint(0, 3))
    nx.set_node_attributes(graph, {v: rng.randint(lowest, 9) for v in graph}, "score")
    return graph


def questions(count, sizes=(1, 7), seed=0, having=None):
    """Triples of a graph, a problem and keywords: any conditions, or just the one in `having`."""
    rng = random.Random(seed)
    while count:
        graph = random_multigraph(rng, n := rng.randint(*sizes))
        name = rng.choice(["path", "path", "cycle", *ASK])
        options = {
            "source": rng.randrange(n),
            "target": rng.randrange(n),
            "weight": "weight",
            "vertex_weight": "score",
            "via": rng.choices(range(n), k=rng.randint(1, 3)),
            "avoid": rng.choices(range(n), k=rng.randint(1, 2)),
            "sources": rng.choices(range(n), k=rng.randint(1, 4)),
            "targets": rng.choices(range(n), k=rng.randint(1, 4)),
            "max_edges": rng.randint(0, n),
            "budget": {"time": rng.randint(-1, 2 * n)} | rng.choice([{}, {}, {"toll": n}]),
            "minimize": True,
        }
        odds = {"weight": 0.6} | dict.fromkeys(CONDITIONS if having else (), 0) | {having: 1}
        barred = ["target", "targets"] if name.endswith("cycle") else []
        barred += ["via", "avoid", "max_edges", "budget"] if "hamiltonian" in name else []
        if having not in barred:
            count -= 1
            keys = [key for key in options if rng.random() < odds.get(key, 0.3)]
            yield graph, name, {key: options[key] for key in keys if key not in barred}


def answers(graph, name, options):
    """The value and vertices of every answer; a cycle comes once for each rotation and way."""
    closed, weighted = name.endswith("cycle"), {"weight", "vertex_weight"} & options.keys()
    for path, edges in _walks(graph, closed):
        if _keeps(graph, name, options, path, edges):
            value = 0 if weighted else len(edges)
            if "weight" in options:
                value += sum(edge[options["weight"]] for edge in edges)
            if "vertex_weight" in options:
                value += sum(graph.nodes[v][options["vertex_weight"]] for v in path)
            yield value, path


def best_value(graph, name, options):
    values = (value for value, _ in answers(graph, name, options))
    return (min if options.get("minimize") else max)(values, default=None)


def _walks(graph, closed):
    stack = [([v], []) for v in graph]
    while stack:
        path, edges = stack.pop()
        if not closed:
            yield path, edges
        for v, parallel in graph[path[-1]].items():
            for edge in parallel.values():
                if v not in path:
                    stack.append(([*path, v], [*edges, edge]))
                elif closed and v == path[0] and len(path) >= 3 - graph.is_directed():
                    yield path, [*edges, edge]


def _keeps(graph, name, options, path, edges):
    starts = path if name.endswith("cycle") else path[:1]
    budgets = options.get("budget", {}).items()
    return (
        options.get("source", path[0]) in starts
        and options.get("target", path[-1]) == path[-1]
        and set(options.get("sources", path)) & set(starts)
        and path[-1] in options.get("targets", path)
        and set(graph if "hamiltonian" in name else options.get("via", ())) <= set(path)
        and not set(options.get("avoid", ())) & set(path)
        and len(edges) <= options.get("max_edges", len(edges))
        and all(sum(edge[key] for edge in edges) <= limit for key, limit in budgets)
    )


def conditioned_tasks(repeats, sizes=(2, 8), seed=0):
    """Tasks of every kind, with up to three visits and two budgets."""
    rng = random.Random(seed)
    for task in tours(repeats, sizes, seed=seed):
        graph, budgets = task.graph, []
        for _ in range(rng.choice([0, 1, 1, 1, 2])):
            choices = rng.choice([[1], [1], range(1, 7), [0, 0, 1, 5], range(-3, 7)])
            by_ends = defaultdict(partial(rng.choice, choices))
            ends = zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
            costs = [by_ends[pair if graph.directed else frozenset(pair)] for pair in ends]
            budgets.append(Budget(ints(costs), rng.randint(0, graph.n * max(choices) * 2 // 3)))
        count = min(graph.n, rng.choice([0, 0, 1, 3] if budgets else [1, 2, 3]))
        via = ints(sorted(rng.sample(range(graph.n), count)))
        if rng.random() < 0.2:
            losses = -abs(graph.weights), -abs(graph.vertex_weights)
            graph = replace(graph, weights=losses[0], vertex_weights=losses[1])
        yield replace(task, graph=graph, conditions=Conditions(via, tuple(budgets)))


def conditioned_optimum(task):
    """By listing every path or cycle of the task."""
    graph, (via, budgets), closed = task.graph, task.conditions, isinstance(task, CycleTask)
    listed = nx.empty_graph(graph.n, nx.MultiDiGraph)
    for arc, (u, v) in enumerate(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)):
        listed.add_edge(u, v, arc=arc)
    required = {*via.tolist(), *([task.through] if closed and task.through is not None else [])}
    best = IMPOSSIBLE
    for path, edges in _walks(listed, closed):
        arcs = [edge["arc"] for edge in edges]
        if not required <= set(path) or (closed and len(path) < 3 - graph.directed):
            continue
        if all(sum(costs[arcs].tolist()) <= limit for costs, limit in budgets):
            value = sum(graph.weights[arcs].tolist()) + sum(graph.vertex_weights[path].tolist())
            if not closed:
                ends = task.start_prize[path[0]] + task.end_prize[path[-1]]
                value += int(ends if arcs else task.lone_prize[path[0]])
            best = max(best, value)
    return best if best > LOWEST_VALUE else IMPOSSIBLE
