"""True proofs from `auto` are offered for false claims, as they stand and with one change.

The claim is a bare bound without a digest, so nothing but the proof can give it away. That it is
false is shown by an answer, which has been checked against the graph.
"""

import json
import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

from tests.support.lemmas import mutated, restart_early, rewrite
from tests.support.results import random_graph, solved
from toolkit import verify
from toolkit.check.proof.folder import LEMMA, MANIFEST, steps_in
from toolkit.result import Status


def question(rng):
    """Lumps with some long edges, so that blocks, strong components and chains all occur."""
    graph = random_graph(rng, rng.randint(14, 34), directed=rng.random() < 0.35)
    for u, v in rng.sample(list(graph.edges), min(len(graph.edges), rng.choice([0, 0, 9]))):
        graph.remove_edge(u, v)
        nx.add_path(graph, [u, len(graph), len(graph) + 1, v])
    name, options = rng.choice(["path", "path", "cycle", "cover"]), {}
    if name != "cover" and rng.random() < 0.6:
        nx.set_edge_attributes(graph, {edge: rng.randint(-2, 9) for edge in graph.edges}, "w")
        options["weight"] = "w"
    if name != "cover" and rng.random() < 0.3:
        options["source"] = rng.randrange(len(graph))
    return graph, name, options


def bare(result, bound):
    graph = {"directed": result.graph["directed"]}
    nothing = dict.fromkeys(["value", "path", "paths"])
    return replace(result, status=Status.UNKNOWN, bound=bound, graph=graph, **nothing)


def false_claims(rng, graph, name, options, result):
    """Triples of the way in which it was made, a graph, and a bound that an answer beats."""
    sign = -1 if name == "cover" else 1
    yield "lower claim", graph, result.value - sign
    for way in "new edge", "heavier edge":
        changed = graph.copy()
        if way == "new edge":
            changed.add_edge(*rng.sample(list(graph), 2), w=9)
        elif "weight" in options:
            changed.edges[rng.choice(list(graph.edges))]["w"] += rng.choice([1, 9])
        better = solved(changed, name, options).value
        if better is not None and sign * better > sign * result.value:
            yield way, changed, result.value


def numbers_in(fields):
    """Each as its holder and its key."""
    for key, item in fields.items() if isinstance(fields, dict) else enumerate(fields):
        if isinstance(item, dict | list):
            yield from numbers_in(item)
        elif isinstance(item, int):
            yield fields, key


def change_the_manifest(rng, path):
    manifest = json.loads(path.read_text())
    numbers = list(numbers_in(manifest["certificate"]))
    if rng.random() < 0.4:
        numbers = [(holder, key) for holder, key in numbers if key == "bound"]
    else:
        numbers = rng.sample(numbers, min(1, len(numbers)))
    for holder, key in numbers:
        holder[key] += -1 if key == "bound" else rng.choice([-1, 1])
    if rng.random() < 0.2:
        order, at = manifest["vertices"], rng.randrange(len(manifest["vertices"]))
        order[0], order[at] = order[at], order[0]
    path.write_text(json.dumps(manifest))


@pytest.mark.parametrize("count", [25, pytest.param(3000, marks=pytest.mark.exhaustive)])
def test_no_false_claim_is_accepted(count, tmp_path, monkeypatch, nothing_is_tiny):
    rng, attacks, rules = random.Random(count), Counter(), Counter()
    for i in range(count):
        if i == count // 3:
            restart_early(monkeypatch)
        graph, name, options = question(rng)
        method = rng.choice(["auto", "auto", "cuts"])
        monkeypatch.setattr("formulations.cuts.search._MOST_EXPLAINED", rng.choice([0, 0, 99]))
        result = solved(graph, name, options, method=method, proof=tmp_path)
        if result.value is None:
            continue
        assert verify(graph, bare(result, result.bound), strict=True)
        lemmas = sorted(tmp_path.glob(LEMMA.format("*")))
        rules.update(step[0] for path in lemmas for step in steps_in(path))
        for way, changed, bound in false_claims(rng, graph, name, options, result):
            claim = bare(result, bound)
            assert not verify(changed, claim, strict=True)
            attacks[way] += 1
            for path in [tmp_path / MANIFEST, *lemmas[:2] * 3]:
                true = path.read_bytes()
                if path.name == MANIFEST:
                    change_the_manifest(rng, path)
                else:
                    rewrite(path, mutated(rng, list(steps_in(path))))
                assert not verify(changed, claim, strict=True)
                attacks[path.name.partition("-")[0]] += 1
                path.write_bytes(true)
    print(attacks, rules)  # for a report, with -s
    assert rules.keys() >= {"tree", "fix", "restart", "tables"}
    assert all(attacks[way] > count / 10 for way in ("lower claim", "new edge", "heavier edge"))
    assert attacks["lemma"] > count
