"""Finds where more is asked of the staff than they can work, or nothing is, by arithmetic alone."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, product

from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.rules.between.timed_cover import cover_lines
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import SpanCounter
from parallel_roster.problem.rules.headcount import lacks
from parallel_roster.problem.rules.own import rules_of, stated_rules, waived_rules
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wording import hour_words, listed
from parallel_roster.problem.terms import Contract, contract_of, terms_of

_MOST_LISTED = 3
_MOST_LACKS = 10


def shortages(instance: Instance) -> Iterator[str]:
    """Each holds for every roster. Rules on runs and weekends can make things worse."""
    yield from (impossible := impossible_cover(instance))
    wanted = [line for line in cover_lines(instance) if line.under != 0 and not line.clause]
    if not impossible and any(line.under for line in wanted):
        found = [lack.describe(instance) for lack in lacks(instance, wanted)]
        yield from _listed("more people than can work it", found)

    by_day: Counter[int] = Counter()
    by_shift: Counter[int] = Counter()
    for cover in terms_of(instance).cover:
        if cover.under:
            by_day[cover.day] += cover.required
            by_shift[cover.shift] += cover.required
    staff, shifts = terms_of(instance).contracts, instance.shifts

    needed = sum(shifts[shift].minutes * count for shift, count in by_shift.items())
    if needed > (offered := sum(_most_minutes(instance, contract) for contract in staff)):
        can = hour_words(offered)
        yield f"the cover asks for {hour_words(needed)}, and the staff can work at most {can}"

    most = [sum(_most_of(instance, c, shift) for c in staff) for shift in range(len(shifts))]
    yield from _listed(
        "more of a shift than the contracts allow",
        [
            f"{shifts[s].name!r}: {n:,} against {most[s]:,}"
            for s, n in by_shift.items()
            if n > most[s]
        ],
    )

    away = Counter(day for contract in staff for day in contract.days_off)
    free = {day: len(staff) - away[day] for day in sorted(by_day)}
    yield from _listed(
        "more people than are free",
        [
            f"{instance.day_name(d)}: {by_day[d]:,} against {n:,}"
            for d, n in free.items()
            if by_day[d] > n
        ],
    )


def impossible_cover(instance: Instance) -> list[str]:
    """The days and lines on which counting proves that hard cover cannot be met, in words."""
    found = list(lacks(instance, [line for line in cover_lines(instance) if line.under is None]))
    words = [lack.describe(instance) for lack in found[:_MOST_LACKS]]
    if days := [*dict.fromkeys(instance.day_name(lack.day) for lack in found[_MOST_LACKS:])]:
        words.append(f"people are lacking on {listed(days)} too")
    return [f"no roster can meet the hard cover: {lack}" for lack in words]


def covered_cells(instance: Instance) -> set[tuple[int, int]]:
    """Each day and shift for which any cover is given."""
    covered = set[tuple[int, int]]()
    for line in cover_lines(instance):
        covered.update(product(line.days.within(instance.days), line.shifts - {OFF}))
        if line.shifts_before:
            eves = (day for day in range(instance.days) if day + 1 in line.days)
            covered.update(product(eves, line.shifts_before - {OFF}))
    return covered


def cover_gaps(instance: Instance) -> Iterator[str]:
    """Where no cover is given, any number of people costs nothing, which may not be meant."""
    covered = covered_cells(instance)
    gaps, period = list[str](), range(instance.days)
    for posts in instance.by_shift(instance.singles):
        shifts = {index: instance.shifts[index] for index in sorted(posts)}
        unused = [
            s for index, s in shifts.items() if all((d, index) not in covered for d in period)
        ]
        gaps += (f"{shift.name!r} on any day" for shift in unused)
        # It is usual for a shift to need only some of its posts on a day.
        days = [day for day in period if covered.isdisjoint(product([day], posts))]
        if 0 < len(days) < instance.days:
            shift, first = shifts[min(posts)], instance.day_name(days[0])
            when = f"{len(days):,} days, the first being {first}" if days[1:] else first
            gaps.append(f"{shift.base or shift.name!r} on {when}")
    if not gaps:
        return
    yield (
        f"no cover is given for {_few(gaps)}. Such shifts are worked only for a wish or a rule; "
        "a cover of 0 puts a cost on them"
    )
    asked, lines = 0, cover_lines(instance)
    for line in lines:  # one person may count in several, so this can be too much
        cells = line.shifts.union(line.shifts_before or ()) - {OFF}
        longest = max((instance.shifts[s].minutes for s in cells), default=0)
        asked += longest * (line.min or 0) * len(line.days.within(instance.days))
    if asked < (owed := sum(_least_minutes(instance, e) for e in instance.employees)):
        at_most = "at most " * any(not line.clause for line in lines)
        yield (
            f"minimum hours add up to {hour_words(owed)}, and the cover asks for "
            f"{at_most}{hour_words(asked)}, so the rest may fall on shifts with no cover"
        )


def is_plainly_impossible(instance: Instance, employee: Employee) -> bool:
    """Whether the caps and days off alone keep the employee below a hard minimum."""
    if waived_rules(instance, employee):
        return False
    contract = contract_of(instance, employee)
    hard = (rule for rule in stated_rules(instance, employee) if rule.cost is None)
    least = 0 if excused_days(instance, employee) else contract.min_minutes
    return _most_minutes(instance, contract) < least or any(
        isinstance(form, SpanCounter) and _is_out_of_reach(instance, contract, form)
        for rule in hard
        for form in rule.forms(instance, employee)
    )


def _is_out_of_reach(instance: Instance, contract: Contract, counter: SpanCounter) -> bool:
    if counter.feed is not None:
        return False
    amounts, away = counter.by_day(instance.days), [*contract.days_off]
    daily = (amounts * [*map(bool, contract.caps), True]).max(axis=1)
    daily[away] = amounts[away, OFF]
    before = [0, *accumulate(daily.tolist())]
    return any(
        least is not None and before[end] - before[max(first, 0)] < least
        for first, end, least, _ in counter.spans
    )


def _least_minutes(instance: Instance, employee: Employee) -> int:
    """The work that hard limits on the whole period demand, beside leave."""
    idle = [OFF] * instance.days
    minima = (
        rule.min - rule.value(instance, employee, 0, idle)
        for rule in rules_of(instance, employee)
        if isinstance(rule, Total) and rule.min and rule.cost is None
        if (rule.count, rule.per) == ("minutes", "period")
    )
    return max([0, *minima])


def _most_of(instance: Instance, contract: Contract, shift: int) -> int:
    minutes = instance.shifts[shift].minutes
    by_time = contract.max_minutes // minutes if minutes else instance.days
    return min(contract.caps[shift], by_time, instance.days - len(contract.days_off))


def _most_minutes(instance: Instance, contract: Contract) -> int:
    days, total = instance.days - len(contract.days_off), 0
    lengths = (shift.minutes for shift in instance.shifts)
    for minutes, cap in sorted(zip(lengths, contract.caps, strict=True), reverse=True):
        total += minutes * min(cap, days)
        days -= min(cap, days)
    return min(total + instance.minutes_gained, contract.max_minutes)


def _listed(what: str, cases: list[str]) -> Iterator[str]:
    if cases:
        yield f"the cover asks for {what} ({_few(cases)})"


def _few(cases: list[str]) -> str:
    more = f"; and {len(cases) - _MOST_LISTED:,} more" * (len(cases) > _MOST_LISTED)
    return "; ".join(cases[:_MOST_LISTED]) + more
