"""The message for an instance in which some employees have no row."""

import time
from collections.abc import Callable, Hashable
from functools import partial

from parallel_roster.problem.errors import InfeasibleError, UnfinishedError
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rules.own import rules_key, stated_rules
from parallel_roster.problem.rules.wording import hour_words
from parallel_roster.problem.terms import contract_of
from parallel_roster.solver.start.explanation import Explanation, explain

PATIENCE_SECONDS = 30  # for all explanations; the employees after that are only named


def no_roster(
    instance: Instance, employees: list[Employee], poll: Callable[[str], None]
) -> InfeasibleError:
    """`poll` is called often, with a name."""
    deadline = time.monotonic() + PATIENCE_SECONDS

    def poll_in_time(name: str) -> None:
        poll(name)
        if time.monotonic() > deadline:
            raise TimeoutError

    lines = [f"{instance.name}: no roster exists, because these rules conflict:"]
    reasons: dict[Hashable, Explanation] = {}
    for employee in employees:
        if (key := rules_key(instance, employee)) not in reasons:
            reasons[key] = _reason(instance, employee, partial(poll_in_time, employee.name))
        lines.append(f"employee {employee.name!r} {reasons[key].told_of(instance, employee)}")
    return InfeasibleError("\n  ".join(lines))


def _reason(instance: Instance, employee: Employee, poll: Callable[[], None]) -> Explanation:
    try:
        poll()
        return explain(instance, employee, poll)
    except (TimeoutError, UnfinishedError):
        return Explanation(_without_search(instance, employee))


def _without_search(instance: Instance, employee: Employee) -> str:
    if instance.fixed_cells(employee) or employee.history:
        demand = "has pins, frozen days or a history to keep"
    elif stated_rules(instance, employee):
        return "cannot keep all their hard rules (there was no time to find which conflict)"
    else:
        demand = f"needs {hour_words(contract_of(instance, employee).min_minutes)}"
    return f"{demand}, but the other rules do not allow it (there was no time to find which)"
