"""The sets of instances, and their solves, each of which is a row of results.csv."""

import sys
from collections.abc import Callable, Iterable
from importlib.metadata import version
from typing import NamedTuple

from benchmarks.results.commits import PEER_MODEL, SEARCH, stands
from benchmarks.results.places import MPIRUN, PUBLISHED, ROOT, SCRATCH, data_folder
from parallel_roster.formats.instances.library import load_instance
from parallel_roster.formats.instances.nottingham import BENCHMARKS
from parallel_roster.studies import inrc2
from parallel_roster.studies.bench import TrialRunner, trial_of
from parallel_roster.studies.machine import describe_machine
from parallel_roster.studies.results import BenchRun, read_results, write_results
from parallel_roster.studies.wards import wards_in

RESULTS = PUBLISHED / "results.csv"
OURS, PEER, RANKS = "guided", "CP-SAT", 2
WORKPLACES = ("medical", "intensive", "doctors", "shop", "hospital")
BY_THE_CLOCK = ("restaurant", "residents", "emergency")


class InstanceSet(NamedTuple):
    """Instances that are solved under one time limit."""

    sources: Callable[[], Iterable[str]]
    seconds: float
    # Where few proofs are to be had, a solve ends at the best cost that anyone has seen.
    stops_at_best: bool = False


SETS = {
    "wards": InstanceSet(lambda: wards_in(data_folder("ros")), 30),
    "inrc2": InstanceSet(inrc2.bench_names, 60, stops_at_best=True),
    "workplaces": InstanceSet(lambda: (*WORKPLACES, *BY_THE_CLOCK), 30),
    "nottingham": InstanceSet(lambda: BENCHMARKS, 60),
}


def measure_ours(chosen: InstanceSet) -> None:
    """Seeds 0 and 1, and seed 2 where it can change the median cost or whether it is proved."""
    for source in chosen.sources():
        first, second = (_run(chosen, source, OURS, seed) for seed in (0, 1))
        if (first.cost, first.is_proved) != (second.cost, second.is_proved):
            _run(chosen, source, OURS, 2)


def measure_peer(chosen: InstanceSet) -> None:
    """One seed, since it always takes its whole time."""
    for source in chosen.sources():
        _run(chosen, source, PEER, 0)


def is_current(run: BenchRun) -> bool:
    """Whether the run is of the code in hand."""
    if run.trial.method == PEER:
        return run.machine.endswith(_peer_version()) and stands(run.machine, PEER_MODEL)
    return stands(run.machine, SEARCH)


def _peer_version() -> str:
    return f", ortools {version('ortools')}"


def _run(chosen: InstanceSet, source: str, method: str, seed: int) -> BenchRun:
    instance = load_instance(source)
    trial = trial_of(instance, method, RANKS, float(chosen.seconds), seed)
    # An outdated run stays until there is a new one to take its place.
    results = [
        run for run in read_results(RESULTS) if run.trial[:3] != trial[:3] or is_current(run)
    ]
    if found := next((run for run in results if run.trial == trial), None):
        return found
    # A folder for each commit, since a solve resumes from the checkpoint that it finds there.
    folder = SCRATCH / describe_machine().rpartition(" ")[2]
    runner = TrialRunner(folder, [MPIRUN], {PEER: [sys.executable, str(ROOT / PEER_MODEL[0])]})
    target = inrc2.best_seen(instance.fingerprint) if chosen.stops_at_best else None
    run = runner.run(trial, source, instance, target)
    if method == PEER:
        run = run._replace(machine=run.machine + _peer_version())
    write_results(RESULTS, [*results, run])
    print(f"{trial.instance}, {method}, seed {seed}: {run.cost} in {run.seconds} s", flush=True)
    return run
