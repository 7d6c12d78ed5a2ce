"""Decides which row search an instance gets: the fast one, or the general one."""

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.plain import folded
from parallel_roster.problem.rules.wording import listed
from parallel_roster.solver.model.either import AnyTables, tables_of
from parallel_roster.solver.rows.by_runs.runs import has_exact_units
from parallel_roster.solver.state.search_state import SearchState
from parallel_roster.solver.state.settings import BOUND_ALONE


def choose_tables(instance: Instance, method: str, stored: SearchState | None) -> AnyTables:
    """The instance as arrays, for the search that it is to get."""
    try:
        return tables_of(instance, needs_general_search(instance, method, stored))
    except InputError:  # it is too large for the general search, which it may not need
        if folded(instance, named=True).rules:
            raise
        return tables_of(instance, is_general=False)


def needs_general_search(instance: Instance, method: str, stored: SearchState | None) -> bool:
    """Raises InputError if one of the paper's methods meets a rule that it does not know.

    A run that is resumed keeps the search that it began with.
    """
    left_over = folded(instance, named=True).rules
    if method not in ("guided", BOUND_ALONE):
        if left_over:
            names = listed([*dict.fromkeys(repr(rule.label) for rule in left_over)])
            raise InputError(
                f"{instance.name}: --method {method} knows only the benchmark's rules, and cannot "
                f"keep {names}. The default method can."
            )
        return False
    if stored and (arrays := stored.teams[0] if stored.teams else stored.bound.ascent):
        return "line_prices" in arrays
    # The fast search rounds odd lengths so coarsely that it misses most rows of a tight contract.
    return bool(left_over) or not has_exact_units([shift.minutes for shift in instance.shifts])
