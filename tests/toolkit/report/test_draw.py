import pickle
import sys
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import toolkit
from tests.support.commands import invoke, run
from toolkit.generators import generate
from toolkit.read.objects import as_input_graph
from toolkit.report.drawing.intervals import find_intervals
from toolkit.report.drawing.layout import lay_out
from toolkit.report.drawing.picture import draw_view, picture
from toolkit.report.drawing.scene import ANSWER, Scene

LABELS = ["<script>", "$x$", "=1+1", r"$\bad{$", "_a&b", "bell\a", "名前"]
NOTHING = toolkit.Result(problem="path", status=toolkit.Status.UNKNOWN, value=None, bound=None)


def texts(svg):
    return {node.text for node in ElementTree.fromstring(svg).iterfind(".//{*}text")}


def draw(*arguments):
    return invoke("draw", *map(str, arguments))


@pytest.mark.parametrize(
    ("graph", "view"),
    [
        (generate("grid", 60), "grid"),
        (nx.grid_2d_graph(3, 4), "grid"),
        (nx.bfs_tree(nx.grid_2d_graph(3, 4), (0, 0)), "coordinates"),  # thin walls
        (nx.random_geometric_graph(20, 0.4, seed=1), "coordinates"),
        (generate("interval", 20), "intervals"),
        (generate("interval", 2000), "intervals"),
        (nx.petersen_graph(), "layout"),
        (nx.empty_graph(1), "layout"),
        (generate("tree", 700), "layout"),
    ],
)
def test_the_view_follows_the_graph(graph, view):
    scene = Scene.of(as_input_graph(graph), NOTHING)
    assert draw_view(Figure().add_subplot(), scene, "auto") == view


def test_a_path_that_would_be_a_blot_is_unrolled():
    graph = nx.gnm_random_graph(900, 3000, seed=1)
    nx.add_path(graph, range(800))
    graph.add_node("apart")
    scene = Scene.of(as_input_graph(graph), replace(NOTHING, path=list(range(800))))
    axes = Figure().add_subplot()
    assert draw_view(axes, scene, "auto") == "unrolled"
    (answer,) = (line for line in axes.lines if line.get_color() == ANSWER)
    assert np.nanmax(np.abs(np.diff(answer.get_xydata(), axis=0)).sum(axis=1)) == 1


def test_found_intervals_make_the_graph():
    graph = generate("interval", 60)
    starts, ends = find_intervals(graph).T
    meet = (starts[:, None] <= ends) & (starts <= ends[:, None])
    assert meet[graph.tails, graph.heads].all()
    assert meet.sum() == graph.n + 2 * graph.to_networkx().number_of_edges()


def test_a_layout_keeps_edges_short_and_vertices_apart():
    parts = nx.grid_2d_graph(30, 30), nx.star_graph(9), nx.empty_graph(5), nx.path_graph(3)
    graph = as_input_graph(nx.disjoint_union_all(parts))
    points = lay_out(graph.n, graph.tails, graph.heads, np.arange(3))
    assert np.abs(points[graph.tails] - points[graph.heads]).max() < 3
    assert (np.abs(points[:, None] - points) + np.eye(graph.n)).min() > 0.1


@pytest.mark.parametrize("view", ["layout", "intervals"])
def test_labels_stay_text(view):
    graph = replace(as_input_graph(nx.path_graph(LABELS)), name="<b>$y$.txt")
    result = toolkit.longest_path(graph)
    shown = texts(picture(graph, result, "svg", view))
    assert {label.replace("\a", r"\x07") for label in LABELS} <= shown
    assert "<b>$y$.txt: 7 vertices, 6 edges" in shown
    page = picture(graph, result, "html", view)
    assert b"<script" not in page and b"<b>" not in page


def test_the_ends_and_a_nested_separator_are_marked():
    graph = as_input_graph(nx.complete_bipartite_graph(2, 5))
    certificate = {"kind": "blocks", "parts": [{"kind": "separator", "separator": ["0", "1"]}]}
    result = replace(toolkit.longest_path(graph, 2, 3), certificate=certificate)
    assert {"start: 2", "end: 3", "separator (2)"} <= texts(picture(graph, result))


@pytest.mark.parametrize(
    ("ask", "headline"),
    [
        (toolkit.longest_cycle, "Longest cycle: 3 edges, optimal"),
        (toolkit.path_cover, "Smallest path cover: 2 paths, optimal"),
        (toolkit.hamiltonian_path, "Hamiltonian path: there is none"),
    ],
)
def test_a_result_draws_itself_and_stays_a_plain_value(ask, headline):
    result = ask(nx.DiGraph([(0, 1), (1, 2), (2, 0), (3, 0), (4, 0)]), workers=1)
    assert headline in texts(result._repr_svg_())
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and copy.to_json() == result.to_json()
    assert copy._repr_svg_() is None and b"InputGraph" not in pickle.dumps(result)


def test_the_command_draws_a_saved_result_on_its_own_graph_only(tmp_path):
    graph, other, saved = tmp_path / "g.txt", tmp_path / "h.txt", tmp_path / "r.json"
    graph.write_text("a b\nb c\n")
    other.write_text("a c\nb c\n")
    saved.write_text(toolkit.longest_path(toolkit.read_graph(graph)).to_json())
    assert draw(graph, saved, "--output", tmp_path / "p.png").exit_code == 0
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert draw(graph, "--source", "b", "--output", tmp_path / "p.svg").exit_code == 0
    assert "start: b" in texts((tmp_path / "p.svg").read_bytes())
    for arguments, cause in [
        ((other, saved, "--output", tmp_path / "q.svg"), "another graph"),
        ((graph, saved, "--source", "b", "--output", tmp_path / "q.svg"), "takes no options"),
        ((graph, "--view", "grid", "--output", tmp_path / "q.svg"), "cannot be drawn"),
        ((graph, "--output", tmp_path / "q.gif"), "extension"),
    ]:
        done = draw(*arguments)
        assert done.exit_code == 2 and cause in done.output
    assert not list(tmp_path.glob("q.*"))


@pytest.mark.parametrize(
    ("arguments", "extra", "code"),
    [
        (["draw", "g.txt", "--output", "p.svg"], "plot", 2),
        (["compare", "g.txt", "--methods", "tree", "--output", "out"], "plot", 0),
        (["batch", "g.txt", "--scheduler", "tcp://127.0.0.1:0"], "cluster", 2),
    ],
)
def test_a_missing_extra_says_how_to_install_it(arguments, extra, code, tmp_path):
    (tmp_path / "g.txt").write_text("a b\n")
    script = (
        "import sys; sys.modules.update(matplotlib=None, distributed=None);"
        "from toolkit.cli import main; main()"
    )
    done = run(*arguments, cwd=tmp_path, command=[sys.executable, "-c", script])
    assert done.returncode == code
    assert f'pip install "longest-path-toolkit[{extra}]"' in done.stderr


@pytest.mark.parametrize("view", ["auto", "intervals"])
def test_a_trail_is_drawn_with_its_ends(view):
    graph = as_input_graph([(0, 1), (1, 2), (2, 0), (2, 2), (2, 3), (0, 1)])
    found = texts(picture(graph, toolkit.longest_trail(graph, 3), view=view))
    assert {"Longest trail from 3: 5 edges, optimal", "start: 3"} <= found


def test_the_edges_of_the_alternatives_are_drawn():
    graph = as_input_graph([(0, 1, 5), (1, 2, 5), (1, 3, 4), (1, 4, 1)])
    result = toolkit.longest_path(graph, 0, weight="weight", top=2)
    assert Scene.of(graph, result).detours().tolist() == [[1, 3]]
    headline = "Longest path from 0: weight 10 (no. 2: 9), optimal"
    assert {headline, "on an alternative"} <= texts(picture(graph, result))


def test_a_picture_shows_the_conditions():
    graph = nx.petersen_graph()
    result = toolkit.longest_path(graph, 0, 7, via=[3], avoid=[5, 9], max_edges=6, minimize=True)
    shown = texts(picture(as_input_graph(graph), result))
    assert {"via (1)", "avoided (2)", "Shortest path from 0 to 7: 4 edges, optimal"} <= shown
    assert "10 vertices, 15 edges; via 3; avoiding 5, 9; at most 6 edges" in shown
