"""A scaling study's runs: a CSV file with one row for each rank of each."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from parallel_roster.parallel.profile import ACTIVITIES
from parallel_roster.studies.tables import TableRecord, read_csv, write_csv

STRONG, WEAK, TARGET = STUDIES = ("strong", "weak", "target")
# A ceiling is what as many separate one-rank runs get done, side by side.
# Only older studies have projected runs, which were replayed from a run on one rank.
KINDS = MEASURED, CEILING, PROJECTED, SIMULATED = "measured", "ceiling", "projected", "simulated"
TIMES = (*ACTIVITIES, "other")


class Setup(NamedTuple):
    """What identifies a run."""

    instance: str
    fingerprint: str
    method: str
    study: str
    kind: str
    network: str  # that a simulation assumes
    goal: int  # the sweeps, or the target cost
    ranks: int
    batch: int
    teams: int
    repeat: int


class ScaleRun(NamedTuple):
    """One timed or simulated run of a scaling study."""

    setup: Setup
    cores: int
    sweeps: int
    cost: int
    seconds: float
    machine: str
    times: tuple[tuple[float, ...], ...] = ()  # by rank, then as in TIMES; only where measured

    @property
    def is_crowded(self) -> bool:
        """Whether ranks had to share cores, so that the time says little of scaling."""
        return self.cores < self.setup.ranks


_COLUMNS = (*Setup._fields, *ScaleRun._fields[1:-1], "rank", *TIMES)


def read_runs(path: Path) -> list[ScaleRun]:
    """The runs in a scaling study's runs.csv."""
    runs: dict[Setup, ScaleRun] = {}
    times: dict[Setup, dict[int, tuple[float, ...]]] = {}
    for row in read_csv(path, _COLUMNS):
        setup = _setup(row)
        counts = row.whole("cores"), row.whole("sweeps"), row.whole("cost")
        runs[setup] = ScaleRun(setup, *counts, row.real("seconds"), row.cells["machine"])
        if row.cells["rank"]:
            times.setdefault(setup, {})[row.whole("rank")] = tuple(map(row.real, TIMES))
    return [
        run._replace(times=tuple(time for _, time in sorted(times.get(setup, {}).items())))
        for setup, run in runs.items()
    ]


def write_runs(path: Path, runs: list[ScaleRun]) -> None:
    """Replaces a scaling study's runs.csv with these runs."""
    write_csv(path, _COLUMNS, (row for run in runs for row in _rows(run)))


def _rows(run: ScaleRun) -> Iterator[tuple[object, ...]]:
    by_rank: list[tuple[object, ...]] = [(rank, *time) for rank, time in enumerate(run.times)]
    for tail in by_rank or [("",) * (1 + len(TIMES))]:
        yield *run.setup, *run[1:-1], *tail


def _setup(row: TableRecord) -> Setup:
    for column, choices in (("study", STUDIES), ("kind", KINDS)):
        if row.cells[column] not in choices:
            raise row.place.error(f"{column} must be one of {', '.join(choices)}")
    row.whole("ranks", least=1)
    words = (row.cells[name] for name in Setup._fields[:6])
    return Setup._make([*words, *map(row.whole, Setup._fields[6:])])
