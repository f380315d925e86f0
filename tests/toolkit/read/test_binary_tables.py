"""Excel and Parquet."""

import contextlib
import io
import random
import sys
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError

ROADS = [["From", "To", "km"], [1, "b, c", 1.234], ["b, c", 2.0, 0.1 + 0.2]]
TOWNS = [["id", "label"], [1, "Alt"], [2, "Neu"]]
EXPECTED = [("1", "b, c", pytest.approx(1.234)), ("2", "b, c", pytest.approx(0.3))]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def repacked(data, change):
    """The workbook with the XML of each sheet changed."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheets/" in name else old.read(name))
    return packed.getvalue()


def parquet(table, **options):
    pq.write_table(pa.table(table), data := io.BytesIO(), **options)
    return data.getvalue()


@pytest.mark.parametrize("name", ["a.xlsx", "nameless"])
def test_a_sheet_is_read_like_a_csv_file(name):
    data = workbook(roads=[["Our roads"], [], *([None, *row] for row in ROADS)])
    assert edges(read(data, name), "km") == EXPECTED
    assert (
        edges(read(repacked(data, lambda xml: xml.replace(b":D5", b":C4")), name), "km") == EXPECTED
    )
    with pytest.raises(InputError, match=r"line 4: .*both ends"):
        read(workbook(roads=[*ROADS, [3, None, 4]]), name)


def test_a_sheet_may_be_a_matrix():
    data = workbook(m=[[0, 1, 5], [1, 0, 3], [2, 1, 0]])
    with pytest.raises(InputError, match="--format matrix"):
        read(data)
    assert (read(data, format="matrix").n, len(read(data, format="edgelist").tails)) == (3, 3)


def test_the_sheet_with_the_edges_is_found_or_asked_for():
    graph = read(workbook(towns=TOWNS, roads=ROADS))
    assert edges(graph, "km") == EXPECTED
    assert "read the sheet 'roads'" in graph.remarks[0]
    assert read(workbook(about=[["By us, in May"]], e=[[1, 2], [2, 3], [3, 4]])).n == 4
    data = workbook(old=ROADS[:2], new=ROADS)
    with pytest.raises(InputError, match=r"'old', 'new'.*--part"):
        read(data)
    assert edges(read(data, part="new"), "km") == EXPECTED


def test_parquet_tables():
    table = {"n": [[1], []], "dst": [1, 2], "src": [2, 3], "w": pa.array([0.1, 2], pa.float32())}
    graph = read(parquet(table), directed=True)
    assert edges(graph, "w") == parse_edges("2>1:0.1 3>2:2")
    assert "'n'" in graph.remarks[0]
    frame = pd.DataFrame([[0, 2], [2, 0]], index=list("ab"), columns=list("ab"))
    assert edges(read(frame.to_parquet()), "weight") == parse_edges("a-b:2")
    with pytest.raises(InputError, match="both ends"):
        read(parquet({"source": ["a", None], "target": ["b", "c"]}))


BOMBS = {
    "padding": lambda: repacked(workbook(a=ROADS), lambda xml: xml + b" " * (17 << 20)),
    "entity": lambda: repacked(
        workbook(a=ROADS), lambda xml: b'<!DOCTYPE a [<!ENTITY e "x">]>' + xml
    ),
    "far row": lambda: repacked(
        workbook(a=ROADS), lambda xml: xml.replace(b'r="3"', b'r="9999999999"')
    ),
    "shared text": lambda: workbook(a=[["x" * 32_000, "y"]] * 1100),
    "dictionary": lambda: parquet(
        {"u": pa.DictionaryArray.from_arrays([0] * 5000, ["x" * 100_000])}, store_schema=False
    ),
    "runs": lambda: parquet({"u": pa.nulls(20_000_000, pa.bool_())}),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_bombs_are_refused(bomb):
    with pytest.raises(InputError, match=r"limit|bomb"):
        read(BOMBS[bomb]())


SAMPLES = {"excel": lambda: workbook(a=ROADS), "parquet": lambda: parquet({"u": [1], "v": ["a"]})}


@pytest.mark.parametrize("extra", SAMPLES)
def test_a_missing_library_names_its_extra(extra, monkeypatch):
    data = SAMPLES[extra]()
    for module in "openpyxl", "pyarrow":
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=rf"toolkit\[{extra}\]"):
        read(data)


@pytest.mark.parametrize("extra", SAMPLES)
def test_damaged_files(extra):
    rng, data = random.Random(extra), SAMPLES[extra]()
    with pytest.raises(InputError, match="cut short"):
        read(data[:-30])
    for _ in range(60):
        at = rng.randrange(len(data))
        with contextlib.suppress(InputError):
            assert read(data[:at] + rng.randbytes(1) + data[at + 1 :]).n <= 3
