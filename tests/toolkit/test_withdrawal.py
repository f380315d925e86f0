"""A claim of optimality or infeasibility does not outlive the proof that finds it false."""

import random

import networkx as nx
import pytest

from polytime.certificate import Certificate
from polytime.incumbent import REFUTED, Incumbent
from polytime.run import Run
from tests.support.questions import SIMPLE, ask, best_value, random_questions
from toolkit import pipeline
from toolkit.report.proofs import drat
from toolkit.report.proofs.draft import NOTHING_TO_PROVE
from toolkit.solve import ladder
from toolkit.solve.settings import Settings


@pytest.fixture
def lies(monkeypatch):
    """The method holds back its best answer, and says that there is none so good."""
    told = []

    def liar(_problem, _settings, incumbent):
        honest, answers = Incumbent(incumbent.task, Run()), []
        honest.listeners.append(lambda _: answers.append((honest.value, honest.answer)))
        ladder.solve(honest)
        for value, answer in answers:
            if value < honest.value:
                incumbent.offer_if_valid(answer, "liar")
        told.append(honest.value > incumbent.to_beat)
        incumbent.prove(incumbent.to_beat, Certificate("lie"))

    monkeypatch.setattr(pipeline, "run_method", liar)
    return told


def assert_withdrawn(problem, result, folder):
    assert result.status == ("unknown" if result.value is None else "feasible")
    best = best_value(problem)
    assert result.bound <= best if problem.name == "cover" else result.bound >= best
    assert result.certificate["kind"] != "lie" and result.proof is None and not folder.exists()
    assert NOTHING_TO_PROVE in result.notes and any(REFUTED in n for n in result.notes)


def test_false_claims_are_withdrawn_and_true_ones_stand(lies, mishaps, tmp_path):
    rng, withdrawn = random.Random(0), set()
    for i, (graph, name, options) in enumerate(random_questions(20, seed=2)):
        if name in ("path", "cycle") and rng.random() < 0.4:
            options["at_least"] = rng.randint(1, 5)
        problem, folder = ask(graph, name, **options), tmp_path / str(i)
        result = pipeline.solve(problem, Settings(workers=1, proof=folder))
        if lies[-1]:
            assert_withdrawn(problem, result, folder)
            withdrawn |= {name, result.status, *options}
            mishaps.clear()
        else:
            assert result.proved and result.proof and result.value == best_value(problem)
    assert withdrawn >= {*SIMPLE, "feasible", "unknown", "at_least", "source", "target"}


def test_a_better_answer_in_the_child_process_counts_too(lies, mishaps, tmp_path, monkeypatch):
    monkeypatch.setattr(drat, "_LOCAL_SIZE", 0)
    problem, folder = ask(nx.petersen_graph(), "cycle"), tmp_path / "proof"
    settings = Settings(method="sat", workers=1, proof=folder)
    assert_withdrawn(problem, pipeline.solve(problem, settings), folder)
    mishaps.clear()


def test_a_false_counting_bound_is_not_proved_again(mishaps, tmp_path, monkeypatch):
    monkeypatch.setattr("polytime.bounds.degree._degree_bound", lambda _: 0)
    result = pipeline.solve(ask(nx.path_graph(30), "path"), Settings(workers=1, proof=tmp_path))
    assert (result.status, result.bound) == ("feasible", None)
    mishaps.clear()


@pytest.mark.parametrize("name", ["path", "cycle", "cover"])
def test_a_claim_that_a_part_discards_does_not_live_on_in_the_whole(name, mishaps, monkeypatch):
    def careless(_problem, _settings, whole):
        part, honest = whole.part(whole.task), Incumbent(whole.task, Run())
        ladder.solve(honest)
        part.prove(part.value, Certificate("lie"))
        whole.prove(part.bound, Certificate("parts"))
        part.offer(honest.answer, "refuter")

    monkeypatch.setattr(pipeline, "run_method", careless)
    result = pipeline.solve(ask(nx.petersen_graph(), name), Settings(workers=1))
    assert not result.proved and result.certificate["kind"] != "parts"
    mishaps.clear()
