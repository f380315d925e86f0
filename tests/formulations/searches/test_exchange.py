"""The exchange search alone."""

import numpy as np

from formulations.searches.exchange import ExchangeSearch
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE
from tests.support.conditions import conditioned_optimum, conditioned_tasks
from tests.support.tasks import run_method


def search(incumbent):
    exchanges = ExchangeSearch(incumbent)
    for _ in range(3):
        exchanges.improve(50_000)


def test_it_finds_nearly_every_small_optimum_and_offers_only_answers(monkeypatch):
    def offer(incumbent, answer, method):
        assert incumbent.task.value(answer) > incumbent.value
        incumbent.offer(answer, method)

    monkeypatch.setattr(Incumbent, "offer_if_valid", offer)
    pairs = [(run_method(search, t).value, conditioned_optimum(t)) for t in conditioned_tasks(1)]
    assert all(found <= best for found, best in pairs)
    hits = [found == best for found, best in pairs if best != IMPOSSIBLE]
    assert np.mean(hits) > 0.85
