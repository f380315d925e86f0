"""What spreadsheets put around the data, and beside the numbers."""

from fractions import Fraction

import pytest

from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem


@pytest.mark.parametrize(
    "text",
    [
        "from,to,weight/,,km/a,b,2/b,c,3",
        "from,to,weight/a,b,2/b,c,3/Total,,5",
        "|from|to|weight|/|---|:--|--:|/|a|b|2|/|b|c|3|",
        ",a,b,c/,-,-,-/a,0,2,0/b,2,0,3/c,0,3,0",
        ",a,b,c,Sum/a,0,2,0,2/b,2,0,3,5/c,0,3,0,3/Sum,2,5,3,10",
        "Town,Distance,,/,a,b,c/a,0,2,0/b,2,0,3/c,0,3,0",
        ",a,b,c,Notes/a,0,2,0,new/b,2,0,3,/c,0,3,0,old",
    ],
)
def test_rows_and_columns_without_data_are_skipped_with_a_remark(text):
    graph = read(text.replace("/", "\n"), "a.csv")
    assert edges(graph, "weight") == parse_edges("a-b:2 b-c:3")
    assert graph.n == 3 and "skipped" in graph.remarks[0]


def test_a_matrix_may_have_its_labels_on_the_right_or_its_size_above():
    assert edges(read("c,b,a,\n0,2,0,a\n3,0,2,b\n0,3,0,c\n")) == parse_edges("a-b b-c")
    assert edges(read("3\n0 1 0\n1 0 1\n0 1 0\n")) == parse_edges("0-1 1-2")


@pytest.mark.parametrize("zero", ["0.0", "-0", "\N{MINUS SIGN}0", "\uff10", "-"])
def test_any_zero_in_a_matrix_is_no_edge(zero):
    assert edges(read(f",a,b,c\na,0,1,{zero}\nb,1,0,0\nc,{zero},0,0\n")) == [("a", "b")]


def test_a_matrix_whose_labels_disagree_is_no_list_of_edges():
    with pytest.raises(InputError, match="'Elm' does not label both"):
        read("town,Ash,Elms,Oak\nAsh,0,2,0\nElm,2,0,3\nOak,0,3,0\n")


def test_a_vertex_called_total_stays():
    assert "Total" in read("from,to,weight\na,b,2\nb,c,3\nTotal,a,5\n").labels
    assert read("a,0,1\nb,1,2\nTotal,4,9\n", format="intervals").n == 3
    assert read("a,0,1\nb,1,2\nTotal,1,3\n", format="intervals").n == 2


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        (["2.5 km", "3km"], "2.5"),
        (["$2.5", "$3"], "2.5"),
        (["2.5-", "3"], "-2.5"),
        (["\uff12\uff0e\uff15", "3"], "2.5"),
        (["2.5 km", "3 m"], None),
        (["2.5 ms", "3 m"], None),
        (["2.5 km", "3"], None),
        (["(2.5)", "3"], None),
    ],
)
def test_numbers_as_they_are_typed(weights, expected):
    graph = read("from,to,weight\na,b,{}\nb,c,{}\n".format(*weights))
    if expected is None:
        with pytest.raises(InputError, match="line 2"):
            edges(graph, "weight")
    else:
        assert edges(graph, "weight")[0][2] == Fraction(expected)


@pytest.mark.parametrize(
    "text",
    [
        "weight,vertex/2,1/1,2/7,3",
        "id,note,score/1,x,2/2,y,1/3,z,7",
        "node,x,weight/1,9,2/2,9,1/3,9,7",
        "vertex,weight/,kg/1,2/2,1/3,7/Total,10",
    ],
)
def test_tables_of_vertex_weights(text, tmp_path):
    (path := tmp_path / "weights.csv").write_text(text.replace("/", "\n"))
    problem = Problem.build(read("1 2\n2 3\n"), vertex_weight=path)
    assert problem.graph.vertex_weights.tolist() == [2, 1, 7]


@pytest.mark.parametrize("text", ["node,x,y/a,1,2/b,3,4", "a,1,5/b,2,5", "node,weight/a,1,5/b,2"])
def test_vertex_weights_in_one_of_two_columns_are_refused(text, tmp_path):
    (path := tmp_path / "weights.csv").write_text(text.replace("/", "\n"))
    with pytest.raises(InputError, match="weight"):
        Problem.build(read("a b\n"), vertex_weight=path)
