"""A study's results: a CSV file with one row for each run, and the machine that it ran on."""

import csv
import io
import os
import platform
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from parallel_roster.cluster.checkpoint import current_versions
from parallel_roster.formats.fields import Place
from parallel_roster.formats.files import decode, read_bytes, write_file

# A spreadsheet would run a cell that begins with one of these. An apostrophe keeps it text.
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


class Trial(NamedTuple):
    """What identifies a run."""

    instance: str
    fingerprint: str
    method: str
    ranks: int
    time_limit: float
    seed: int


class Result(NamedTuple):
    trial: Trial
    cost: int | None  # None if the run found no roster
    seconds: float
    machine: str


_COLUMNS = (*Trial._fields, *Result._fields[1:])


def read_results(path: Path) -> list[Result]:
    if not path.exists():
        return []
    text = decode(read_bytes(path), str(path))
    separator = max(",;\t", key=text.partition("\n")[0].count)
    rows = csv.DictReader(io.StringIO(text), delimiter=separator, restval="")
    if not set(_COLUMNS) <= set(rows.fieldnames or ()):
        raise Place(str(path), 1).error(f"expected the columns {', '.join(_COLUMNS)}")
    return [_result(row, Place(str(path), rows.line_num)) for row in rows if row["instance"]]


def write_results(path: Path, results: list[Result]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_COLUMNS)
    for trial, *rest in results:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
            for cell in (*trial, *rest)
        )
    write_file(path, text.getvalue().encode(errors="replace"))


def describe_machine() -> str:
    """The hardware, the versions and, in a checkout, the commit."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line for line in lines if line.startswith("model name")).partition(": ")[2]
    parts = [processor, f"{os.cpu_count()} cores", platform.system()]
    parts += (f"{name} {version}" for name, version in current_versions().items())
    checkout = Path(__file__).parents[2]
    if (checkout / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            command = ["git", "describe", "--always", "--dirty"]
            parts.append(
                f"commit {subprocess.check_output(command, cwd=checkout, text=True).strip()}"
            )
    return ", ".join(parts)


def _result(row: dict[str, str], place: Place) -> Result:
    cells = {name: row[name].strip().removeprefix("'") for name in _COLUMNS}
    try:
        time_limit, seconds = (float(cells[n].replace(",", ".")) for n in ("time_limit", "seconds"))
    except ValueError:
        raise place.error("time_limit and seconds must be numbers") from None
    ranks, seed = (place.number(cells[name], name, 2**63) for name in ("ranks", "seed"))
    trial = Trial(cells["instance"], cells["fingerprint"], cells["method"], ranks, time_limit, seed)
    cost = place.number(cells["cost"], "cost", 2**63) if cells["cost"] else None
    return Result(trial, cost, seconds, cells["machine"])
