"""Frees the fillers that a rule holds in place, by having two people exchange some days.

A Saturday that only makes up Friday's minimum run can go once a colleague takes the Friday. So can
one that only makes up someone's hours, once they take a colleague's Monday. Exchanges that gain
nothing are made too, since they lead to others, but those after the last gain are undone.
"""

import random

from parallel_roster.problem.trimming.ledger import Ledger, Row, without

LONGEST_EXCHANGE = 7  # days
# Effort is counted in cells judged, so that the result does not depend on the clock.
CELLS_PER_TRY = 50  # what a try costs before it has looked at any
PATIENCE, MOST_EFFORT = 500_000, 3_000_000  # since the last gain, and in all
PATIENCE_PER_CELL = 4000  # a small roster has few exchanges to try


def hand_over(ledger: Ledger) -> list[int]:
    """Lowers the number of shifts, and never raises the cost. Returns whose rows have changed."""
    fillers, staff = ledger.fillers(), range(len(ledger.rows))
    if not fillers or len(staff) == 1:
        return []
    exchanges, days = _Exchanges(ledger), ledger.instance.days
    patience = min(PATIENCE, PATIENCE_PER_CELL * len(staff) * days)
    first, kept = ledger.rows.copy(), ledger.rows.copy()
    effort = last_gain = 0
    while fillers and effort < min(last_gain + patience, MOST_EFFORT):
        before = ledger.judged
        pair, has_gained = exchanges.attempt(*fillers[exchanges.below(len(fillers))])
        effort += CELLS_PER_TRY + (ledger.judged - before) * (days + CELLS_PER_TRY)
        if pair:
            effort += len(fillers) // 10
            fillers = [cell for cell in fillers if cell[0] not in pair] + [
                (employee, day)
                for employee in pair
                for day, shift in enumerate(ledger.rows[employee])
                if ledger.is_filler(employee, day, shift)
            ]
        if has_gained:
            kept, last_gain = ledger.rows.copy(), effort
    for employee in staff:
        ledger.set_row(employee, kept[employee])
    return [employee for employee in staff if kept[employee] != first[employee]]


class _Exchanges:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._dice = ledger, random.Random(0)
        self._costs = [judge.total(ledger.rows[index]) for index, judge in enumerate(ledger.judges)]

    def below(self, limit: int) -> int:
        return int(self._dice.random() * limit)  # only `random` is the same in every Python

    def attempt(self, employee: int, day: int) -> tuple[tuple[int, ...], bool]:
        """Tries one exchange for a filler. Returns whose rows changed, and whether it has gone."""
        ledger, days = self._ledger, self._ledger.instance.days
        other = (employee + 1 + self.below(len(ledger.rows) - 1)) % len(ledger.rows)
        near = day if self.below(2) else self.below(days)
        start = max(0, near + 2 - self.below(LONGEST_EXCHANGE))
        stop = start + 1 + self.below(LONGEST_EXCHANGE)
        mine, theirs = ledger.rows[employee], ledger.rows[other]
        if mine[start:stop] == theirs[start:stop]:
            return (), False
        rows = {
            employee: mine[:start] + theirs[start:stop] + mine[stop:],
            other: theirs[:start] + mine[start:stop] + theirs[stop:],
        }
        holder = other if start <= day < stop else employee
        spare = self._fillers_around(holder, rows[holder], day)
        if spare and self._adopt(rows | {holder: without(rows[holder], spare)}):
            return (employee, other), True
        return ((employee, other) if self._adopt(rows) else ()), False

    def _fillers_around(self, employee: int, row: Row, day: int) -> range:
        """The day alone, or with the fillers on either side of it."""
        start, stop, is_filler = day, day + 1, self._ledger.is_filler
        if not is_filler(employee, day, row[day]):
            return range(0)
        if self.below(2):
            while start > 0 and is_filler(employee, start - 1, row[start - 1]):
                start -= 1
            while stop < len(row) and is_filler(employee, stop, row[stop]):
                stop += 1
        return range(start, stop)

    def _adopt(self, rows: dict[int, Row]) -> bool:
        """An exchange leaves the plain cover as it is, and a filler counts for nothing in it."""
        costs = {}
        for employee, row in rows.items():
            if (total := self._ledger.judge(employee, row)) is None:
                return False
            costs[employee] = total
        lines = self._ledger.lines
        loss = 0 if lines.are_all_plain else lines.loss(self._ledger.changes(rows))
        if sum(costs.values()) + loss > sum(self._costs[employee] for employee in rows):
            return False
        for employee, row in rows.items():
            self._ledger.set_row(employee, row)
            self._costs[employee] = costs[employee]
        return True
