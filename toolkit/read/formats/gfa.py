"""GFA 1 assembly graphs. A vertex is a segment on one of its two strands.

A link from a+ to b- also leads from b+ to a-, so the strands form a digraph that is its own mirror
image. Where a component and its image are apart, one of them holds every path through those
segments, and each segment once. Where they are not, both strands of a segment must be vertices.
"""

from __future__ import annotations

import re
from collections import Counter

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import Builder, Record
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, shown

Segments = dict[str, tuple[Record, int]]  # by name: attributes and line
Links = dict[tuple[int, int], tuple[Record, int]]  # strand 2i is segment i, and 2i + 1 its reverse

_SKIPPED = {"C": "containment", "J": "jump"}


def read(source: Source) -> InputGraph:
    segments, links = _records(source)
    names = list(segments)
    builder = Builder(source, "gfa")
    builder.directed = source.options.directed is not False
    if builder.directed:
        links |= {(head ^ 1, tail ^ 1): link for (tail, head), link in links.items()}
        kept = _kept_strands(len(names), links)
        is_signed = any(strand & 1 for strand in kept)
        labels = {strand: names[strand >> 1] + "+-"[strand & 1] * is_signed for strand in kept}
        source.remarks.append(_explanation(len(kept) - len(names), is_signed))
    else:
        labels = {strand: names[strand >> 1] for strand in range(2 * len(names))}
        source.remarks.append("strands are ignored, so a path need not spell a sequence")
    for strand, label in labels.items():
        builder.add_vertex(label, *segments[names[strand >> 1]])
    for (tail, head), link in links.items():
        if tail in labels:
            builder.add_edge(labels[tail], labels[head], *link)
    return builder.finish()


def _records(source: Source) -> tuple[Segments, Links]:
    segments: Segments = {}
    rows, kinds = [], Counter[str]()
    for number, line in source.lines():
        kind, *fields = line.split()
        kinds[kind] += 1
        if kind == "E" or (kind == "H" and any(tag.startswith("VN:Z:2") for tag in fields)):
            raise source.error("GFA 2 is not read; convert it to GFA 1", number)
        if kind == "S" and len(fields) > 1 and fields[0] not in segments:
            record: Record = {} if fields[1] == "*" else {"length": len(fields[1])}
            segments[fields[0]] = record | _tags(fields[2:]), number
        elif kind == "L" and len(fields) > 3 and {fields[1], fields[3]} <= {"+", "-"}:
            rows.append((number, fields))
        elif kind in ("S", "L") or not (kind[0] == "#" or (len(kind) == 1 and kind.isalpha())):
            cause = f"expected a new segment, a link or another GFA record, found {shown(line)}"
            raise source.error(cause, number)
    if not segments:
        raise source.error("it holds no segments")
    source.remarks += [
        f"skipped {counted(kinds[k], noun)}" for k, noun in _SKIPPED.items() if kinds[k]
    ]
    strands = {name: 2 * index for index, name in enumerate(segments)}
    links: Links = {}
    for number, (one, one_sign, other, other_sign, *rest) in rows:
        for name in one, other:
            if name not in strands:
                raise source.error(f"a link ends at {shown(name)}, which is no segment", number)
        tail, head = strands[one] + (one_sign == "-"), strands[other] + (other_sign == "-")
        record = _tags(rest[1:])
        if overlap := re.fullmatch(r"(\d{1,18})M", "".join(rest[:1])):
            record |= {"overlap": int(overlap[1]), "minus_overlap": -int(overlap[1])}
        if (head ^ 1, tail ^ 1) not in links:  # many files give a link from both sides
            links.setdefault((tail, head), (record, number))
    return segments, links


def _tags(fields: list[str]) -> Record:
    """The optional fields, such as LN:i:500."""
    tags = (field.split(":", 2) for field in fields if field.count(":") > 1)
    return {"length" if name == "LN" else name: value for name, _, value in tags}


def _kept_strands(segments: int, links: Links) -> list[int]:
    """Of each component and its mirror image, the one with more forward strands."""
    adjacent: list[list[int]] = [[] for _ in range(2 * segments)]
    for tail, head in links:
        adjacent[tail].append(head)
        adjacent[head].append(tail)
    kept: set[int] = set()
    for first in range(0, 2 * segments, 2):
        if first in kept or first + 1 in kept:
            continue
        component, stack = {first}, [first]
        while stack:
            found = set(adjacent[stack.pop()]) - component
            component |= found
            stack += found
        flip = 2 * sum(strand & 1 for strand in component) > len(component)
        kept.update(strand ^ flip for strand in component)
    return sorted(kept)


def _explanation(doubled: int, is_signed: bool) -> str:
    if doubled:
        return (
            f"the links join both strands of {counted(doubled, 'segment')}, and each of those "
            "strands is a vertex: a path may pass such a segment once as + and once as -, and a "
            "cover or a Hamiltonian answer has to"
        )
    strand = "the strand that its label shows" if is_signed else "its + strand"
    return (
        f"each segment is read on {strand}; a path on the opposite strands is one of these reversed"
    )
