import json

import networkx as nx
import pytest
from pysat.solvers import Minisat22

from polytime.run import Run
from tests.support.questions import ask, best_value, random_questions
from tests.support.shared import SHARED, needs_shared
from tests.support.stops import StoppedInSolvers
from toolkit.check.proof.drat_folder import (
    CUTS,
    FILES,
    FORMULA,
    MANIFEST,
    REFUTATION,
    check_proof,
    manifest,
)
from toolkit.check.proof.encoding import Better, Encoding
from toolkit.check.rejection import Rejection
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.read.files import read_graph
from toolkit.report.proofs import drat
from toolkit.report.proofs.draft import NOTHING_TO_PROVE, check_folder
from toolkit.report.proofs.drat import write_proof

sweep = pytest.mark.parametrize("repeats", [25, pytest.param(400, marks=pytest.mark.exhaustive)])


def worse(problem, best):
    """A value that the optimum beats."""
    if problem.name == "cover":
        return best + 1
    return None if problem.name.startswith("hamiltonian") or best == 0 else best - 1


@sweep
def test_the_optimum_gets_a_proof_and_nothing_worse_does(repeats, tmp_path):
    for graph, name, ends in random_questions(repeats):
        problem = ask(graph, name, **ends)
        best = best_value(problem)
        assert write_proof(problem, best, tmp_path, Run())
        if best is not None:
            run = Run()
            assert not write_proof(problem, worse(problem, best), tmp_path, run)
            assert run.notes == [NOTHING_TO_PROVE]
        check_proof(problem, best, tmp_path)
        assert sorted(path.name for path in tmp_path.iterdir()) == sorted([*FILES, MANIFEST])


@sweep
def test_a_better_answer_survives_every_cut_that_the_checker_allows(repeats):
    for graph, name, ends in random_questions(repeats, largest=6, seed=1):
        problem = ask(graph, name, **ends)
        if (best := best_value(problem)) is None:
            continue
        encoding = Encoding(Better.than(problem, worse(problem, best)))
        clauses = list(encoding.base())
        for mask in range(1 << len(graph)):
            vertices = [v for v in graph if mask >> v & 1]
            if not encoding.may_lie_within(set(vertices)):
                clauses += encoding.cut(vertices)
        with Minisat22(bootstrap_with=clauses) as solver:
            assert solver.solve()


@pytest.mark.parametrize("name", ["path", "cycle"])
def test_no_answer_reaches_at_least(name, tmp_path):
    graph = nx.petersen_graph()  # its longest path and its longest cycle have 9 edges
    out_of_reach = ask(graph, name, at_least="9.5")
    assert write_proof(out_of_reach, None, tmp_path, Run())
    check_proof(out_of_reach, None, tmp_path)
    assert not write_proof(ask(graph, name, at_least=9), None, tmp_path, Run())
    with pytest.raises(Rejection):
        check_proof(ask(graph, name, at_least=9), None, tmp_path)


@pytest.mark.parametrize("name", ["path", "cycle", "cover", "hamiltonian-path"])
def test_empty_graph(name, tmp_path):
    problem, value = ask(nx.Graph(), name), 0 if name == "cover" else None
    assert write_proof(problem, value, tmp_path, Run())
    check_proof(problem, value, tmp_path)


@needs_shared
@pytest.mark.parametrize("file", ["TutteGraph.gr", "CoxeterGraph.gr", "thomassengraph34.g6"])
def test_famous_graphs_are_not_hamiltonian(file, tmp_path):
    problem = Problem.build(read_graph(SHARED / "graphs" / "named" / file), "hamiltonian-cycle")
    assert write_proof(problem, None, tmp_path, Run())
    check_proof(problem, None, tmp_path)


def test_a_child_process_writes_the_longer_proofs(tmp_path, monkeypatch):
    monkeypatch.setattr(drat, "_LOCAL_CONFLICTS", 1)
    problem = ask(nx.petersen_graph(), "cycle")
    assert write_proof(problem, 9, tmp_path / "new" / "folder", Run())
    check_proof(problem, 9, tmp_path / "new" / "folder")


def test_a_stopped_run_leaves_nothing(tmp_path):
    pigeonhole = ask(nx.complete_bipartite_graph(20, 21), "hamiltonian-cycle")
    run = StoppedInSolvers(workers=1)
    assert not write_proof(pigeonhole, None, tmp_path / "proof", run)
    assert run.stopped and not list(tmp_path.iterdir())


def test_bad_requests(tmp_path):
    with pytest.raises(InputError, match="weights"):
        write_proof(ask(nx.les_miserables_graph(), "path", weight="weight"), 1, tmp_path, Run())
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot hold a proof"):
        check_folder(tmp_path / "file")


class TestTampering:
    """The forger also rewrites the manifest, so that no checksum gives the change away."""

    graph = nx.tutte_graph()
    problem = ask(graph, "hamiltonian-cycle")

    @pytest.fixture
    def folder(self, tmp_path):
        assert write_proof(self.problem, None, tmp_path, Run())
        check_proof(self.problem, None, tmp_path)
        return tmp_path

    def assert_rejected(self, folder, reason, problem=problem, value=None):
        (folder / MANIFEST).write_text(json.dumps(manifest(problem, value, folder)))
        with pytest.raises(Rejection, match=reason):
            check_proof(problem, value, folder)

    @pytest.mark.parametrize(
        ("name", "edit", "reason"),
        [
            (FORMULA, lambda lines: [*lines, "0"], "not what the graph"),
            (FORMULA, lambda lines: lines[:-1], "not what the graph"),
            (FORMULA, lambda lines: [lines[0], "-" + lines[1], *lines[2:]], "line 2"),
            (CUTS, lambda lines: lines[1:], "not what the graph"),
            (CUTS, lambda lines: [lines[0].partition(" ")[2], *lines[1:]], "not what the graph"),
            (CUTS, lambda lines: [*lines, " ".join(map(str, range(46)))], "could exclude"),
            (CUTS, lambda lines: [*lines, "46"], "unknown vertex"),
            (CUTS, lambda lines: [*lines, "-1"], "unknown vertex"),
            (CUTS, lambda lines: [*lines, "x"], "malformed"),
            (REFUTATION, lambda lines: ["0"], "line 1 .* does not follow"),
            (REFUTATION, lambda lines: ["47 0", *lines], "line 1 .* does not follow"),
            (REFUTATION, lambda lines: [*lines[:20], "0"], "does not follow"),
            (REFUTATION, lambda lines: lines[:-1], "empty clause"),
            (REFUTATION, lambda lines: [], "empty clause"),
            (REFUTATION, lambda lines: ["1 2", *lines], "malformed"),
            (REFUTATION, lambda lines: ["1 0 2 0", *lines], "malformed"),
            (REFUTATION, lambda lines: [f"{10**30} 0", *lines], "malformed"),
            (REFUTATION, lambda lines: ["one 0", *lines], "no clause"),
        ],
    )
    def test_edited_file(self, folder, name, edit, reason):
        lines = edit((folder / name).read_text().splitlines())
        (folder / name).write_text("".join(line + "\n" for line in lines))
        with pytest.raises(Rejection, match="was changed"):
            check_proof(self.problem, None, folder)
        self.assert_rejected(folder, reason)

    def test_other_claims(self, folder):
        with_edge = nx.Graph(self.graph)
        with_edge.add_edge(0, 45)
        for problem, value in [
            (ask(with_edge, "hamiltonian-cycle"), None),
            (ask(self.graph, "hamiltonian-path"), None),
            (ask(self.graph, "cycle"), 44),
            (ask(self.graph, "cycle"), None),
        ]:
            with pytest.raises(Rejection):
                check_proof(problem, value, folder)
            self.assert_rejected(folder, "not what the graph|could exclude", problem, value)

    @pytest.mark.parametrize("text", ['{"format": 2}', "[]", "{", '{"format": 1}'])
    def test_bad_manifest(self, folder, text):
        (folder / MANIFEST).write_text(text)
        with pytest.raises(Rejection):
            check_proof(self.problem, None, folder)

    @pytest.mark.parametrize("name", [*FILES, MANIFEST])
    def test_missing_file(self, folder, name):
        (folder / name).unlink()
        with pytest.raises(Rejection, match="cannot read"):
            check_proof(self.problem, None, folder)
