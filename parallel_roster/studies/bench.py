"""Runs a grid of instances, methods, time limits and seeds, and validates every roster."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from parallel_roster.formats.common.files import require_writable
from parallel_roster.formats.instances.nottingham import recognise
from parallel_roster.formats.rosters import read_roster
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.validator import check, row_violations
from parallel_roster.studies.machine import describe_machine
from parallel_roster.studies.processes import execute, solve
from parallel_roster.studies.published import published
from parallel_roster.studies.results import BenchRun, Trial, read_results, write_results
from parallel_roster.studies.wards import WardCosts


@dataclass(frozen=True)
class Bench:
    """A benchmark to be run: which solvers, instances, time limits and seeds."""

    folder: Path
    instances: Mapping[str, Instance]  # by the path or name that a run is given
    methods: Sequence[str]
    peers: Mapping[str, Sequence[str]]  # other solvers' commands, by name
    time_limits: Sequence[float]
    seeds: Sequence[int]
    ranks: int
    launcher: Sequence[str]
    stop_at_optimum: bool
    ward_costs: WardCosts

    @property
    def results_file(self) -> Path:
        """The table to which each finished run is added."""
        return self.folder / "results.csv"


def run_bench(bench: Bench) -> Iterator[BenchRun]:
    """Yields each run that the folder did not hold yet, once it is saved there."""
    require_writable(bench.results_file)
    results, machine = read_results(bench.results_file), describe_machine()
    grid = product(bench.time_limits, bench.seeds, [*bench.methods, *bench.peers], bench.instances)
    for time_limit, seed, method, source in grid:
        instance = bench.instances[source]
        name, fingerprint = instance.name.lower(), f"sha256:{instance.fingerprint[:12]}"
        trial = Trial(name, fingerprint, method, bench.ranks, time_limit, seed)
        if all(result.trial != trial for result in results):
            cost, seconds, bound = _run(bench, trial, source)
            results.append(BenchRun(trial, cost, round(seconds, 1), machine, bound))
            write_results(bench.results_file, results)
            yield results[-1]


def _run(bench: Bench, trial: Trial, source: str) -> tuple[int | None, float, int | None]:
    """The validated cost, the seconds that the run took, and its lower bound."""
    content = trial.fingerprint[-6:]  # two instances may share a name
    budget = f"{trial.ranks}x{trial.time_limit:g}s"
    stem = f"{trial.instance}-{content}-{trial.method}-{budget}-seed{trial.seed}"
    roster, instance = bench.folder / "runs" / f"{stem}.roster", bench.instances[source]
    require_writable(roster)
    roster.unlink(missing_ok=True)
    if trial.method in bench.peers:
        began = time.monotonic()
        options = {"time-limit": trial.time_limit, "workers": trial.ranks, "seed": trial.seed}
        execute([*bench.peers[trial.method], source], options | {"output": roster})
        seconds, bound = time.monotonic() - began, None
    else:
        seconds, bound = _solve(bench, trial, source, roster)
    if not roster.exists():
        return None, seconds, bound
    cells = read_roster(roster, instance)
    for employee, row in zip(instance.employees, cells.tolist(), strict=True):
        for violation in row_violations(instance, employee, row):
            raise InputError(f"{roster}: breaks a hard rule: {violation}")
    verdict = check(instance, cells)  # one that misses hard cover is honest, but counts as none
    return verdict.cost if verdict.feasible else None, seconds, bound


def _solve(bench: Bench, trial: Trial, source: str, roster: Path) -> tuple[float, int | None]:
    options = {
        "method": trial.method,
        "time-limit": f"{trial.time_limit:f}",
        "seed": trial.seed,
        "checkpoint": roster.with_suffix(".h5"),  # so that an interrupted run is resumed
    }
    optimum = bench.ward_costs.of(trial.fingerprint.removeprefix("sha256:"))
    bound = published(recognise(bench.instances[source])).get("lower_bound", optimum)
    if bench.stop_at_optimum and bound is not None:
        options["target"] = bound
    facts = solve(bench.launcher, trial.ranks, [source], options)
    return facts["seconds"], facts["lower_bound"]
