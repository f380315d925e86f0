"""XML through expat, with line numbers. No entity is defined, and nothing else is opened."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from toolkit.read.text.source import Source
from toolkit.support.limits import MAX_NESTING
from toolkit.support.messages import shown

_CHUNK = 1 << 20


@dataclass(slots=True)
class Element:
    tag: str  # without its namespace prefix
    attributes: dict[str, str]
    line: int
    parent: Element | None
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def find(self, tag: str) -> Iterator[Element]:
        """The elements with this tag, at any depth below."""
        for child in self.children:
            if child.tag == tag:
                yield child
            elif child.children:
                yield from child.find(tag)


def elements(source: Source, root: str, wanted: Collection[tuple[str, str]]) -> Iterator[Element]:
    """Each element whose (parent's tag, tag) is wanted, as it closes. Its parent forgets it."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    opened = [Element("", {}, 0, None)]
    closed: list[Element] = []
    data = source.data.lstrip()
    skipped = source.data.count(b"\n", 0, len(source.data) - len(data))

    def start(name: str, attributes: dict[str, str]) -> None:
        tag, line = name.rpartition(":")[2], parser.CurrentLineNumber + skipped
        if len(opened) == 1 and tag != root:
            raise source.error(f"the document is {shown(name)}, not {root!r}", line)
        if len(opened) > MAX_NESTING:
            raise source.error(f"elements are nested beyond the limit of {MAX_NESTING}", line)
        opened.append(Element(tag, attributes, line, opened[-1]))

    def end(_name: str) -> None:
        element = opened.pop()
        if (opened[-1].tag, element.tag) in wanted:
            closed.append(element)
            element.parent, opened[-1].pieces = opened[-1], []
        else:
            element.parent = None
            opened[-1].children.append(element)

    def refuse_definitions(*_details: object) -> None:
        cause = "entities and attribute defaults of a DOCTYPE are refused: they can hide a bomb"
        raise source.error(cause, parser.CurrentLineNumber + skipped)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: opened[-1].pieces.append(text)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_definitions
    parser.SkippedEntityHandler = refuse_definitions
    try:
        for offset in range(0, len(data), _CHUNK):
            parser.Parse(data[offset : offset + _CHUNK], offset + _CHUNK >= len(data))
            yield from closed
            closed.clear()
    except expat.ExpatError as error:
        cause = f"the XML is malformed or cut short: {expat.ErrorString(error.code)}"
        raise source.error(cause, error.lineno + skipped) from None
