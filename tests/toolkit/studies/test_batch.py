import json
import signal
import subprocess

import pytest

from tests.support.commands import (
    ENVIRONMENT,
    PATIENCE,
    TOOLKIT,
    invoke,
    json_lines,
    line_count,
    run,
    wait_until,
)
from tests.support.streams import atlas_lines
from toolkit.solve.settings import Settings
from toolkit.studies.batch import MANY, Order, Tally
from toolkit.studies.feed import _READ_AHEAD, Feed, Item
from toolkit.studies.sources import Query


def test_a_pipe_gives_a_line_for_each_graph_in_order(tmp_path):
    graphs, values = zip(*atlas_lines().items(), strict=True)
    text = "".join(["a bad line\n", *graphs, "Bww\n"])
    done = run("batch", "-", "--workers", 2, "--require-proof", input=text, cwd=tmp_path)
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert [line["value"] for line in lines] == [None, *values, None]
    assert [line["position"] for line in lines] == list(range(1, len(graphs) + 3))
    assert f"line {len(lines)}" in lines[-1]["error"]
    counts = [line.split() for line in done.stderr.splitlines()]
    assert ["optimal", "5", "91"] in counts and ["error", "-", "2"] in counts
    assert done.returncode == 3


def test_a_folder_with_weights_and_a_broken_file(tmp_path):
    (tmp_path / "in" / "deep").mkdir(parents=True)
    for name, text in {"a.csv": "x,y\ny,z\n", "b.gml": "graph [", "deep/c.txt": "y x\n"}.items():
        (tmp_path / "in" / name).write_text(text)
    (tmp_path / "w.csv").write_text("x,1\ny,2\nz,4\n")
    options = "--vertex-weights", "w.csv", "--workers", 1, "--no-header"
    done = run("batch", "in", *options, "--output", "in/out.json", cwd=tmp_path)
    first, second, third = json_lines(tmp_path / "in" / "out.json")
    assert done.returncode == 0
    assert (first["file"], first["value"], first["graph"]["name"]) == ("in/a.csv", 7, "in/a.csv")
    assert second["error"].startswith("in/b.gml")
    assert third["file"] == "in/deep/c.txt"


@pytest.mark.parametrize(("blow", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_rerun_loses_and_doubles_nothing(blow, code, tmp_path):
    graphs, values = zip(*list(atlas_lines().items())[-60:], strict=True)
    output = tmp_path / "out.jsonl"
    arguments = ["batch", "-", "--workers", "1", "--output", output]
    with subprocess.Popen([*TOOLKIT, *arguments], stdin=subprocess.PIPE, env=ENVIRONMENT) as first:
        try:
            first.stdin.write("".join(graphs[:30]).encode())
            first.stdin.flush()
            wait_until(lambda: line_count(output) == 30)
            assert "another run" in run(*arguments, input="", cwd=tmp_path).stderr
        finally:
            first.send_signal(blow)
        assert first.wait(PATIENCE) == code
    output.write_bytes(output.read_bytes()[:-25])
    kept = output.read_text().rpartition("\n")[0]

    done = run(*arguments, input="".join(graphs), cwd=tmp_path)
    assert output.read_text().startswith(kept)
    assert [(line["position"], line["value"]) for line in json_lines(output)] == [
        *enumerate(values, 1)
    ]
    assert done.stderr.split()[-2:] == ["all", "60"]


@pytest.mark.parametrize(("text", "options"), [("A_\n", []), ("Bw\n", ["--problem", "cycle"])])
def test_other_graphs_or_options_do_not_resume(text, options, tmp_path):
    checksum = Order(Query(), Settings(workers=1)).checksum(Item("g.g6", 1, b"Bw"))
    saved = json.dumps({"position": 1, "checksum": checksum, "status": "optimal", "value": 2})
    graphs, output = tmp_path / "g.g6", tmp_path / "out.jsonl"
    output.write_text(saved + "\n")
    command = ["batch", str(graphs), "--output", str(output)]
    graphs.write_text("Bw\n")
    assert invoke(*command).exit_code == 0
    graphs.write_text(text)
    refused = invoke(*command, *options)
    assert refused.exit_code == 2 and "other graphs or options" in refused.output
    assert output.read_text() == saved + "\n"


@pytest.mark.parametrize("content", ["Bw\n", "Bw", '{"format": 1}\n'])
def test_another_file_is_not_written_to(content, tmp_path):
    (tmp_path / "g.g6").write_text(content)
    name = str(tmp_path / "g.g6")
    assert invoke("batch", name, "--output", name).exit_code == 2
    assert (tmp_path / "g.g6").read_text() == content


def test_memory_does_not_grow_with_the_stream():
    tally, leads, total = Tally(), [], 2 * _READ_AHEAD

    def source():
        for count in range(total):
            leads.append(count - tally.total)
            yield Item("f", 1, b"Bw")

    feed = Feed(source())
    wait_until(lambda: len(leads) >= _READ_AHEAD)
    while not feed.exhausted:
        for _ in feed.take(100, patience=1):
            tally.count("optimal", tally.total, None)
    assert max(leads) <= _READ_AHEAD + 100 < len(leads)
    assert tally.total == total and tally.counts["optimal", MANY] == total - 1000


def test_earlier_results_in_a_folder_are_not_taken_for_graphs(tmp_path):
    (tmp_path / "roads.jsonl").write_text('{"source": "a", "target": "b"}\n')
    for name in "first.jsonl", "second.jsonl":
        assert invoke("batch", tmp_path, "--output", tmp_path / name, "--workers", 1).exit_code == 0
        assert [line["value"] for line in json_lines(tmp_path / name)] == [1]
