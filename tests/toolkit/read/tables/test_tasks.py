"""Tables with a row for each task, as project plans are written."""

import pytest

import toolkit
from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem

PLAN = {"A": (3, ""), "B": (2, "A"), "C": (5, "A"), "D": (1, "BC"), "E": (4, "")}
ARCS = parse_edges("A>B A>C B>D C>D")


def durations(graph):
    problem = Problem.build(graph, vertex_weight="duration")
    return {label: problem.exact_vertex_weight(v) for v, label in enumerate(graph.labels)}


@pytest.mark.parametrize(
    "heading", ["predecessors", "Immediate Predecessor(s)", "depends_on", "After"]
)
@pytest.mark.parametrize("nothing", ["", "-", "None", "NA", "\N{EM DASH}", "0", "[]"])
@pytest.mark.parametrize(("delimiter", "mark"), [",;", ", ", ",|", ";,", "\t,", ",,", " ,", "  "])
def test_every_way_to_write_the_lists(heading, nothing, delimiter, mark):
    rows = [["Task", "Duration", heading]]
    rows += [
        [task, str(days), mark.join(before) or nothing] for task, (days, before) in PLAN.items()
    ]
    graph = read("".join(delimiter.join(row) + "\n" for row in rows), "a.txt")
    assert graph.directed and edges(graph) == ARCS
    assert durations(graph) == {task: days for task, (days, _) in PLAN.items()}
    assert "earlier task to the later" in graph.remarks[-1]


@pytest.mark.parametrize(
    "text",
    [
        'successors,job,duration/"B, C",A,3/D,B,2/D,C,5/,D,1/,E,4',
        'task,predecessors,successors,duration/A,,B;C,3/B,A,D,2/C,A,,5/D,"B,C",,1/E,,,4',
        "Plan/id,name,duration,preds/A,Dig,3,/B,Lay,2,A/C,Mix,5,A/D,Top,1,B and C/E,Pay,4,",
        "task,duration,predecessor/A,3,/B,2,A/C,5,A/D,1,B/D,1,C/E,4,",
        "task,duration,deps/A,3,[]/B,2,['A']/C,5,['A']/D,1,\"['B', 'C']\"/E,4,[]",
        "task,duration,predecessors/A,3 days,/B,2 days,AFS/C,5 days,A/D,1 day,BFS+0d;C/E,4 days,",
        "task,duration,predecessors/,days,/A,3,/B,2,A/C,5,A/D,1,B;C/E,4,/Total,15,",
        "|task|duration|needs|/|---|---|---|/|A|3||/|B|2|A|/|C|5|A|/|D|1|B, C|/|E|4||",
        ",task,duration,predecessors/0,A,3,/1,B,2,A/2,C,5,A/3,D,1,B C/4,E,4,",
    ],
)
def test_layouts(text):
    graph = read(text.replace("/", "\n"), "a.csv")
    assert edges(graph) == ARCS
    assert toolkit.longest_path(graph, vertex_weight="duration", workers=1).value == 9
    assert graph.n == 5


def test_names_with_spaces_and_commas_stay_whole():
    text = 'task;prerequisites\nDig, drain;\nLay pipe;Dig, drain\nFill;"Lay pipe; Dig, drain"\n'
    expected = [("Dig, drain", "Fill"), ("Dig, drain", "Lay pipe"), ("Lay pipe", "Fill")]
    assert edges(read(text)) == expected


def test_the_links_choose_between_numbers_and_names():
    for links, expected in (["1.0", "1;2"], "1>2 1>3 2>3"), (["x", "x;y"], "x>y x>z y>z"):
        text = "ID,Task Name,Duration,Predecessors\n1,x,2,\n2,y,1,{}\n3,z,1,{}\n".format(*links)
        assert edges(read(text)) == parse_edges(expected)


def test_one_link_a_row_needs_no_row_for_the_first_task():
    graph = read("task,predecessor,weight\nb,a,2\nc,a,3\nc,b,4\n")
    assert edges(graph, "weight") == parse_edges("a>b:2 a>c:3 b>c:4")


@pytest.mark.parametrize("header", ["predecessor,successor", "package,dependency"])
def test_a_plain_list_of_edges_keeps_its_order(header):
    text = header + "\na,b\nb,c\na,c\n"
    assert "--directed" in read(text, header=True).remarks[-1]
    assert edges(read(text, header=True, directed=True)) == parse_edges("a>b b>c a>c")


@pytest.mark.parametrize(
    ("rows", "line", "cause"),
    [
        ("1,3,,/2,4,1SS,", 3, "finish-to-start"),
        ("1,3,,/2,4,1FS+2 days,", 3, "lag"),
        ("1,3,,/2,4,1+2,", 3, "lag"),
        ("1,3,,/2,4,1,/3,1,2;1FF,", 4, "finish-to-start"),
        ("1,3,,0/2,4,1,2", 3, "lag"),
        ("1,3,,/2,4,7,", 3, "'7' is no task"),
        ("A,3,,/B,3,,/C,4,AB,", 4, "'AB' is no task"),
        ("1,3,,/2,4,1,/2,5,1,", 4, "a new task"),
        ("1,3,,/,4,1,", 3, "a task in the column"),
        ("1,3,,/2,4,1,/3,4,1,2,0", 4, "quotes"),
    ],
)
def test_what_a_path_cannot_express_is_refused(rows, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read("id,duration,predecessors,lag\n" + rows.replace("/", "\n"), "a.csv")
    assert caught.value.line == line


def test_durations_in_different_units_are_refused():
    with pytest.raises(InputError, match="not a finite number"):
        durations(read("task,duration,predecessors\nA,3 days,\nB,2 wks,A\n"))


def test_a_column_of_neighbours_is_undirected_if_they_list_each_other():
    graph = read('node,neighbours\na,"b,c"\nb,a\nc,a\nd,\n')
    assert (edges(graph), graph.n) == (parse_edges("a-b a-c"), 4)
    text = "node,neighbors\na,b;c\nb,\nc,\n"
    with pytest.raises(InputError, match="--directed or --undirected"):
        read(text)
    assert edges(read(text, directed=True)) == parse_edges("a>b a>c")
