"""The figures of a study. Importing this module needs the extra `plot`."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from toolkit.report.drawing.canvas import COLOURS
from toolkit.report.drawing.text import caption
from toolkit.studies.rows import FITTED_SIZES, Row, fit_power, grouped

_MARKERS = "os^Dv<>PX*"
_FLOOR = 1e-4  # seconds; a logarithmic axis has no zero
_TIMELINES = 9

Styles = dict[str, dict[str, Any]]


class Chart(NamedTuple):
    name: str
    title: str
    explanation: str
    figure: Figure


def charts(rows: Sequence[Row]) -> Iterator[Chart]:
    styles = {
        method: {"color": COLOURS[i % len(COLOURS)], "marker": _MARKERS[i % len(_MARKERS)]}
        for i, method in enumerate(grouped(rows, lambda row: row.method))
    }
    yield Chart(
        "cactus",
        "Runs proved in a given time",
        "Higher and further left is better.",
        _cactus(rows, styles),
    )
    yield Chart(
        "scaling",
        "Time against size",
        "A point is a proved run and a cross an unproved one. The line and its exponent are a "
        f"least-squares fit; for a family, on the {FITTED_SIZES} largest sizes with a proof of "
        "every run.",
        _scaling(rows, styles),
    )
    yield Chart(
        "progress",
        "Best value and bound against time",
        f"Solid: the best value. Dashed: the bound. Shown are up to {_TIMELINES} graphs that took "
        "longest, with the first seed.",
        _timelines(rows, styles),
    )


def _cactus(rows: Sequence[Row], styles: Styles) -> Figure:
    figure, (axes,) = _panels(1)
    limit = max(max(row.time_limit, _seconds(row)) for row in rows)
    for method, runs in grouped(rows, lambda row: row.method).items():
        times = sorted(_seconds(run) for run in runs if run.proved)
        axes.step(
            [*times[:1], *times, limit],
            [*[0][: len(times)], *range(1, len(times) + 1), len(times)],
            where="post",
            markevery=slice(1, len(times) + 1, 1 + len(times) // 40),
            label=f"{method}: {len(times)} of {len(runs)}",
            **styles[method],
        )
    axes.set(xlabel="Solving time (s)", ylabel="Runs proved", ylim=(0, None))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    _logarithmic(axes, "x")
    figure.legend(loc="outside right upper")
    return figure


def _scaling(rows: Sequence[Row], styles: Styles) -> Figure:
    timed = [row for row in rows if row.vertices and row.seconds is not None]
    families = grouped(timed, lambda row: row.family or "graph files")
    figure, panels = _panels(len(families), most_columns=2)
    for axes, (family, members) in zip(panels, families.items(), strict=False):
        handles = []
        for method, runs in grouped(members, lambda row: row.method).items():
            style, label = styles[method], method
            for proved, marker in ((True, style["marker"]), (False, "x")):
                shown = [run for run in runs if run.proved == proved]
                sizes, times = [run.vertices or 1 for run in shown], list(map(_seconds, shown))
                axes.plot(sizes, times, ls="", alpha=0.8, color=style["color"], marker=marker)
            if fit := fit_power(runs):
                exponent, factor, sizes = fit
                ends = min(sizes), max(sizes)
                axes.plot(ends, [factor * n**exponent for n in ends], color=style["color"])
                label += f" ({exponent:.2f})"
            handles.append(Line2D([], [], label=label, **style))
        axes.set(title=family, xlabel="Vertices", ylabel="Solving time (s)")
        _logarithmic(axes, "xy")
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1), "alignment": "left"}
        axes.legend(handles=handles, title="Method (exponent)", fontsize=8, **place)
    return figure


def _timelines(rows: Sequence[Row], styles: Styles) -> Figure:
    traced = [row for row in rows if row.history and row.seed == 0]
    graphs = list(grouped(traced, lambda row: row.instance).values())
    graphs.sort(key=lambda runs: -sum(map(_seconds, runs)))
    figure, panels = _panels(len(graphs[:_TIMELINES]))
    for axes, runs in zip(panels, graphs, strict=False):
        for run in runs:
            steps = [*run.history, (run.seconds, run.value, run.bound)]
            times = [max(step[0], _FLOOR) for step in steps]
            for column, line in ((1, "-"), (2, "--")):
                values = [math.nan if step[column] is None else step[column] for step in steps]
                last = [len(steps) - 1] if column == 1 else []
                axes.step(times, values, line, where="post", markevery=last, **styles[run.method])
        axes.set(title=caption(runs[0].graph, 40), xlabel="Solving time (s)", ylabel="Value")
        # A solver's first bounds can be so high that they would flatten all the rest.
        highest = max(abs(number or 0) for run in runs for number in (run.value, run.bound))
        if 0 < 2 * highest < axes.get_ylim()[1] and axes.dataLim.ymin >= 0:
            axes.set_ylim(-0.1 * highest, 2 * highest)
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        axes.ticklabel_format(axis="y", useOffset=False)
        _logarithmic(axes, "x")
    drawn = grouped((run for runs in graphs[:_TIMELINES] for run in runs), lambda run: run.method)
    if handles := [Line2D([], [], label=method, **styles[method]) for method in drawn]:
        figure.legend(handles=handles, loc="outside lower center", ncols=min(6, len(handles)))
    return figure


def _panels(count: int, most_columns: int = 3) -> tuple[Figure, list[Axes]]:
    count = max(count, 1)
    columns = 2 if count == 4 else min(count, most_columns)
    lines = math.ceil(count / columns)
    size = (10.5, 4.6) if count == 1 else (10.5, 3.1 * lines + 0.3)
    figure = Figure(figsize=size, layout=ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.1))
    panels = [figure.add_subplot(lines, columns, i + 1) for i in range(count)]
    for axes in panels:
        axes.grid(color="#e6e6e6", linewidth=0.6)
    return figure, panels


def _logarithmic(axes: Axes, which: str) -> None:
    for name in which:
        axes.set(**{f"{name}scale": "log"})
        low, high = getattr(axes, f"get_{name}lim")()
        axis = getattr(axes, f"{name}axis")
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 50 * low else (1,)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axis.set_minor_formatter(NullFormatter())


def _seconds(row: Row) -> float:
    return max(row.seconds or 0, _FLOOR)
