"""A run as its user gets it."""

from collections.abc import Callable
from dataclasses import replace

from parallel_roster.checkpoint.file import Checkpoint
from parallel_roster.problem.trimming.trim import trimmed
from parallel_roster.problem.validator import check, require_feasible_rows, score_of
from parallel_roster.solver.state.search_state import Milestone


def as_delivered(
    checkpoint: Checkpoint, must_stop: Callable[[], bool] = lambda: False
) -> Checkpoint:
    """The run with its best roster trimmed of work that nobody asked for.

    This is never saved: the search goes on from its own roster, so that a stop changes nothing.
    """
    instance, state = checkpoint.instance, checkpoint.state
    roster = trimmed(instance, state.best.roster, must_stop)
    verdict, milestones = check(instance, roster), state.milestones
    if not verdict.feasible:
        require_feasible_rows(instance, roster)
    score = score_of(verdict)
    if score < state.best.score:
        milestones = [*milestones, Milestone.of(state.seconds, state.sweeps, score)]
    best = state.best._replace(score=score, roster=roster)
    return replace(checkpoint, state=replace(state, best=best, milestones=milestones))
