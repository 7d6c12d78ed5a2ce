"""Solving, with nothing printed and, unless asked for, no file written."""

import logging
import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from parallel_roster.api import arguments
from parallel_roster.api.arguments import AnyRoster, Day, File, Pins
from parallel_roster.api.results import Progress, Result
from parallel_roster.formats.common.dates import Horizon
from parallel_roster.parallel.communicator import Communicator, Solo, on_rank_zero
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.fairness.balance import next_balances
from parallel_roster.problem.fairness.hours import hour_accounts
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import MAX_WEIGHT
from parallel_roster.problem.mending import replanning
from parallel_roster.problem.mending.facts import with_past_as_fact
from parallel_roster.problem.scores import Score
from parallel_roster.problem.validator import check
from parallel_roster.solver.state import stopping
from parallel_roster.solver.state.settings import METHODS, Settings

if TYPE_CHECKING:
    from mpi4py import MPI

    from parallel_roster.checkpoint.file import Checkpoint
    from parallel_roster.job.launch import Job

CHECKPOINT_SECONDS = 30

_log = logging.getLogger("parallel_roster")
_log.addHandler(logging.NullHandler())


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    sweeps: int | None = None,
    target: int | None = None,
    gap: float | None = None,
    seed: int = 0,
    method: str = METHODS[0],
    batch: int | None = None,
    teams: int | None = None,
    start: AnyRoster | None = None,
    change_penalty: int = 0,
    freeze_before: Day | None = None,
    pins: Pins | File | None = None,
    history: AnyRoster | None = None,
    progress: Callable[[Progress], object] | None = None,
    checkpoint: File | None = None,
    comm: "MPI.Intracomm | None" = None,
) -> Result:
    """Finds a roster. The arguments are the command line's, in seconds and shares.

    `progress` is called about twenty times a second, and ends the search by returning True.
    With `comm`, all its ranks must call this alike. They all get the result, but only rank 0 needs
    the instance and the rosters, and only its `progress` is called. Bad input, or an error in
    `progress`, raises on all ranks. Any other error on just some of them aborts the MPI job.
    """
    from parallel_roster.job.launch import Job, run  # Numba takes a second to load

    def make_job() -> Job:
        if method not in METHODS:
            raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
        if not isinstance(instance, Instance):
            raise InputError(f"{instance!r} is no Instance; `read` or `Model.build` makes one")
        if time_limit is not None and not (_is_number(time_limit) and 0 < time_limit < math.inf):
            raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
        if gap is not None and not (_is_number(gap) and 0 <= gap <= 1):
            raise InputError(f"gap must be a share from 0 to 1, not {gap!r}")
        return Job(
            instance=_replanned(instance, start, change_penalty, freeze_before, pins, history),
            settings=Settings(
                method,
                _whole("seed", seed),
                _whole("batch", batch) if batch else None,
                _whole("teams", teams) if teams else None,
            ),
            limits=stopping.Limits(
                time_limit and float(time_limit), sweeps and _whole("sweeps", sweeps)
            ),
            checkpoint=None if checkpoint is None else Path(checkpoint),
            checkpoint_every=CHECKPOINT_SECONDS,
            advice="Remove it, or name another checkpoint.",
            goal=stopping.Goal(target and _whole("target", target), gap),
        )

    with _world(comm) as world:
        job = on_rank_zero(world, partial(_checked, make_job))
        listener = _Listener(progress, world.rank)
        outcome = run(job, world, listener, lambda: listener.halted)
        result = on_rank_zero(world, partial(_result, outcome.checkpoint, listener.halted))
        failure = world.share(listener.error and repr(listener.error))
    if failure:
        raise listener.error or RuntimeError(f"progress raised {failure} on rank 0")
    return result


def _checked(make_job: Callable[[], "Job"]) -> "Job":
    """Only an InputError reaches the other ranks, which would otherwise wait for ever."""
    try:
        return make_job()
    except (TypeError, ValueError, AttributeError, LookupError, ArithmeticError) as error:
        raise InputError(f"an argument has the wrong form: {error}") from error


def _world(comm: "MPI.Intracomm | None") -> AbstractContextManager[Communicator]:
    if comm is None:
        return nullcontext(Solo())
    from parallel_roster.parallel.mpi import borrowed

    return borrowed(comm)


def _is_number(value: object) -> bool:
    return isinstance(value, Real)


def _whole(name: str, value: int, most: int = 2**63 - 1) -> int:
    if not _is_number(value) or not 0 <= value <= most or value != int(value):
        raise InputError(f"{name} must be a whole number from 0 to {most:,}, not {value!r}")
    return int(value)


def _replanned(
    instance: Instance,
    start: AnyRoster | None,
    change_penalty: int,
    freeze_before: Day | None,
    pins: Pins | File | None,
    history: AnyRoster | None,
) -> Instance:
    if start is not None:
        plan = arguments.roster_grid(instance, start, "start")
        penalty = _whole("change_penalty", change_penalty, MAX_WEIGHT)
        horizon = Horizon(instance.days, instance.start)
        frozen = horizon.option("freeze_before", str(freeze_before or 0))
        instance = replanning.with_plan(instance, plan, penalty, frozen)
    elif change_penalty or freeze_before is not None:
        raise InputError("change_penalty and freeze_before need a start")
    if pins is not None:
        instance = replanning.with_pins(instance, arguments.pinned_grid(instance, pins))
    if history is not None:
        instance = replanning.with_history(instance, arguments.history_rows(instance, history))
    return with_past_as_fact(instance)


class _Listener:
    """An error in the callback waits until all ranks have stopped, or they would wait for ever."""

    def __init__(self, callback: Callable[[Progress], object] | None, rank: int) -> None:
        self._callback, self._leading = callback, rank == 0
        self.halted = False
        self.error: BaseException | None = None

    def say(self, message: str) -> None:
        if self._leading:
            _log.info(message)

    def warn(self, message: str) -> None:
        if self._leading:
            _log.warning(message)

    def update(self, seconds: float, sweeps: int, best: Score | None, bound: int | None) -> None:
        if self._callback and self._leading and best is not None:
            progress = Progress(
                seconds=seconds,
                sweeps=sweeps,
                cost=best.total,
                lower_bound=bound,
                feasible=not best.shortfall,
            )
            try:
                answer = self._callback(progress)  # which may be the count that `write` returns
                self.halted = answer is True or answer is np.True_
            except BaseException as error:  # `sys.exit` and Ctrl-C too
                self.halted, self.error = True, error


def _result(run: "Checkpoint", halted: bool) -> Result:
    from parallel_roster.reports.summary import stop_reason

    instance, state = run.instance, run.state
    verdict, bound = check(instance, state.best.roster), state.lower_bound
    return Result(
        roster=arguments.by_name(instance, state.best.roster),
        cost=verdict.cost,
        change_penalty=verdict.change_penalty,
        changes=replanning.changes_from_plan(instance, state.best.roster),
        violations=verdict.violations,
        rule_costs=verdict.rule_costs,
        balances=next_balances(instance, rows := state.best.roster.tolist()),
        hour_balances={name: own.balance for name, own in hour_accounts(instance, rows).items()},
        lower_bound=bound,
        gap=stopping.gap(verdict.total, bound),
        stop_reason="callback" if halted and not run.finished else str(stop_reason(run)),
        seconds=state.seconds,
        sweeps=state.sweeps,
        _run=replace(run, state=state.without_work_in_hand()),
    )
