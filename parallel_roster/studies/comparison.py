"""A bench's results side by side: the median over seeds, as a Markdown table and as a plot."""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from parallel_roster.formats.instances.nottingham import Benchmark, by_fingerprint
from parallel_roster.reports.figures import add_legend, new_figure
from parallel_roster.reports.units import counted
from parallel_roster.studies.inrc2 import BEST_SEEN_SOURCE, best_seen
from parallel_roster.studies.published import RESULTS, SOURCES, published
from parallel_roster.studies.results import BenchRun
from parallel_roster.studies.tables import markdown_table, measured_on
from parallel_roster.studies.wards import WARDS_SOURCE, WardCosts

_BUILT_IN = WardCosts()
_MARKERS = "osD^vP"
_MEDIANS = (
    "Each cost is the median over the seeds, or the worse of the middle two. The validator has "
    "confirmed every roster."
)


class Standing(NamedTuple):
    """One instance. A cost is infinite where most seeds found no roster."""

    name: str
    benchmark: Benchmark | None
    costs: dict[str, float]  # by series: a method, its ranks and its time limit
    best_seen: int | None = None  # for an instance of INRC-II
    ward_cost: int | None = None  # the best known, for a real ward

    @property
    def best(self) -> int | None:
        """The best known cost, or else the best seen, if there is either."""
        if self.benchmark:
            return self.benchmark.best_known
        return self.best_seen if self.ward_cost is None else self.ward_cost

    def gap(self, series: str) -> float | None:
        """The share by which a series lies above `best`, if both are known."""
        if self.best is None or series not in self.costs:
            return None
        return (self.costs[series] - self.best) / max(self.best, 1)


def compare(results: Sequence[BenchRun], wards: WardCosts = _BUILT_IN) -> list[Standing]:
    """Gathers the runs by instance, with one cost for each series."""
    costs: dict[tuple[str, str], dict[str, list[float]]] = {}
    for result in results:
        by_series = costs.setdefault((result.trial.instance, _content_of(result)), {})
        cost = math.inf if result.cost is None else result.cost
        by_series.setdefault(_series_of(result), []).append(cost)
    lines = [
        Standing(name, by_fingerprint(key), _medians(by_series), best_seen(key), wards.of(key))
        for (name, key), by_series in costs.items()
    ]
    return sorted(lines, key=lambda line: line.benchmark.number if line.benchmark else math.inf)


def markdown(results: Sequence[BenchRun], wards: WardCosts = _BUILT_IN) -> str:
    """The page of tables that compares the runs. INRC-II and real wards have their own."""
    of_inrc2 = [result for result in results if best_seen(_content_of(result))]
    of_wards = [result for result in results if wards.of(_content_of(result)) is not None]
    apart = {*of_inrc2, *of_wards}
    others = [result for result in results if result not in apart]
    sections = [
        "# Benchmark results",
        *(_main_sections(others) if others else ()),
        *(_inrc2_sections(of_inrc2) if of_inrc2 else ()),
        *(_ward_sections(of_wards, wards) if of_wards else ()),
        *measured_on(result.machine for result in results),
    ]
    return "\n\n".join(sections) + "\n"


def _main_sections(results: Sequence[BenchRun]) -> list[str]:
    lines, seeds = compare(results), _seeds_by_series(results)
    if not any(line.benchmark for line in lines):
        return _without_benchmark(lines, seeds)
    costs = [
        [
            line.name,
            f"{line.benchmark.best_known:,}" if line.benchmark else "",
            *(_cost_and_gap(line, series) for series in seeds),
            *(
                f"{cost:,}" if (cost := published(line.benchmark).get(key)) else ""
                for key in RESULTS
            ),
        ]
        for line in lines
    ]
    return [
        _summary_table(lines, seeds, "at best known"),
        f"{_MEDIANS} Gaps are to the best known cost, over the instances that got a roster.",
        markdown_table(["instance", "best known", *seeds, *RESULTS.values()], costs),
        SOURCES,
    ]


def _inrc2_sections(results: Sequence[BenchRun]) -> list[str]:
    lines, seeds = compare(results), _seeds_by_series(results)
    costs = [
        [line.name, f"{line.best_seen:,}", *(_cost_and_gap(line, series) for series in seeds)]
        for line in lines
    ]
    return [
        "## INRC-II",
        _summary_table(lines, seeds, "at or below best seen"),
        f"{_MEDIANS} Gaps are to the best seen, over the instances that got a roster.",
        markdown_table(["instance", "best seen", *seeds], costs),
        BEST_SEEN_SOURCE,
    ]


def _ward_sections(results: Sequence[BenchRun], wards: WardCosts) -> list[str]:
    lines, seeds = compare(results, wards), _seeds_by_series(results)
    votes = Counter[tuple[str, str]]()
    for run in results:
        is_proved = run.cost is not None and run.cost == run.lower_bound
        votes[run.trial.instance, _series_of(run)] += 1 if is_proved else -1
    costs = [
        [
            line.name,
            f"{line.ward_cost:,}",
            *(_cost_and_gap(line, s) + ", proved" * (votes[line.name, s] > 0) for s in seeds),
        ]
        for line in lines
    ]
    return [
        "## Real wards",
        _summary_table(lines, seeds, "at or below best known"),
        f"{_MEDIANS} A cost is proved if most seeds proved theirs optimal.",
        markdown_table(["ward", "best known", *seeds], costs),
        WARDS_SOURCE,
    ]


def draw_gaps(results: Sequence[BenchRun], wards: WardCosts = _BUILT_IN) -> Figure:
    """An instance with no best known cost is measured against the study's own best."""
    lines = compare(results, wards)
    bests = [min(line.costs.values()) if line.best is None else line.best for line in lines]
    figure, axes = new_figure()
    for index, series in enumerate(dict.fromkeys(map(_series_of, results))):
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


def _without_benchmark(lines: Sequence[Standing], seeds: dict[str, str]) -> list[str]:
    """For instances that have no best known cost and no published results."""
    rows = [[line.name, *(_cost_and_gap(line, series) for series in seeds)] for line in lines]
    return [
        markdown_table(["instance", *seeds], [*rows, ["seeds", *seeds.values()]]),
        f"{_MEDIANS} One that misses a hard rule between people counts as none.",
    ]


def _summary_table(lines: Sequence[Standing], seeds: dict[str, str], reached: str) -> str:
    rows = [[series, used, *_summary(lines, series)] for series, used in seeds.items()]
    return markdown_table(["", "seeds", reached, "no roster", "mean gap", "worst gap"], rows)


def _seeds_by_series(results: Sequence[BenchRun]) -> dict[str, str]:
    seeds: dict[str, set[int]] = {}
    for result in results:
        seeds.setdefault(_series_of(result), set()).add(result.trial.seed)
    return {series: ", ".join(map(str, sorted(used))) for series, used in seeds.items()}


def _content_of(result: BenchRun) -> str:
    return result.trial.fingerprint.removeprefix("sha256:")


def _series_of(result: BenchRun) -> str:
    trial = result.trial
    return f"{trial.method}, {counted(trial.ranks, 'core')}, {trial.time_limit:g} s"


def _medians(by_series: dict[str, list[float]]) -> dict[str, float]:
    return {series: statistics.median_high(costs) for series, costs in by_series.items()}


def _cost_and_gap(line: Standing, series: str) -> str:
    cost, gap = line.costs.get(series), line.gap(series)
    if cost is None or cost == math.inf:
        return "" if cost is None else "none"
    return f"{cost:,}" + (f" ({gap:+.2%})" if gap else "")


def _summary(lines: Sequence[Standing], series: str) -> list[str]:
    gaps = [gap for line in lines if (gap := line.gap(series)) is not None]
    finite = [gap for gap in gaps if gap < math.inf]
    spread = [f"{statistics.mean(finite):.2%}", f"{max(finite):.2%}"] if finite else ["", ""]
    return [
        f"{sum(gap <= 0 for gap in gaps)} of {len(gaps)}",
        str(len(gaps) - len(finite)),
        *spread,
    ]
