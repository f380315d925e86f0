"""Seeded random questions on graphs of many shapes, and the results that the solvers give."""

import random

import networkx as nx

from tests.support.questions import SIMPLE, ask
from toolkit.generators import FAMILIES, generate
from toolkit.pipeline import solve
from toolkit.solve.settings import Settings

WEIGHTS = [
    lambda rng: rng.randint(1, 9),
    lambda rng: rng.randint(-6, 12) / 4,
    lambda rng: rng.randint(-9, 2),
    lambda rng: rng.random() * 10 ** rng.randint(-9, 3),  # these have to be rounded
    lambda rng: rng.randint(-(2**47), 2**48),
]


def _lump(rng, n, directed):
    seed = rng.randrange(1 << 30)
    if rng.random() < 0.4:
        family = rng.choice([name for name in FAMILIES if name != "grid"])
        graph = generate(family, n, seed, degree=rng.choice([3, 5])).to_networkx()
    elif rng.random() < 0.3:
        graph = nx.bipartite.random_graph(n // 3, n - n // 3, 0.4, seed, directed)
    else:
        graph = nx.gnm_random_graph(n, int(n * rng.uniform(1, 3 + directed)), seed, directed)
    return nx.convert_node_labels_to_integers(graph)


def random_graph(rng, n, directed):
    """One lump, or several that share single vertices or none."""
    graph = nx.DiGraph() if directed else nx.Graph()
    while len(graph) < n:
        left = n - len(graph)
        lump = _lump(rng, min(left, rng.choice([left, left, 16, 14, 5, 3])), directed)
        names = list(range(len(graph), len(graph) + len(lump)))
        if len(graph) and len(lump) > 1 and rng.random() < 0.8:
            names = [rng.randrange(len(graph)), *names[:-1]]
        graph.add_nodes_from(names)
        graph.add_edges_from((names[u], names[v]) for u, v in lump.edges())
    return graph


def random_questions(count, sizes, seed):
    """Triples of a networkx graph, a problem's name and its options."""
    rng = random.Random(seed)
    for _ in range(count):
        graph = random_graph(rng, rng.randint(*sizes), directed=rng.random() < 0.25)
        name, options = rng.choice([*SIMPLE, "path", "path", "path", "cycle"]), {}
        ends = {"cover": [], "cycle": ["source"], "path": ["source", "target"]}
        for end in ends[name.removeprefix("hamiltonian-")]:
            if rng.random() < 0.3:
                options[end] = rng.randrange(len(graph))
        if name in ("path", "cycle"):
            draw = rng.choice(WEIGHTS)
            if rng.random() < 0.35:
                nx.set_edge_attributes(graph, {edge: draw(rng) for edge in graph.edges}, "w")
                options["weight"] = "w"
            if rng.random() < 0.3:
                options["vertex_weight"] = {v: draw(rng) for v in graph}
            if rng.random() < 0.2:
                options["at_least"] = draw(rng) * rng.randint(0, len(graph)) // 2
        yield graph, name, options


def solved(graph, name="path", options=None, **settings):
    return solve(ask(graph, name, **(options or {})), Settings(workers=1, **settings))


def kinds_in(certificate):
    yield certificate.get("class", certificate["kind"])
    for part in certificate.get("parts", ()):
        yield from kinds_in(part)
