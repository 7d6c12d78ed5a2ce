"""A roster's findings, cover, hours and shares. A *finding* is a place where a rule is not kept."""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from parallel_roster.planner.view.accepting import binding_breaches
from parallel_roster.planner.view.cover import cover_of
from parallel_roster.planner.view.frame import wish_words
from parallel_roster.planner.view.wording import finding_words
from parallel_roster.problem.clock import minutes_in_row
from parallel_roster.problem.fairness.hours import hour_accounts
from parallel_roster.problem.fairness.standing import comparisons
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.base import Breach, CountedRows, Row, RowRule, Rule, SharedRule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.one_place import OnePlace
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.pay import Pay
from parallel_roster.problem.rules.sick import minutes_of_leave
from parallel_roster.problem.rules.wish import Wish

MOST_FINDINGS = 10_000  # that are listed; all of them count
# The kinds of finding, the gravest first. Pay is a cost and no fault, so it is not listed.
BROKEN, SHORT, BENT, REFUSED, ACCEPTED, PAY = KINDS = (
    *("broken", "short", "bent"),
    *("refused", "accepted", "pay"),
)


class _JudgedRow(NamedTuple):
    """The findings of someone's row, by those of their rules that look at nobody else."""

    row: list[int]
    employee: Employee
    rules: list[RowRule]
    findings: list[Json]


class Judge:
    """Asks the rules of one instance, as the validator does, but not twice about the same row.

    It takes over what an `earlier` one of the same workbook found for those whom the same rules
    bind. Its `name` tells the page whether the frame that it has is still this instance's.
    """

    def __init__(self, instance: Instance, earlier: "Judge | None" = None) -> None:
        self.instance, self.name = instance, secrets.token_hex(8)
        self._rules = [rules_of(instance, employee) for employee in instance.employees]
        self._rows: dict[int, _JudgedRow] = earlier._rows if earlier else {}

    def standing(self, rows: list[list[int]], wishes: Sequence[Wish]) -> Json:
        """The roster's cost with some further wishes, and how many musts it breaks."""
        return _standing(self._findings(CountedRows(rows), wishes))

    def view(self, rows: list[list[int]], wishes: Sequence[Wish]) -> Json:
        """The roster with its standing, findings and cover, and everyone's hours and shares."""
        instance, counted = self.instance, CountedRows(rows)
        found = self._findings(counted, wishes)
        listed = [one for one in found if one["kind"] != PAY]
        listed.sort(key=lambda one: (KINDS.index(one["kind"]), -one["cost"], one["days"] or ()))
        accounts = hour_accounts(instance, rows)
        return _standing(found) | {
            "rows": rows,
            "findings": listed[:MOST_FINDINGS],
            "unlisted": max(0, len(listed) - MOST_FINDINGS),
            "wishes": [
                (wish.staff[0], *own)
                for wish in wishes
                for own in wish_words(instance, [wish]).items()
            ],
            "cover": cover_of(instance, counted),
            "hours": [
                (minutes_in_row(instance, row) + minutes_of_leave(instance, employee)) / 60
                for employee, row in zip(instance.employees, rows, strict=True)
            ],
            "balances": [
                accounts[employee.name].balance / 60 if employee.name in accounts else None
                for employee in instance.employees
            ],
            "shares": [
                {
                    "title": work.title,
                    "in_hours": work.in_hours,
                    "people": {person: own[:2] for person, own in work.standings.items()},
                }
                for work in comparisons(instance, rows)
            ],
        }

    def _findings(self, rows: CountedRows, wishes: Sequence[Wish]) -> list[Json]:
        found, accepted = [*self._strictly(rows, wishes)], self.instance.accepted
        labels, named = (
            {one.rule for one in accepted},
            {(one.rule, one.employee) for one in accepted},
        )

        def may_stand(one: Json) -> bool:
            names = ((one["rule"], person) for person in (None, *one["people"]))
            return one["kind"] == BROKEN and not named.isdisjoint(names)

        if not (doubtful := [*filter(may_stand, found)]):
            return found
        people = {person for one in doubtful for person in one["people"]}
        breaches = binding_breaches(self.instance, rows, people, labels)
        binding = {_identity(self._finding(*breach)) for breach in breaches}
        return [
            one | {"kind": ACCEPTED} if may_stand(one) and _identity(one) not in binding else one
            for one in found
        ]

    def _strictly(self, rows: CountedRows, wishes: Sequence[Wish]) -> Iterator[Json]:
        """As if no breach were accepted."""
        instance = self.instance
        for index, (employee, row) in enumerate(zip(instance.employees, rows, strict=True)):
            # A personal rule's limits, such as a fair share, move with other people's leave.
            own = [rule for rule in self._rules[index] if not rule.is_personal]
            if (known := self._rows.get(index)) is None or known[:3] != (row, employee, own):
                known = _JudgedRow([*row], employee, own, [*self._of_row(index, row, own)])
            self._rows[index] = known._replace(rules=own)  # the same objects compare quickly
            yield from known.findings
            yield from self._of_row(index, row, (r for r in self._rules[index] if r.is_personal))
        for wish in wishes:
            yield from self._of_row(wish.staff[0], rows[wish.staff[0]], [wish])
        for rule in (rule for rule in instance.rules if isinstance(rule, SharedRule)):
            breaches = rule.breaches(instance, rows)
            yield from (self._finding(rule, breach) for breach in breaches if breach.weight != 0)

    def _of_row(self, index: int, row: Row, rules: Iterable[RowRule]) -> Iterator[Json]:
        for rule in rules:
            for breach in rule.breaches(self.instance, self.instance.employees[index], row):
                if breach.weight != 0:
                    yield self._finding(rule, breach._replace(staff=(index,)))

    def _finding(self, rule: Rule, breach: Breach) -> Json:
        instance, is_gap = self.instance, breach.account == "under_cover"
        if breach.weight is None:
            kind = BROKEN
        elif isinstance(rule, Pay | Wish):
            kind = PAY if isinstance(rule, Pay) else REFUSED
        else:
            kind = SHORT if is_gap else BENT
        finding: Json = {
            "kind": kind,
            "rule": rule.label,
            "name": rule.name,
            "is_acceptable": not isinstance(rule, OnePlace),
            "words": finding_words(instance, breach.detail),
            "people": breach.staff,
            "days": (breach.days[0], breach.days[-1]) if breach.days else None,
            "cost": breach.amount * (breach.weight or 0),
        }
        if is_gap:  # the shifts that could fill it
            cells = rule.shifts if isinstance(rule, CoverLine) else instance.work
            finding["lacks"] = sorted(cells & instance.singles or cells & instance.work)
        return finding


def _identity(finding: Json) -> tuple[object, ...]:
    return tuple(finding[key] for key in ("rule", "words", "people", "days"))


def _standing(found: list[Json]) -> Json:
    return {
        "cost": sum(one["cost"] for one in found),
        "wages": sum(one["cost"] for one in found if one["kind"] == PAY),
        "broken": sum(one["kind"] == BROKEN for one in found),
        "short_days": len({one["days"][0] for one in found if "lacks" in one}),
    }
