"""A scaling study's summary as CSV and Markdown, and its two plots."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from parallel_roster.formats.common.files import write_file
from parallel_roster.reports.figures import add_legend, image, new_figure
from parallel_roster.studies.scale_runs import (
    MEASURED,
    PROJECTED,
    SIMULATED,
    STRONG,
    TARGET,
    TIMES,
    WEAK,
    ScaleRun,
)
from parallel_roster.studies.speed_up import Curve, ScalePoint, curves
from parallel_roster.studies.tables import as_text, markdown_table, measured_on, write_csv
from parallel_roster.system.jit.arrays import Doubles

_STUDIES = {STRONG: "Strong scaling", WEAK: "Weak scaling", TARGET: "Time to a target"}
_LINES = (MEASURED, "o-", "full"), (SIMULATED, "s--", "none"), (PROJECTED, "^:", "none")
_RATIOS = {
    "speed_up": ("speed-up", ".2f"),
    "efficiency": ("efficiency", ".0%"),
    "serial_fraction": ("Karp-Flatt", ".3f"),
    "of_ceiling": ("of ceiling", ".0%"),
}


def write_report(folder: Path, runs: Sequence[ScaleRun]) -> None:
    """Writes a scaling study's tables and figure into its folder."""
    found = curves(runs)
    columns = ("study", "series", "kind", "ranks", "crowded", "repeats", "seconds", *_RATIOS)
    write_csv(folder / "summary.csv", columns, _summary_rows(found))
    write_file(folder / "summary.md", markdown(found, runs).encode())
    write_file(folder / "speed-up.png", image(_draw_speed_ups(found), "png"))
    write_file(folder / "time.png", image(_draw_times(found), "png"))


def markdown(found: Sequence[Curve], runs: Sequence[ScaleRun]) -> str:
    """The page of a scaling study, with a table for each curve."""
    sections = [
        "# Scaling results",
        "Times are medians over the repeats, or the worse of the middle two. A *ceiling* is what "
        "as many separate one-rank runs get done side by side. "
        "A *simulated* time is from ranks that took turns on one core, each with its own clock.",
    ]
    for curve in found:
        ratios = [n for n in _RATIOS if any(getattr(p, n) is not None for p in curve.points)]
        headings = ["", "ranks", "batch", "teams", "seconds", "range", "cost"]
        headings += (_RATIOS[name][0] for name in ratios)
        sections.append(f"## {_STUDIES[curve.study]}: {as_text(curve.title)}")
        sections.append(markdown_table(headings, (_cells(p, ratios) for p in curve.points)))
    shares = ([label, *(f"{share:.1%}" for share in row)] for label, row in _shares(found))
    sections += ["## Where the time goes", markdown_table(["", *TIMES], shares)]
    return "\n\n".join([*sections, *measured_on(run.machine for run in runs)]) + "\n"


def _summary_rows(found: Sequence[Curve]) -> Iterator[list[object]]:
    for study, title, points in found:
        for point in points:
            figures = point.seconds, *(getattr(point, name) for name in _RATIOS)
            yield [
                *(study, title, _kind(point), point.setup.ranks, point.is_crowded, len(point.runs)),
                *("" if figure in (None, math.inf) else round(figure, 4) for figure in figures),
            ]


def _kind(point: ScalePoint) -> str:
    return ", ".join(filter(None, (point.setup.kind, point.setup.network)))


def _cells(point: ScalePoint, ratios: Sequence[str]) -> list[str]:
    setup, seconds = point.setup, [run.seconds for run in point.runs]
    cheapest, dearest = (pick(run.cost for run in point.runs) for pick in (min, max))
    figures = ((getattr(point, name), _RATIOS[name][1]) for name in ratios)
    return [
        "more ranks than cores" if point.is_crowded else _kind(point),
        *map(str, (setup.ranks, setup.batch, setup.teams)),
        "missed" if point.seconds == math.inf else f"{point.seconds:.2f}",
        f"{min(seconds):.2f} to {max(seconds):.2f}" if len(seconds) > 1 else "one run",
        f"{cheapest:,}" + (f" to {dearest:,}" if dearest > cheapest else ""),
        *("" if figure is None else format(figure, style) for figure, style in figures),
    ]


def _shares(found: Sequence[Curve]) -> Iterator[tuple[str, Doubles]]:
    """At each curve's most ranks that had cores: rank 0, and the others together."""
    for study, title, points in found:
        timed = [p for p in points if p.runs[0].times and not p.is_crowded]
        for point in timed[-1:]:
            ranks = point.setup.ranks
            for who, part in (("rank 0", slice(1)), ("the rest", slice(1, None)))[:ranks]:
                total = np.array([time for run in point.runs for time in run.times[part]])
                if total.sum() > 0:
                    yield f"{study}: {title}; {who} of {ranks}", total.sum(axis=0) / total.sum()


def _draw_speed_ups(found: Sequence[Curve]) -> Figure:
    figure, axes = new_figure()
    most = 2
    for index, (study, title, points) in enumerate(found):
        for kind, style, fill in _LINES:
            shown = [p for p in points if p.setup.kind == kind and p.speed_up]
            if shown:
                ranks, speed_ups = [p.setup.ranks for p in shown], [p.speed_up or 0 for p in shown]
                label = f"{kind}, {study}: {title}"
                axes.plot(ranks, speed_ups, style, color=f"C{index}", fillstyle=fill, label=label)
                most = max(most, *ranks)
    axes.plot([1, most], [1, most], ":", color="grey", label="ideal")
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", base=2)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
    axes.set(xlabel="ranks", ylabel="speed-up over one rank")
    figure.set_figheight(4 + 0.2 * len(axes.lines))
    add_legend(axes)
    return figure


def _draw_times(found: Sequence[Curve]) -> Figure:
    figure, axes = new_figure()
    bars = list(_shares(found))
    shares = 100 * np.array([row for _, row in bars]).reshape(-1, len(TIMES))
    for name, widths, ends in zip(TIMES, shares.T, shares.cumsum(axis=1).T, strict=True):
        axes.barh(range(len(bars)), widths, left=ends - widths, label=name)
    labels = [label.replace("; ", "\n") for label, _ in bars]
    axes.set_yticks(range(len(bars)), labels, parse_math=False, fontsize="small")
    axes.invert_yaxis()
    axes.set(xlabel="share of the time", xlim=(0, 100))
    axes.xaxis.set_major_formatter("{x:g}%")
    figure.set_size_inches(9, 1.5 + 0.45 * len(bars))
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure
