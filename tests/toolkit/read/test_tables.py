"""One table, saved in the many ways in which people and spreadsheets save it."""

import itertools
import random
from fractions import Fraction

import pytest

from tests.support.graph_files import FILES
from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.read.text.cells import Cells
from toolkit.read.text.source import Options, Source

ROWS = [
    ["Zürich", "Old Mill", "2.5"],
    ["Old Mill", "Pier #2", "1200.75"],
    ["Pier #2", "Zürich", "-3"],
    ["Pier #2", "Bern", "0.125"],
]
EXPECTED = sorted((*sorted(row[:2]), Fraction(row[2])) for row in ROWS)


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("header", [None, "source target weight", "FROM TO Weight", "A1 B2 weight"])
def test_every_combination_of_habits(delimiter, header):
    for title, index, padding, quote, gaps in itertools.product([False, True], repeat=5):
        rows = [list(row) for row in ROWS]
        if delimiter == ";":
            rows = [[cell.replace(".", ",") for cell in row] for row in rows]
        rows = [header.split(), *rows] if header else rows
        if index:
            first = [""] if header else []
            rows = [[str(i), *row] for i, row in zip([*first, *range(4)], rows, strict=True)]
        rows = [[f'"{cell}"' if quote else cell for cell in row] for row in rows]
        lines = [(f" {delimiter} " if padding else delimiter).join(row) for row in rows]
        if gaps:
            lines[2:2] = ["", delimiter * 2]
        if title:
            lines[:0] = ["Routes of 2024" + delimiter * 2 * gaps, ""]
        text = "\n".join(lines)
        for name in "a.csv", "a.txt":
            assert edges(read(text, name), "weight") == EXPECTED, text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_change_no_format(encoding, line_end):
    for name, content, expected, _ in FILES:
        graph = read(content.replace("\n", line_end).encode(encoding), name)
        assert edges(graph, "weight" if ":" in expected else None) == parse_edges(expected)


def test_a_code_page_is_pointed_out_and_can_be_given():
    data = "Москва Тверь\n".encode("cp1251")
    assert "--encoding" in read(data).remarks[0]
    assert read(data, encoding="cp1251").labels == ["Москва", "Тверь"]


@pytest.mark.parametrize(
    "top",
    [
        "sep=;\nfrom;to;weight\n",
        "Routes; all of them\nDate;2024\n\nfrom;to;weight\n",
        "# exported; today\n",
        "Routes, north\n;;\nTown;Next;Weight\n",
    ],
)
def test_what_may_stand_above_the_rows(top):
    assert edges(read(top + "a;b;1,5\nb;c;2\n", "a.csv"), "weight") == parse_edges("a-b:1.5 b-c:2")


@pytest.mark.parametrize("title", ["Edges", "My graph", "Roads from here to there", "a list of 2"])
def test_a_title_above_an_edge_list(title):
    assert edges(read(f"{title}\n1 2\n2 3\n")) == parse_edges("1-2 2-3")
    assert edges(read(f"{title}\nx y 1\ny z 2\n"), "weight") == parse_edges("x-y:1 y-z:2")


def test_a_title_as_wide_as_the_edges_is_told_by_the_gap_below_it():
    assert edges(read("Routes of 2024\n\nx y 1\ny z 2\n")) == parse_edges("x-y y-z")
    assert edges(read("a b\n\nx y\ny z\n")) == parse_edges("a-b x-y y-z")


def test_options_settle_what_is_ambiguous():
    text = "Pupil,Friend\nAnn,Bob\n"
    assert edges(read(text, header=True)) == parse_edges("Ann-Bob")
    assert edges(read(text, header=False)) == parse_edges("Ann-Bob Friend-Pupil")
    text = "kind,left,right\nx,a,b\n"
    for source, target, header in ("RIGHT", "left", None), ("3", 2, True):
        graph = read(text, source_column=source, target_column=target, header=header, directed=True)
        assert edges(graph) == [("b", "a")]
    with pytest.raises(InputError, match="did you mean 'left'"):
        read(text, source_column="lfet", target_column="right")
    assert read(",0,1\n0,1,1\n1,1,0\n", format="matrix").n == 2
    assert edges(read("a:b\n", delimiter=":")) == [("a", "b")]
    assert read("0,1,5\n1,0,3\n2,1,0\n", format="matrix").directed
    assert not read("0,1,5\n1,0,3\n2,1,0\n", format="edgelist").directed


@pytest.mark.parametrize(
    ("delimiter", "weights", "expected"),
    [
        (";", ["1,234", "2"], "1.234"),
        (";", ["1.234", "2,5"], "1234"),
        (";", ["1.234", "2.5"], "1.234"),
        (";", ["1 234,5", "2"], "1234.5"),
        (",", ["1.234", "2"], "1.234"),
        (",", ['"1,234"', "2.5"], "1234"),
        (",", ['"1,234"', "2"], None),
        (";", ["1.234", "2"], None),
        (";", ["1.5", "2,5"], None),
    ],
)
def test_decimal_marks(delimiter, weights, expected):
    text = "".join(f"a{delimiter}{v}{delimiter}{w}\n" for v, w in zip("bc", weights, strict=True))
    if expected is None:
        with pytest.raises(InputError, match="--decimal"):
            edges(read(text), "weight")
    else:
        assert edges(read(text), "weight")[0][2] == Fraction(expected)


def test_the_decimal_mark_can_be_given():
    for mark, expected in (".", Fraction("1.234")), (",", 1234):
        assert edges(read("a;b;1.234\n", decimal=mark), "weight") == [("a", "b", expected)]


@pytest.mark.parametrize("bad", ["", "NaN", "inf", "-Infinity", "n/a", "1_0", "1/2", "1e999"])
@pytest.mark.parametrize("line", [1, 2, 3])
@pytest.mark.parametrize("delimiter", ", ")
def test_a_bad_weight_is_an_error_with_its_line_once_it_is_used(bad, line, delimiter):
    rows = [["a", "b", "1"], ["b", "c", "2"], ["c", "a", "3"], ["x", "y", "4"]]
    rows[line - 1][2] = bad
    graph = read("\n".join(map(delimiter.join, rows)))
    assert Problem.build(graph).graph.m == 4
    with pytest.raises(InputError) as caught:
        Problem.build(graph, weight="weight")
    assert caught.value.line == line


@pytest.mark.parametrize("seed", range(300))
def test_no_small_edge_list_is_taken_for_something_else(seed):
    rng = random.Random(seed)
    names = rng.choice([range(9), range(1, 7), "abcepnv", [f"node{i}" for i in range(9)]])
    width, delimiter = rng.choice([2, 3]), rng.choice(" ,\t")
    rows = [[*rng.sample(names, 2), rng.randint(2, 9)][:width] for _ in range(rng.randint(1, 6))]
    text = "".join(delimiter.join(map(str, row)) + "\n" for row in rows)
    try:
        graph = read(text)
    except InputError as error:  # only if the rows bear out the first one as their counts
        n, m = rows[0][:2]
        assert len(rows) - m in (1, 2) and all(max(row[:2]) <= n for row in rows[1 : m + 1])
        assert "--no-header" in error.cause
        graph = read(text, header=False)
    expected = sorted((*sorted(map(str, row[:2])), *row[2:]) for row in rows)
    assert edges(graph, "weight" if width == 3 else None) == expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "source,target\n10,11.0\n11,12\n"),
        ("a.txt", "10 11\n12 11.0\n"),
        ("a.dot", "graph { 10 -- 11.0; 11 -- 12 }"),
        ("a.json", '{"edges": [{"source": 10, "target": 11.0}, {"source": 11, "target": 12}]}'),
    ],
)
def test_a_label_saved_as_a_float_stays_apart_and_is_pointed_out(name, text):
    graph = read(text, name)
    assert sorted(graph.labels) == ["10", "11", "11.0", "12"]
    (remark,) = Problem.build(graph).remarks
    assert remark.endswith("trailing .0 are different vertices: '11' and '11.0'")


def test_a_label_saved_with_an_exponent_is_pointed_out():
    (remark,) = read("1E+00,2\n1.2E+01,1\n2E+00,12\n").remarks
    assert "'2' and '2E+00', '1' and '1E+00', '12' and '1.2E+01'" in remark


def test_many_labels_saved_as_floats_make_one_short_remark():
    (remark,) = read("".join(f"{v} {v + 1}.0\n" for v in range(-2, 9))).remarks
    assert remark.endswith(": '-1' and '-1.0', '0' and '0.0', '1' and '1.0', and 7 more")


@pytest.mark.parametrize(
    "text", ["1.0 2.0\n2.0 3.0", "1 2.0\n2.0 20", "1 2 1.0\n2 3 2.0", "1 1.05\nv1 v1.0"]
)
def test_floats_that_split_no_vertex_are_not_pointed_out(text):
    assert not read(text, format="edgelist").remarks


@pytest.mark.parametrize("delimiter", " ,")
def test_cells_agree_with_str_split(delimiter):
    rng = random.Random(0)
    stems = ["", "abcdefg", "abcdefgh", "é" * 8, "x" * 63, "x" * 64, "x" * 200]
    words = [stem + "".join(rng.choices("01", k=rng.randint(0, 9))) for stem in stems * 200]
    lines = [delimiter.join(rng.choices(words, k=rng.randint(0, 5))) for _ in range(2000)]
    source = Source.decode("\n".join(lines).encode(), "a", Options())
    cells = Cells.split(source, delimiter)
    split = [line.split(delimiter.strip() or None) for line in source.text.splitlines()]
    assert cells.head(len(cells)) == [row for row in split if row]
    assert len(set(cells.texts)) == len(cells.texts)
