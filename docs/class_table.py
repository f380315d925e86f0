"""Write the table of classes.md from the registry: `python -m docs.class_table`."""

from pathlib import Path

from polytime.problems import PATHS
from toolkit.registry import CLASSES, DIRECTED_CLASSES, METHODS, graph_class

PAGE = Path(__file__).with_name("classes.md")
_START, _END = "<!-- written by class_table.py -->\n", "<!-- end of the table -->\n"
_HEADER = "Class", "Source", "Time", "Weights", "Fixed ends", "Other problems", "`generate` makes"
_VERTEX_WEIGHTS = {"none": "", "positive": "Vertices, positive", "any": "Vertices"}


def with_current_table(page: str) -> str:
    rows = [_HEADER, ["---"] * len(_HEADER), *map(_row, CLASSES + DIRECTED_CLASSES)]
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    return page[: page.index(_START)] + _START + table + page[page.index(_END) :]


def _row(name: str) -> list[str]:
    facts = ["Recognised only", "", "", "", ""]
    if method := METHODS.get(name):
        accepts = method.accepts
        facts = [
            method.source or method.summary,
            method.complexity,
            "Any" if accepts.edge_weights == "any" else _VERTEX_WEIGHTS[accepts.vertex_weights],
            "Yes" if accepts.ends else "",
            ", ".join(f"`{problem}`" for problem in accepts.problems if problem not in PATHS),
        ]
    return [f"`{name}`", *facts, graph_class(name).random_members_are]


if __name__ == "__main__":
    PAGE.write_text(with_current_table(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
