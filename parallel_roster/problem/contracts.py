"""Puts into the benchmark's terms those stated rules that are a case of them.

Every roster costs the same afterwards, and keeps the hard rules if and only if it did before,
whatever the history. Readers do so to give one problem one form, and the search by runs to find
whom it can serve.
"""

from collections import Counter
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from parallel_roster.problem.clock import uneven_days
from parallel_roster.problem.core import derived
from parallel_roster.problem.days import EVERY_DAY
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.limits import MAX_REQUESTS, MAX_WEIGHT
from parallel_roster.problem.rules.absence import STUDY, has_study, with_study
from parallel_roster.problem.rules.base import RowRule, Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.employment import employment_of
from parallel_roster.problem.rules.one_place import OnePlace
from parallel_roster.problem.rules.own import waived_rules
from parallel_roster.problem.rules.rest import Rest
from parallel_roster.problem.rules.sequences.pattern import Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.waivers import has_waivers
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.terms import (
    ANY_SHIFT,
    NO_RUN_LIMIT,
    Contract,
    Cover,
    Request,
    Terms,
    terms_of,
    with_terms,
    without_limits,
)

__all__ = ["Contract", "Contracts", "beyond_benchmark", "contracts_of", "normalised"]


class Contracts(NamedTuple):
    """All that the benchmark's hard rules can say of an instance, and what they cannot."""

    not_followed_by: tuple[tuple[int, ...], ...]  # by shift; it holds for everyone
    of: tuple[Contract, ...]  # by employee
    # By employee: their other rules, but for pins, frozen days and the benchmark's requests.
    # Sick leave, dates of employment and waivers are among them, and ease the contract.
    others: tuple[tuple[RowRule, ...], ...]


@derived
def contracts_of(instance: Instance) -> Contracts:
    """A row keeps an employee's rules if and only if it keeps these, and their fixed cells."""
    if not (instance.stated or _of_uneven_hours(instance) or has_waivers(instance)):
        return Contracts(*terms_of(instance)[:2], others=((),) * len(instance.employees))
    terms = _GrowingTerms(instance)
    others: list[list[RowRule]] = [[*waived_rules(instance, e)] for e in instance.employees]
    for limit in _of_uneven_hours(instance):
        for index in limit.staff:
            others[index].append(limit)
    for rule in instance.stated:
        if isinstance(rule, RowRule) and not terms.take(rule):
            for index in rule.staff:
                if rule.cost is not None or not terms.take_limit(rule, (index,)):
                    others[index].append(rule)
    return Contracts(tuple(terms.bans), tuple(terms.contracts), tuple(map(tuple, others)))


def beyond_benchmark(instance: Instance) -> tuple[Rule, ...]:
    """The rules that are no case of the benchmark's: of a contract, of cover or of a request."""
    waived = (rule for employee in instance.employees for rule in waived_rules(instance, employee))
    return (*_of_uneven_hours(instance), *waived, *normalised(instance, named=True).stated)


def _of_uneven_hours(instance: Instance) -> list[Total]:
    """The plain limits on minutes, if a change of the clocks makes some shifts count otherwise."""
    if not _has_uneven_hours(instance):
        return []
    return [r for r in instance.rules if isinstance(r, Total) and r.clause and r.count == "minutes"]


def _has_uneven_hours(instance: Instance) -> bool:
    return any(day >= 0 for day in uneven_days(instance))


def normalised(instance: Instance, named: bool = False) -> Instance:
    """The same problem, with as few stated rules as can be. None turns plain in part.

    A rule with a name stays, as does one by the clock, so that messages can use their words,
    unless `named` is set.
    """
    if not instance.stated:
        return instance
    terms = _GrowingTerms(instance)

    def stays(rule: Rule) -> bool:
        has_words = rule.name or isinstance(rule, Rest | OnePlace)
        return bool(has_words and not named) or not terms.take(rule)

    left = tuple(filter(stays, instance.stated))
    return with_terms(replace(instance, rules=left), terms.whole())


class _GrowingTerms:
    """An instance's terms while stated rules join them. Each method says if it took its rule."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._free, terms = instance, without_limits(instance), terms_of(instance)
        self.bans, self.contracts = list(terms.not_followed_by), list(terms.contracts)
        self.cover = list(terms.cover)
        self.requests = {True: list(terms.on_requests), False: list(terms.off_requests)}
        self._covered = {(cover.day, cover.shift) for cover in terms.cover}
        self._weights: Counter[tuple[bool, int, int]] = Counter()
        for wanted, requests in self.requests.items():
            for request in requests:
                self._weights[wanted, request.employee, request.day] += request.weight

    def whole(self) -> Terms:
        on, off = tuple(self.requests[True]), tuple(self.requests[False])
        return Terms(tuple(self.bans), tuple(self.contracts), tuple(self.cover), on, off)

    def take(self, rule: Rule) -> bool:
        if isinstance(rule, CoverLine):
            return self._take_cover(rule)
        if isinstance(rule, Wish) and rule.cost is not None:
            return self._take_requests(rule, rule.cost)
        if rule.cost is not None:
            return False
        if isinstance(rule, Pattern):
            return self._take_successions(rule)
        is_for_all = len(rule.staff) == len(self.contracts)
        if isinstance(rule, RowRule) and (pairs := rule.successions(self._instance)) is not None:
            for before, after in pairs if is_for_all else ():
                self.bans[before] = tuple(sorted({*self.bans[before], after}))
            return is_for_all
        return self.take_limit(rule, rule.staff)

    def take_limit(self, rule: Rule, staff: tuple[int, ...]) -> bool:
        bound = {}
        for index in staff:
            if (contract := self._bound_by(rule, index)) is None:
                return False
            bound[index] = contract
        for index, contract in bound.items():
            self.contracts[index] = contract
        return bool(bound)

    def _take_cover(self, line: CoverLine) -> bool:
        over = 0 if line.max is None else line.over
        if line.squared or line.min is None or line.max not in (None, line.min):
            return False
        if line.under is None or over is None or len(line.staff) < len(self.contracts):
            return False
        if len(line.shifts) != 1 or OFF in line.shifts or line.shifts_before:
            return False
        cells = [*product(line.days.within(self._instance.days), line.shifts)]
        if not self._covered.isdisjoint(cells):
            return False
        self._covered.update(cells)
        self.cover += [Cover(day, shift, line.min, line.under, over) for day, shift in cells]
        return True

    def _take_requests(self, wish: Wish, cost: int) -> bool:
        work, charged = self._instance.work, self._charged(wish)
        granted = work - charged
        if charged != work and OFF not in charged and not charged <= self._instance.singles:
            return False  # it would fall into a request for each combination
        if OFF not in charged:
            wanted, shifts = False, sorted(charged)
        elif len(granted) == 1:
            wanted, shifts = True, sorted(granted)
        elif granted == work:
            wanted, shifts = True, [ANY_SHIFT]
        else:
            return False
        cells = [*product(wish.staff, wish.days.within(self._instance.days))]
        weight = cost * len(shifts)
        if sum(map(len, self.requests.values())) + len(cells) * len(shifts) > MAX_REQUESTS:
            return False
        if any(self._weights[wanted, *cell] + weight > MAX_WEIGHT for cell in cells):
            return False
        for employee, day in cells:
            self._weights[wanted, employee, day] += weight
            self.requests[wanted] += [Request(employee, day, shift, cost) for shift in shifts]
        return True

    def _take_successions(self, pattern: Pattern) -> bool:
        if len(pattern.cells) != 2 or any(OFF in cells for cells in pattern.cells):
            return False
        if pattern.days != EVERY_DAY or len(pattern.staff) < len(self.contracts):
            return False
        sees_study = (STUDY in with_study(self._instance, cells) for cells in pattern.cells)
        if has_study(self._instance) and any(sees_study):
            return False
        for index in pattern.cells[0]:
            self.bans[index] = tuple(sorted(pattern.cells[1].union(self.bans[index])))
        return True

    def _bound_by(self, rule: Rule, index: int) -> Contract | None:
        """The employee's contract with the hard rule in it, if a contract can say it."""
        contract = self.contracts[index]
        if isinstance(rule, Run):
            return self._with_run(rule, contract)
        if isinstance(rule, Total) and rule.per == "period" and rule.days == EVERY_DAY:
            return self._with_total(rule, self._instance.employees[index], contract)
        if isinstance(rule, Wish) and self._charged(rule) == self._instance.work:
            days = {*contract.days_off, *rule.days.within(self._instance.days)}
            return contract._replace(days_off=tuple(sorted(days)))
        return None

    def _with_run(self, run: Run, contract: Contract) -> Contract | None:
        if run.shifts == {OFF} and run.max is None:
            return contract._replace(min_off=_raised(contract.min_off, run.min, 1))
        if run.shifts != self._instance.work:
            return None
        least = _raised(contract.min_run, run.min, 1)
        most = _lowered(contract.max_run, run.max, NO_RUN_LIMIT)
        return None if least > most > 0 else contract._replace(min_run=least, max_run=most)

    def _with_total(self, total: Total, employee: Employee, contract: Contract) -> Contract | None:
        work, free = self._instance.work, self._free
        shifts = work if total.shifts is None else total.shifts
        settled = employee.carried_into(total.name)
        if total.count == "minutes" and total.shifts is None:
            settled += sum(minutes for _, minutes in employee.leave_minutes)
        least = max(0, total.min - settled) if total.min else 0
        most = None if total.max is None else total.max - settled
        if OFF in shifts or (most is not None and most < 0):
            return None
        if total.min and employment_of(self._instance, employee):
            return None
        if total.friday or (total.count == "minutes" and _has_uneven_hours(self._instance)):
            return None
        if total.count == "minutes" and shifts == work:
            least = max(least, contract.min_minutes)
            unlimited = max(free.max_minutes, contract.min_minutes)
            if most is None and contract.max_minutes == unlimited:
                most = max(unlimited, least)
            most = _lowered(contract.max_minutes, most, unlimited)
            return None if least > most else contract._replace(min_minutes=least, max_minutes=most)
        if least:
            return None
        if total.count == "weekends" and shifts == work:
            most = _lowered(contract.max_weekends, most, free.max_weekends)
            return contract._replace(max_weekends=most)
        if total.count == "shifts" and (len(shifts) == 1 or most == 0):
            caps = list(contract.caps)
            for shift in shifts:
                caps[shift] = _lowered(caps[shift], most, free.caps[shift])
            return contract._replace(caps=tuple(caps))
        return None

    def _charged(self, wish: Wish) -> frozenset[int]:
        return (self._instance.work | {OFF}) - wish.shifts if wish.wanted else wish.shifts


# Where there was no limit, even one that cannot bind is kept, so that a file comes back the same.


def _lowered(old: int, new: int | None, unlimited: int) -> int:
    return old if new is None else new if old == unlimited else min(old, new)


def _raised(old: int, new: int | None, unlimited: int) -> int:
    return old if new is None else new if old == unlimited else max(old, new)
