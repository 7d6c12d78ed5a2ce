"""A bench's results: a CSV file with one row for each run."""

from pathlib import Path
from typing import NamedTuple

from parallel_roster.studies.tables import TableRecord, read_csv, write_csv


class Trial(NamedTuple):
    """What identifies a run."""

    instance: str
    fingerprint: str
    method: str
    ranks: int
    time_limit: float
    seed: int


class BenchRun(NamedTuple):
    """What one trial of a benchmark gave, and on which machine."""

    trial: Trial
    cost: int | None  # None if the run found no roster
    seconds: float
    machine: str
    lower_bound: int | None = None  # if the solver gave one

    @property
    def is_proved(self) -> bool:
        """Whether its bound shows its roster to be optimal."""
        return self.cost is not None and self.cost == self.lower_bound


_COLUMNS = (*Trial._fields, *BenchRun._fields[1:])


def read_results(path: Path) -> list[BenchRun]:
    """The runs in a benchmark's results.csv."""
    return list(map(_result, read_csv(path, _COLUMNS[:-1], _COLUMNS[-1:])))


def write_results(path: Path, results: list[BenchRun]) -> None:
    """Replaces a benchmark's results.csv with these runs."""
    write_csv(path, _COLUMNS, ((*trial, *rest) for trial, *rest in results))


def _result(row: TableRecord) -> BenchRun:
    instance, fingerprint, method = (row.cells[name] for name in Trial._fields[:3])
    budget = row.whole("ranks"), row.real("time_limit")
    trial = Trial(instance, fingerprint, method, *budget, row.whole("seed"))
    cost, bound = (row.whole(key) if row.cells[key] else None for key in ("cost", "lower_bound"))
    return BenchRun(trial, cost, row.real("seconds"), row.cells["machine"], bound)
