"""Drives a search in this process, on one rank."""

from parallel_roster.solver.choice import needs_general_search
from parallel_roster.solver.model.either import tables_of

from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.validator import check, require_feasible_rows, score_of
from parallel_roster.solver.bound_alone import BoundSearch
from parallel_roster.solver.driver import Search, first_state
from parallel_roster.solver.state.layout import Layout, choose_layout
from parallel_roster.solver.state.settings import BOUND_ALONE, Settings
from parallel_roster.solver.state.stopping import Limits
from parallel_roster.solver.warm_up import warm_up


def begin(instance, settings, limits, state=None):
    is_general = needs_general_search(instance, settings.method, state)
    warm_up(settings.method, is_general)
    tables, layout = (
        tables_of(instance, is_general),
        choose_layout(instance, settings, limits, cores=1),
    )
    state = state or first_state(instance, tables, settings, layout, Solo(), lambda _: None)
    return Search(instance, tables, state, limits, Solo())


def solve(instance, settings, limits, state=None):
    """The final state, whose best roster the validator has confirmed."""
    search = begin(instance, settings, limits, state)
    while not search.reason_to_stop():
        search.advance()
    require_feasible_rows(instance, search.best.roster)
    assert score_of(check(instance, search.best.roster)) == search.best.cost
    return search.snapshot()


def bound_after(instance, stages):
    """Without stated rules it is the fast search's, as the paper's methods use at any lengths."""
    tables = tables_of(instance, is_general=bool(instance.stated))
    state = first_state(
        instance, tables, Settings(BOUND_ALONE), Layout(1, 1), Solo(), lambda _: None
    )
    search = BoundSearch(instance, tables, state, Limits(), Solo())
    while search.bound.stages < stages:
        search.advance()
    return search.bound
