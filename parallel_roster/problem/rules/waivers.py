"""Lets a hard rule be missed just as far as the plan misses it, where that cannot be helped.

Frozen days are facts, and a planner may accept a breach. Either way the rule's forms are eased
until the plan keeps them there. They are eased no further, so the future cannot make it worse.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from parallel_roster.problem.core import OFF, Employee, Problem, Rule, derived
from parallel_roster.problem.rules.base import Breach, Row, RowRule, SharedRule
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.day_off import days_off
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
    """Someone's row in the plan, less the shifts that sickness or their dates have taken."""
    lapsed = excused_days(instance, employee)
    return [OFF if day in lapsed else cell for day, cell in enumerate(employee.planned)]


def is_accepted(instance: Problem, rule: Rule, breach: Breach) -> bool:
    """Whether an acceptance names this breach, whose `staff` are those at fault."""
    return any(
        label == rule.label
        and (employee is None or employee in breach.staff)
        and (day is None or day in breach.days or not breach.days)
        for label, employee, day in instance.accepted
    )


def waived(instance: Problem, employee: Employee, rule: RowRule) -> RowRule:
    """The rule as it binds this person, which is mostly the rule itself."""
    if rule.cost is not None:
        return rule
    plan, staff = planned_row(instance, employee), (instance.index_of[employee.name],)
    if not (found := [*rule.breaches(instance, employee, plan)]):
        return rule
    accepted = [b for b in found if is_accepted(instance, rule, b._replace(staff=staff))]
    easing = _Easing(instance, employee, plan, accepted)
    forms = tuple(rule.forms(instance, employee))
    if (eased := tuple(one for form in forms for one in easing.of(form))) == forms:
        return rule
    past = (b for b in found if b.days and b.days.stop <= easing.past)
    common: dict[str, Any] = {"name": rule.name, "staff": staff, "place": rule.place}
    return WaivedRule(inner=rule, eased=eased, known=frozenset({*accepted, *past}), **common)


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
    """Eases one person's forms: on the frozen days, and around some accepted breaches."""

    def __init__(
        self, instance: Problem, employee: Employee, plan: Row, accepted: list[Breach]
    ) -> None:
        self._instance, self._employee, self._plan = instance, employee, plan
        self.past = instance.frozen_days * instance.waives_past
        self._spans = {breach.days or range(instance.days) for breach in accepted}
        self._days = {day for span in self._spans for day in span}.union(range(self.past))

    def of(self, form: RowForm) -> Iterator[RowForm]:
        if isinstance(form, CellCharge):
            missed = [d for d in form.days if d in self._days and self._plan[d] in form.cells]
            yield form._replace(days=[d for d in form.days if d not in missed]) if missed else form
            yield from (CellCharge([day], form.cells - {self._plan[day]}, None) for day in missed)
        elif isinstance(form, SequenceCharge):
            # A run that is too short is counted on the day after it.
            days = self._days | {span.stop for span in self._spans}
            counts = enumerate(_counts(form.automaton, self._employee, self._plan)[0])
            allowed = tuple((day, count) for day, count in counts if count and day in days)
            yield SequenceCharge(_Allowing(form.automaton, allowed), None) if allowed else form
        else:
            sums = zip(form.spans, _sums(form, self._employee, self._plan), strict=True)
            yield form._replace(spans=tuple(self._span(form, *pair) for pair in sums))

    def _span(self, counter: SpanCounter, span: Span, planned: int) -> Span:
        """A minimum that the past has put out of reach falls to what the plan has."""
        days = range(max(span.first, 0), span.end)
        is_accepted = days in self._spans or (len(counter.spans) == 1 and bool(self._spans))
        is_begun = days.start < self.past
        if span.most is not None and planned > span.most and (is_accepted or is_begun):
            lowest = planned if is_accepted else self._reach(counter, span, sign=-1)
            return span._replace(most=max(span.most, lowest))
        if span.least is None or planned >= span.least:
            return span
        is_lost = is_accepted or (is_begun and self._reach(counter, span, sign=1) < span.least)
        return span._replace(least=planned) if is_lost else span

    def _reach(self, counter: SpanCounter, span: Span, sign: int) -> int:
        """The highest sum that can follow the frozen days or, with a `sign` of -1, the lowest."""
        instance, employee, feed = self._instance, self._employee, counter.feed
        amounts, first = counter.by_day(instance.days).tolist(), max(span.first, 0)
        away = {*days_off(instance, employee), *excused_days(instance, employee)}
        best = {feed and _counts(feed, employee, self._plan[:first])[1]: 0}
        for day in range(first, span.end):
            cells = [OFF] if day in away else [*instance.work, OFF]
            best, before = {}, best
            for state, total in before.items():
                for cell in [self._plan[day]] if day < self.past else cells:
                    after, fed = feed.step(feed.phase(day), state, cell) if feed else (None, 0)
                    new = total + sign * (amounts[day][cell] + fed * (day > span.first))
                    best[after] = max(best.get(after, new), new)
        return sign * max(best.values())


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


def _counts(automaton: Automaton, employee: Employee, row: Row) -> tuple[list[int], Hashable]:
    """What it counts on each day of the row, and its state after them."""
    state, counts = automaton.start, []
    for day, cell in enumerate([*employee.history, *row], -len(employee.history)):
        state, count = automaton.step(automaton.phase(day), state, cell)
        counts += [count] * (day >= 0)
    return counts, state


def _sums(counter: SpanCounter, employee: Employee, row: Row) -> Iterator[int]:
    added = counter.by_day(len(row))[range(len(row)), row].tolist()
    fed = _counts(counter.feed, employee, row)[0] if counter.feed else []
    for first, end, *_ in counter.spans:
        yield sum(added[max(first, 0) : end]) + sum(fed[max(first + 1, 0) : end])


def _is_kept(form: RowForm, employee: Employee, row: Row) -> bool:
    if isinstance(form, CellCharge):
        return not any(row[day] in form.cells for day in form.days)
    if isinstance(form, SequenceCharge):
        return not any(_counts(form.automaton, employee, row)[0])
    return all(
        (span.least is None or total >= span.least) and (span.most is None or total <= span.most)
        for span, total in zip(form.spans, _sums(form, employee, row), strict=True)
    )
