"""A bench's results side by side, as Markdown tables and as a plot."""

import math
import statistics
from collections.abc import Sequence

from matplotlib.figure import Figure

from parallel_roster.reports.figures import add_legend, new_figure
from parallel_roster.studies.inrc2 import BEST_SEEN_SOURCE
from parallel_roster.studies.published import RESULTS, SOURCES, published
from parallel_roster.studies.results import BenchRun
from parallel_roster.studies.standings import Standing, compare, series_of, summarise
from parallel_roster.studies.tables import markdown_table, measured_on
from parallel_roster.studies.wards import WARDS_SOURCE, WardCosts

_MARKERS = "osD^vP"
_MEDIANS = (
    "Each cost and bound is the median over the seeds, or the worse of the middle two. A cost is "
    "proved if most seeds proved theirs optimal. The validator has confirmed every roster, and one "
    "that misses a hard rule between people counts as none. Gaps are over the instances that got "
    "a roster."
)


def markdown(results: Sequence[BenchRun], wards: WardCosts | None = None) -> str:
    """The page of tables that compares the runs, with a section for each set of instances."""
    lines, sections = compare(results, wards), ["# Benchmark results", _MEDIANS]
    if own := [line for line in lines if line.benchmark]:
        sections += ["## Nottingham", *_tables(own, "best known"), SOURCES]
    if own := [line for line in lines if line.best_seen is not None]:
        sections += ["## INRC-II", *_tables(own, "best seen"), BEST_SEEN_SOURCE]
    if own := [line for line in lines if line.ward_cost is not None and not line.benchmark]:
        sections += ["## Real wards", *_tables(own, "best known"), WARDS_SOURCE]
    if own := [line for line in lines if line.best is None]:
        seeds = _seeds_by_series(own)
        rows = [[line.name, *(_cell(line, series) for series in seeds)] for line in own]
        table = markdown_table(["instance", *seeds], [*rows, ["seeds", *seeds.values()]])
        sections += ["## Other instances", table]
    return "\n\n".join([*sections, *measured_on(run.machine for run in results)]) + "\n"


def draw_gaps(results: Sequence[BenchRun], wards: WardCosts | None = None) -> Figure:
    """An instance with no best known cost is measured against the study's own best."""
    lines = compare(results, wards)
    bests = [min(line.costs.values()) if line.best is None else line.best for line in lines]
    figure, axes = new_figure()
    for index, series in enumerate(dict.fromkeys(map(series_of, results))):
        costs = [line.costs.get(series, math.nan) for line in lines]
        gaps = [100 * (cost - best) / max(best, 1) for cost, best in zip(costs, bests, strict=True)]
        missing = f" (no roster on {costs.count(math.inf)})" if math.inf in costs else ""
        marker = _MARKERS[index % len(_MARKERS)]
        axes.plot(gaps, marker, fillstyle="none" if index else "full", label=series + missing)
    axes.set_yscale("symlog", linthresh=0.1, linscale=0.5)
    axes.yaxis.set_major_formatter("{x:,g}%")
    labels = [str(line.benchmark.number) if line.benchmark else line.name for line in lines]
    axes.set_xticks(range(len(lines)), labels, parse_math=False)
    has_inrc2 = any(line.best_seen for line in lines)
    axes.tick_params("x", labelrotation=90 * any(len(label) > 10 for label in labels))
    axes.set(xlabel="instance", ylabel=f"above the best {'seen' if has_inrc2 else 'known cost'}")
    add_legend(axes)
    return figure


def _tables(lines: Sequence[Standing], best: str) -> list[str]:
    """A summary of each series, and then each instance. `best` names `Standing.best`."""
    seeds, others = _seeds_by_series(lines), RESULTS if lines[0].benchmark else {}
    headings = ["", "seeds", f"at or below {best}", "no roster", "mean gap", "worst gap", "proved"]
    summaries = ([series, used, *_summary(lines, series)] for series, used in seeds.items())
    rows = (
        [
            line.name,
            f"{line.best:,}",
            *(_cell(line, series) for series in seeds),
            *(f"{cost:,}" if (cost := published(line.benchmark).get(k)) else "" for k in others),
        ]
        for line in lines
    )
    return [
        markdown_table(headings, summaries),
        markdown_table(["instance", best, *seeds, *others.values()], rows),
    ]


def _seeds_by_series(lines: Sequence[Standing]) -> dict[str, str]:
    seeds: dict[str, set[int]] = {}
    for line in lines:
        for series, median in line.medians.items():
            seeds.setdefault(series, set()).update(median.seeds)
    return {series: ", ".join(map(str, sorted(used))) for series, used in seeds.items()}


def _cell(line: Standing, series: str) -> str:
    median, gap = line.medians.get(series), line.gap(series)
    if median is None or median.cost == math.inf:
        return "" if median is None else "none"
    cost = f"{median.cost:,}" + (f" ({gap:+.2%})" if gap else "")
    if median.is_proved:
        return f"{cost}, proved"
    return cost if median.bound is None else f"{cost}, bound {median.bound:,}"


def _summary(lines: Sequence[Standing], series: str) -> list[str]:
    instances, at_best, proved, gaps = summarise(lines, series)
    spread = [f"{statistics.mean(gaps):.2%}", f"{max(gaps):.2%}"] if gaps else ["", ""]
    return [f"{at_best} of {instances}", str(instances - len(gaps)), *spread, str(proved or "")]
