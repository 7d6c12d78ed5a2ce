"""Makes a scaling study's runs, one at a time."""

import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from parallel_roster.formats.common.files import require_writable, write_file
from parallel_roster.formats.instances.reading import format_instance
from parallel_roster.formats.instances.text_writer import text_obstacles
from parallel_roster.problem.errors import InputError
from parallel_roster.studies.generate import with_more_staff
from parallel_roster.studies.machine import describe_machine
from parallel_roster.studies.processes import solve
from parallel_roster.studies.scale_plan import Plan
from parallel_roster.studies.scale_runs import (
    CEILING,
    MEASURED,
    SIMULATED,
    TARGET,
    TIMES,
    WEAK,
    ScaleRun,
    Setup,
    read_runs,
    write_runs,
)
from parallel_roster.studies.target import History, seconds_to_target

LEAST_SECONDS = 0.001  # what a run's JSON rounds to
MOST_SIMULATED_CELLS = 5 * 10**8  # ranks x employees x days x shifts, at about 32 bytes each


@dataclass(frozen=True)
class Study:
    """A scaling study to be run: its plan, its folder, and how ranks are launched."""

    plan: Plan
    folder: Path
    launcher: Sequence[str]
    time_limit: float  # of a run to the target

    @property
    def runs_file(self) -> Path:
        """The table to which each finished run is added."""
        return self.folder / "runs.csv"


def run_study(study: Study) -> Iterator[ScaleRun]:
    """Yields each run that the folder did not hold yet, once it is saved there."""
    if WEAK in study.plan.studies:
        try:
            with_more_staff(study.plan.instance, max(study.plan.ranks))
        except InputError as error:
            raise InputError(f"the weak study is too large: {error}. See --studies.") from None
    _require_room(study.plan)
    require_writable(study.runs_file)
    runs, runner = read_runs(study.runs_file), _Runner(study)
    for setup in study.plan.setups():
        if all(run.setup != setup for run in runs):
            runs.append(runner.run(setup))
            write_runs(study.runs_file, runs)
            yield runs[-1]


def _require_room(plan: Plan) -> None:
    instance, ranks = plan.instance, max(plan.simulated_ranks, default=0)
    most = MOST_SIMULATED_CELLS // (len(instance.employees) * instance.days * len(instance.shifts))
    if ranks > max(most, 1):
        raise InputError(
            f"--project {ranks} would need too much memory, since every rank is really run. "
            f"For {instance.name} the most is {max(most, 1)}."
        )


class _Runner:
    def __init__(self, study: Study) -> None:
        self._study, self._machine = study, describe_machine()

    def run(self, setup: Setup) -> ScaleRun:
        cores, times = setup.ranks, []
        history: History = []
        if setup.kind == MEASURED:
            facts = self._solve(setup, setup.ranks)
            seconds, cores, times = facts["seconds"], facts["cores"], facts["time_by_rank"]
            history = facts["history"]
        elif setup.kind == CEILING:
            with ThreadPoolExecutor(setup.ranks) as pool:
                all_facts = [*pool.map(self._solve, [setup] * setup.ranks)]
            facts = all_facts[0]
            seconds = 1 / sum(1 / max(one["seconds"], LEAST_SECONDS) for one in all_facts)
        else:
            facts = self._solve(setup, setup.ranks)
            seconds, history = facts["seconds"], facts["history"]
        if setup.study == TARGET and history[-1][1] <= setup.goal:
            seconds = seconds_to_target(history, setup.goal)
        by_rank = tuple(tuple(round(max(time[name], 0), 4) for name in TIMES) for time in times)
        outcome = facts["sweeps"], facts["cost"], max(round(seconds, 3), LEAST_SECONDS)
        return ScaleRun(setup, cores, *outcome, self._machine, by_rank)

    def _solve(self, setup: Setup, ranks: int = 1) -> dict[str, Any]:
        """A run's JSON. A resumed run would have another time, so nothing is kept."""
        study, instance = self._study, self._study.plan.instance
        if setup.study == WEAK:
            instance = with_more_staff(instance, setup.ranks)
        options: dict[str, object] = {"method": setup.method, "batch": setup.batch}
        if setup.study == TARGET:
            options |= {"target": setup.goal, "seed": setup.repeat}
            options["time-limit"] = f"{study.time_limit:f}"
        else:
            options["sweeps"] = setup.goal
        # Inside the study's folder, since rank 0 may be on another host.
        with tempfile.TemporaryDirectory(prefix="run-", dir=study.folder) as scratch:
            file_name = "instance.xlsx" if any(text_obstacles(instance)) else "instance.txt"
            if instance.stated or any(employee.history for employee in instance.employees):
                file_name = "instance.json"
            source = Path(scratch, file_name).absolute()
            write_file(source, format_instance(instance, source))
            options |= {"teams": setup.teams, "checkpoint": source.with_suffix(".h5")}
            arguments, processes = [str(source), "--profile"], ranks
            if setup.kind == SIMULATED:
                arguments += ["--simulate", *map(str, (ranks, *study.plan.network))]
                processes = 1
            facts = solve(study.launcher, processes, arguments, options)
            if facts["ranks"] != ranks:
                raise InputError(f"the launcher started {facts['ranks']} of {ranks} ranks")
            return facts
