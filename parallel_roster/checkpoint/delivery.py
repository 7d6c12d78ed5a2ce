"""A run as its user gets it."""

from dataclasses import replace

from parallel_roster.checkpoint.file import Checkpoint
from parallel_roster.problem.trimming.trim import trimmed
from parallel_roster.problem.validator import check, require_feasible_rows, score_of
from parallel_roster.solver.state.search_state import Milestone


def as_delivered(checkpoint: Checkpoint) -> Checkpoint:
    """The run with its best roster trimmed of work that nobody asked for.

    This is never saved: the search goes on from its own roster, so that a stop changes nothing.
    """
    instance, state = checkpoint.instance, checkpoint.state
    require_feasible_rows(instance, state.best.roster)
    roster = trimmed(instance, state.best.roster)
    require_feasible_rows(instance, roster)
    cost, milestones = score_of(check(instance, roster)), state.milestones
    if cost < state.best.cost:
        milestones = [*milestones, Milestone(state.seconds, state.sweeps, cost)]
    best = state.best._replace(cost=cost, roster=roster)
    return replace(checkpoint, state=replace(state, best=best, milestones=milestones))
