"""How each person's work compares with their share, for reports."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from parallel_roster.problem.clock import is_night, is_standby
from parallel_roster.problem.core import Problem
from parallel_roster.problem.fairness.balance import next_balances
from parallel_roster.problem.fairness.fair import Fair, fair_rules
from parallel_roster.problem.fairness.shares import shares_of
from parallel_roster.problem.rules.base import Row
from parallel_roster.problem.rules.wording import cell_words


class ShareStanding(NamedTuple):
    """One person's work and share, in shifts, weekends or hours.

    Under a `fair` rule they also have a `balance`, in the unit of `carried`.
    """

    done: float
    share: float
    balance: int | None = None


class SharedWork(NamedTuple):
    """The standings in one thing that is shared, by employee."""

    title: str
    is_rule: bool
    in_hours: bool
    standings: dict[int, ShareStanding]


def comparisons(instance: Problem, rows: Sequence[Row]) -> list[SharedWork]:
    """Hours, nights and weekends, unless a `fair` rule counts the same, and then those rules."""
    found, balances = [], next_balances(instance, rows)
    rules = [rule for rule in dict.fromkeys(fair_rules(instance)) if rule.staff]
    stated = {_what_it_counts(instance, rule) for rule in rules}
    fitted = replace(instance, fits_shares=True)  # no cost hangs on these
    for title, usual in _usual(instance):
        if _what_it_counts(instance, usual) not in stated:
            found.append(_of_what_is_worked(fitted, title, usual, rows))
    for rule in rules:
        name, standings = rule.balance_name(instance), {}
        for index in rule.staff:
            employee = instance.employees[index]
            if not rule.share(instance, employee).takes_part:
                continue
            done, due = (
                rule.value(instance, employee, rows[index]),
                rule.share(instance, employee).due,
            )
            balance = balances[employee.name][name]
            standings[index] = ShareStanding(done / rule.unit, float(due / rule.unit), balance)
        title = name if rule.name else f"{name}: {rule.words(instance).partition(' of ')[2]}"
        found.append(SharedWork(title, True, rule.count == "minutes", standings))
    return found


def _what_it_counts(instance: Problem, rule: Fair) -> Fair:
    return replace(rule, name="", cost=None, shifts=rule.counter(instance).cells(instance))


def _usual(instance: Problem) -> Iterator[tuple[str, Fair]]:
    everyone = instance.everyone
    yield "Hours worked", Fair(staff=everyone, count="minutes")
    if nights := instance.holding({s for s in instance.singles if is_night(instance.shifts[s])}):
        names = cell_words(instance, nights)
        yield f"Nights ({names})", Fair(staff=everyone, count="shifts", shifts=nights)
    if instance.weekends:
        yield "Weekends", usual_weekends(instance)


def usual_weekends(instance: Problem) -> Fair:
    """Weekends as reports count them: without standby, and with what any rule counts on Friday."""
    worked = instance.holding({s for s in instance.singles if not is_standby(instance.shifts[s])})
    friday = frozenset[int]().union(*(vars(rule).get("friday") or () for rule in instance.stated))
    return Fair(staff=instance.everyone, count="weekends", shifts=worked, friday=friday or None)


def _of_what_is_worked(
    instance: Problem, title: str, rule: Fair, rows: Sequence[Row]
) -> SharedWork:
    """No rule ties this to the cover, so the shares are of what the roster holds."""
    staff = instance.employees
    done = [rule.value(instance, person, row) for person, row in zip(staff, rows, strict=True)]
    shares = shares_of(instance, rule.counter(instance), "", done)
    standings = {
        index: ShareStanding(done[index] / rule.unit, float(shares[person.name].due / rule.unit))
        for index, person in enumerate(staff)
        if shares[person.name].takes_part
    }
    return SharedWork(title, False, rule.count == "minutes", standings)
