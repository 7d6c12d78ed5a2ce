"""Lets a hard rule be missed just as far as the plan misses it, where that cannot be helped.

Frozen days are facts, and a planner may accept a breach. Either way the rule's forms are eased
until the plan keeps them there. They are eased no further, so the future cannot make it worse.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from parallel_roster.problem.core import OFF, Employee, Problem, Rule, derived
from parallel_roster.problem.rules.base import Breach, Row, RowRule, SharedRule
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.day_off import DaysOff, days_off
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import (
    Automaton,
    CellCharge,
    Line,
    RowForm,
    SequenceCharge,
    Span,
    SpanCounter,
)
from parallel_roster.problem.rules.futures import Futures, counts_of


@dataclass(frozen=True, kw_only=True)
class WaivedRule(RowRule):
    """A hard rule on one row, with its `eased` forms. Those decide whether it is kept."""

    kind = "waived"

    inner: RowRule
    eased: tuple[RowForm, ...]
    known: frozenset[Breach]  # those of the plan that are waived

    @property
    def is_on_cells(self) -> bool:
        return self.inner.is_on_cells

    @property
    def label(self) -> str:
        return self.inner.label

    @property
    def title(self) -> str:
        return self.inner.title

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        if not all(_is_kept(form, employee, row) for form in self.eased):
            found = [*self.inner.breaches(instance, employee, row)]
            yield from [breach for breach in found if breach not in self.known] or found

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        return iter(self.eased)

    def words(self, instance: Problem) -> str:
        return self.inner.words(instance)


@dataclass(frozen=True, kw_only=True)
class WaivedLines(SharedRule):
    """A rule between people whose hard limits are eased on some days."""

    kind = "waived_lines"

    inner: SharedRule
    eased: tuple[Line, ...]
    days: frozenset[int]

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        """On those days, a miss counts only for what it adds to the plan's."""
        worse = {day: self._misses(day, rows) for day in self.days}
        for breach in self.inner.breaches(instance, rows):
            if breach.weight is not None or (day := breach.days[0]) not in self.days:
                yield breach
            elif amount := min(breach.amount, worse[day]):
                worse[day] -= amount
                yield breach._replace(amount=amount)

    def lines(self, instance: Problem) -> Iterator[Line]:
        return iter(self.eased)

    def words(self, instance: Problem) -> str:
        return self.inner.words(instance)

    def _misses(self, day: int, rows: Sequence[Row]) -> int:
        lines = (line for line in self.eased if day in line.days)
        return sum(line.charge(line.level(rows, day))[0] for line in lines)


def has_waivers(instance: Problem) -> bool:
    """Whether there is a plan, and any reason to waive what it breaks."""
    return instance.has_plan and bool(instance.waives_past or instance.accepted)


def planned_row(instance: Problem, employee: Employee) -> list[int]:
    """Someone's row in the plan, less the shifts that sickness, their dates or new leave take."""
    lapsed = {*excused_days(instance, employee)}
    if not any(acceptance.rule == DaysOff.kind for acceptance in instance.accepted):
        lapsed.update(day for day in days_off(instance, employee) if day >= instance.frozen_days)
    return [OFF if day in lapsed else cell for day, cell in enumerate(employee.planned)]


def is_accepted(instance: Problem, rule: Rule, breach: Breach) -> bool:
    """Whether an acceptance names this breach, whose `staff` are those at fault."""
    return any(
        label == rule.label
        and (employee is None or employee in breach.staff)
        and (day is None or day in breach.days or not breach.days)
        for label, employee, day in instance.accepted
    )


def waived(instance: Problem, employee: Employee, rules: list[RowRule]) -> list[RowRule]:
    """All of someone's rules as they bind, which is mostly as they are."""
    plan, past = planned_row(instance, employee), instance.frozen_days * instance.waives_past
    staff = (instance.index_of[employee.name],)

    @cache
    def futures() -> Futures:
        hard = (rule for rule in rules if rule.cost is None)
        forms = [form for rule in hard for form in rule.forms(instance, employee)]
        return Futures(instance, employee, plan, past, forms)

    def as_it_binds(rule: RowRule) -> RowRule:
        if rule.cost is not None or not (found := [*rule.breaches(instance, employee, plan)]):
            return rule
        accepted = [b for b in found if is_accepted(instance, rule, b._replace(staff=staff))]
        easing = _Easing(employee, plan, past, accepted, futures())
        forms = tuple(rule.forms(instance, employee))
        if (eased := tuple(one for form in forms for one in easing.of(form))) == forms:
            return rule
        settled = max([past, *(day + 1 for day in easing.dead_ends)])
        facts = (b for b in found if b.days and b.days.start < past and b.days.stop <= settled)
        common: dict[str, Any] = {"name": rule.name, "staff": staff, "place": rule.place}
        return WaivedRule(inner=rule, eased=eased, known=frozenset({*accepted, *facts}), **common)

    return [*map(as_it_binds, rules)]


@derived
def shared_rules(instance: Problem) -> list[SharedRule]:
    """The rules between people, as they bind."""
    rules = [rule for rule in instance.rules if isinstance(rule, SharedRule)]
    if not has_waivers(instance):
        return rules
    plan = [planned_row(instance, employee) for employee in instance.employees]
    return [_waived_lines(instance, rule, plan) for rule in rules]


def _waived_lines(instance: Problem, rule: SharedRule, plan: Sequence[Row]) -> SharedRule:
    past = instance.frozen_days * instance.waives_past
    days = frozenset(
        breach.days[0]
        for breach in rule.breaches(instance, plan)
        if breach.weight is None and (breach.days[0] < past or is_accepted(instance, rule, breach))
    )
    lines = stated = [*rule.lines(instance)]
    if isinstance(rule, TimedCover):
        lines = [one for line in stated for one in _counting_once(line, plan, past)]
    if not days and lines == stated:
        return rule
    eased = []
    for line in lines:
        missed = [d for d in line.days if d in days and line.charge(line.level(plan, d))[0]]
        eased.append(line._replace(days=[day for day in line.days if day not in missed]))
        for day in missed:
            level = line.level(plan, day)
            limit = "least" if line.least is not None and level < line.least else "most"
            eased.append(line._replace(days=[day], **{limit: level}))  # type: ignore[arg-type]
    kept = tuple(line for line in eased if line.days)
    return WaivedLines(name=rule.name, staff=rule.staff, inner=rule, eased=kept, days=days)


def _counting_once(line: Line, plan: Sequence[Row], past: int) -> Iterator[Line]:
    """A line counts someone twice who was in two places, so its limits rise by as many."""
    days = (day for day in line.days if day < past)
    counts = {day: sum(line.share_of(e, plan[e], day) > 1 for e in line.added) for day in days}
    twice = {day: people for day, people in counts.items() if people}
    yield line._replace(days=[day for day in line.days if day not in twice]) if twice else line
    for day, people in twice.items():
        least, most = (None if n is None else n + people for n in (line.least, line.most))
        yield line._replace(days=[day], least=least, most=most)


class _Easing:
    """Eases one person's forms: for what the frozen days force, and around accepted breaches."""

    def __init__(
        self, employee: Employee, plan: Row, past: int, accepted: list[Breach], futures: Futures
    ) -> None:
        self._employee, self._plan, self._past, self._futures = employee, plan, past, futures
        self._spans = {breach.days or range(len(plan)) for breach in accepted}
        self._days = {day for span in self._spans for day in span}.union(range(past))
        self.dead_ends: dict[int, int] = {}

    def of(self, form: RowForm) -> Iterator[RowForm]:
        if isinstance(form, CellCharge):
            missed = [d for d in form.days if d in self._days and self._plan[d] in form.cells]
            yield form._replace(days=[d for d in form.days if d not in missed]) if missed else form
            yield from (CellCharge([day], form.cells - {self._plan[day]}, None) for day in missed)
        elif isinstance(form, SequenceCharge):
            # A run that is too short is counted on the day after it.
            days = self._days | {span.stop for span in self._spans}
            counts = enumerate(counts_of(form.automaton, self._employee, self._plan)[0])
            self.dead_ends = self._futures.dead_ends(form.automaton) if self._past else {}
            passing = self.dead_ends | {day: n for day, n in counts if n and day in days}
            allowed = tuple(sorted(passing.items()))
            yield SequenceCharge(_Allowing(form.automaton, allowed), None) if allowed else form
        else:
            sums = zip(form.spans, _sums(form, self._employee, self._plan), strict=True)
            yield form._replace(spans=tuple(self._span(form, *pair) for pair in sums))

    def _span(self, counter: SpanCounter, span: Span, planned: int) -> Span:
        """A minimum that the past has put out of reach falls to what the plan has, or can have."""
        days = range(max(span.first, 0), span.end)
        is_accepted = days in self._spans or (len(counter.spans) == 1 and bool(self._spans))
        if not (is_accepted or days.start < self._past):
            return span
        if span.most is not None and planned > span.most:
            lowest = planned if is_accepted else self._futures.lowest(counter, span)
            return span._replace(most=max(span.most, lowest))
        if span.least is None or planned >= span.least:
            return span
        highest = planned if is_accepted else self._futures.highest(counter, span, span.least)
        return span._replace(least=min(planned, highest)) if highest < span.least else span


@dataclass(frozen=True)
class _Allowing(Automaton):
    """Another automaton, of whose count so much passes on some days."""

    inner: Automaton
    allowed: tuple[tuple[int, int], ...]

    @property
    def start(self) -> Hashable:
        return self.inner.start

    def phase(self, day: int) -> tuple[int, Hashable]:
        return dict(self.allowed).get(day, 0), self.inner.phase(day)

    def step(self, phase: tuple[int, Any], state: Any, cell: int) -> tuple[Hashable, int]:
        after, count = self.inner.step(phase[1], state, cell)
        return after, max(0, count - phase[0])


def _sums(counter: SpanCounter, employee: Employee, row: Row) -> Iterator[int]:
    added = counter.by_day(len(row))[range(len(row)), row].tolist()
    fed = counts_of(counter.feed, employee, row)[0] if counter.feed else []
    for first, end, *_ in counter.spans:
        yield sum(added[max(first, 0) : end]) + sum(fed[max(first + 1, 0) : end])


def _is_kept(form: RowForm, employee: Employee, row: Row) -> bool:
    if isinstance(form, CellCharge):
        return not any(row[day] in form.cells for day in form.days)
    if isinstance(form, SequenceCharge):
        return not any(counts_of(form.automaton, employee, row)[0])
    return all(
        (span.least is None or total >= span.least) and (span.most is None or total <= span.most)
        for span, total in zip(form.spans, _sums(form, employee, row), strict=True)
    )
