"""A quick look for employees who can have no row, or too large a graph, without the kernels."""

import time
from contextlib import suppress
from itertools import groupby

from parallel_roster.problem.errors import InfeasibleError, InputError
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.rules.own import rules_key, rules_of, stated_rules
from parallel_roster.problem.screening.shortage import is_plainly_impossible
from parallel_roster.problem.terms import contract_of
from parallel_roster.problem.validator import row_violations
from parallel_roster.solver.rows.graphs.blame import product_or_blame
from parallel_roster.solver.rows.graphs.models import row_forms

PATIENCE_SECONDS = 1.0  # for finding them, and as much again for the reasons


def oversized(instance: Instance) -> InputError | None:
    """What solving would raise if someone's stated rules need too many states."""
    seen = set()
    for employee in (e for e in instance.employees if stated_rules(instance, e)):
        forms = row_forms(instance, employee, rules_of(instance, employee))
        if (automata := (forms.charges, forms.feeds)) not in seen:
            seen.add(automata)
            try:
                product_or_blame(instance, employee, *automata, (employee.history,))
            except InputError as error:
                return error
    return None


def proven_impossible(instance: Instance) -> InfeasibleError | None:
    """What solving would raise, if that is quickly found. None does not prove the opposite."""
    idle, keys = [OFF] * instance.days, [rules_key(instance, e) for e in instance.employees]
    unlike = dict(zip(keys, instance.employees, strict=True))
    doubtful = {key: e for key, e in unlike.items() if any(row_violations(instance, e, idle))}
    if not doubtful:
        return None
    from parallel_roster.solver.rows.by_program.search import find_row  # HiGHS is slow to load
    from parallel_roster.solver.start.impossible import no_roster

    deadline = time.monotonic() + PATIENCE_SECONDS

    def poll(_name: str = "") -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    rowless = {key for key, e in doubtful.items() if is_plainly_impossible(instance, e)}
    with suppress(TimeoutError):
        for key in sorted(doubtful, key=lambda key: _slack(instance, doubtful[key])):
            poll()
            if key not in rowless and find_row(instance, doubtful[key], poll) is None:
                rowless.add(key)
    deadline = time.monotonic() + PATIENCE_SECONDS
    staff = [e for key, e in zip(keys, instance.employees, strict=True) if key in rowless]
    return no_roster(instance, staff, poll) if staff else None


def _slack(instance: Instance, employee: Employee) -> int:
    """Roughly the minutes that could be worked beyond the minimum. It only orders the search."""
    contract = contract_of(instance, employee)
    away, rest = set(contract.days_off), max(contract.min_off, 1)
    by_runs = 0
    for is_away, stretch in groupby(range(instance.days), away.__contains__):
        length = 0 if is_away else len(list(stretch))
        cycles, left = divmod(length, contract.max_run + rest)
        if min(length, contract.max_run) >= contract.min_run:
            by_runs += cycles * contract.max_run + min(left, contract.max_run)
    free = sorted((len({*weekend} - away) for weekend in instance.weekends), reverse=True)
    by_weekends = instance.days - len(away) - sum(free[contract.max_weekends :])
    allowed = (s.minutes for s, cap in zip(instance.shifts, contract.caps, strict=True) if cap)
    return min(by_runs, by_weekends) * max(allowed, default=0) - contract.min_minutes
