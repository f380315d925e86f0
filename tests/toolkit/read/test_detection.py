"""A file is read as what it is, or refused with the options that settle it."""

import itertools
import random
import subprocess
import sys

import networkx as nx
import pytest

import toolkit
from tests.support.commands import ENVIRONMENT
from tests.support.graph_files import GEXF, GML, YED
from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError
from toolkit.read.detect import text_format
from toolkit.read.text.source import Options, Source

PROJECT = "*Network ties\n*Vertices 2\n*Edges\n1 2\n*Network Old roads\n*Vertices 3\n*Edges\n2 3\n"


@pytest.mark.parametrize(
    ("name", "content", "readings"),
    [
        ("a.txt", "a b\nc d\n#\na c\n", {"tgf": "b-d", "edgelist": "a-b c-d a-c"}),
        ("a.txt", "# 1\n2 5\n# 2\n3 4\n", {"lgl": "1-2 2-3", "edgelist": "2-5 3-4"}),
        ("a.sif", "a b 1\nb c 2\n", {"sif": "1-a 2-b", "edgelist": "a-b b-c"}),
        ("a.adjlist", "7 2\n5\n6\n", {"adjlist": "2-7", "multiline": "5-7 6-7"}),
        ("a.json", "[[0, 1], [1, 0]]", {"matrix": "0-1", "edgelist": "0-1 0-1"}),
        (
            "a.json",
            "[[1, 3], [0, 2], [1, 3], [0, 2]]",
            {"adjlist": "0-1 1-2 2-3 0-3", "edgelist": "1-3 1-3 0-2 0-2"},
        ),
    ],
)
def test_two_readings_are_both_named_and_each_can_be_had(name, content, readings):
    with pytest.raises(InputError, match=" or ".join(f"--format {format}" for format in readings)):
        read(content, name)
    for format, expected in readings.items():
        assert edges(read(content, name, format=format)) == parse_edges(expected)


def test_json_lists_may_be_columns_or_neighbours():
    content = '{"pupil": ["a", "b"], "friend": ["c", "d"]}'
    with pytest.raises(InputError, match="--format adjlist, or --source-column"):
        read(content)
    assert read(content, format="adjlist").n == 6
    table = read(content, source_column="pupil", target_column="friend")
    assert edges(table) == parse_edges("a-c b-d")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.txt", "33D32945 STP File\nSECTION Graph\nE 1 2 3\n", "SteinLib"),
        ("a.txt", "graph TD\nA --> B\n", "Mermaid"),
        ("a.txt", "*Node data\nID\na\n*Tie data\nfrom to\na b\n", "NetDraw"),
        ("a.hgr", "2 3\n1 2\n2 3\n", "hypergraph"),
        ("a.yaml", "a: b\nb: c\n", "YAML"),
        ("a.xls", b"\xd0\xcf\x11\xe0", "old workbook"),
        ("a.sif", "a pp\n", "a type and vertices"),
        ("a.sif", "a pp b 0.5\n", "a type and vertices"),
        ("a.adjlist", "a b:2 c:3\nb c:1\n", "weight"),
        ("a.adjlist", "1 2 0.5\n", "weight"),
        ("a.adjlist", "2 1\n0 1\n1 0\n", "--header or --no-header"),
        ("a.adjlist", "a b 3 c 4\nb c 1\n", "weight"),
        ("a.adjlist", "a: b 3, c 4\nb: a 3\n", "weight"),
        ("a.adjlist", "a -> b -> c\nb -> d\n", "no vertex"),
        ("a.txt", "1 -> 2 3\n2 -> 3 4\n", "--"),
        ("a.sif", "a\tpp\tb\nb pp c\n", "spaces where"),
        ("a.sif", "a b pp\nb c pp\n", "--format edgelist"),
        ("a.json", "[[0, null, null], [1, 0, null], [2, 3, 0]]", "--format matrix"),
        ("a.json", '{"matrix": [[0, null], [1, 0]]}', "--undirected"),
        ("a.lgl", "a\n# b\n", "'# VERTEX'"),
        ("a.tgf", "1 a\n2 b\n", "cut short"),
        ("a.tgf", "1 a\n#\n1 2\n", "no node"),
        ("a.gdf", "nodedef>name\na\n", "cut short"),
        ("a.gdf", "nodedef>name\nedgedef>node1,node2,weight\na,b,1,5\n", "at most 3"),
        ("a.dl", "dl n=3\ndata:\n0 1 0\n1 0 1\n", "cut short"),
        ("a.dl", "dl n=2 format=el1 labels embedded data:\na b\nb c\n", "beyond the 2"),
        ("a.dl", "dl n=2 format=blockmatrix\ndata:\n", "not read"),
        ("a.gfa", "H\tVN:Z:2.0\nS\ta\t4\tACGT\n", "GFA 2"),
        ("a.gfa", "S\ta\t*\nL\ta\t+\tb\t+\t*\n", "no segment"),
        ("a.json", '{"name": "x", "version": "1"}', "neighbours"),
        ("a.json", '{"a": {"x": 1, "y": 2}, "b": {"x": 3, "y": 4}}', "names of columns"),
        ("a.json", '{"a": {"days": 1, "after": []}, "b": {"days": 3, "after": ["a"]}}', "columns"),
        ("a.json", '{"roads": [[1, 2], [2, 3]]}', "--format adjlist"),
        ("a.json", '{"towns": ["a", "b"], "years": [1]}', "--format adjlist"),
        ("a.json", '[{"from": "a", "to": ["b", "c"]}]', "lists"),
        ("a.json", "[[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, NaN], [1, 1, 1, 0]]", "finite"),
        ("a.json", '[{"data": {"id": "e", "source": "a"}}, ["a", "b"]]', "'target'"),
        ("a.jsonl", '{"u": 1, "v": 2}\n{"u": 1,\n', "cut short"),
        ("a.geojson", '{"type": "FeatureCollection", "features": []}', "no LineString"),
    ],
)
def test_what_is_not_understood_becomes_no_graph(name, content, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(content, name)
    assert caught.value.file == name


@pytest.mark.parametrize(
    ("name", "content", "remark"),
    [
        ("a.dat", "a b\nb c\n", "'dat' does not tell the format"),
        ("-.txt", "a pp b\n", "as sif by its shape"),
        ("a.sif", "source\tinteraction\ttarget\na\tx\tb\n", "as a header"),
        ("a.tgf", "1\n2\n#\n1 2\n", "--directed"),
        ("a.json", '{"a": ["b"], "b": []}', "--undirected"),
        ("a.json", '{"graph": {"edges": [["a", "b"]]}}', "JSON Graph is directed"),
        ("a.json", '[["a", "b"], ["b ", "c"]]', "spaces around"),
        ("a.paj", PROJECT, "first network of 'ties', 'Old roads'"),
        ("a.dl", "dl n=3 format=el1 data:\n1 2 0\n2 3\n", "value 0"),
        ("a.maze", ".>.\n", "--undirected"),
    ],
)
def test_a_guess_is_pointed_out(name, content, remark):
    assert any(remark in text for text in read(content, name).remarks)


@pytest.mark.parametrize("weights", ["", "small", "decimal"])
@pytest.mark.parametrize("names", [str, "v{}".format, "abcdefghij".__getitem__])
def test_edge_lists_pass_for_no_other_format(names, weights):
    rng = random.Random(1)
    for _ in range(150):
        pairs = [rng.sample(range(10), 2) for _ in range(rng.randint(5, 12))]
        values = {"": [""], "small": range(1, 9), "decimal": [0.5, 2.25]}[weights]
        lines = [f"{names(u)} {names(v)} {rng.choice(values)}" for u, v in pairs]
        top = rng.choice([[], ["# edges"], ["#", "# by hand", "#"]])
        try:
            graph = read("\n".join(top + lines), "a.txt")
        except InputError as error:  # a first line of numbers may count the others
            assert "--no-header" in error.cause
            continue
        assert (graph.format, len(graph.tails)) == ("edgelist", len(pairs)), lines


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_multiline_adjlist])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", ["a.adjlist", "a.txt"])
def test_adjacency_lists_that_networkx_writes(write, directed, name, tmp_path):
    graphs = [nx.gnm_random_graph(9, m, seed=m, directed=directed) for m in range(1, 30, 3)]
    for graph in [*graphs, nx.grid_2d_graph(2, 3, create_using=type(graphs[0]))]:
        write(graph, tmp_path / name)
        found = toolkit.read_graph(tmp_path / name, directed=directed or None).to_networkx()
        assert found.adj == nx.relabel_nodes(graph, str).adj


@pytest.mark.parametrize("part", [2, "2", "old roads"])
def test_a_part_is_chosen_by_number_or_name(part):
    assert edges(read(PROJECT, part=part)) == [("2", "3")]


def test_a_part_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="choose from 'ties'"):
        read(PROJECT, part=3)
    with pytest.raises(InputError, match="does not apply"):
        read("a b\n", part=2)


def test_vertices_can_go_by_their_labels_or_their_ids():
    assert read(GEXF, labels="label").labels == ["A", "b"]
    assert edges(read(YED, labels="label")) == [("Ann", "Bob")]
    assert read(GML, labels="id").labels == ["1", "2"]
    with pytest.raises(InputError, match=r"label of 'n1'.*--labels label"):
        read(YED).find_vertex("Bob")
    with pytest.raises(InputError, match="both be named 'Ann'"):
        read(YED.replace("Bob", "Ann"), labels="label")
    with pytest.raises(InputError, match="--labels takes 'id', 'label'"):
        read(YED, labels="title")


@pytest.mark.parametrize(
    ("content", "option"), [(YED, {"labels": "label"}), (PROJECT, {"part": 2})]
)
def test_verify_reads_the_file_as_the_result_did(content, option, tmp_path):
    (path := tmp_path / "graph").write_text(content)
    result = toolkit.longest_path(toolkit.read_graph(path, **option), workers=1)
    assert toolkit.verify(path, result.to_json()).outcome == "accepted"


@pytest.mark.parametrize("row", ["{i} {u} {v} 5", "u{u} i{v} 4", "{u} {v} 12:30", "x{i} x{u} 1 2"])
@pytest.mark.parametrize("top", ["", "# edges\n", "All our roads\n"])
def test_a_large_table_is_not_read_as_other_formats_first(row, top, monkeypatch):
    rng = random.Random(0)
    rows = (row.format(i=i, u=rng.randrange(10**6), v=rng.randrange(10**6)) for i in range(2000))
    for slow in "adjlist._rows", "sif._rows", "lgl._is_neighbour", "tgf._parts":
        monkeypatch.setattr(f"toolkit.read.formats.{slow}", None)
    assert (
        text_format(Source.decode((top + "\n".join(rows)).encode(), "a", Options())) == "edgelist"
    )


def test_long_lists_of_one_length_are_told_by_being_mutual():
    graph = nx.random_regular_graph(3, 1200, seed=1)
    found = read("\n".join(" ".join(map(str, [v, *graph[v]])) for v in graph))
    assert (found.format, len(found.tails)) == ("adjlist", 1800)


def test_an_edge_list_imports_no_other_reader(tmp_path):
    (path := tmp_path / "a.txt").write_text("# roads of the town\na b 1\nb c 2\na c 3\n")
    script = (
        "import sys; from toolkit.read.files import read_graph; read_graph(sys.argv[1]); "
        "print(*(name for name in sys.modules if name.startswith('toolkit.read.formats.')))"
    )
    command = [sys.executable, "-c", script, path]
    assert subprocess.check_output(command, env=ENVIRONMENT, text=True).split() == []


@pytest.mark.parametrize("row", ["{u} vs {v} {i}-1", "<{u}> <p> <{v}> .", "{u} to {v} by bus"])
def test_words_after_a_triple_do_not_become_vertices_of_a_sif_file(row):
    pairs = itertools.combinations(["Peru", "Chile", "Cuba", "Mali"], 2)
    text = "".join(row.format(u=u, v=v, i=i) + "\n" for i, (u, v) in enumerate(pairs))
    assert text_format(Source.decode(text.encode(), "a.txt", Options())) != "sif"
