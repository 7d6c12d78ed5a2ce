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
class TrialRunner:
    """Makes one run at a time, and keeps its roster and checkpoint in the folder."""

    folder: Path
    launcher: Sequence[str]
    peers: Mapping[str, Sequence[str]]  # other solvers' commands, by name

    def run(self, trial: Trial, source: str, instance: Instance, target: int | None) -> BenchRun:
        """`source` is the path or name of the instance. Our own solve ends at the `target`."""
        content = trial.fingerprint[-6:]  # two instances may share a name
        budget = f"{trial.ranks}x{trial.time_limit:g}s"
        stem = f"{trial.instance}-{content}-{trial.method}-{budget}-seed{trial.seed}"
        roster = self.folder / f"{stem}.roster"
        require_writable(roster)
        roster.unlink(missing_ok=True)
        if trial.method in self.peers:
            began = time.monotonic()
            options = {"time-limit": trial.time_limit, "workers": trial.ranks, "seed": trial.seed}
            execute([*self.peers[trial.method], source], options | {"output": roster})
            seconds, bound = time.monotonic() - began, None
        else:
            seconds, bound = self._solve(trial, source, roster, target)
        cost = _validated_cost(instance, roster) if roster.exists() else None
        return BenchRun(trial, cost, round(seconds, 1), describe_machine(), bound)

    def _solve(
        self, trial: Trial, source: str, roster: Path, target: int | None
    ) -> tuple[float, int | None]:
        options = {
            "method": trial.method,
            "time-limit": f"{trial.time_limit:f}",
            "seed": trial.seed,
            "checkpoint": roster.with_suffix(".h5"),  # so that an interrupted run is resumed
        }
        if target is not None:
            options["target"] = target
        facts = solve(self.launcher, trial.ranks, [source], options)
        return facts["seconds"], facts["lower_bound"]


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
    results = read_results(bench.results_file)
    runner = TrialRunner(bench.folder / "runs", bench.launcher, bench.peers)
    grid = product(bench.time_limits, bench.seeds, [*bench.methods, *bench.peers], bench.instances)
    for time_limit, seed, method, source in grid:
        instance = bench.instances[source]
        trial = trial_of(instance, method, bench.ranks, time_limit, seed)
        if all(result.trial != trial for result in results):
            target = _optimum(instance, bench.ward_costs) if bench.stop_at_optimum else None
            results.append(runner.run(trial, source, instance, target))
            write_results(bench.results_file, results)
            yield results[-1]


def trial_of(instance: Instance, method: str, ranks: int, time_limit: float, seed: int) -> Trial:
    """What identifies such a run of the instance."""
    fingerprint = f"sha256:{instance.fingerprint[:12]}"
    return Trial(instance.name.lower(), fingerprint, method, ranks, time_limit, seed)


def _optimum(instance: Instance, wards: WardCosts) -> int | None:
    return published(recognise(instance)).get("lower_bound", wards.of(instance.fingerprint))


def _validated_cost(instance: Instance, roster: Path) -> int | None:
    cells = read_roster(roster, instance)
    for employee, row in zip(instance.employees, cells.tolist(), strict=True):
        for violation in row_violations(instance, employee, row):
            raise InputError(f"{roster}: breaks a hard rule: {violation}")
    verdict = check(instance, cells)  # one that misses hard cover is honest, but counts as none
    return verdict.cost if verdict.feasible else None
