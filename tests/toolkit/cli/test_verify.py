import json

import networkx as nx
import pytest

from tests.support.commands import invoke


def run(*arguments, **options):
    outcome = invoke(*arguments, **options)
    return outcome.exit_code, outcome.output


@pytest.fixture
def files(tmp_path):
    graph = tmp_path / "graph.txt"
    nx.write_edgelist(nx.tutte_graph(), graph, data=False)
    return graph, tmp_path / "result.json"


def test_exit_codes_and_what_each_claim_rests_on(files):
    graph, result = files
    run("solve", graph, "--problem", "cycle", "--method", "treewidth", "--output", result)
    assert run("verify", graph, result) == (
        0,
        "The cycle is valid, and its value is 45: checked here, against the graph\n"
        "No cycle has a value above 45: rests on a solver's word (treewidth)\n"
        "Accepted\n",
    )
    assert run("verify", "-", result, input=graph.read_text())[0] == 0
    assert run("verify", graph, result, "--strict")[0] == 3
    assert run("verify", graph, result, "--proof", graph)[0] == 2
    result.write_text(json.dumps(json.loads(result.read_text()) | {"value": 46}))
    assert run("verify", graph, result) == (1, "Rejected: the value is 45, not 46\n")


@pytest.mark.parametrize("text", [None, "", "[]", '{"format": 1}', '{"format": 2}', "[" * 100_000])
def test_a_malformed_result_is_bad_input_that_names_its_file(files, text):
    graph, result = files
    if text is not None:
        result.write_text(text)
    code, output = run("verify", graph, result)
    assert code == 2 and str(result) in output


def test_the_two_files_are_enough(tmp_path):
    graph, weights, result = (tmp_path / name for name in ("graph.csv", "weights.csv", "r.json"))
    graph.write_text("km;to;from\n1,5;a;b\n2,25;b;c\n0,5;c;d\n7;a;d\n")
    weights.write_text("a;0,1\nb;0,2\nc;-1\nd;0\n")
    reading = "--source-column", "from", "--target-column", "to", "--decimal", ",", "--directed"
    question = "--weight", "km", "--vertex-weights", weights, "--source", "d", "--at-least", "1.5"
    assert run("solve", graph, *reading, *question, "--output", result)[0] == 0
    weights.unlink()
    assert run("verify", graph, result, "--strict")[0] == 0
    assert run("verify", graph, result, "--undirected")[0] == 1


def test_a_classification_is_checked(files):
    graph, result = files
    printed = invoke("classify", str(graph), "--json").stdout
    result.write_text(printed)
    code, output = run("verify", graph, result, "--strict")
    assert code == 0 and "The graph is not in the class tree: checked here" in output

    changed = json.loads(printed)
    changed["classes"]["cograph"]["member"] = True
    result.write_text(json.dumps(changed))
    code, output = run("verify", graph, result)
    assert code == 1 and output.startswith("Rejected: cograph:")
