"""Where a roster misses its rules: what that costs, who bears it, and on which days."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.base import Breach, Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.pay import Pay
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.validator import Verdict, breaches, label_of


class Charge(NamedTuple):
    """One place at which a rule is missed. It has no `days` if it is about the whole period."""

    rule: str  # as `Verdict.rule_costs` calls it
    staff: tuple[int, ...]
    days: range
    cost: int | None  # None if the rule is hard
    detail: str
    is_request: bool

    def who(self, instance: Instance) -> str:
        """The names of those who bear it, of whom cover has none."""
        return ", ".join(instance.employees[index].name for index in self.staff)

    def describe(self, instance: Instance) -> str:
        """Who, when and what, as one line."""
        ends = dict.fromkeys(map(instance.day_name, (*self.days[:1], *self.days[-1:])))
        return f"{', '.join(filter(None, [self.who(instance), ' to '.join(ends)]))}: {self.detail}"


class RuleAccount(NamedTuple):
    """What the rules of one name cost."""

    name: str
    cost: int
    bearers: list[tuple[str, int]]  # with what each bears, the most first
    charges: list[Charge]


def charges_of(instance: Instance, rows: list[list[int]]) -> Iterator[Charge]:
    """Every missed rule, hard or soft. Plain cover is itemised only beside stated rules.

    Pay is no miss, and is left out.
    """
    for rule, breach in sorted(breaches(instance, rows), key=lambda found: _place(*found)):
        if isinstance(rule, Pay) or (isinstance(rule, CoverLine) and not instance.stated):
            continue
        cost = None if breach.weight is None else breach.amount * breach.weight
        detail = breach.detail + f" ({rule.name})" * (cost is None and bool(rule.name))
        is_request = cost is not None and isinstance(rule, Wish)
        yield Charge(label_of(rule, breach), breach.staff, breach.days, cost, detail, is_request)


def _place(rule: Rule, breach: Breach) -> tuple[int, ...]:
    """The plain cover comes after all else, by day, and then the requests to work and not to."""
    if not rule.clause or breach.weight is None:
        return ()
    return (1 + (not rule.wanted),) if isinstance(rule, Wish) else (0, breach.days.start)


def rule_accounts(instance: Instance, verdict: Verdict, charges: list[Charge]) -> list[RuleAccount]:
    """The dearest first. Requests with no name of their own are left to their own list."""
    by_rule: dict[str, list[Charge]] = {}
    for charge in charges:
        if charge.cost:
            by_rule.setdefault(charge.rule, []).append(charge)
    accounts = []
    for name, cost in Counter(verdict.rule_costs).most_common():
        if name not in by_rule:
            continue
        borne: Counter[str] = Counter()
        for charge in (found := by_rule[name]):
            if charge.staff:
                borne[charge.who(instance)] += charge.cost or 0
        shown = [charge for charge in found if not (charge.is_request and name == Wish.kind)]
        accounts.append(RuleAccount(name, cost, borne.most_common(), shown))
    return accounts
