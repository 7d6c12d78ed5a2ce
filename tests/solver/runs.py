"""Drives a search in this process, on one rank or on simulated ones."""

from parallel_roster.parallel.communicator import Solo
from parallel_roster.parallel.simulation import Interconnect, simulate
from parallel_roster.problem.validator import check, require_feasible_rows, score_of
from parallel_roster.solver.bound_alone import BoundSearch
from parallel_roster.solver.driver import Search, first_state
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.state.layout import Layout, choose_layout
from parallel_roster.solver.state.settings import BOUND_ALONE, Settings
from parallel_roster.solver.state.stopping import Limits


def on_ranks(ranks, job):
    return simulate(ranks, Interconnect(2, 10), job)


def begin(instance, settings, limits, state=None, world=None):
    world = world or Solo()
    encoding = encode(instance, settings.method, world)
    layout = choose_layout(instance, settings, limits, world.cores)
    state = state or first_state(instance, encoding, settings, layout, world, lambda _: None)
    return Search(instance, encoding, state, limits, world)


def solve(instance, settings, limits, state=None):
    """The final state, whose best roster the validator has confirmed."""
    search = begin(instance, settings, limits, state)
    while not search.reason_to_stop():
        search.advance()
    require_feasible_rows(instance, search.best.roster)
    assert score_of(check(instance, search.best.roster)) == search.best.score
    return search.snapshot()


def bound_after(instance, stages, encoded=encode):
    encoding, settings = encoded(instance), Settings(BOUND_ALONE)
    state = first_state(instance, encoding, settings, Layout(1, 1), Solo(), lambda _: None)
    search = BoundSearch(instance, encoding, state, Limits(), Solo())
    while search.bound.stages < stages:
        search.advance()
    return search.snapshot().bound
