"""The 30 INRC-II instances of the bench, and the lowest costs seen for them, for tables only."""

import csv
from functools import cache
from pathlib import Path

BEST_SEEN_SOURCE = (
    "The best seen are the costs of the rosters at "
    "github.com/sugawara-system/Schedule_Nurse3_Gallery. Papers may hold lower ones. They and "
    "these runs are for the static problem, in which all weeks are known at the start, so the "
    "competition's own rankings are not comparable."
)


def bench_names() -> list[str]:
    """The instances, all of the competition's final round."""
    return [row["instance"] for row in _table()]


def best_seen(fingerprint: str) -> int | None:
    """For the instance whose fingerprint begins so, whatever its name, if it is one of the 30."""
    rows = (row for row in _table() if row["fingerprint"].startswith(fingerprint[:32]))
    return next((int(row["best_seen"]) for row in rows), None)


@cache
def _table() -> list[dict[str, str]]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
