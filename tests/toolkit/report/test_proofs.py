"""`proof=DIR` backs every result, and its folder backs no false one."""

import gzip
import json
import random
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

import toolkit
from polytime.graph import ints
from polytime.incumbent import Incumbent
from polytime.run import Run
from tests.support import conditions
from tests.support.lemmas import (
    accepts,
    multigraphs,
    mutated,
    proved,
    restart_early,
    rewrite,
    tour_of,
)
from tests.support.questions import ask
from tests.support.results import random_questions, solved
from tests.support.shared import SHARED, needs_shared
from tests.support.trails import best_trail
from toolkit import verify
from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.task import NOTHING
from toolkit.check.proof.folder import LEMMA, MANIFEST, steps_in
from toolkit.check.proof.trails import trail_tour
from toolkit.check.rejection import Refutation
from toolkit.generators import generate
from toolkit.report.proofs import lemma
from toolkit.report.proofs.posing import as_task
from toolkit.report.proofs.writer import write_proof
from toolkit.solve import ladder

PADDED_STEP = b'["forget", []]'.ljust(1 << 20) + b"\n"


def assert_proved(graph, result):
    verdict = verify(graph, result, strict=True)
    assert result.proof and verdict, (verdict, result.notes)


@pytest.mark.parametrize("count", [60, pytest.param(2000, marks=pytest.mark.exhaustive)])
def test_every_result_gets_a_proof(count, tmp_path):
    with_lemmas = 0
    for i, (graph, name, options) in enumerate(random_questions(count, (13, 45), seed=count)):
        method = "cuts" if i % 3 == 0 else "auto"
        assert_proved(graph, solved(graph, name, options, method=method, proof=tmp_path))
        with_lemmas += (tmp_path / LEMMA.format(0)).exists()
    assert with_lemmas > count / 10


@pytest.mark.parametrize("count", [60, pytest.param(3000, marks=pytest.mark.exhaustive)])
def test_a_lemma_in_a_result_needs_no_folder(count, monkeypatch):
    monkeypatch.setattr("formulations.treewidth.method._CHEAP", 0)
    monkeypatch.setattr("formulations.treewidth.method._HEAD_START", -9)
    checked = 0
    for i, (graph, name, options) in enumerate(random_questions(count, (13, 45), seed=count + 1)):
        result = solved(graph, name, options, method="cuts" if i % 2 else "auto")
        text = result.to_json()
        verdict = verify(graph, text)
        assert verdict, verdict
        if "lemma" in result.certificate:
            checked += 1
            assert verdict.claims[-1].basis == "by the cuts certificate"
            open_ended = result.certificate | {"lemma": result.certificate["lemma"][:-1]}
            assert not verify(graph, replace(result, certificate=open_ended))
    assert checked > count / 10


def improved(rng, graph, name, options, best):
    """The graph with an edge more, or a heavier one, if that gives a better answer."""
    changed = graph.copy()
    edges = [data for _, _, data in changed.edges(data=True)]
    sign = -1 if options.get("minimize") else 1
    if edges and "weight" in options and rng.random() < 0.5:
        rng.choice(edges)["weight"] += sign * rng.choice([1, 9])
    else:
        changed.add_edge(*rng.choices(list(graph), k=2), weight=sign, time=0, toll=0)
    new = conditions.best_value(changed, name, options)
    return changed if new is not None and (best is None or sign * new > sign * best) else None


@pytest.mark.parametrize("count", [120, pytest.param(3000, marks=pytest.mark.exhaustive)])
def test_conditions_are_proved_and_a_better_graph_is_never_accepted(count, tmp_path):
    rng, attacks = random.Random(0), 0
    for graph, name, options in conditions.questions(count, sizes=(1, 7), seed=count):
        result = conditions.ASK[name](graph, workers=1, **options)
        problem = ask(graph, name, **options)
        bare = {"kind": "conditions" if problem.conditions else "cuts"}  # one lemma for it all
        assert write_proof(problem, replace(result, certificate=bare), tmp_path, Run(), "auto") == 0
        result = replace(result, proof=str(tmp_path))
        assert_proved(graph, result)
        best, path = conditions.best_value(graph, name, options), tmp_path / LEMMA.format(0)
        steps = list(steps_in(path)) if path.exists() else []
        anonymous = replace(result, graph={"directed": graph.is_directed()})  # with no digest
        assert verify(graph, anonymous, strict=True)
        for _ in range(4):
            if (better := improved(rng, graph, name, options, best)) is not None:
                attacks += 1
                rewrite(path, steps if rng.random() < 0.5 else mutated(rng, steps))
                assert verify(better, anonymous).outcome == "rejected"
    assert attacks > count / 5


def test_a_single_vertex_counts_under_conditions(tmp_path):
    graph, options = nx.path_graph(3), {"vertex_weight": {0: 5, 1: -9, 2: 1}, "max_edges": 1}
    result = toolkit.longest_path(graph, proof=tmp_path, **options)
    bare = replace(result, certificate={"kind": "conditions"})
    assert write_proof(ask(graph, "path", **options), bare, tmp_path, Run(), "auto") == 0
    verdict = verify(graph, replace(result, path=[2], value=1, bound=1))
    assert "one vertex exceeds" in verdict.reason


@pytest.mark.parametrize("bits", [20, 32, 38, 44])
@pytest.mark.parametrize("ends", [{}, {"source": 0}])
def test_large_weights_do_not_overflow_the_tables(bits, ends, tmp_path):
    rng, graph = random.Random(bits), nx.circular_ladder_graph(200)
    nx.set_edge_attributes(graph, {edge: rng.getrandbits(bits) for edge in graph.edges}, "w")
    result = solved(graph, options={"weight": "w", **ends}, method="treewidth", proof=tmp_path)
    assert next(steps_in(tmp_path / LEMMA.format(0)))[0] == "tables"
    assert_proved(graph, result)


@pytest.mark.parametrize("count", [15, pytest.param(400, marks=pytest.mark.exhaustive)])
def test_a_street_map_is_proved_without_its_chains(count, tmp_path, monkeypatch):
    monkeypatch.setattr("formulations.cuts.search._MOST_EXPLAINED", 0)
    rng, shortened = random.Random(3), 0
    for _ in range(count):
        graph = rng.choice([nx.Graph, nx.DiGraph])()
        for u, v in nx.gnm_random_graph(7, 10, rng).edges:
            way, w = [u, *(f"{u}{v}-{i}" for i in range(rng.randrange(8))), v], rng.randint(1, 30)
            for each in [way, way[::-1]][: rng.choice([1, 2, 2])]:
                nx.add_path(graph, each, w=w)
        name, options = rng.choice(["path", "cycle"]), rng.choice([{}, {"source": u}])
        result = solved(graph, name, {"weight": "w", **options}, method="cuts", proof=tmp_path)
        assert_proved(graph, result)
        shortened += '"chains": true' in (tmp_path / MANIFEST).read_text()
    assert shortened > count / 3


def too_large(*_):
    raise TooLargeError


@pytest.mark.parametrize("count", [50, pytest.param(2000, marks=pytest.mark.exhaustive)])
def test_a_list_of_the_best_is_proved_whole(count, tmp_path, monkeypatch):
    monkeypatch.setattr("toolkit.check.alternatives._look_for_others", too_large)
    rng, attacks = random.Random(1), 0
    for graph, name, options in conditions.questions(count, sizes=(2, 6), seed=count):
        name, top = name.removeprefix("hamiltonian-"), rng.choice([2, 3, 8])
        options = {key: value for key, value in options.items() if rng.random() < 0.7}
        result = conditions.ASK[name](graph, workers=1, top=top, proof=tmp_path, **options)
        assert_proved(graph, result)
        listed = result.alternatives
        if len(listed) > 2 and len({one["value"] for one in listed[-2:]}) == 2:
            attacks += 1
            gapped = replace(result, top=len(listed) - 1, alternatives=listed[:-2] + listed[-1:])
            assert verify(graph, gapped).outcome == "rejected"
    assert attacks > count / 25


@pytest.mark.parametrize("name", ["path", "cycle"])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("budget", [{}, {"budget": {"toll": 1}}])
def test_a_list_cannot_name_a_lighter_parallel_edge(name, kind, budget, tmp_path, monkeypatch):
    """All answers are listed, and some can take the edge 3-4 for 5 or for 4."""
    monkeypatch.setattr("toolkit.check.alternatives._look_for_others", too_large)
    graph = kind()
    for u, v, w, toll in (3, 4, 5, 1), (3, 4, 4, 0), (4, 5, 2, 0), (5, 3, 1, 0):
        graph.add_edge(u, v, w=w, toll=toll)
    nx.add_cycle(graph, [0, 1, 2], w=9, toll=0)
    options = {"weight": "w", "top": 20, "proof": tmp_path, **budget}
    result = conditions.ASK[name](graph, workers=1, **options)
    assert_proved(graph, result)
    forged = json.loads(result.to_json())
    one = next(one for one in forged["alternatives"][1:] if one["value"] == 7 + (name == "cycle"))
    rows = {frozenset(map(str, edge)): row for row, edge in enumerate(graph.edges())}  # the last
    walk = list(map(str, one["path"] + one["path"][: name == "cycle"]))
    one |= {"value": one["value"] - 1, "edges": [rows[frozenset(step)] for step in pairwise(walk)]}
    forged["alternatives"].sort(key=lambda one: -one["value"])
    assert "better choice" in verify(graph, forged).reason
    monkeypatch.setattr("toolkit.check.bounds.enumeration._MOST_CHOICES", 0)
    assert verify(graph, forged, strict=True).outcome == "inconclusive"


@pytest.mark.parametrize("count", [50, pytest.param(2000, marks=pytest.mark.exhaustive)])
def test_a_trail_is_proved_by_a_lemma(count, tmp_path):
    rng, attacks = random.Random(2), 0
    for graph in multigraphs(count, most_edges=14, seed=count):
        best = best_trail(*graph[1:])
        tour = trail_tour(graph, NOTHING if best is None else best)
        assert accepts(tour, steps := proved(tour, "trail-cuts", tmp_path))
        if best is not None:
            with pytest.raises(Refutation):
                proved(trail_tour(graph, best - 1), "trail-cuts", tmp_path)
        if best:
            attacks += 1
            assert not any(
                accepts(replace(tour, bound=best - 1), mutated(rng, steps)) for _ in range(8)
            )
    assert attacks > count / 2


@pytest.mark.parametrize("method", ["auto", "trail-cuts"])
def test_a_trail_gets_a_folder(method, tmp_path):
    graph = nx.les_miserables_graph().subgraph(list(nx.les_miserables_graph())[:30])
    assert_proved(
        graph, toolkit.longest_trail(graph, weight="weight", method=method, proof=tmp_path)
    )


@pytest.mark.parametrize("family", ["cograph", "interval", "permutation", "chain", "convex"])
@pytest.mark.parametrize("name", ["path", "cover"])
def test_the_value_of_a_class_algorithm_is_proved(family, name, tmp_path):
    graph = generate(family, 60, 1, degree=6).to_networkx()
    assert_proved(graph, solved(graph, name, proof=tmp_path))


@needs_shared
@pytest.mark.parametrize("file", ["TutteGraph.gr", "CoxeterGraph.gr", "thomassengraph94.g6"])
def test_famous_graphs_are_not_hamiltonian(file, tmp_path):
    graph = toolkit.read_graph(SHARED / "graphs" / "named" / file)
    result = toolkit.hamiltonian_cycle(graph, proof=tmp_path, workers=1)
    assert result.status == "infeasible"
    assert_proved(graph, result)


def test_a_long_drat_refutation_gives_way_to_a_lemma(tmp_path, monkeypatch):
    graph = nx.tutte_graph()
    solved(graph, "hamiltonian-cycle", method="sat", proof=tmp_path)
    assert (tmp_path / "refutation.drat").exists()
    monkeypatch.setattr("toolkit.report.proofs.drat._decide", lambda *_: None)
    monkeypatch.setattr("toolkit.report.proofs.drat.run_isolated", lambda *_, **__: None)
    assert_proved(graph, solved(graph, "hamiltonian-cycle", method="sat", proof=tmp_path))
    assert sorted(path.name for path in tmp_path.iterdir()) == [LEMMA.format(0), MANIFEST]


def hard_blocks():
    graph = nx.disjoint_union(nx.tutte_graph(), nx.tutte_graph())
    graph.add_edges_from([(0, 46), (5, 100), (60, 101), (70, 102), (20, 103), (80, 104)])
    return graph


def test_the_bound_of_an_open_result_is_proved(tmp_path):
    result = solved(hard_blocks(), options={"at_least": 20}, proof=tmp_path)
    assert result.status == "feasible"
    assert_proved(hard_blocks(), result)


@pytest.mark.parametrize("name", ["path", "cycle"])
def test_a_bound_that_is_not_proved_in_time_gives_way_to_a_weaker_one(name, tmp_path, monkeypatch):
    """The search is made to lose its best answer, and the prover to run short of time at once."""
    graph = nx.tutte_graph() if name == "cycle" else hard_blocks()
    best = solved(graph, name, method="auto")

    def unlucky(_problem, _settings, incumbent):
        ladder.solve(incumbent)
        incumbent.answer, incumbent.value = None, incumbent.floor

    monkeypatch.setattr("toolkit.pipeline.run_method", unlucky)
    monkeypatch.setattr("toolkit.report.proofs.writer._SPARE", 2)
    monkeypatch.setattr(lemma, "_SLICE", 1e-9)
    for method in ("attempt", "bound"):
        monkeypatch.setattr(lemma.TableProver, method, lambda *_: None)
    result = solved(graph, name, proof=tmp_path, time_limit=1000)
    assert result.bound > best.bound and "not proved in time" in result.notes[-1]
    assert_proved(graph, result)
    assert not verify(graph, replace(result, bound=best.bound - 1))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("options", [{}, {"source": 0}, {"name": "cycle"}])
def test_tables_that_are_not_all_joined_prove_a_bound(kind, options, monkeypatch):
    monkeypatch.setattr("formulations.treewidth.advice.LARGEST_CUT", 3)
    rng, options = random.Random(0), {"name": "path", "weight": "w", **options}
    graph = kind(nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 5)))
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 99) for edge in graph.edges}, "w")
    name = options.pop("name")
    best = solved(graph, name, options).value
    tour = tour_of(graph, name, best // 2, **options)
    whole = Incumbent(as_task(tour), Run(), floor=tour.bound)
    bound, steps = lemma.TableProver(tour, whole).bound(1)
    assert best <= bound < 1.2 * best
    assert accepts(replace(tour, bound=bound), steps)


class Hurried(Run):
    """Its clock loses a second at each look, down to the last."""

    def __init__(self, looks):
        super().__init__()
        self._looks = looks

    @property
    def seconds_left(self):
        self._looks -= 1
        return max(1, 2 + self._looks)


@pytest.mark.parametrize("count", [12, pytest.param(600, marks=pytest.mark.exhaustive)])
def test_a_tree_can_end_at_any_moment(count, tmp_path, monkeypatch):
    """Also after branching and restarts. The later it ends, the better its bound."""
    restart_early(monkeypatch)
    monkeypatch.setattr("formulations.cuts.search.BranchAndCut._stalled", lambda *_: True)
    rng, path, weaker = random.Random(count), tmp_path / LEMMA.format(0), 0
    for _ in range(count):
        graph = nx.gnm_random_graph(30, 48, rng)
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 99) for edge in graph.edges}, "w")
        best = solved(graph, options={"weight": "w"}).value
        tour, bounds = tour_of(graph, "path", best, weight="w"), []
        for looks in 3, 6, 12:
            bounds.append(
                lemma.LemmaProver(tour, Hurried(looks), path, ints([])).prove("cuts", 0, 2)
            )
            assert accepts(replace(tour, bound=bounds[-1]), steps_in(path))
        assert bounds == sorted(bounds, reverse=True) and bounds[-1] >= best
        weaker += bounds[0] > bounds[-1]
    assert weaker > count / 3


def test_a_stopped_run_leaves_nothing(tmp_path):
    graph, run = nx.tutte_graph(), Run()
    run.stop()
    assert (
        write_proof(ask(graph, "cycle"), solved(graph, "cycle"), tmp_path / "new", run, "auto")
        is None
    )
    assert not list(tmp_path.iterdir())


class TestFolder:
    graph = nx.tutte_graph()

    @pytest.fixture
    def result(self, tmp_path):
        return solved(self.graph, "cycle", proof=tmp_path)

    def assert_rejected(self, result, reason):
        verdict = verify(self.graph, result)
        assert verdict.outcome == "rejected" and reason in verdict.reason

    def test_the_order_of_the_input_does_not_matter(self, result):
        shuffled = nx.Graph(sorted(self.graph.edges, reverse=True))
        assert verify(shuffled, result, strict=True).claims[-1].basis == "by its proof"

    def test_it_serves_another_result_with_that_bound(self, result):
        other = solved(self.graph, "cycle", method="cuts")
        assert verify(self.graph, other, strict=True, proof=result.proof)

    @pytest.mark.parametrize(
        ("content", "reason"),
        [
            (b"plain text", "malformed"),
            (gzip.compress(b'["tree", []]\n')[:-9], "malformed"),
            (gzip.compress(b"[1, 2\n"), "malformed"),
            (gzip.compress(b"\xff\n"), "malformed"),
            (gzip.compress(b"[" * 100_000 + b"\n"), "malformed"),
            (gzip.compress(b"9" * 100_000 + b"\n"), "malformed"),
            (gzip.compress(b" " * (1 << 20)) * 99, "too long"),
            (gzip.compress(b'["tree", []]\n{}\n'), "lemma 0, step 2"),
            (gzip.compress(b'["tree", []]\n') + gzip.compress(PADDED_STEP) * 99, "bomb"),
        ],
        ids=range(9),
    )
    def test_a_damaged_lemma(self, result, tmp_path, content, reason):
        (tmp_path / LEMMA.format(0)).write_bytes(content)
        self.assert_rejected(result, reason)

    @pytest.mark.parametrize("name", [MANIFEST, LEMMA.format(0)])
    def test_a_missing_file(self, result, tmp_path, name):
        (tmp_path / name).unlink()
        self.assert_rejected(result, "cannot read")
        (tmp_path / name).mkdir()
        self.assert_rejected(result, "not a plain file")

    @pytest.mark.parametrize(
        ("change", "reason"),
        [
            ({"format": 3}, "format"),
            ({"vertices": ["0"]}, "another graph"),
            ({"vertices": None}, "another graph"),
            ({"certificate": None}, "no kind"),
            ({"certificate": {"kind": "cuts", "lemma": "../other"}}, "not there"),
            ({"certificate": {"kind": "cuts", "lemma": [], "order": ["0"]}}, "leaves a vertex out"),
            ({"certificate": {"kind": "conditions", "lemma": 0}}, "with side conditions"),
        ],
    )
    def test_a_changed_manifest(self, result, tmp_path, change, reason):
        manifest = json.loads((tmp_path / MANIFEST).read_text())
        (tmp_path / MANIFEST).write_text(json.dumps(manifest | change))
        self.assert_rejected(result, reason)

    def test_a_lemma_for_a_part_without_the_source(self, tmp_path):
        result = solved(self.graph, "cycle", {"source": 0}, proof=tmp_path)
        part = {"kind": "part", "part": ["1"], "bound": 3, "parts": [{"kind": "cuts", "lemma": 0}]}
        forged = replace(result, proof=None, certificate={"kind": "parts", "parts": [part]})
        self.assert_rejected(forged, "without the source")

    def test_an_oversized_manifest(self, result, monkeypatch):
        monkeypatch.setattr("toolkit.check.proof.folder.MAX_FILE_BYTES", 99)
        self.assert_rejected(result, "too large")

    def test_a_folder_without_lemmas_proves_no_more_than_its_certificate(self, result, tmp_path):
        manifest = json.loads((tmp_path / MANIFEST).read_text())
        (tmp_path / MANIFEST).write_text(json.dumps(manifest | {"certificate": {"kind": "cuts"}}))
        assert verify(self.graph, result, strict=True).outcome == "inconclusive"
