"""The roster as it is delivered, and what to say of the unasked work that is left in it."""

from collections.abc import Callable, Iterator

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.rules.base import SharedRule
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.screening.shortage import covered_cells
from parallel_roster.problem.trimming.handover import hand_over
from parallel_roster.problem.trimming.ledger import Ledger
from parallel_roster.problem.trimming.removal import remove_spare_work

_MOST_NAMED = 3


def trimmed(
    instance: Instance, roster: RosterArray, must_stop: Callable[[], bool] = lambda: False
) -> RosterArray:
    """The roster without any shift or run that could go at no cost, unless it `must_stop` first.

    Its rows must keep their own hard rules. It costs no more, and misses no hard rule by more.
    """
    ledger = Ledger(instance, roster, must_stop)
    remove_spare_work(ledger, instance.everyone)
    if changed := hand_over(ledger):
        # An exchange leaves the plain cover as it is, but may leave someone spare in another line.
        has_others = any(isinstance(rule, SharedRule) for rule in instance.stated)
        remove_spare_work(ledger, instance.everyone if has_others else changed)
    return np.array(ledger.rows, np.int16)


def forced_work(instance: Instance, roster: RosterArray) -> Iterator[str]:
    """Warnings on the shifts of a trimmed roster that no cover asks for, with the reason."""
    covered = covered_cells(instance)
    if len(covered) == instance.days * len(instance.shifts):
        return
    unasked: dict[int, list[int]] = {}
    for employee, day in Ledger(instance, roster).fillers(instance.everyone):
        if (day, roster[employee, day]) not in covered:
            unasked.setdefault(employee, []).append(day)
    by_reason: dict[str, list[int]] = {}
    for employee, days in unasked.items():
        person, row = instance.employees[employee], roster[employee].copy()
        row[days] = OFF
        hard = (rule for rule in rules_of(instance, person) if rule.cost is None)
        broken = [rule for rule in hard if any(rule.breaches(instance, person, row.tolist()))]
        is_short = any(isinstance(rule, Total) and rule.count == "minutes" for rule in broken)
        reason = "the other rules keep" if broken else "the costs keep"
        by_reason.setdefault("minimum hours force" if is_short else reason, []).append(employee)
    for reason, staff in by_reason.items():
        cases = [f"{instance.employees[e].name!r}: {len(unasked[e]):,}" for e in staff]
        if len(cases) > _MOST_NAMED:
            cases[_MOST_NAMED:] = [f"and {len(cases) - _MOST_NAMED:,} more"]
        yield f"{reason} work on shifts for which no cover is given ({'; '.join(cases)})"
