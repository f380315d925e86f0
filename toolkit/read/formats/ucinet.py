"""UCINET's DL: a header of keywords and labels, `data:`, then matrices, edges or lists."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import exact_ratio, is_number
from toolkit.read.formats.neighbours import Neighbours
from toolkit.read.text.cells import natural
from toolkit.read.text.source import Source
from toolkit.support.limits import check_size
from toolkit.support.messages import counted, shown

Word = tuple[str, int]  # with its line
Entry = tuple[Word, Word | None, str]  # row, column and value

_WORD = re.compile(r'"([^"\n]*+)"|([^\s,]++)')
_PHRASE = re.compile(
    r"""(?ix) [\s,]*+ (?:
        (?P<size>n[rcm]?) \s*+=?\s*+ (?P<count>\d++)
      | format \s*+=?\s*+ (?P<layout>\w++)
      | diag(?:onal)? \s*+=?\s*+ (?P<diagonal>absent|present)
      | (?:(?P<side>row|col|matrix|level)\w*+\s++)? labels \s*+ (?P<embedded>embedded\s*+:?)? :?
    )"""
)
_AFTER_LABELS = re.compile(
    r"(?i)(?<![^\s,])(?:(?:(?:row|col|column|matrix|level)\s++)?labels\s*+(?::|embedded)|format\s*+=)"
)
_LAYOUTS = {
    **dict.fromkeys(("fullmatrix", "fm"), "full"),
    **dict.fromkeys(("lowerhalf", "lh"), "lower"),
    **dict.fromkeys(("upperhalf", "uh"), "upper"),
    **dict.fromkeys(("edgelist", "edgelist1", "edgelist2", "el1", "el2"), "edges"),
    **dict.fromkeys(("nodelist", "nodelist1", "nodelist2", "nl1", "nl2"), "lists"),
}


@dataclass
class _Side:
    """The rows or the columns. With one mode, they are the same."""

    source: Source
    size: int
    labels: list[str]
    by_key: dict[str, str] = field(default_factory=dict)  # UCINET ignores the case of labels

    def __post_init__(self) -> None:
        self.by_key = {label.casefold(): label for label in self.labels}
        if self.labels and not len(self.by_key) == len(self.labels) == self.size:
            raise self.source.error(f"the header must give {self.size:,} different labels or none")

    def find(self, word: Word, embedded: bool) -> str:
        text, line = word
        if embedded or (self.labels and not text.isdecimal()):
            label = self.by_key.setdefault(text.casefold(), text)
            if len(self.by_key) > self.size:
                cause = f"{shown(text)} is beyond the {counted(self.size, 'vertex')} of the header"
                raise self.source.error(cause, line)
            return label
        if not 1 <= (number := natural(self.source, text, "a vertex", line)) <= self.size:
            raise self.source.error(f"{shown(text)} is not a number from 1 to {self.size}", line)
        return self.labels[number - 1] if self.labels else str(number)

    def all(self, embedded: bool) -> list[str]:
        if self.labels or not embedded:
            return self.labels or [str(number + 1) for number in range(self.size)]
        if missing := self.size - len(self.by_key):
            count = counted(missing, "vertex")
            self.source.remarks.append(f"added {count} that the header counts and no line names")
        return [*self.by_key.values(), *(f"(unnamed {index + 1})" for index in range(missing))]


@dataclass
class _Header:
    sizes: dict[str, int] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)  # by side
    embedded: set[str] = field(default_factory=set)
    layout: str = "full"
    has_diagonal: bool = True
    has_two_modes: bool = False


def read(source: Source) -> InputGraph:
    mark = re.search(r"(?i)(?<![^\s,])data\s*+:", source.text)
    if not mark:
        raise source.error("there is no 'data:'; is it cut short?")
    header = _header(source, source.text[: mark.start()])
    lines = enumerate(source.text[mark.end() :].split("\n"), source.line_at(mark.end()))
    rows = [row for number, line in lines if (row := [(word, number) for word in _words(line)])]
    sides = _sides(source, header)
    count = header.sizes.get("nm", 1)
    is_matrix = header.layout not in ("edges", "lists")
    parts = _matrices(source, header, rows, count) if is_matrix else _lists(source, rows, count)
    names = header.labels.get("matrix", []) + [""] * len(parts)
    chosen = parts[source.choose_part(names[: len(parts)], "matrix")]
    entries = (_matrix_entries if is_matrix else _list_entries)(source, header, chosen)
    return _graph(source, header, sides, entries)


def _graph(
    source: Source, header: _Header, sides: tuple[_Side, _Side], entries: Iterator[Entry]
) -> InputGraph:
    embedded = ["row" in header.embedded, "col" in header.embedded]
    arcs, zeros = [], 0
    for row, column, value in entries:
        tail = sides[0].find(row, embedded[0])
        if column is not None:
            head = sides[1].find(column, embedded[1])
            if _is_zero(source, value, row[1]):
                zeros += 1
            else:
                arcs.append((tail, head, value, row[1]))
    if zeros and header.layout == "edges":
        source.remarks.append(f"skipped {counted(zeros, 'line')} with the value 0, which is no tie")
    graph, left, right = Neighbours("dl", source.name), "", ""
    tails = sides[0].all(any(embedded) if sides[0] is sides[1] else embedded[0])
    heads = sides[1].all(embedded[1]) if header.has_two_modes else []
    if {*tails} & {*heads}:
        source.remarks.append("rows and columns count separately, so labels begin with L or R")
        left, right = "LR"
    for label in (*(left + tail for tail in tails), *(right + head for head in heads)):
        graph.add_vertex(label)
    for tail, head, value, line in arcs:
        graph.add(left + tail, right + head, {"weight": value}, line)
        if header.layout in ("lower", "upper") and tail != head:
            graph.add(head, tail, {"weight": value}, line)
    is_square = header.layout == "full" and not header.has_two_modes
    return graph.finish(source.options.directed, one_sided_is_arc=is_square)


def _words(text: str) -> list[str]:
    return [quoted or word for quoted, word in _WORD.findall(text)]


def _header(source: Source, text: str) -> _Header:
    header, start = _Header(), re.match(r"(?i)\s*dl\b", text)
    if not start:
        raise source.error("expected 'DL' first", 1)
    at = start.end()
    while phrase := _PHRASE.match(text, at):
        at, side = phrase.end(), (phrase["side"] or "").lower().replace("level", "matrix")
        if phrase["size"]:
            size = natural(source, phrase["count"], "a size", source.line_at(at))
            check_size(size, 0, source.name, source.line_at(at))
            header.sizes[phrase["size"].lower()] = size
        elif layout := (phrase["layout"] or "").lower():
            if layout not in _LAYOUTS:
                raise source.error(f"the format {shown(layout)} is not read", source.line_at(at))
            header.layout, header.has_two_modes = _LAYOUTS[layout], layout.endswith("2")
        elif phrase["diagonal"]:
            header.has_diagonal = phrase["diagonal"].lower() == "present"
        elif phrase["embedded"]:
            header.embedded |= {side} if side else {"row", "col"}
        else:
            after = _AFTER_LABELS.search(text, at)
            labels, at = _words(text[at : (stop := after.start() if after else len(text))]), stop
            header.labels |= dict.fromkeys([side] if side else ["row", "col"], labels)
    if rest := text[at:].replace(",", " ").lstrip():
        line = source.line_at(len(text) - len(rest))
        raise source.error(f"expected a keyword of DL, found {shown(rest.split()[0])}", line)
    return header


def _sides(source: Source, header: _Header) -> tuple[_Side, _Side]:
    sizes, labels = header.sizes, header.labels
    if "n" not in sizes and not {"nr", "nc"} <= sizes.keys():
        raise source.error("the header gives neither N nor NR and NC")
    height, width = (sizes.setdefault(key, sizes.get("n", 0)) for key in ("nr", "nc"))
    check_size(height + width * ("n" not in sizes), 0, source.name)
    beside, above = labels.get("row", []), labels.get("col", [])
    is_named_alike = bool(beside) and beside == above
    header.has_two_modes |= height != width or ("n" not in sizes and not is_named_alike)
    if header.has_two_modes:
        if header.layout in ("lower", "upper") or not header.has_diagonal:
            raise source.error("a matrix of two modes must be full")
        source.remarks.append("the rows and the columns were read as different vertices")
        return _Side(source, height, beside), _Side(source, width, above)
    if beside and above and beside != above:
        raise source.error("the rows and the columns have different labels; give NR and NC")
    side = _Side(source, height, beside or above)
    return side, side


def _lists(source: Source, rows: list[list[Word]], count: int) -> list[list[list[Word]]]:
    """The rows of each matrix. A line with ! ends one."""
    parts: list[list[list[Word]]] = [[]]
    for row in rows:
        if row[0][0] in ("!", "|"):
            parts.append([])
        else:
            parts[-1].append(row)
    if len(parts) < count or any(parts[count:]) or not count:
        raise source.error(f"the header promises {count:,} matrices, and '!' parts {len(parts):,}")
    return parts[:count]


def _list_entries(source: Source, header: _Header, rows: list[list[Word]]) -> Iterator[Entry]:
    for first, *rest in rows:
        yield first, None, ""
        if header.layout == "lists":
            yield from ((first, other, "1") for other in rest)
        elif len(rest) > 2:
            raise source.error("expected two vertices and perhaps a value", first[1])
        elif rest:
            yield first, rest[0], rest[1][0] if len(rest) > 1 else "1"


def _matrices(
    source: Source, header: _Header, rows: list[list[Word]], count: int
) -> list[list[list[Word]]]:
    """The words of each matrix, as one row: line breaks mean nothing."""
    words = [word for row in rows for word in row if word[0] != "!"]
    height, width = header.sizes["nr"], header.sizes["nc"]
    size = height * width if header.layout == "full" else height * (height + 1) // 2
    size -= 0 if header.has_diagonal else height
    size += height * ("row" in header.embedded) + width * ("col" in header.embedded)
    if len(words) != count * size or not words:
        cause = f"the header promises {counted(count * size, 'value')}, and {len(words):,} follow"
        raise source.error(cause + "; is it cut short?" * (len(words) < count * size))
    return [[words[start : start + size]] for start in range(0, len(words), size)]


def _matrix_entries(source: Source, header: _Header, rows: list[list[Word]]) -> Iterator[Entry]:
    words, width = iter(rows[0]), header.sizes["nc"]
    above = [next(words)[0] if "col" in header.embedded else str(at + 1) for at in range(width)]
    for row in range(header.sizes["nr"]):
        label, line = next(words) if "row" in header.embedded else (str(row + 1), rows[0][0][1])
        yield (label, line), None, ""
        first = row if header.layout == "upper" else 0
        for column in range(first, row + 1 if header.layout == "lower" else width):
            if header.has_diagonal or column != row:
                value, line = next(words)
                yield (label, line), (above[column], line), value


def _is_zero(source: Source, value: str, line: int) -> bool:
    if not is_number(value):
        raise source.error(f"the value {shown(value)} is not a finite number; 0 means no tie", line)
    try:
        return exact_ratio(value)[0] == 0
    except ValueError:  # an error only if it is used as a weight
        return False
