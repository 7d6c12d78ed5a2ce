"""One launch of a job: ties the search to its checkpoints, its progress and its roster file."""

import gc
import math
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

import numpy as np

from parallel_roster.checkpoint.claim import claim
from parallel_roster.checkpoint.delivery import as_delivered
from parallel_roster.checkpoint.file import Checkpoint, DamagedError
from parallel_roster.checkpoint.resume import (
    conflicts,
    differences,
    state_to_resume,
    with_limits_lifted,
)
from parallel_roster.checkpoint.saver import Saver
from parallel_roster.checkpoint.store import CheckpointStore
from parallel_roster.formats.common.files import HELD_OPEN, require_writable, write_file
from parallel_roster.job.kernel_cache import prepare_kernels
from parallel_roster.job.watch import Watch
from parallel_roster.parallel.communicator import Communicator, on_rank_zero
from parallel_roster.problem.errors import InputError, UnfinishedError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.scores import Score
from parallel_roster.problem.screening.shortage import cover_gaps, shortages
from parallel_roster.problem.trimming.trim import forced_work
from parallel_roster.reports.outputs import output_files, require_writable_output, write_spare
from parallel_roster.reports.units import long_duration
from parallel_roster.solver.bound_alone import BoundSearch
from parallel_roster.solver.driver import Search, first_state
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.paper.effort import log_seconds_per_pass
from parallel_roster.solver.state.layout import choose_layout
from parallel_roster.solver.state.settings import BOUND_ALONE, Settings
from parallel_roster.solver.state.stopping import Goal, Limits, Stop
from parallel_roster.solver.warm_up import Needs
from parallel_roster.system.files import is_held_open

LONG_PASS_SECONDS = 600
FIRST_SAVE_AGE = 3  # seconds; a younger run is sooner made again than saved

_STOPS = (None, *Stop)
_CUT_SHORT = (
    "there was no time to finish trimming, so the roster may hold shifts that nothing asks for. "
    "`export` of the checkpoint takes its time, and removes them."
)
_FRESH = "Add --fresh to set it aside and start again, or name another file with --checkpoint."


@dataclass(frozen=True)
class Job:
    """What one launch is asked to do: the instance, how to search, when to stop, what to write."""

    instance: Instance
    settings: Settings
    limits: Limits
    checkpoint: Path | None
    checkpoint_every: float  # seconds
    outputs: Sequence[Path] = ()  # for the roster
    fresh: bool = False
    follows_edits: bool = (
        False  # whether a checkpoint of an earlier state of the instance gives way
    )
    deadline: float = math.inf  # on rank 0's `time.monotonic()`, at which this launch stops
    goal: Goal = field(default_factory=Goal)
    advice: str = _FRESH  # for a checkpoint that cannot be resumed
    see: Callable[[RosterArray], None] | None = None  # is shown the best roster after each leg

    @property
    def is_bound_alone(self) -> bool:
        """Whether only a lower bound is wanted, and no search for rosters."""
        return self.settings.method == BOUND_ALONE

    def reached(self, score: Score, bound: int | None) -> Stop | None:
        """Which goal the best roster meets. One that misses a hard rule meets none."""
        return None if score.shortfall else self.goal.reached(score.total, bound)


@dataclass(frozen=True)
class Outcome:
    """How a launch ended."""

    checkpoint: Checkpoint
    resumed: bool
    times: list[dict[str, float]]  # each rank's profile of this launch


class Reporter(Protocol):
    """Where a job sends what the user should see while it runs."""

    def say(self, message: str) -> None:
        """Shows a line of news."""

    def warn(self, message: str) -> None:
        """Shows a problem that does not stop the job."""

    def update(self, seconds: float, sweeps: int, best: Score | None, bound: int | None) -> None:
        """Takes the latest standing. The best or the bound is None while there is none."""


def run(job: Job, world: Communicator, progress: Reporter, halted: Callable[[], bool]) -> Outcome:
    """Starts or resumes the job on every rank of `world`, until it stops or `halted()` on any.

    Only rank 0 touches the files, and only its outcome is whole.
    """
    store = CheckpointStore(job.checkpoint, progress.warn) if job.checkpoint else None
    watch = Watch(job.deadline, halted, progress.say)
    with ExitStack() as claims:
        stored = on_rank_zero(world, lambda: _open(job, store, claims, progress))
        if stored and _has_finished(job, stored):
            progress.say("This run has finished already; --fresh starts it again.")
            checkpoint, times = stored, []
            _follow_from(watch, job, world, stored.state.seconds)
        else:
            search = _begin(job, stored, world, progress, halted, watch)
            saver = claims.enter_context(Saver(store)) if store else None
            checkpoint = _search_until_stop(job, search, saver, world, progress, halted, not stored)
            del search
            gc.collect()  # trimming needs the room, and the search's parts refer to each other
            world.barrier()
            times = world.collect(world.profile.seconds())
        delivered = [checkpoint]  # too large to send to the other ranks
        on_rank_zero(world, lambda: delivered.append(_deliver(job, checkpoint, progress, watch)))
    return Outcome(delivered[-1], resumed=stored is not None, times=times)


def _open(
    job: Job, store: CheckpointStore | None, claims: ExitStack, progress: Reporter
) -> Checkpoint | None:
    """Claims the job's files, and returns the checkpoint to resume from, if there is one."""
    for output in job.outputs:
        require_writable_output(output, job.instance)
        if is_held_open(output):
            progress.warn(f"{output}: {HELD_OPEN}. Close it, or the roster gets another name.")
    if store is None:
        return None
    require_writable(store.path)
    claims.enter_context(claim(store.path))
    store.remove_partial_writes()
    if not store.exists():
        return None
    if job.fresh:
        progress.say(f"The old checkpoint is now {store.set_aside()}.")
        return None
    try:
        checkpoint = with_limits_lifted(store.load(), job.instance)
    except DamagedError as damage:
        raise InputError(f"{damage}. {job.advice}") from None
    if job.follows_edits and checkpoint.instance.as_json != job.instance.as_json:
        progress.say(
            f"Since the last run, {job.instance.name} has changed in its "
            f"{differences(checkpoint.instance, job.instance)}, so this one starts again. "
            f"The old checkpoint is now {store.set_aside()}."
        )
        return None
    if causes := "; ".join(conflicts(checkpoint, job.instance, job.settings)):
        raise InputError(f"{job.checkpoint}: belongs to another run: {causes}. {job.advice}")
    return checkpoint


def _has_finished(job: Job, stored: Checkpoint) -> bool:
    if stored.stop in (Stop.TARGET, Stop.GAP):
        return job.reached(stored.state.best.score, stored.state.bound.value) == stored.stop
    # With a time limit, a bound that had converged may yet be worked on.
    is_final = stored.stop == Stop.OPTIMAL or (
        stored.stop == Stop.CONVERGED and job.limits.open_ended
    )
    return is_final or (stored.finished and stored.limits == job.limits)


def _begin(
    job: Job,
    stored: Checkpoint | None,
    world: Communicator,
    progress: Reporter,
    halted: Callable[[], bool],
    watch: Watch,
) -> Search | BoundSearch:
    for mutator, depth, log_seconds in log_seconds_per_pass(job.instance, job.settings):
        if (log_seconds := log_seconds - math.log10(world.cores)) > math.log10(LONG_PASS_SECONDS):
            progress.warn(
                f"one pass of the {mutator} mutator at depth {depth} will take roughly "
                f"{long_duration(log_seconds)}. Limits and Ctrl-C still stop the run."
            )
    if world.rank == 0 and not stored:
        for warning in (*shortages(job.instance), *cover_gaps(job.instance)):
            progress.warn(warning)
    # The encoding comes first, so that rules past a limit are refused before anything is compiled.
    began = world.profile.now()
    _follow_from(watch, job, world, 0)
    encoding = encode(job.instance, job.settings.method, world, watch.poll)
    building_seconds = world.profile.now() - began  # which count towards a time limit
    resumed = stored and state_to_resume(stored, job.settings, job.limits, world.cores)
    layout = (
        resumed.layout
        if resumed
        else choose_layout(job.instance, job.settings, job.limits, world.cores)
    )
    if job.settings.method == "guided" and world.cores > layout.useful_ranks():
        progress.warn(
            f"with --batch {layout.batch} and --teams {layout.teams}, the sweeps have work for "
            f"only {layout.useful_ranks()} of the {world.cores} ranks. Raise either, or give a "
            "time limit alone."
        )
    needs = Needs.of(job.settings.method, encoding)
    prepare_kernels(needs, world, progress.say, halted)
    world.barrier()
    world.profile.reset()
    _follow_from(watch, job, world, resumed.seconds if resumed else building_seconds)
    if resumed:
        at_cost = "" if job.is_bound_alone else f", at cost {resumed.best.score}"
        progress.say(f"Resuming from {job.checkpoint}{at_cost}.")
        state = resumed
    else:
        state = first_state(
            job.instance, encoding, job.settings, layout, world, watch.poll, building_seconds
        )
    if time.monotonic() >= job.deadline:
        progress.warn("starting up has used all of the wall limit; this launch cannot search")
    kind = BoundSearch if job.is_bound_alone else Search
    return kind(job.instance, encoding, state, job.limits, world)


def _follow_from(watch: Watch, job: Job, world: Communicator, age: float) -> None:
    zero = world.profile.now() - age
    watch.follow(job.limits, lambda: world.profile.now() - zero)


def _search_until_stop(
    job: Job,
    search: Search | BoundSearch,
    saver: Saver | None,
    world: Communicator,
    progress: Reporter,
    halted: Callable[[], bool],
    is_new: bool,
) -> Checkpoint:
    first_wait = min(FIRST_SAVE_AGE - search.seconds, job.checkpoint_every)
    next_save = world.profile.now() + (first_wait if is_new else job.checkpoint_every)
    while True:
        # Any rank may have caught a signal, but only rank 0's clock counts.
        now, leading = world.profile.now(), world.rank == 0
        reason = (
            search.reason_to_stop()
            or job.reached(search.best.score, search.bound.value)
            or (Stop.WALL_LIMIT if time.monotonic() >= job.deadline else None)
        )
        save_is_due = leading and saver is not None and now >= next_save and saver.is_free()
        votes = np.array([_STOPS.index(reason) * leading, halted(), save_is_due])
        world.maximum(votes)
        stop = _STOPS[votes[0]] or (Stop.SIGNAL if votes[1] else None)
        if stop or votes[2]:
            checkpoint = Checkpoint(job.instance, search.snapshot(), job.limits, world.size, stop)
            began = world.profile.now()
            if leading and saver and stop:
                saver.save_last(checkpoint)
            elif leading and saver:
                saver.begin(checkpoint)
            world.profile.charge("checkpointing", began)
            if stop:
                return checkpoint
            del checkpoint  # or it would still be held while the next is made
            next_save = world.profile.now() + job.checkpoint_every
        search.advance()
        best = None if job.is_bound_alone else search.best.score
        bound = None if best and best.shortfall else search.bound.value
        if job.see:
            job.see(search.best.roster)
        progress.update(search.seconds, search.sweeps, best, bound)


def _deliver(job: Job, checkpoint: Checkpoint, progress: Reporter, watch: Watch) -> Checkpoint:
    """Trims and validates the roster, and writes every output that can be written."""
    if job.is_bound_alone:
        return checkpoint
    checkpoint = as_delivered(checkpoint, lambda: watch.overrun() is not None)
    roster, failures = checkpoint.state.best.roster, []
    for warning in [_CUT_SHORT] if watch.overrun() else forced_work(job.instance, roster):
        progress.warn(warning)
    for output in job.outputs:
        for file, content in output_files(output, job.instance, roster, checkpoint).items():
            try:
                write_file(file, content)
            except InputError as error:
                spare = write_spare(file, content)
                instead = f". The roster is in {spare} instead." if spare else ""
                failures.append(f"{error}{instead}")
    if failures:
        # A job script must still learn that there is more to do.
        raise (InputError if checkpoint.finished else UnfinishedError)("\n".join(failures))
    return checkpoint
