"""How far each person's hours are ahead of their contract, or behind it, after a period."""

from collections.abc import Sequence
from typing import NamedTuple

from parallel_roster.problem.clock import minutes_in_row
from parallel_roster.problem.core import Problem
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.rules.base import Row
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.sick import sick_days
from parallel_roster.problem.rules.total import Total


class HourAccount(NamedTuple):
    """One person's, in minutes, under the rule that holds their contracted hours."""

    rule: str
    carried: int
    worked: int
    leave: int
    sick: int
    contracted: int

    @property
    def balance(self) -> int:
        """What they carry into the next period. Above 0 is ahead."""
        return self.carried + self.worked + self.leave + self.sick - self.contracted


def hour_accounts(instance: Problem, rows: Sequence[Row]) -> dict[str, HourAccount]:
    """By name, for everyone who has contracted hours.

    A sick day that states no minutes makes up for missing hours, by up to the longest shift, since
    nobody owes what they were too ill to work.
    """
    rules = [rule for rule in instance.stated if isinstance(rule, Total) and rule.is_contract]
    rules.sort(key=lambda rule: rule.per != "period")
    contracts = {index: rule for rule in reversed(rules) for index in rule.staff}
    longest, accounts = max(shift.minutes for shift in instance.shifts), {}
    for index, rule in sorted(contracts.items()):
        employee = instance.employees[index]
        days, leave = employed_days(instance, employee), dict(employee.leave_minutes)
        sick = [n for d, n in sick_days(instance, employee).items() if d in days and d not in leave]
        account = HourAccount(
            rule=rule.name,
            carried=employee.carried_into(rule.name),
            worked=minutes_in_row(instance, [*rows[index]]),
            leave=sum(leave.values()),
            sick=sum(sick),
            contracted=round(
                rule.aim * len(days) / (WEEK if rule.per == "week" else instance.days)
            ),
        )
        missed = min(max(-account.balance, 0), longest * sick.count(0))
        accounts[employee.name] = account._replace(sick=account.sick + missed)
    return accounts
