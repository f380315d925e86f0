"""What a study leaves beside its rows: a CSV, figures and one self-contained page."""

from collections.abc import Callable, Iterable, Sequence
from importlib import resources
from pathlib import Path
from string import Template
from typing import Any

from toolkit.report.drawing.text import as_html
from toolkit.studies import tables
from toolkit.studies.rows import Row
from toolkit.studies.study import Study
from toolkit.support.extras import MissingExtraError
from toolkit.support.files import replacing, write_text

_RUN_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "Graph": ("graph", str),
    "Vertices": ("vertices", tables.number),
    "Edges": ("edges", tables.number),
    "Method": ("method", str),
    "Seed": ("seed", tables.number),
    "Status": ("status", str),
    "Value": ("value", tables.number),
    "Bound": ("bound", tables.number),
    "Gap": ("gap", tables.percent),
    "Solving": ("seconds", tables.duration),
    "Wall": ("wall_seconds", tables.duration),
    "Memory": ("peak_megabytes", tables.megabytes),
    "Note": ("message", str),
}


def write_report(study: Study, folder: Path) -> list[str]:
    """Write runs.csv, report.html and the figures, and return notes on what was left out."""
    with replacing(folder / "runs.csv") as draft:
        draft.write_bytes(tables.as_csv(study.rows).encode())
    notes = []
    try:
        figures = _figures(study.rows, folder) if study.rows else ""
    except MissingExtraError as error:
        notes.append(f"the report has no figures: {error}")
        figures = f"<p>No figures: {as_html(str(error))}</p>"
    template = resources.files("toolkit.studies").joinpath("report.html").read_text("utf-8")
    page = Template(template).substitute(
        scope=as_html(_scope(study)),
        verdict=_verdict(study),
        summary=_table(tables.SUMMARY_COLUMNS, map(_summary_cells, tables.summary(study.rows))),
        mean_time=tables.MEAN_TIME,
        figures=figures,
        runs=_runs_table(study.rows),
        environments="".join(
            f"<p>{as_html('; '.join(f'{key}: {fact}' for key, fact in facts.items()))}</p>"
            for facts in study.environments
        ),
    )
    write_text(folder / "report.html", page)
    return notes


def _figures(rows: Sequence[Row], folder: Path) -> str:
    from toolkit.report.drawing import canvas
    from toolkit.studies.figures import charts

    sections = []
    with canvas.house_style():
        for chart in charts(rows):
            svg = canvas.render(chart.figure, "svg")
            for kind, content in (("svg", svg), ("pdf", canvas.render(chart.figure, "pdf"))):
                with replacing(folder / f"{chart.name}.{kind}") as draft:
                    draft.write_bytes(content)
            heading = f"<h2>{chart.title}</h2><p>{chart.explanation}</p>"
            sections.append(f"{heading}<figure>{canvas.inline(svg)}</figure>")
    return "\n".join(sections)


def _scope(study: Study) -> str:
    rows = study.rows

    def distinct(name: str) -> str:
        return " or ".join(map(tables.number, sorted({getattr(row, name) for row in rows}))) or "-"

    return (
        f"Runs: {len(rows)}. Graphs: {len({row.instance for row in rows})}. "
        f"Limits of a run: {distinct('time_limit')} s, {distinct('memory_limit')} MB, "
        f"workers: {distinct('workers')}."
        + (" The study was interrupted." if study.interrupted else "")
    )


def _verdict(study: Study) -> str:
    if not study.disagreements:
        return '<p class="agree">No answer contradicts a proved bound.</p>'
    items = "".join(f"<li>{as_html(line)}</li>" for line in study.disagreements)
    return f'<div class="disagree">These runs disagree:<ul>{items}</ul></div>'


def _summary_cells(line: Sequence[str]) -> list[str]:
    method, *figures = map(as_html, line)
    return [f"<td>{method}</td>", *(f'<td class="number">{cell}</td>' for cell in figures)]


def _runs_table(rows: Sequence[Row]) -> str:
    def cell(row: Row, name: str, show: Callable[[Any], str]) -> str:
        value = getattr(row, name)
        if show is str:
            return f'<td class="{name}">{as_html(value)}</td>'
        key = as_html("" if value is None else str(value))
        return f'<td class="number" data-key="{key}">{as_html(show(value))}</td>'

    header = [f"<button>{title}</button>" for title in _RUN_COLUMNS]
    lines = ([cell(row, *column) for column in _RUN_COLUMNS.values()] for row in rows)
    return _table(header, lines)


def _table(header: Iterable[str], lines: Iterable[Iterable[str]]) -> str:
    head = "".join(f"<th>{title}</th>" for title in header)
    body = "\n".join(f"<tr>{''.join(cells)}</tr>" for cells in lines)
    return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>"
