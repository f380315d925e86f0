"""The report and a picture's headline claim no more than the result does."""

from dataclasses import replace

import pytest

from tests.support.commands import ROOT
from toolkit.report.drawing.picture import _headline
from toolkit.report.text import describe, reason
from toolkit.result import Result, Status

SAVED = (ROOT / "tests" / "promises" / "4cb8595" / "results.jsonl").read_text().splitlines()
RESULTS = list(map(Result.from_json, SAVED))
ROUNDED = next(one for one in RESULTS if one.tolerance and one.status == Status.FEASIBLE)


def test_results_of_every_sort():
    for result in RESULTS:
        for words in describe(result), _headline(result):
            assert ("optimal" in words) == (result.status == Status.OPTIMAL), words
            assert ("there is no" in words) == (result.status == Status.INFEASIBLE), words
            if result.status == Status.OPTIMAL:
                assert ("to within" in words) == bool(result.tolerance), words
            if result.status == Status.INFEASIBLE:  # only of the question as it was asked
                asked = result.source, result.target, result.at_least
                assert all(f" {part}" in words for part in asked if part is not None), words
        assert len(reason(result.certificate).split(", ")[-1].split()) > 2, result.certificate


def test_a_limit_is_never_rounded_down():
    result = replace(ROUNDED, value=1.00000000001, bound=1.00000000004, tolerance=1.21e-13)
    assert "gap under 0.01%" in describe(result) and "to within 1.3e-13" in describe(result)
    assert "bound 1.000000001" in _headline(result)


@pytest.mark.parametrize("kind", ["class", "separator", "blocks", "parts", "strong", "imbalance"])
def test_a_reduced_graph_is_not_taken_for_the_given_one(kind):
    assert reason({"kind": "reduced", "parts": [{"kind": kind}]}).startswith("after reductions, ")
