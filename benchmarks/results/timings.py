"""Figures that are no solve of a set: starting up, memory, the page, replans and the paper's."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.results.commits import PACKAGE, stands
from benchmarks.results.places import IMAGES, MPIRUN, PUBLISHED, ROOT, SOLVER
from parallel_roster.formats.instances.nottingham import BENCHMARKS
from parallel_roster.studies.machine import describe_machine
from parallel_roster.studies.published import published
from parallel_roster.studies.tables import read_csv, write_csv

TIMINGS = PUBLISHED / "timings.csv"
REPEATS = 3  # of a command that takes seconds; the median counts
Figures = Iterator[tuple[str, str]]  # what was measured, and the result


class Timing(NamedTuple):
    """A row of timings.csv."""

    topic: str
    what: str
    result: str
    machine: str


class Finished(NamedTuple):
    """A program that has run."""

    output: str
    seconds: float
    megabytes: int  # the peak of its largest process


def read_timings() -> list[Timing]:
    """Those measured so far."""
    return [Timing(**row.cells) for row in read_csv(TIMINGS, Timing._fields)]


def measure_timings() -> None:
    """Each topic that is not yet of the code in hand, in a folder of its own."""
    for topic, measure in TOPICS.items():
        rows = read_timings()
        if any(row.topic == topic and stands(row.machine, PACKAGE) for row in rows):
            continue
        with tempfile.TemporaryDirectory() as folder:
            new = [Timing(topic, *figure, describe_machine()) for figure in measure(Path(folder))]
        write_csv(TIMINGS, Timing._fields, [*(row for row in rows if row.topic != topic), *new])
        print(*(f"{row.what}: {row.result}" for row in new), sep="\n", flush=True)


def _run(folder: Path, command: list[str], **variables: str) -> Finished:
    environment, began = os.environ | {"PYTHONPATH": str(ROOT)} | variables, time.monotonic()
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=folder, env=environment, text=True, **pipes) as process:
        output, (_, status, usage) = process.stdout.read(), os.wait4(process.pid, 0)
    if code := os.waitstatus_to_exitcode(status):
        sys.exit(f"`{shlex.join(command)}` failed with code {code}")
    return Finished(output, time.monotonic() - began, round(usage.ru_maxrss * 1024 / 1e6))


def _command(folder: Path, words: str, ranks: int = 1, **variables: str) -> Finished:
    launcher = [MPIRUN, "-n", str(ranks)] * (ranks > 1)
    return _run(folder, [*launcher, *SOLVER, *words.split()], **variables)


def _starting_up(folder: Path) -> Figures:
    _command(folder, "template ward.xlsx --for ward")
    for name in ("ward", "ward.xlsx"):
        words, cache = f"{name} --sweeps 24 --fresh", str(folder / f"kernels-{name}")
        cold = _command(folder, words, NUMBA_CACHE_DIR=cache)
        yield f"{words}, with no kernels compiled", f"{cold.seconds:.0f} s"
    for words in ("ward.xlsx --time-limit 1s --fresh", "info ward", "info instance24", "--help"):
        _command(folder, words)
        times = sorted(_command(folder, words).seconds for _ in range(REPEATS))
        yield words, f"{times[REPEATS // 2]:.1f} s"


def _sizes(folder: Path) -> Figures:
    for staff, days, shifts in ((150, 364, 32), (1500, 364, 32), (50, 182, 6), (50, 1820, 6)):
        name, size = f"{staff}-{days}.txt", f"--staff {staff} --days {days} --shifts {shifts}"
        _command(folder, f"generate {name} {size} --lengths 480,600,720")
        done = _command(folder, f"{name} --sweeps 24 --batch 1 --json")
        sweep = 1000 * json.loads(done.output)["mutators"]["row"]["seconds"] / 24
        what = f"{staff:,} staff, {days:,} days, {shifts} shifts, one rank"
        yield what, f"{sweep:.3g} ms a sweep, {done.megabytes:,} MB"
    done = _command(folder, "instance24 --time-limit 15s --checkpoint-every 3s", ranks=32)
    yield "instance 24, the largest of 32 ranks", f"{done.megabytes:,} MB"


def _page(folder: Path) -> Figures:
    for size in ("50x31", "150x364"):
        done = _run(folder, [sys.executable, str(ROOT / "benchmarks/page.py"), size])
        yield from ((f"{size}: {what}", result) for what, result in json.loads(done.output).items())


def _replans(folder: Path) -> Figures:
    done = _run(folder, [sys.executable, str(ROOT / "benchmarks/sick_days.py"), "instance12"])
    yield "two new days off for each employee of instance 12", done.output.splitlines()[-1]


def _paper(folder: Path) -> Figures:
    for name, benchmark in BENCHMARKS.items():
        if cost := published(benchmark).get("pejcinovic_stanic_10h"):
            words = f"{name} --method descent --time-limit 4m --target {cost}"
            facts = json.loads(_command(folder, f"{words} --json", ranks=2).output)
            yield words, f"{facts['cost']:,} after {facts['seconds']:.1f} s"
    checkpoints = []
    for method in ("genetic", "descent", "guided"):
        words = f"instance20 --method {method} --time-limit 30s"
        facts = json.loads(_command(folder, f"{words} --json", ranks=2).output)
        checkpoints.append(facts["checkpoint"])
        yield words, f"{facts['cost']:,} after {facts['seconds']:.1f} s"
    _run(folder, [*SOLVER, "plot", *checkpoints, "--output", str(IMAGES / "methods.png")])


TOPICS: dict[str, Callable[[Path], Figures]] = {
    "Starting up": _starting_up,
    "Sizes": _sizes,
    "The page": _page,
    "Replans": _replans,
    "The paper's experiments": _paper,
}
