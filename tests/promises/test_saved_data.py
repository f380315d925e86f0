"""What the release saved still opens, verifies and resumes. 4cb8595/README.md lists the files."""

import json
import pickle
import shutil
from pathlib import Path

import networkx as nx
import pytest

import toolkit
from tests.support.commands import json_lines, run

SAVED = Path(__file__).with_name("4cb8595")
VERDICTS = json.loads((SAVED / "verdicts.json").read_text())
RESULTS = json_lines(SAVED / "results.jsonl")
BATCH = "batch graphs/stream.g6 graphs/roads.csv --problem cycle --time-limit 30 --seed 3"
STUDY = (
    "compare graphs/roads.csv graphs/star.txt --families tree --sizes 12 --degree 3"
    " --methods auto,tree,cpsat+warm --time-limit 30"
)


def graph_of(saved):
    return SAVED / (saved["graph"]["name"] or "graphs/karate.txt")


def verdict(graph, saved, **options):
    found = toolkit.verify(graph, saved, **options)
    return {"outcome": found.outcome, "backing": [claim.backing for claim in found.claims]}


def assert_whole(result, saved):
    assert json.loads(result.to_json()).items() >= saved.items()


def test_the_results_are_of_every_sort():
    def kinds(certificate):
        return {certificate["kind"]}.union(*map(kinds, certificate.get("parts", ())))

    assert set().union(*(kinds(saved["certificate"]) for saved in RESULTS)) == {
        *("spanning", "degree", "imbalance", "matching", "separator", "subset-dp", "class"),
        *("blocks", "block", "parts", "part", "strong", "relaxed", "cover", "symmetric"),
        *("completion", "treewidth", "cuts", "cpsat", "sat", "reduced"),
    }
    # A cover always has an answer, and a Hamiltonian answer is always the best.
    assert len({(saved["problem"], saved["status"]) for saved in RESULTS}) == 4 + 4 + 2 + 3 + 3
    assert all(any(saved[key] for saved in RESULTS) for key in RESULTS[0].keys() - {"interrupted"})


@pytest.mark.parametrize(
    ("saved", "released"),
    list(zip(RESULTS, VERDICTS["results"], strict=True)),
    ids=[f"{line}-{graph_of(saved).name}" for line, saved in enumerate(RESULTS, 1)],
)
def test_a_result(saved, released):
    assert_whole(toolkit.Result.from_json(json.dumps(saved)), saved)
    proof = saved["proof"] and SAVED / "proof"
    # What rested on a theorem is now worked out again.
    backing = ["checked" if word == "theorem" else word for word in released["backing"]]
    assert verdict(graph_of(saved), saved, proof=proof) == released | {"backing": backing}


def test_it_is_the_proof_that_makes_its_claim_checked(tmp_path):
    (saved,) = (saved for saved in RESULTS if saved["proof"])
    (tmp_path / "result.json").write_text(json.dumps(saved | {"proof": "moved"}))
    command = "verify", graph_of(saved), "result.json", "--strict"
    assert run(*command, cwd=tmp_path).returncode == 3
    assert run(*command, "--proof", SAVED / "proof", cwd=tmp_path).returncode == 0


def test_classifications():
    found = [verdict(graph_of(one), one) for one in json_lines(SAVED / "classifications.jsonl")]
    assert found == VERDICTS["classifications"]


def test_pickled_results():
    results = pickle.loads((SAVED / "results.pickle").read_bytes())
    for result, saved in zip(results, json_lines(SAVED / "pickled.jsonl"), strict=True):
        assert_whole(result, saved)
        assert isinstance(result.status, toolkit.Status)
        assert pickle.loads(pickle.dumps(result)) == result
    assert [verdict(nx.grid_2d_graph(3, 4), result) for result in results] == VERDICTS["pickled"]


def test_the_lines_of_a_batch():
    found = []
    for line in json_lines(SAVED / "batch.jsonl"):
        if line["status"] != "error":
            code = line["graph6"]
            graph = nx.from_graph6_bytes(code.encode()) if code else graph_of(line)
            found.append(verdict(graph, line))
    assert found == VERDICTS["batch"]


@pytest.mark.parametrize(
    ("command", "output", "journal"),
    [(BATCH, "batch.jsonl", "batch.jsonl"), (STUDY, "study", "study/runs.jsonl")],
    ids=["batch", "study"],
)
def test_only_what_is_missing_is_run(command, output, journal, tmp_path):
    shutil.copytree(SAVED, tmp_path, dirs_exist_ok=True)
    lines = (SAVED / journal).read_text().splitlines(keepends=True)
    kept = "".join(lines[:-1])
    (tmp_path / journal).write_text(kept)
    done = run(*command.split(), "--output", output, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    text = (tmp_path / journal).read_text()
    assert text.startswith(kept)
    (added,), lost = map(json.loads, text.removeprefix(kept).splitlines()), json.loads(lines[-1])
    for key in "key", "checksum", "status", "value":
        assert added.get(key) == lost.get(key)
