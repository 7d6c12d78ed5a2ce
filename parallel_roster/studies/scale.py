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
from parallel_roster.parallel.trace import Trace
from parallel_roster.problem.errors import InputError
from parallel_roster.solver.state.layout import Layout
from parallel_roster.studies.generate import with_more_staff
from parallel_roster.studies.machine import describe_machine
from parallel_roster.studies.processes import solve
from parallel_roster.studies.projection import History, project
from parallel_roster.studies.scale_plan import Plan
from parallel_roster.studies.scale_runs import (
    CEILING,
    MEASURED,
    TARGET,
    TIMES,
    WEAK,
    ScaleRun,
    Setup,
    read_runs,
    write_runs,
)
from parallel_roster.studies.target import seconds_to_target

LEAST_SECONDS = 0.001  # what a run's JSON rounds to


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
    require_writable(study.runs_file)
    runs, runner = read_runs(study.runs_file), _Runner(study)
    for setup in study.plan.setups():
        if all(run.setup != setup for run in runs):
            runs.append(runner.run(setup))
            write_runs(study.runs_file, runs)
            yield runs[-1]


class _Runner:
    def __init__(self, study: Study) -> None:
        self._study, self._machine = study, describe_machine()
        self._traced: tuple[Setup, dict[str, Any], Trace] | None = None

    def run(self, setup: Setup) -> ScaleRun:
        cores, times = setup.ranks, []
        history: History = []
        if setup.kind == MEASURED:
            facts, _ = self._solve(setup, setup.ranks)
            seconds, cores, times = facts["seconds"], facts["cores"], facts["time_by_rank"]
            history = facts["history"]
        elif setup.kind == CEILING:
            with ThreadPoolExecutor(setup.ranks) as pool:
                all_facts = [facts for facts, _ in pool.map(self._solve, [setup] * setup.ranks)]
            facts = all_facts[0]
            seconds = 1 / sum(1 / max(one["seconds"], LEAST_SECONDS) for one in all_facts)
        else:
            facts, trace = self._trace(setup)
            layout, network = Layout(setup.batch, setup.teams), self._study.plan.network
            history = project(trace, layout, setup.ranks, network)
            seconds = history[-1][0]
        if setup.study == TARGET and history[-1][1] <= setup.goal:
            seconds = seconds_to_target(history, setup.goal)
        by_rank = tuple(tuple(round(max(time[name], 0), 4) for name in TIMES) for time in times)
        outcome = facts["sweeps"], facts["cost"], max(round(seconds, 3), LEAST_SECONDS)
        return ScaleRun(setup, cores, *outcome, self._machine, by_rank)

    def _trace(self, setup: Setup) -> tuple[dict[str, Any], Trace]:
        """One trace serves all numbers of ranks that do the same work."""
        work = setup._replace(ranks=1)
        if self._traced is None or self._traced[0] != work:
            facts, trace = self._solve(setup, traced=True)
            self._traced = work, facts, Trace.from_json(trace)
        return self._traced[1:]

    def _solve(
        self, setup: Setup, ranks: int = 1, traced: bool = False
    ) -> tuple[dict[str, Any], str]:
        """A run's JSON and trace. A resumed run would have another time, so nothing is kept."""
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
            source, trace = (Path(scratch, name).absolute() for name in (file_name, "trace"))
            write_file(source, format_instance(instance, source))
            options |= {"teams": setup.teams, "checkpoint": source.with_suffix(".h5")}
            if traced:
                options["trace"] = trace
            facts = solve(study.launcher, ranks, [str(source), "--profile"], options)
            if facts["ranks"] != ranks:
                raise InputError(f"the launcher started {facts['ranks']} of {ranks} ranks")
            return facts, trace.read_text("utf-8") if traced else ""
