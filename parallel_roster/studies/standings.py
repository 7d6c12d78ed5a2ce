"""A bench's runs gathered by instance: the median over the seeds, beside the best known cost."""

import math
import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from parallel_roster.formats.instances.nottingham import Benchmark, by_fingerprint
from parallel_roster.reports.units import counted
from parallel_roster.studies.inrc2 import best_seen
from parallel_roster.studies.results import BenchRun
from parallel_roster.studies.wards import WardCosts


class Median(NamedTuple):
    """Of one instance's runs in one *series*: a method, with its ranks and its time limit."""

    cost: float  # infinite where most seeds found no roster
    bound: int | None  # None unless every run gave one
    is_proved: bool  # whether most seeds proved their roster optimal
    seeds: tuple[int, ...]


class Standing(NamedTuple):
    """One instance, with its median in each series."""

    name: str
    benchmark: Benchmark | None
    medians: dict[str, Median]
    best_seen: int | None = None  # for an instance of INRC-II
    ward_cost: int | None = None  # the best known, for a real ward

    @property
    def costs(self) -> dict[str, float]:
        """By series."""
        return {series: median.cost for series, median in self.medians.items()}

    @property
    def best(self) -> int | None:
        """The best known cost, or else the best seen, if there is either."""
        if self.benchmark:
            return self.benchmark.best_known
        return self.best_seen if self.ward_cost is None else self.ward_cost

    def gap(self, series: str) -> float | None:
        """The share by which a series lies above `best`, if both are known."""
        if self.best is None or series not in self.medians:
            return None
        return (self.medians[series].cost - self.best) / max(self.best, 1)


class SeriesSummary(NamedTuple):
    """How one series did on those of some instances that have a best cost."""

    instances: int
    at_best: int  # or below it
    proved: int
    gaps: list[float]  # of those that got a roster


def compare(results: Sequence[BenchRun], wards: WardCosts | None = None) -> list[Standing]:
    """The benchmark's instances come first, in their order."""
    runs: dict[tuple[str, str], dict[str, list[BenchRun]]] = defaultdict(lambda: defaultdict(list))
    for run in results:
        content = run.trial.fingerprint.removeprefix("sha256:")
        runs[run.trial.instance, content][series_of(run)].append(run)
    lines = [
        Standing(
            name,
            by_fingerprint(content),
            {series: _median(own) for series, own in by_series.items()},
            best_seen(content),
            (wards or WardCosts()).of(content),
        )
        for (name, content), by_series in runs.items()
    ]
    return sorted(lines, key=lambda line: line.benchmark.number if line.benchmark else math.inf)


def series_of(run: BenchRun) -> str:
    """The title under which its cost is listed."""
    trial = run.trial
    return f"{trial.method}, {counted(trial.ranks, 'core')}, {trial.time_limit:g} s"


def summarise(lines: Sequence[Standing], series: str) -> SeriesSummary:
    """Leaves out the instances that the series has not run."""
    gaps = [gap for line in lines if (gap := line.gap(series)) is not None]
    proved = sum(line.medians[series].is_proved for line in lines if series in line.medians)
    finite = [gap for gap in gaps if gap < math.inf]
    return SeriesSummary(len(gaps), sum(gap <= 0 for gap in gaps), proved, finite)


def _median(runs: Sequence[BenchRun]) -> Median:
    bounds = [run.lower_bound for run in runs if run.lower_bound is not None]
    return Median(
        cost=statistics.median_high(math.inf if run.cost is None else run.cost for run in runs),
        bound=statistics.median_low(bounds) if len(bounds) == len(runs) else None,
        is_proved=2 * sum(run.is_proved for run in runs) > len(runs),
        seeds=tuple(run.trial.seed for run in runs),
    )
