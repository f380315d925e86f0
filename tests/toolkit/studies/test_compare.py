import csv
import json
import re
import shutil
import subprocess
from html import unescape

import pytest

from tests.support.commands import PATIENCE, invoke, json_lines, run
from toolkit.studies.plan import Instance
from toolkit.studies.rows import Row, disagreements, fit_power
from toolkit.studies.sources import File, Query

GRAPHS = {
    "<script>.txt": "a b\nb c\nc a\nc d\n",
    "=1+1.txt": "".join(f"{v} {v + 1}\n" for v in range(11)),
    "$x$.txt": "a b\nb c\n",
    "broken.gml": "graph [ node [",
}
COMMAND = ["compare", *GRAPHS, "--methods", "tree,cpsat", "--parallel", "1", "--output", "out"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    for name, text in GRAPHS.items():
        (folder / name).write_text(text)
    done = run(*COMMAND, cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder


def test_every_run_is_a_row(folder):
    rows = json_lines(folder / "out" / "runs.jsonl")
    assert [(row["status"], row["value"]) for row in rows] == [
        *[("not-applicable", None), ("optimal", 3)],
        *[("optimal", 11)] * 2,
        *[("optimal", 2)] * 2,
        *[("error", None)] * 2,
    ]
    assert "broken.gml" in rows[-1]["message"]
    assert all(row["wall_seconds"] >= (row["seconds"] or 0) for row in rows)
    assert all(row["peak_megabytes"] > 10 for row in rows)
    manifest = json.loads((folder / "out" / "study.json").read_text())
    assert manifest["format"] == 1 and manifest["environments"][0]["ortools"]


def test_names_stay_text(folder):
    with (folder / "out" / "runs.csv").open() as file:
        names = {row["graph"] for row in csv.DictReader(file)}
    assert names == {"<script>.txt", "'=1+1.txt", "$x$.txt", "broken.gml"}
    assert (folder / "out" / "report.html").read_text().count("<script") == 1
    figure = (folder / "out" / "progress.svg").read_text()
    assert ">$x$.txt<" in figure and ">&lt;script&gt;.txt<" in figure
    for name in ("cactus", "scaling", "progress"):
        assert (folder / "out" / f"{name}.pdf").read_bytes().startswith(b"%PDF")


def test_a_rerun_does_only_what_is_torn_or_changed(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    journal = copy / "out" / "runs.jsonl"
    before = json_lines(journal)
    journal.write_bytes(journal.read_bytes()[:-40])
    (copy / "$x$.txt").write_text("a b\n")
    assert run(*COMMAND, cwd=copy).returncode == 0
    after = json_lines(journal)
    assert after[:7] == before[:7]
    redone = [(row["graph"], row["value"]) for row in after[7:]]
    assert redone == [("$x$.txt", 1), ("$x$.txt", 1), ("broken.gml", None)]


def test_a_suite_table_gives_flags_and_known_values(tmp_path):
    (tmp_path / "g.txt").write_text("a b 5\nb c 7\n")
    table = "file\tflags\tbest_known\tbound_known\ng.txt\t--weight weight\t12\t12\ng.txt\t\t3\t\n"
    (tmp_path / "suite.tsv").write_text(table)
    options = "--methods", "tree", "--parallel", "1", "--fresh"
    done = run("compare", "suite.tsv", *options, "--output", "out", cwd=tmp_path)
    assert done.returncode == 1
    assert re.findall("Disagreement: (.*)", done.stderr) == [
        "g.txt: the table has 3, but tree has the bound 2"
    ]


_PROBE = """<script>
const click = title => [...document.querySelectorAll("#runs button")]
  .find(button => button.textContent === title).click();
const column = i => [...document.querySelectorAll("#runs tbody tr")]
  .map(row => row.cells[i].textContent);
const seen = {fetched: performance.getEntriesByType("resource").length};
click("Value"); seen.up = column(6);
click("Value"); seen.down = column(6);
click("Method"); seen.methods = column(3); seen.names = column(0);
document.title = JSON.stringify(seen);
console.log("probed");
</script>"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
def test_the_report_sorts_offline_without_console_errors(folder, tmp_path):
    page = tmp_path / "report.html"
    page.write_text((folder / "out" / "report.html").read_text() + _PROBE)
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--enable-logging=stderr"]
    flags += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command = ["chromium", *flags, f"--user-data-dir={tmp_path}", "--dump-dom", page.as_uri()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=True)
    assert re.findall(r'CONSOLE.*?\] "(.*?)"', done.stderr) == ["probed"]
    seen = json.loads(unescape(re.search("<title>(.*?)</title>", done.stdout)[1]))
    assert seen["fetched"] == 0
    assert seen["up"] == ["2", "2", "3", "11", "11", "-", "-", "-"]
    assert seen["down"] == ["11", "11", "3", "2", "2", "-", "-", "-"]
    assert seen["methods"] == ["cpsat"] * 4 + ["tree"] * 4
    assert set(seen["names"]) == set(GRAPHS)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "nothing to compare"),
        (["missing.txt"], "no such file"),
        (["--families", "trees"], "no family"),
        (["--families", "tree", "--sizes", "1e3"], "whole numbers"),
        (["--families", "tree", "--methods", "cpsat+hot"], "after + comes"),
        (["--families", "tree", "--methods", "tree+warm"], "no warm start"),
        (["--families", "tree", "--time-limit", "inf"], "finite"),
        (["--families", "tree", "--problem", "walk"], "no problem"),
        (["--families", "tree"], "format 2"),
        (["suite.tsv"], "suite.tsv, line 2: unrecognized arguments: --wieght"),
    ],
)
def test_bad_input_is_one_message(arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.json").write_text('{"format": 2}')
    (tmp_path / "suite.tsv").write_text("file\tflags\nsuite.tsv\t--wieght w\n")
    done = invoke("compare", *arguments, "--output", ".")
    assert done.exit_code == 2 and cause in done.output


def row(status="optimal", **more):
    same = dict.fromkeys(("key", "instance", "graph", "problem", "method"), "x")
    limits = {"seed": 0, "time_limit": 1, "memory_limit": 1, "workers": 1}
    return Row(**same | limits | more, status=status)


@pytest.mark.parametrize(
    ("problem", "first", "second", "agree"),
    [
        ("path", ("optimal", 5, 5), ("optimal", 5, 5), True),
        ("path", ("optimal", 5, 5), ("optimal", 6, 6), False),
        ("path", ("feasible", 5, 9), ("optimal", 6, 6), True),
        ("path", ("feasible", 7, 9), ("feasible", 2, 6), False),
        ("path", ("infeasible", None, None), ("feasible", 2, 6), False),
        ("path", ("infeasible", None, None), ("unknown", None, 6), True),
        ("path", ("optimal", 2**60, 2**60), ("optimal", 2**60 + 1, 2**60 + 1), False),
        ("cover", ("feasible", 5, 2), ("optimal", 3, 3), True),
        ("cover", ("feasible", 5, 4), ("optimal", 3, 3), False),
    ],
)
def test_an_answer_beyond_a_bound_is_a_disagreement(problem, first, second, agree):
    instance = Instance("g", File("g", b""), Query(problem=problem))
    rows = [row(s, value=v, bound=b, instance=instance.key) for s, v, b in (first, second)]
    assert (not list(disagreements(rows, [instance]))) == agree


def test_the_exponent_comes_from_the_largest_proved_sizes():
    times = {1: 1.0, 10: 0.01, 100: 1.0, 1000: 100.0}
    runs = [row(family="f", size=n, vertices=n, seconds=time) for n, time in times.items()]
    runs.append(row("feasible", family="f", size=10**4, vertices=10**4, seconds=100))
    assert fit_power(runs)[:2] == pytest.approx((2, 1e-4))
