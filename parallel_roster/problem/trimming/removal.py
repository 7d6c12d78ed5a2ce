"""Removes the shifts and runs that can go without raising the cost or breaking a rule."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.trimming.ledger import Ledger, without

LONGEST_PART = 7  # days; of a longer stretch only the whole is tried, and then these parts


def remove_spare_work(ledger: Ledger, staff: Iterable[int]) -> None:
    """Goes on until nothing of these employees' rows can go, nor anything that this has freed."""
    while sum(_shrink(ledger, employee) for employee in staff) and ledger.lines.can_free_others:
        staff = range(len(ledger.rows))


def _shrink(ledger: Ledger, employee: int) -> bool:
    """Whether anything went."""
    first = ledger.rows[employee]
    total, has_shrunk = ledger.judges[employee].total(first), True
    least = ledger.judges[employee].least_minutes
    while has_shrunk:
        has_shrunk = False
        minutes = [
            0 if s == OFF else ledger.instance.shifts[s].minutes for s in ledger.rows[employee]
        ]
        slack = sum(minutes) - least
        for days in _candidates(ledger, employee):
            row, freed = ledger.rows[employee], sum(minutes[days.start : days.stop])
            # The validator would refuse too few minutes as well, but takes far longer to say so.
            if freed > slack or OFF in row[days.start : days.stop]:
                continue
            after = ledger.judge(employee, shorter := without(row, days))
            if after is None:
                continue
            # A line may count two of these days, so the loss need not be the sum of theirs.
            if after + ledger.lines.loss(ledger.changes({employee: shorter})) <= total:
                ledger.set_row(employee, shorter)
                total, slack, has_shrunk = after, slack - freed, True
    return ledger.rows[employee] is not first


def _candidates(ledger: Ledger, employee: int) -> list[range]:
    """Each stretch of work that may pay for its loss of cover. The best first."""
    row, judge, instance = ledger.rows[employee], ledger.judges[employee], ledger.instance
    # A day off can save the wishes against that day, its change penalty, and at the very most all
    # costs of any other kind.
    gains = [0] * len(row)
    for day, cells, weight in judge.requests:
        gains[day] += weight * len(cells) * (OFF not in cells)
    for day, planned in enumerate(instance.employees[employee].planned):
        gains[day] += instance.change_penalty * (planned == OFF)
    other_costs = judge.rule_cost(row)

    lost = [0, *accumulate(ledger.shared_loss(employee, *cell) for cell in enumerate(row))]
    gained = [0, *accumulate(gains)]
    found = [
        (loss, days)
        for days in _stretches(ledger, employee)
        if (loss := lost[days.stop] - lost[days.start])
        <= gained[days.stop] - gained[days.start] + other_costs
    ]
    return [days for _, days in sorted(found, key=lambda one: (one[0], -len(one[1])))]


def _stretches(ledger: Ledger, employee: int) -> Iterator[range]:
    row, fixed = ledger.rows[employee], ledger.fixed_days[employee]
    for may_go, run in groupby(range(len(row)), lambda day: row[day] != OFF and day not in fixed):
        if may_go:
            days = list(run)
            if len(days) > LONGEST_PART:
                yield range(days[0], days[-1] + 1)
            for start in days:
                for stop in range(start + 1, min(start + LONGEST_PART, days[-1] + 1) + 1):
                    yield range(start, stop)
