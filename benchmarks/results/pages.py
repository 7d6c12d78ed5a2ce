"""Writes what has been measured into docs/results/, and the headline figures into the README."""

import re
import statistics
from collections.abc import Iterator, Sequence
from itertools import groupby

from benchmarks.results.places import PUBLISHED, ROOT
from benchmarks.results.scaling import standing_runs
from benchmarks.results.solves import OURS, PEER, RESULTS, is_current
from benchmarks.results.timings import read_timings
from parallel_roster.reports.figures import image
from parallel_roster.studies.comparison import draw_gaps, markdown
from parallel_roster.studies.results import BenchRun, read_results
from parallel_roster.studies.scale_runs import MEASURED, TARGET
from parallel_roster.studies.speed_up import curves
from parallel_roster.studies.standings import Standing, compare, series_of, summarise
from parallel_roster.studies.tables import markdown_table, measured_on

HEADLINE = re.compile(r"(?s)(?<=<!-- make results -->\n).*?(?=<!-- end -->)")
NOT_RUN = "not run"


def write_pages() -> None:
    """A figure that is not of the code in hand says so."""
    results = read_results(RESULTS)
    (PUBLISHED / "results.md").write_text(markdown(results), "utf-8")
    (PUBLISHED / "results.png").write_bytes(image(draw_gaps(_sets(results)["Nottingham"]), "png"))
    if timings := read_timings():
        sections = ["# Timings"]
        for topic, rows in groupby(timings, lambda row: row.topic):
            sections += [f"## {topic}", markdown_table(["", ""], (row[1:3] for row in rows))]
        sections += measured_on(row.machine for row in timings)
        (PUBLISHED / "timings.md").write_text("\n\n".join(sections) + "\n", "utf-8")
    readme = ROOT / "README.md"
    table = headline(results)
    readme.write_text(HEADLINE.sub(lambda _: table, readme.read_text("utf-8")), "utf-8")


def headline(results: Sequence[BenchRun]) -> str:
    """A line for each set, and for scaling."""
    rows = [["set (instances)", "time", "parallel_roster", "CP-SAT"], ["---", "---:", "---", "---"]]
    for name, runs in _sets(results).items():
        lines, seconds = compare(runs), f"{runs[0].trial.time_limit:g} s"
        cells = (_cell(lines, [r for r in runs if r.trial.method == m]) for m in (OURS, PEER))
        rows.append([f"{name} ({len(lines)})", seconds, *cells])
    return "".join(f"| {' | '.join(row)} |\n" for row in (*rows, *_scaling()))


def _sets(results: Sequence[BenchRun]) -> dict[str, list[BenchRun]]:
    sets: dict[str, list[BenchRun]] = {
        name: [] for name in ("Nottingham", "INRC-II", "Real wards", "Example workplaces")
    }
    for run in results:
        (line,) = compare([run])
        marks = line.benchmark, line.best_seen, line.ward_cost, True
        name = next(name for name, mark in zip(sets, marks, strict=True) if mark is not None)
        sets[name].append(run)
    return {name: runs for name, runs in sets.items() if runs}


def _cell(lines: Sequence[Standing], runs: Sequence[BenchRun]) -> str:
    if not runs:
        return NOT_RUN
    series = series_of(runs[0])
    instances, at_best, proved, gaps = summarise(lines, series)
    if instances:
        parts = [f"{at_best} at the best {'seen' if lines[0].best_seen else 'known cost'}"]
        parts += [f"mean gap {statistics.mean(gaps):z.2%}"] if gaps else []
    else:  # no best cost is known for these, so the solvers are held against each other
        rivals = [line.costs for line in lines if series in line.costs and len(line.costs) > 1]
        ahead = sum(min(costs.values()) == costs[series] < max(costs.values()) for costs in rivals)
        parts = [f"ahead on {ahead}"] if rivals else []
    missing = sum(line.costs.get(series) == float("inf") for line in lines)
    counts = {"proved optimal": proved, "with no roster": missing}
    parts += (f"{count} {what}" for what, count in counts.items() if count)
    return "; ".join(parts) + ("" if all(map(is_current, runs)) else " (earlier code)")


def _scaling() -> Iterator[list[str]]:
    for curve in curves(standing_runs()):
        if curve.study == TARGET:
            times = (
                f"{point.seconds:.2g} s on {point.setup.ranks} ({point.setup.kind})"
                for point in curve.points
                if point.setup.ranks in ({1, 2} if point.setup.kind == MEASURED else {32})
            )
            yield ["Instance 24 to within 1%, by ranks", "", ", ".join(times), ""]
