import random
from functools import partial

import networkx as nx
import pytest

from polytime.classes.shared import never_halt
from polytime.task import PathTask
from tests.support.classes import check_verdict
from tests.support.tasks import assert_sound, from_networkx, run_method
from toolkit.errors import InputError
from toolkit.generators import FAMILIES, generate
from toolkit.registry import CLASSES, graph_class

SUBCLASSES = {
    "threshold": ["proper-interval", "block"],
    "chain": ["tree"],
    "cograph": ["threshold", "interval"],
    "proper-interval": ["block", "cograph"],
    "proper-interval-biconvex": ["proper-interval", "threshold"],
    "bipartite-permutation": ["chain"],
    "biconvex": ["bipartite-permutation"],
    "convex": ["biconvex"],
}


def edge_set(graph):
    return set(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


@pytest.mark.parametrize("family", CLASSES)
def test_members_are_connected_and_in_their_class(family):
    rng = random.Random(0)
    for n in [*range(1, 14), 40, 150]:
        graph = generate(family, n, n, degree=rng.choice([0.5, 3, 8, 30])).to_networkx()
        assert len(graph) == n
        assert nx.is_connected(graph)
        assert check_verdict(family, graph)


@pytest.mark.parametrize("family", SUBCLASSES)
def test_large_members_are_not_easy_ones(family):
    nx_graph = generate(family, 400).to_networkx()
    graph, tested = from_networkx(nx_graph), graph_class(family)
    assert 5 < 2 * graph.m / graph.n < 12
    assert all(
        graph_class(sub).recognise(graph, never_halt()) is None for sub in SUBCLASSES[family]
    )
    blocks = map(len, nx.biconnected_component_edges(nx_graph))
    assert sum(edges for edges in blocks if edges > 50) > graph.m / 2
    if tested.longest_path and family != "proper-interval":
        solve = partial(tested.longest_path, tested.recognise(graph, never_halt()))
        assert run_method(solve, PathTask.between(graph)).bound < graph.n - 1


@pytest.mark.parametrize("family", [name for name in SUBCLASSES if name != "biconvex"])
def test_members_beyond_the_atlas_are_solved(family):
    tested = graph_class(family)
    for seed in range(12):
        graph = from_networkx(generate(family, 12, seed, degree=2 + seed % 3).to_networkx())
        solve = partial(tested.longest_path, tested.recognise(graph, never_halt()))
        found = assert_sound(solve, PathTask.between(graph))
        assert found.settled or family == "convex"


@pytest.mark.parametrize("family", SUBCLASSES)
def test_near_members_get_a_checked_verdict(family):
    verdicts = [
        check_verdict(family, generate(family, 60, seed, delete=1, add=seed % 2).to_networkx())
        for seed in range(10)
    ]
    assert not all(verdicts)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_graph(family):
    one, again, other = (edge_set(generate(family, 50, seed)) for seed in (1, 1, 2))
    assert one == again != other


@pytest.mark.parametrize("family", ["convex", "dag"])
def test_a_near_member_differs_by_the_edges_asked_for(family):
    member, near = edge_set(generate(family, 30)), edge_set(generate(family, 30, delete=3, add=5))
    assert (len(member - near), len(near - member)) == (3, 5)


@pytest.mark.parametrize(
    "options",
    [
        {"family": "snark"},
        {"vertices": 0},
        {"vertices": 10**400},
        {"seed": -1},
        {"degree": float("nan")},
        {"delete": 99},
        {"add": 99},
        {"blocked": 0.5},
        {"family": "grid", "add": 1},
    ],
)
def test_bad_options_are_input_errors(options):
    with pytest.raises(InputError):
        generate(**{"family": "chain", "vertices": 6} | options)
