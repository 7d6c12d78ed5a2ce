"""Judges a roster from the rules as they are stated. It shares no code with the search."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.rules.base import Breach, CountedRows, Row, Rule, SharedRule
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.waivers import WaivedLines, shared_rules
from parallel_roster.problem.scores import Score

# What `Verdict.rule_costs` calls the four parts of `Costs`, where no named rule is behind them.
ACCOUNT_LABELS = {
    "under_cover": "too few",
    "over_cover": "too many",
    "on_requests": "requests",
    "off_requests": "requests",
}


class Violation(NamedTuple):
    """A broken hard rule. `day` is where it begins, or None for a rule on the whole period.

    `employee` is empty where nobody in particular is at fault, as with missing cover.
    """

    employee: str
    day: int | None
    rule: str
    detail: str

    def __str__(self) -> str:
        return self.describe("day {}".format)

    def describe(self, day_name: Callable[[int], str]) -> str:
        """As one line, with the day as `day_name` calls it."""
        where = [self.employee, "" if self.day is None else day_name(self.day)]
        return f"{', '.join(filter(None, where))}: {self.detail}"


class Costs(NamedTuple):
    """What cover and requests cost: people too few and too many, and wishes refused."""

    under_cover: int
    over_cover: int
    on_requests: int
    off_requests: int


@dataclass(frozen=True)
class Verdict:
    """What a roster costs, and the hard rules that it breaks.

    `rule_costs` divides the whole cost by the names of the rules, and leaves out those that cost
    nothing. `shortfall` counts the units, such as people missing, by which hard rules between
    people are missed.
    """

    costs: Costs
    violations: tuple[Violation, ...]
    change_penalty: int = 0
    rule_costs: dict[str, int] = field(default_factory=dict, compare=False)
    other_cost: int = 0  # of the soft rules that are neither cover nor requests
    shortfall: int = 0

    @property
    def cost(self) -> int:
        """All that the soft rules charge."""
        return sum(self.costs) + self.other_cost

    @property
    def total(self) -> int:
        """The cost with the change penalty, which is what the search minimises."""
        return self.cost + self.change_penalty

    @property
    def feasible(self) -> bool:
        """Whether every hard rule is kept."""
        return not self.violations


def score_of(verdict: Verdict) -> Score:
    """What the search ranks the roster by."""
    return Score(verdict.shortfall, verdict.total)


def check(instance: Instance, roster: RosterArray) -> Verdict:
    """The roster's cost by kind, and every hard rule that it breaks."""
    if roster.shape != (len(instance.employees), instance.days):
        raise ValueError(f"a roster of shape {roster.shape} does not fit the instance")
    if roster.min() < OFF or roster.max() >= len(instance.shifts):
        raise ValueError("the roster holds a shift that the instance does not have")
    rows: list[list[int]] = roster.tolist()
    accounts, violations, shortfall = Counter[str](), [], 0
    by_label = Counter(dict.fromkeys(ACCOUNT_LABELS.values(), 0))  # these are listed first
    for rule, breach in breaches(instance, rows):
        if breach.weight is None:
            name = instance.employees[breach.staff[0]].name if breach.staff else ""
            violations.append(violation_of(name, rule, breach))
            shortfall += breach.amount * isinstance(rule, SharedRule)
        else:
            accounts[breach.account] += breach.amount * breach.weight
            by_label[label_of(rule, breach)] += breach.amount * breach.weight
    changed = sum(
        planned != shift
        for employee, row in zip(instance.employees, rows, strict=True)
        for planned, shift in zip(employee.planned, row, strict=False)
    )
    return Verdict(
        costs=Costs._make(accounts[account] for account in Costs._fields),
        violations=tuple(violations),
        change_penalty=changed * instance.change_penalty,
        rule_costs=dict(+by_label),
        other_cost=accounts[""],
        shortfall=shortfall,
    )


def breaches(instance: Instance, rows: Sequence[Row]) -> Iterator[tuple[Rule, Breach]]:
    """Each place at which a rule, hard or soft, is not kept. Its `staff` are those at fault."""
    for index, (employee, row) in enumerate(zip(instance.employees, rows, strict=True)):
        for rule in rules_of(instance, employee):
            for breach in rule.breaches(instance, employee, row):
                yield rule, breach._replace(staff=(index,))
    rows = CountedRows(rows)
    for shared in shared_rules(instance):
        stated = shared.inner if isinstance(shared, WaivedLines) else shared
        yield from ((stated, breach) for breach in shared.breaches(instance, rows))


def label_of(rule: Rule, breach: Breach) -> str:
    """The name under which a soft breach's cost is listed."""
    return rule.name or ACCOUNT_LABELS.get(breach.account, rule.kind)


def require_feasible_rows(instance: Instance, roster: RosterArray) -> None:
    """For the solver's own rosters, in which a row that breaks a rule of its own is a fault."""
    for employee, row in zip(instance.employees, roster.tolist(), strict=True):
        for violation in row_violations(instance, employee, row):
            raise ValueError(f"refusing to write a roster that breaks a rule: {violation}")


def row_violations(instance: Instance, employee: Employee, row: Row) -> Iterator[Violation]:
    """The hard rules that one employee's row breaks, whatever the others work."""
    for rule in rules_of(instance, employee):
        if rule.cost is None:
            for breach in rule.breaches(instance, employee, row):
                yield violation_of(employee.name, rule, breach)


def violation_of(employee: str, rule: Rule, breach: Breach) -> Violation:
    """A hard breach, as users are told of it."""
    detail = f"{breach.detail} ({rule.name})" if rule.name else breach.detail
    return Violation(employee, breach.days[0] if breach.days else None, rule.label, detail)
