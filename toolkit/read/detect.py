"""Telling the format: by a signature in the content, else by extension, else by shape."""

from __future__ import annotations

import re
from dataclasses import replace

from toolkit.errors import InputError
from toolkit.read.formats.graph6 import looks_like_graph6
from toolkit.read.registry import format_by_extension
from toolkit.read.text.source import Source

_START = 1 << 18  # bytes in which to look for a signature
_TABLES = (None, "edgelist", "csv", "tsv")

_DOT_GAP = r"(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_SIGNATURES = {
    "mtx": r"\s*+%%?MatrixMarket\s",
    "graphml": r"\s*+(?=<)(?s:.*?)<(\w+:)?graphml[\s>]",
    "gexf": r"\s*+(?=<)(?s:.*?)<(\w+:)?gexf[\s>]",
    "json": r'\s*+(\{\s*+"[^"]*+"\s*+:|\[\s*+[\[{])',
    "gml": r'(?:\s|#.*+|(?:creator|version|comment)\s++(?:"[^"]*+"|\S++))*+graph\s*+\[',
    "dot": rf'{_DOT_GAP}(strict\s++)?(di)?graph\b{_DOT_GAP}("[^"]*+"|[\w.]*+){_DOT_GAP}\{{',
    "pajek": r"(?:\s|%.*+|\*network.*+)*+\*vertices[ \t]+\d",
    "dimacs": r"(?:\s|c.*+|[%#].*+)*+(?-i:p)[ \t]+([a-z]+[ \t]+)?\d+[ \t]+\d+[ \t]*\n",
    "hcp": r"(?:\s|(?:NAME|COMMENT|TYPE)[ \t]*+:.*+)++(DIMENSION[ \t]*:|\w+_SECTION)",
    "konect": r"\s*+%[ \t]*(a?sym|bip)\b",
    "grid": r"\s*+type[ \t]+\w+\s+(height|width)[ \t]+\d",
}
_MAZE = re.compile(r"\s*+(?=[^\n]*[#.])[#.@SGE]++[ \t]*+\n([#.@SGE \n]*+)")
_METIS_HEADER = re.compile(
    r"(?:\s|%.*+)*+(\d{1,9})[ \t]+([1-9]\d{0,9})([ \t]+[01]{1,3}([ \t]+\d+)?)?\s*\n"
)


def detect_format(source: Source) -> str:
    start = source.data[:_START].decode(errors="ignore")
    by_extension = format_by_extension(source.name)
    if by_extension in ("intervals", "permutation"):
        return by_extension
    for format, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return format
    if start.startswith("version https://git-lfs"):
        raise source.error("this is a Git LFS pointer, not the file that it stands for")
    if by_extension not in _TABLES:
        return by_extension
    if re.match(r"\s*+<[?!]", start):
        raise source.error("this is XML or HTML, but neither GraphML nor GEXF")
    if by_extension in ("csv", "tsv"):
        return by_extension
    if _MAZE.fullmatch(start):
        return "grid"
    if looks_like_graph6(source.data[:_START]):
        return "graph6"
    return "metis" if _is_metis(source, start) else "edgelist"


def _is_metis(source: Source, start: str) -> bool:
    """METIS has no signature, but an edge list hardly ever passes its checks."""
    header = _METIS_HEADER.match(start)
    if not header or source.options.header is not None:
        return False
    n, lines = int(header[1]), source.data.count(b"\n")
    if lines < n or source.data.rstrip().count(b"\n") - source.data.count(b"%") > n + 1:
        return False
    from toolkit.read.formats import metis

    try:
        graph = metis.read(
            replace(source, options=replace(source.options, directed=None), remarks=[])
        )
    except InputError:
        return False
    return len(graph.tails) == int(header[2])
