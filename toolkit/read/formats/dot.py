"""The DOT language of Graphviz, by recursive descent over its published grammar."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product

from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import Builder, Record
from toolkit.read.text.source import Source
from toolkit.support import limits
from toolkit.support.messages import shown

_TOKEN = re.compile(
    r"""(?:[ \t\n\f\v]++|//.*+|\#.*+|/\*(?s:.*?)\*/)*+
    (?: (?P<word>[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+)
      | (?P<number>-?(?:\d++\.?+\d*+|\.\d++)(?:[eE][+-]?\d++)?+(?![\w.]))
      | "(?P<string>(?:[^"\\]++|\\(?s:.))*+)"
      | (?P<mark>--|->|[][{}=;,:+<])
      | (?P<junk>\S+)
      | \Z )""",
    re.VERBOSE | re.ASCII,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_ESCAPES = {'\\"': '"', "\\\n": ""}
_ID, _END = "a name", "the end of the file"

Token = tuple[str, str, int]  # kind, text, line
Members = dict[str, None]  # an ordered set


@dataclass
class _Scope:
    """A graph or subgraph: its vertices, and the attributes that new nodes and edges get."""

    defaults: dict[str, Record]
    members: Members = field(default_factory=dict)
    subgraphs: dict[str, _Scope] = field(default_factory=dict)


def read(source: Source) -> InputGraph:
    return _Parser(source).graph()


def _tokens(source: Source) -> Iterator[Token]:
    text, position, line, counted_to = source.text, 0, 1, 0
    while (match := _TOKEN.match(text, position)) and (group := match.lastgroup):
        word, position = match[group], match.end()
        line += text.count("\n", counted_to, match.start(group))
        counted_to = match.start(group)
        if group == "junk":
            raise source.error(f"{shown(word)} is not DOT; is a quote missing?", line)
        if group == "string":
            yield _ID, re.sub(r"(?s)\\.", lambda pair: _ESCAPES.get(pair[0], pair[0]), word), line
        elif word == "<":
            start, position = position, _end_of_html(source, position, line)
            yield _ID, text[start : position - 1], line
        else:
            yield word.lower() if group == "mark" or word.lower() in _KEYWORDS else _ID, word, line
    while True:
        yield _END, "", line


def _end_of_html(source: Source, start: int, line: int) -> int:
    depth = 1
    for bracket in re.compile("[<>]").finditer(source.text, start):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise source.error("a '<' is never closed", line)


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._builder = Builder(source, "dot")
        self._tokens = _tokens(source)
        self._kind, self._text, self._line = next(self._tokens)
        self._strict_edges: dict[tuple[str, str], int] | None = None
        # `{a b c} -- {d e f}` lets a small file name a huge graph.
        self._budget = limits.FREE_EXPANSION_BYTES // 16 + 4 * len(source.data)

    def graph(self) -> InputGraph:
        self._strict_edges = {} if self._accept("strict") else None
        self._builder.directed = self._accept("digraph")
        if not self._builder.directed:
            self._expect("graph")
        if self._kind == _ID:
            self._name()
        self._statements(_Scope({"node": {}, "edge": {}}), depth=1)
        self._accept(";")
        if self._kind in ("strict", "graph", "digraph"):
            raise self._error("it holds more than one graph")
        self._expect(_END)
        return self._builder.finish()

    def _error(self, cause: str) -> InputError:
        return self._source.error(cause, self._line)

    def _accept(self, kind: str) -> bool:
        if self._kind != kind:
            return False
        self._kind, self._text, self._line = next(self._tokens)
        return True

    def _expect(self, kind: str) -> str:
        text = self._text
        if not self._accept(kind):
            wanted = kind if kind in (_ID, _END) else repr(kind)
            raise self._error(f"expected {wanted}, found {shown(text) if text else self._kind}")
        return text

    def _spend(self, work: int) -> None:
        self._budget -= work
        if self._budget < 0:
            raise self._error("subgraphs and defaults expand beyond the limit for this file's size")

    def _name(self) -> str:
        pieces = [self._expect(_ID)]
        while self._accept("+"):
            pieces.append(self._expect(_ID))
        return "".join(pieces)

    def _attributes(self) -> Record:
        record: Record = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                record[key] = self._name() if self._accept("=") else "true"
                if not self._accept(","):
                    self._accept(";")
        return record

    def _statements(self, scope: _Scope, depth: int) -> None:
        if depth > limits.MAX_NESTING:
            raise self._error(f"subgraphs are nested beyond the limit of {limits.MAX_NESTING}")
        self._expect("{")
        while not self._accept("}"):
            if (kind := self._kind) in ("graph", "node", "edge"):
                self._accept(kind)
                if self._kind != "[":
                    self._expect("[")
                scope.defaults[kind] = self._merged(
                    scope.defaults.get(kind, {}), self._attributes()
                )
            elif kind == _END:
                raise self._error("a '{' is never closed; is the file cut short?")
            elif not self._accept(";"):
                self._statement(scope, depth)

    def _statement(self, scope: _Scope, depth: int) -> None:
        line, first = self._line, None
        if self._kind == _ID:
            first = self._name()
            if self._accept("="):
                self._name()
                return
        groups = [self._group(scope, depth, first)]
        arrow = "->" if self._builder.directed else "--"
        while self._kind in ("--", "->"):
            self._expect(arrow)
            groups.append(self._group(scope, depth, None))
        own = self._attributes()
        if len(groups) == 1 and first is not None:
            records = self._builder.vertices.records
            for number in map(self._builder.numbers.__getitem__, groups[0]):
                records[number] = self._merged(records[number], own)
                if own:
                    self._builder.vertices.lines[number] = line
        record = self._merged(scope.defaults["edge"], own)
        for tails, heads in pairwise(groups):
            self._spend(len(tails) * len(heads))
            for tail, head in product(tails, heads):
                self._add_edge(tail, head, record, own, line)

    def _group(self, scope: _Scope, depth: int, first: str | None) -> Members:
        """One side of an edge: a subgraph, or nodes with commas between them."""
        if first is None and self._kind in ("subgraph", "{"):
            return self._subgraph(scope, depth)
        names: Members = {}
        while not names or self._accept(","):
            line, name, first = self._line, self._name() if first is None else first, None
            if name not in self._builder.numbers:
                self._builder.add_vertex(name, scope.defaults["node"], line)
            names[name] = scope.members[name] = None
            while self._accept(":"):  # a port
                self._name()
        return names

    def _subgraph(self, scope: _Scope, depth: int) -> Members:
        inner = _Scope(dict(scope.defaults))
        if self._accept("subgraph") and self._kind == _ID:
            inner = scope.subgraphs.setdefault(self._name(), inner)
        self._statements(inner, depth + 1)
        self._spend(len(inner.members))
        scope.members.update(inner.members)
        return inner.members

    def _merged(self, old: Record, new: Record) -> Record:
        """Records are shared, so they are never changed."""
        self._spend(len(old) // 8)
        return old | new if new else old

    def _add_edge(self, tail: str, head: str, record: Record, own: Record, line: int) -> None:
        records = self._builder.edges.records
        if self._strict_edges is not None:  # naming an edge again only adds attributes to it
            ends = (tail, head) if self._builder.directed or tail < head else (head, tail)
            row = self._strict_edges.setdefault(ends, len(records))
            if row < len(records):
                records[row] = self._merged(records[row], own)
                return
        self._builder.add_edge(tail, head, record, line)
