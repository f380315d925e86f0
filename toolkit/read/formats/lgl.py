"""LGL: a line `# vertex`, then a line for each neighbour, perhaps with a weight."""

from __future__ import annotations

from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import is_number
from toolkit.read.formats.neighbours import Neighbours
from toolkit.read.text.source import Source
from toolkit.support.messages import shown


def read(source: Source) -> InputGraph:
    graph, vertex = Neighbours("lgl", source.name), None
    for number, line in source.lines():
        words = line.removeprefix("#").split()
        if line[0] == "#" and len(words) == 1:
            graph.add_vertex(vertex := words[0])
        elif line[0] != "#" and vertex is not None and _is_neighbour(words):
            graph.add(vertex, words[0], dict(zip(["weight"], words[1:], strict=False)), number)
        else:
            cause = f"expected '# VERTEX' or, below that, 'VERTEX [WEIGHT]', found {shown(line)}"
            raise source.error(cause, number)
    return graph.finish(source.options.directed or False)


def fits(source: Source) -> bool:
    """Whether the lines with a # are vertices, and not comments among edges."""
    owners, rows = set(), []
    for _, line in source.lines():
        words = line.removeprefix("#").split()
        if line[0] == "#" and len(words) == 1:
            owners.add(words[0])
        elif line[0] != "#" and _is_neighbour(words):
            rows.append(words)
        else:
            return False
    neighbours = {row[0] for row in rows}
    if owners.isdisjoint(neighbours) and any(mark in row[0] for row in rows for mark in ",;|"):
        return False
    if rows and all(len(row) == 1 for row in rows):
        return True
    if not any(map(is_number, neighbours)):
        if owners.isdisjoint(neighbours) and len(owners) > 1 and rows:
            raise source.ambiguous("lgl", "edgelist")
        return not owners.isdisjoint(neighbours)
    if len(owners) > 1 and all(map(is_number, owners)):
        if any(len(row) == 1 or not row[1].isdecimal() for row in rows):
            return True
        raise source.ambiguous("lgl", "edgelist")
    return False


def _is_neighbour(words: list[str]) -> bool:
    return len(words) == 1 or (len(words) == 2 and is_number(words[1]))
