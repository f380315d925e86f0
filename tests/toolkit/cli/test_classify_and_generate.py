import json

import networkx as nx
import pytest

import toolkit
from tests.support.commands import invoke
from toolkit.check.classes import check_class
from toolkit.registry import CLASSES


def run(*arguments):
    return invoke(*arguments)


def test_a_generated_file_is_classified_with_reasons_that_check(tmp_path):
    file = tmp_path / "member.txt"
    assert run("generate", "convex", "--vertices", 80, "--output", file).exit_code == 0
    assert run("generate", "convex", "--vertices", 80).stdout == file.read_text()
    classes = json.loads(run("classify", file, "--json").stdout)["classes"]
    assert tuple(classes) == CLASSES
    assert [name for name in classes if classes[name]["member"]] == ["convex"]
    adjacency = {v: set(near) for v, near in nx.read_edgelist(file).adjacency()}
    for name, verdict in classes.items():
        check_class(name, verdict["member"], verdict["certificate"], adjacency)


def test_the_table_has_a_row_and_a_reason_for_each_class(tmp_path):
    file = tmp_path / "path.txt"
    file.write_text("a b\nb c\nc d\n")
    rows = {row.split()[0]: row.split()[1:] for row in run("classify", file).stdout.splitlines()}
    assert rows.keys() == {"Class", *CLASSES}
    assert rows["chain"] == ["yes", "strong-ordering"]
    assert sorted(rows["cograph"]) == ["P4:", "a", "b", "c", "d", "no"]


def test_bad_input_exits_with_2(tmp_path):
    assert run("generate", "snark", "--vertices", 5).exit_code == 2
    assert run("classify", tmp_path / "missing.txt").exit_code == 2


def test_a_digraph_is_refused():
    with pytest.raises(ValueError, match="undirected"):
        toolkit.classify(nx.DiGraph([(0, 1)]))


def test_the_empty_graph_is_in_every_class():
    assert all(
        found.member and found.certificate for found in toolkit.classify(nx.Graph()).values()
    )


def test_a_witness_is_worked_out_only_when_asked_for(monkeypatch):
    monkeypatch.setattr("polytime.classes.cograph.minimal_non_member", None)
    found = toolkit.classify(nx.path_graph(4))["cograph"]
    assert not found
    monkeypatch.undo()
    assert found.certificate["kind"] == "P4"
