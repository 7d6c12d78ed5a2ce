"""Measures an instance's stated rules against the limits on size, before work is spent on them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from parallel_roster.problem import limits
from parallel_roster.problem.fairness.fair import Fair
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.absence import SeeingStudy
from parallel_roster.problem.rules.base import RowRule, Rule, SharedRule
from parallel_roster.problem.rules.forms import Automaton, CellCharge, SequenceCharge, SpanCounter
from parallel_roster.problem.rules.sequences.pattern import MotifFinder
from parallel_roster.problem.terms import terms_of


class _Measure(NamedTuple):
    most: int
    excess: str  # what a message says of too much, with {} for the limit


_RULE_DAYS = _Measure(limits.MAX_RULE_DAYS, "the rules times their people times the days exceed {}")
_SPANS = _Measure(limits.MAX_SPANS, "the spans of all totals times their people exceed {}")
_SPAN_DAYS = _Measure(limits.MAX_SPAN_DAYS, "the days in all spans of all people exceed {}")
_LINE_TERMS = _Measure(
    limits.MAX_LINE_TERMS, "the lines between people times their people and days exceed {}"
)
_SCORE = _Measure(
    limits.MAX_SCORE,
    "the worst roster could score above {}, where each person by which a hard rule between "
    f"people is missed counts {limits.HARD_PENALTY:,}",
)


def too_large(instance: Instance) -> tuple[Rule, str] | None:
    """The limit that the rules exceed, if any, and the rule that had added most to it by then."""
    totals, largest = Counter({_SCORE: _plain_score(instance)}), dict[_Measure, tuple[int, Rule]]()
    for rule, measure, amount in _amounts(instance):
        totals[measure] += amount
        if amount >= largest.get(measure, (0, rule))[0]:
            largest[measure] = amount, rule
        if totals[measure] > measure.most:
            return largest[measure][1], measure.excess.format(f"the limit of {measure.most:,}")
    return None


def _plain_score(instance: Instance) -> int:
    """The most that plain cover, requests and a penalty for changes can cost."""
    people = len(instance.employees)
    cover = sum(max(c.required * c.under, people * c.over) for c in terms_of(instance).cover)
    return cover + 3 * people * instance.days * limits.MAX_WEIGHT


def _amounts(instance: Instance) -> Iterator[tuple[Rule, _Measure, int]]:
    """What each rule adds to each measure. The measure that is quickest to take comes first."""
    row_rules = [rule for rule in instance.stated if isinstance(rule, RowRule) and rule.staff]
    for rule in row_rules:
        yield rule, _RULE_DAYS, len(rule.staff) * instance.days
    settled = [
        sum(abs(amount) for _, amount in (*employee.leave_minutes, *employee.carried))
        for employee in instance.employees
    ]
    for rule in row_rules:
        for measure, amount in _of_one_row(instance, rule, max(settled[e] for e in rule.staff)):
            yield rule, measure, amount * len(rule.staff)
    for shared in instance.stated:
        for line in shared.lines(instance) if isinstance(shared, SharedRule) else ():
            days, times = len(line.days), 1 + bool(line.cells_before)  # that one person can count
            added, subtracted = times * len(line.added), times * len(line.subtracted)
            yield shared, _LINE_TERMS, max(days, 1) * (1 + added + subtracted)
            under = 0 if line.least is None else line.least + subtracted
            over = 0 if line.most is None else added - line.most
            sides = ((under, line.under), (over, line.over))
            worst = max(n * (limits.HARD_PENALTY if cost is None else cost) for n, cost in sides)
            yield shared, _SCORE, days * max(worst, 0)


def _of_one_row(instance: Instance, rule: RowRule, settled: int) -> Iterator[tuple[_Measure, int]]:
    """For any of the rule's people, to whose totals leave and the past add at most `settled`."""
    if isinstance(rule, Fair):  # its shares are slow to work out, and make no difference here
        rule = replace(rule.counter(instance), max=0, cost=rule.cost, squared=True)
    anyone = instance.employees[rule.staff[0]]._replace(history=(), leave_minutes=(), carried=())
    least = getattr(rule, "min", None) or 0
    for form in rule.forms(instance, anyone):
        if isinstance(form, CellCharge):
            yield _SCORE, len(form.days) * (form.weight or 0)
        elif isinstance(form, SequenceCharge):
            daily = max(least, _most_a_day(form.automaton))
            yield _SCORE, instance.days * daily * (form.weight or 0)
        else:
            # A history adds a span for each day that the rule looks back, up to one a day.
            spans = max(len(form.spans), min(instance.days, len(form.spans) + rule.looks_back))
            yield _SPANS, len(form.spans)
            yield _SPAN_DAYS, sum(span.end - span.first for span in form.spans)
            yield _SCORE, spans * _dearest_span(instance, form, least, settled)


def _dearest_span(instance: Instance, counter: SpanCounter, least: int, settled: int) -> int:
    daily = max(counter.all_amounts) + (_most_a_day(counter.feed) if counter.feed else 0)
    miss = max(least, daily * instance.days, *(span.least or 0 for span in counter.spans)) + settled
    return max(
        int((miss // penalty.unit + 1) ** (1 + penalty.squared)) * (penalty.weight or 0)
        for penalty in (counter.under, counter.over)
    )


def _most_a_day(automaton: Automaton) -> int:
    if isinstance(automaton, SeeingStudy):
        return _most_a_day(automaton.inner)
    return len(automaton.motifs) if isinstance(automaton, MotifFinder) else limits.MAX_DAYS
