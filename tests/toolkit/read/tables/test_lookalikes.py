"""Text that only looks like a list of edges is read rightly, or refused with the way to read it."""

import re

import pytest

from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError
from toolkit.read.tables import edge_list
from toolkit.read.text.source import Options, Source


def lines(text):
    return text.replace("/", "\n") + "\n"


def as_table(text, **options):
    """What the table reader makes of text that no other format has claimed."""
    source = Source.decode(lines(text).encode(), "a.txt", Options(**options))
    return edge_list.read(source).with_remarks(source.remarks)


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        as_table(text, **options)
    return caught.value.cause


@pytest.mark.parametrize("delimiter", " ,\t;")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2 0.5/2 3 1.5", "1-2 2-3"),
        ("a b red", "a-b"),
        ("a b red/b c blue/c a red", "a-b b-c a-c"),
        ("a b red/a c blue/a d green", "a-b a-c a-d"),
        ("ann bob work/bob cy home/cy dee work", "ann-bob bob-cy cy-dee"),
        ("ann pen buys/ann ink buys/bob cup buys", "ann-pen ann-ink bob-cup"),
        ("1 2 red/3 4 blue", "1-2 3-4"),
        ("7 8 1082040961/8 9 1082155839/3 4 1082414391", "7-8 8-9 3-4"),
        ("ann bob 2031-01-02/cy dee 2031-01-03", "ann-bob cy-dee"),
        ("3 2/2 1/1 0", "2-3 1-2 0-1"),
        ("5 4/4 3/3 2/2 1/1 0", "4-5 3-4 2-3 1-2 0-1"),
        ("1 2 3/2 3 4/3 4 1/4 5 2/5 6 2", "1-2 2-3 3-4 4-5 5-6"),
        ("1 0 3/2 0 1/3 1 2/4 1 1/5 2 3", "0-1 0-2 1-3 1-4 2-5"),
        ("u1 i1 5 99/u2 i1 4 98/u2 i2 4 97", "i1-u1 i1-u2 i2-u2"),
        ("ann 1/ann 2/bob 1/cy 3", "1-ann 2-ann 1-bob 3-cy"),
        ("ann bob ann/bob cy cy/cy ann ann", "ann-bob bob-cy ann-cy"),
        ("ann bob 3 1/bob cy 1 3/cy dee 0 0", "ann-bob bob-cy cy-dee"),
        ("1 2/2 3/3 1//1 3", "1-2 2-3 1-3 1-3"),
        ("# the first/1 2/2 3/# the second/3 4", "1-2 2-3 3-4"),
        ("1 2/2 3/#/3 4", "1-2 2-3 3-4"),
        ("from to/a b/b c//a b", "a-b b-c a-b"),
        ("v1 v0 red/v2 v0 blue/v3 v0 green", "v0-v1 v0-v2 v0-v3"),
        ("Ann i1 good/Bob i1 bad/Bob i2 dull", "Ann-i1 Bob-i1 Bob-i2"),
        ("1.1 1.2/1.1 1.3/1.1 2.1", "1.1-1.2 1.1-1.3 1.1-2.1"),
        ("u v colour/A B red/B C blue", "A-B B-C"),
        ("left right since/ash elm 2031-01-02/elm oak 2031-01-03", "ash-elm elm-oak"),
        ("1 2 5/1 3/2 3 1", "1-2 1-3 2-3"),
    ],
)
def test_ordinary_edge_lists_are_read(text, expected, delimiter):
    text = re.sub("(?<!#)(?<!the) ", delimiter, text)
    assert edges(read(lines(text), "a.txt")) == parse_edges(expected)


@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize(
    "header", ["", "subject predicate object/", "head relation tail/", "source type target/"]
)
def test_triples_join_subject_and_object(header, delimiter):
    text = header + "ann likes bob/bob likes cy/cy owes dee/ann owes cy"
    graph = as_table(text.replace(" ", delimiter)).with_direction(True)
    assert edges(graph) == parse_edges("ann>bob bob>cy cy>dee ann>cy")
    assert header or "columns 1 and 3" in graph.remarks[0]


@pytest.mark.parametrize("delimiter", " ,")
@pytest.mark.parametrize(
    ("text", "tail", "head"),
    [
        ("a pp b", 1, 3),
        ("a pp x/a pp y/b pp z", 1, 3),
        ("1 pp 2/2 pp 3/3 pd 1", 1, 3),
        ("1 pp 7/2 pp 8", 1, 3),
        ("ann knows bob/bob likes cy/cy owes dee", 1, 3),
        ("ann is person/knows is verb/ann knows bob/bob knows cy/cy is person", 1, 3),
        ("ann 4 bob/bob 2 cy/cy 7 ann", 1, 3),
        ("Owls 3-1 Bats/Bats 3-1 Rams/Rams 0-2 Owls/Owls 0-2 Cats", 1, 3),
        ("Owls 3 Bats 1/Bats 2 Rams 2/Rams 0 Owls 2", 1, 3),
        ("2031-05-01 Owls 3 Bats 1/2031-05-02 Bats 2 Rams 0/2031-05-02 Rams 4 Owls 2", 2, 4),
        ("1.5.2031 Owls Bats 3 1/2.5.2031 Bats Rams 2 0/3.5.2031 Rams Owls 4 2", 2, 3),
        ("7 Owls Bats/7 Bats Rams/8 Rams Owls", 2, 3),
        ("3 1 Owls Bats/1 0 Bats Rams/3 2 Rams Owls/1 1 Owls Rams", 3, 4),
        ("Cup Oslo Owls Bats/Cup Rome Bats Rams/Cup Oslo Rams Owls", 3, 4),
        ("901 1 2/905 2 3/907 3 4/908 4 1/909 4 2", 2, 3),
        ("0 0 1 2.5/1 0 2 1.5/2 1 2 4/3 2 3 1/4 3 0 2", 2, 3),
        ("e1 1 2/e2 2 3/e3 3 1", 2, 3),
        ("Owls 3 Bats 1/Rams 2 Cats 0", 1, 3),
        ("11 3 12 1/12 2 13 0/13 2 11 0/14 2 11 1/12 0 14 1", 1, 3),
        ("20310101 11 3 12 1/20310102 12 2 13 0/20310102 13 2 11 0", 2, 4),
    ],
)
def test_other_columns_that_may_be_the_ends_are_named_and_can_be_chosen(
    text, tail, head, delimiter
):
    rows = [row.split() for row in text.split("/")]
    text = text.replace(" ", delimiter)
    cause = refusal(text, header=False)
    assert f"--source-column {tail} --target-column {head}" in cause
    assert "--source-column 1 --target-column 2" in cause
    assert refusal(text)
    graph = read(lines(text), source_column=tail, target_column=head, directed=True)
    assert edges(graph) == sorted((row[tail - 1], row[head - 1]) for row in rows)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("0 1 2/1 3/2 3", "--format adjlist"),
        ("0 1 2 3/1 2/2 3/3", "--format adjlist"),
        ("0 1 2 4/1 0 2 3/2 0 1 3/3 0 1 4/4 0 1 2", "--format adjlist"),
        ("1 2 5/2 1 3/3 2 4/4 3 5/5 4 1", "--format adjlist"),
        ("a b c d/b e/e f", "--format adjlist"),
        ("Ann Bob Cy Dee/Bob Eve/Eve Fay", "--format adjlist"),
        ("Ann,Bob,Cy/Bob,Eve/Eve,Fay,Ann,Cy", "--format adjlist"),
        ("a/b c/c d", "--format adjlist"),
        ("A B C/B D E/C F G", "--format adjlist"),
        ("1 2,5 3,7/2 3,1 4,2/3 4,9 1,1", "two ends on each line"),
        ("A B:3 C:4/B C:1", "two ends on each line"),
        ("A [B, C]/B [C]", "two ends on each line"),
        ("s,p,o/a,likes,b/b,likes,c/c,likes,d", "--no-header"),
        ("1 Ash/2 Elm/3 Oak/1 2/2 3", "list vertices"),
        ("A 3/B 2 A/C 4 A B", "'predecessors'"),
        ("task,hours,behind/A,3,/B,2,A/C,1,B", "'predecessors'"),
        ("id,hours,behind/1,3,0/2,2,1/3,1,2", "which of the columns"),
        ("name,start,end/a,0,2/b,2,5/c,1,3", "--format intervals"),
        ("a pp b c/b pp d/d pd a e f", "--format sif"),
        ("a pp b/b pp d/e", "--format sif"),
        ("a,pp,b,c/b,pp,d/d,pp,e", "--format sif"),
        ("# ann/bob 1.5/cy 2/# bob/cy 1", "--format lgl"),
        ("# ann/bob/cy", "--format lgl"),
        ("1 Ash/2 Elm/3 Oak/#/1 2/2 3", "--format tgf"),
        ("1 1/2 2/3 3/#/1 2/2 3", "--format tgf"),
        ("# nodes/1 Ash/2 Elm/3 Oak/# edges/1 2/2 3", "list vertices"),
        ("id,name/1,Ash/2,Elm/3,Oak//from,to/1,2/2,3", "list vertices"),
        ("nodedef>name VARCHAR,x INT/a,1/b,2/edgedef>node1,node2/a,b", "--format gdf"),
        ("dl n=3/format=edgelist1/data:/1 2/2 3", "--format dl"),
        ("a -> b/b -> c", "--source-column 1 --target-column 3 --directed"),
        ("a <- b/b <- c", "--source-column 3 --target-column 1 --directed"),
        ("a -> b c/b -> c", "two ends on each line"),
        ("a->b 4/b->c 2", "two ends on each line"),
        ("a: b, c/b: c, d", "two ends on each line"),
        ("A,3,-/B,2,A/C,4,A;B", "'predecessors'"),
        ("1,3,-/2,4,1/3,5,2", "'predecessors'"),
        ("A,-/B,A/C,B", "'predecessors'"),
        ('from,to/a,"b,c"/b,c/c,a', "'successors'"),
        ("source,target/a,b;c/b,d/d,e", "'successors'"),
        ("1 565.0 575.0/2 25.0 185.0/3 345.0 750.0", "do not look like"),
        ("ann 4/bob 7/cy 4", "do not look like"),
        ("2031-05-01 4 9/2031-05-02 7 4", "do not look like"),
        ("town,weight/ann,4/bob,7/cy,4", "which of the columns"),
        ("id,x,y/1,4,2/2,2,3/3,3,4", "which of the columns"),
        ("id,name,boss/1,Ann,3/2,Bob,3/3,Cy,1", "which of the columns"),
        ("day,score1,score2,team1,team2/x,3,1,A,B/x,1,0,B,C/y,3,3,C,A", "which of the columns"),
        (",X,Y,Z/ann,1,0,1/bob,0,1,1", "which of the columns"),
        ("left right/v1 v2/v3 v4/v4 v5", "--no-header"),
        ("gene partner/abr bex/bex cyl/cyl dov/dov abr", "--no-header"),
    ],
)
def test_other_kinds_are_refused_with_what_reads_them(text, advice):
    assert advice in refusal(text)


@pytest.mark.parametrize(
    ("text", "count"), [("0 1 2/1 3/2 3", 3), ("1 Ash/2 Elm/#/1 2", 3), ("# a/b 1/a 2", 2)]
)
def test_the_format_edgelist_settles_the_layout(text, count):
    assert len(read(lines(text), format="edgelist").tails) == count


def test_a_header_is_told_from_the_columns_that_are_asked_for():
    rows = "pp,ann,x,bob/pp,bob,y,cy"
    options = {"source_column": 2, "target_column": 4}
    assert edges(read(lines(rows), **options)) == parse_edges("ann-bob bob-cy")
    assert "--no-header" in refusal("pp,who,what,whom/" + rows, **options)
