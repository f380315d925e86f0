"""The table of formats. A new format is one module and one row here."""

from __future__ import annotations

import importlib
import os
from pathlib import PurePath
from typing import Any, NamedTuple

from toolkit.errors import InputError
from toolkit.read import evidence
from toolkit.read.evidence import Look, matches
from toolkit.support.messages import nearest, shown


class Format(NamedTuple):
    """`reader` and `test` are "module:function" in this package, imported on first use.

    Both take a `Source`. The reader returns an `InputGraph`, and the test a truth value.
    """

    name: str
    extensions: str
    reader: str
    magic: bytes | None = None  # how a binary file starts
    signature: Look | None = None  # outranks the extension
    shape: Look | None = None  # counts where the extension says nothing
    test: str | None = None  # confirms the shape on the whole file
    easily_mistaken: bool = False  # so messages say that the file was read as this


_GAP = r"(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+"  # between the words of DOT
_LABEL = r"(?:\([^()\n]*+\)|\S++)[ \t]"  # a word or a tuple, and the blank after it

# Of several rows whose evidence fits, the first counts.
_FORMATS = (
    Format("edgelist", "txt edges edgelist el ncol snap", "tables.edge_list:read"),
    Format("csv", "csv", "tables.edge_list:read_csv"),
    Format("tsv", "tsv tab", "tables.edge_list:read_tsv"),
    Format("matrix", "", "tables.matrix:read"),
    Format("xlsx", "xlsx xlsm", "formats.workbook:read", magic=b"PK\3\4"),
    Format("parquet", "parquet pq", "formats.parquet:read", magic=b"PAR1\x15"),
    Format("intervals", "intervals", "tables.vertex_tables:read_intervals"),
    Format("permutation", "perm permutation", "tables.vertex_tables:read_permutation"),
    Format(
        "mtx",
        "mtx mm",
        "formats.matrix_market:read",
        signature=matches(r"\s*+%%?MatrixMarket\s", "%matrixmarket"),
    ),
    Format(
        "graphml",
        "graphml",
        "formats.graphml:read",
        signature=matches(r"\s*+(?=<)(?s:.*?)<(\w+:)?graphml[\s>]", "graphml"),
    ),
    Format(
        "gexf",
        "gexf",
        "formats.gexf:read",
        signature=matches(r"\s*+(?=<)(?s:.*?)<(\w+:)?gexf[\s>]", "gexf"),
    ),
    Format(
        "json",
        "json cyjs jgf",
        "formats.json_layouts:read",
        signature=matches(
            r'(?:\s|//.*+)*+(\{\s*+("[^"]*+"|\'[^\']*+\'|\w++)\s*+:|\[\s*+[\[{]|\[[^][\n]*+\]\s*\n\s*\[)',
            *"{[",
        ),
    ),
    Format("jsonl", "jsonl ndjson", "formats.json_layouts:read"),
    Format("geojson", "geojson geojsonl", "formats.json_layouts:read"),
    Format(
        "gml",
        "gml",
        "formats.gml:read",
        signature=matches(
            r'(?:\s|#.*+|(?:creator|version|comment)\s++(?:"[^"]*+"|\S++))*+graph\s*+\[', "["
        ),
    ),
    Format(
        "dot",
        "dot gv",
        "formats.dot:read",
        signature=matches(
            rf'{_GAP}(strict\s++)?(di)?graph\b{_GAP}("[^"]*+"|[\w.]*+){_GAP}\{{', "{"
        ),
    ),
    Format(
        "pajek",
        "net paj pajek",
        "formats.pajek:read",
        signature=matches(r"(?:.*+\n)*?[ \t]*+\*vertices[ \t]+\d", "*vertices"),
    ),
    Format(
        "dimacs",
        "dimacs col clq sp",
        "formats.dimacs:read",
        signature=matches(
            r"(?:\s|c.*+|[%#].*+)*+(?-i:p)[ \t]+([a-z]+[ \t]+)?\d+[ \t]+\d+[ \t]*\n", "p ", "p\t"
        ),
        easily_mistaken=True,
    ),
    Format("pace", "gr", "formats.dimacs:read", easily_mistaken=True),
    Format(
        "tsp",
        "tsp atsp oplib vrp",
        "formats.tsplib:read",
        signature=matches(
            r"\s*+(?:\w++[ \t]*+:.*+\s++)+?(DIMENSION[ \t]*:|\w+_SECTION)", "dimension", "_section"
        ),
    ),
    Format("hcp", "hcp", "formats.tsplib:read"),
    Format(
        "konect",
        "konect",
        "tables.edge_list:read_konect",
        signature=matches(r"\s*+%[ \t]*(a?sym|bip)\b", "%"),
    ),
    Format(
        "gdf",
        "gdf",
        "formats.gdf:read",
        signature=matches(r"(?:.*+\n)*?[ \t\"]*+(node|edge)def[ \t]*>", "nodedef", "edgedef"),
    ),
    Format(
        "dl",
        "dl",
        "formats.ucinet:read",
        signature=matches(r"\s*+dl[\s,](?s:.*?)\b(data|labels|embedded)\s*:", "data", "labels"),
    ),
    Format(
        "gfa",
        "gfa gfa1 gfa2 rgfa",
        "formats.gfa:read",
        signature=matches(
            r"(?:\s*+[A-Z#].*+\n)*?\s*+(?-i:H\s+VN:Z:|L(\s+\S+\s+[+-]){2}\s|S\t\S+\t[ACGTN]{99})",
            *("vn:z:", "s\t", "\t+\t", " + "),
        ),
    ),
    Format(
        "multiline",
        "multiline_adjlist",
        "formats.adjlist:read_multiline",
        signature=matches(rf"(?:\s|#.*+|{_LABEL}0\n)*+{_LABEL}\d++\s*\n{_LABEL}\{{", "{"),
    ),
    Format(
        "grid",
        "map maze",
        "formats.grid:read",
        signature=matches(r"\s*+type[ \t]+\w+\s+(height|width)[ \t]+\d", "height"),
        shape=matches(r"(?-i:\s*+(?=.*[#.])[#.@SGE<>^v]++[ \t]*+\n[#.@SGE<>^v \n]*+\Z)", *"#."),
        easily_mistaken=True,
    ),
    Format(
        "graph6",
        "g6 graph6",
        "formats.graph6:read",
        shape=evidence.one_word_first,
        test="formats.graph6:fits",
    ),
    Format("sparse6", "s6 sparse6", "formats.graph6:read"),
    Format("digraph6", "d6 digraph6", "formats.graph6:read"),
    Format(
        "metis",
        "graph metis",
        "formats.metis:read",
        shape=evidence.counts_first,
        test="formats.metis:fits",
        easily_mistaken=True,
    ),
    Format(
        "tgf",
        "tgf",
        "formats.tgf:read",
        shape=matches(r"\s*+(?:[^#\n].*+\s++)++#[ \t]*+\n", "#"),
        test="formats.tgf:fits",
        easily_mistaken=True,
    ),
    Format(
        "lgl",
        "lgl",
        "formats.lgl:read",
        shape=matches(r"(\s*+#[ \t]*+\S++[ \t]*+\n)++\s*+(\S++[ \t]*+\n|(?s:.*?)\n#)", "#"),
        test="formats.lgl:fits",
        easily_mistaken=True,
    ),
    Format(
        "sif",
        "sif",
        "formats.sif:read",
        shape=evidence.word_between_ends,
        test="formats.sif:fits",
        easily_mistaken=True,
    ),
    Format(
        "adjlist",
        "adjlist",
        "formats.adjlist:read",
        shape=evidence.line_for_each_vertex,
        test="formats.adjlist:fits",
        easily_mistaken=True,
    ),
)

# What is not read, lest it pass for a list of edges: its name, its extensions and its signature.
UNREAD: tuple[tuple[str, str, Look | None], ...] = (
    ("a Git LFS pointer", "", matches(r"version https://git-lfs", "git-lfs")),
    (
        "XML or HTML, but neither GraphML nor GEXF",
        "xml html xgmml gxl osm kml gpx svg",
        matches(r"\s*+<[?!]", "<?", "<!"),
    ),
    ("RDF", "nt nq ttl n3 rdf owl", matches(r"\s*+(@prefix\s|(<\S+> ){2}.*\.\n)", "<http")),
    ("a SteinLib file", "stp", matches(r"\s*+(33D32945|SECTION\s+(Comment|Graph))", "section")),
    ("a LEDA graph", "gw lgr leda", matches(r"(?:\s|#.*+)*+LEDA\.GRAPH", "leda.graph")),
    ("a LEMON graph", "lgf", matches(r"(?:\s|#.*+)*+@nodes\s", "@nodes")),
    ("a Tulip graph", "tlp", matches(r"\s*+\(tlp\s", "(tlp")),
    ("a NetDraw file", "vna", matches(r"\s*+\*(node|tie) data", "*node data", "*tie data")),
    ("a Ligra graph", "", matches(r"\s*+(Weighted)?AdjacencyGraph\s", "adjacencygraph")),
    (
        "a Mermaid or PlantUML diagram",
        "mmd mermaid puml",
        matches(r"\s*+(@startuml|(graph|flowchart) (TD|TB|BT|LR|RL)\b)", "--", "->"),
    ),
    ("a nested network of Cytoscape", "nnf", None),
    ("a hypergraph", "hgr hmetis", None),
    ("a formula or a linear program", "cnf wcnf lp mps", None),
    ("a tour or a scenario, not a graph", "tour scen", None),
    ("a scheduling instance", "sm rcp stg sop", None),
    ("a tree in Newick or NEXUS form", "nwk newick nex nexus", None),
    ("a file of sequences", "fa fasta fastq fastg paf", None),
    ("a molecule or a mesh", "mol sdf pdb smi obj off ply stl", None),
    ("YAML or TOML", "yaml yml toml", None),
)

FORMATS = {entry.name: entry for entry in _FORMATS}
FORMAT_NAMES = tuple(FORMATS)
GRAPH6_FAMILY = ("graph6", "sparse6", "digraph6")

_BY_EXTENSION = {word: entry.name for entry in _FORMATS for word in entry.extensions.split()}
_ALIASES = {
    **_BY_EXTENSION,
    "tsplib": "tsp",
    "matrixmarket": "mtx",
    "nodelink": "json",
    "movingai": "grid",
    "adjacency": "matrix",
    "adjacencymatrix": "matrix",
    "adjacencylist": "adjlist",
    "multilineadjlist": "multiline",
    "ucinet": "dl",
    "excel": "xlsx",
}


def find_format(name: str) -> str:
    """The format that a user means by `name`, which may also be one of its extensions."""
    key = str(name).lower().replace("-", "").replace("_", "").lstrip(".")
    if key in FORMATS or key in _ALIASES:
        return key if key in FORMATS else _ALIASES[key]
    hint = nearest(name, FORMATS) or f"; choose from {', '.join(FORMATS)}"
    raise InputError(f"there is no format {shown(name)}{hint}")


def extension_of(path: str | os.PathLike[str]) -> str:
    """In lower case, without its dot, and before any that tells of compression."""
    name = PurePath(path).name.lower()
    for compressed in ".gz", ".bz2", ".xz":
        name = name.removesuffix(compressed)
    return PurePath(name).suffix[1:]


def format_by_extension(path: str | os.PathLike[str]) -> str | None:
    return _BY_EXTENSION.get(extension_of(path))


def is_graph_file(path: str | os.PathLike[str]) -> bool:
    """Whether the file's extension is that of some format."""
    return format_by_extension(path) is not None


def load(entry: str) -> Any:
    module, _, function = entry.partition(":")
    return getattr(importlib.import_module(f"toolkit.read.{module}"), function)
