"""Frees the fillers that a rule holds in place, by having two people exchange some days.

A Saturday that only makes up Friday's minimum run can go once a colleague takes the Friday. So can
one that only makes up someone's hours, once they take a colleague's Monday. Exchanges that gain
nothing are made too, since they lead to others, but those after the last gain are undone.
"""

import random

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.trimming.ledger import Ledger

LONGEST_EXCHANGE = 7  # days
# Effort is counted, in about microseconds, so that the result does not depend on the clock.
EFFORT_OF_A_TRY, EFFORT_OF_A_CHANGE = 25, 100
PATIENCE, MOST_EFFORT = 300_000, 1_000_000  # since the last gain, and in all
PATIENCE_PER_CELL = 2500  # a small roster has few exchanges to try


def hand_over(ledger: Ledger) -> list[int]:
    """Lowers the number of shifts, and never raises the cost. Returns whose rows have changed."""
    staff, days = ledger.instance.everyone, ledger.instance.days
    fillers = [] if len(staff) == 1 or ledger.must_stop() else ledger.fillers(staff)
    exchanges, patience = _Exchanges(ledger), min(PATIENCE, PATIENCE_PER_CELL * len(staff) * days)
    changed, kept, last_gain = set[int](), dict[int, list[int]](), 0
    while fillers and exchanges.effort < min(last_gain + patience, MOST_EFFORT):
        if ledger.must_stop():
            break
        old_rows, has_gained = exchanges.attempt(*fillers[exchanges.below(len(fillers))])
        if old_rows:
            kept = old_rows | kept
            exchanges.effort += len(fillers) // 20
            fillers = [cell for cell in fillers if cell[0] not in old_rows]
            fillers += ledger.fillers(old_rows)
        if has_gained:
            changed, kept, last_gain = changed.union(kept), {}, exchanges.effort
    for employee, row in kept.items():
        ledger.apply({employee: dict(enumerate(row))})
    return sorted(changed)


class _Exchanges:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._dice, self.effort = ledger, random.Random(0), 0

    def below(self, limit: int) -> int:
        return int(self._dice.random() * limit)  # only `random` is the same in every Python

    def attempt(self, employee: int, day: int) -> tuple[dict[int, list[int]], bool]:
        """Tries one exchange for a filler. Returns the rows it replaced, and whether that went."""
        accounts, days = self._ledger.accounts, self._ledger.instance.days
        self.effort += EFFORT_OF_A_TRY
        other = (employee + 1 + self.below(len(accounts) - 1)) % len(accounts)
        near = day if self.below(2) else self.below(days)
        start = max(0, near + 2 - self.below(LONGEST_EXCHANGE))
        stop = min(days, start + 1 + self.below(LONGEST_EXCHANGE))
        mine, theirs = accounts[employee].row, accounts[other].row
        if not (unlike := [d for d in range(start, stop) if mine[d] != theirs[d]]):
            return {}, False
        swap = {employee: {d: theirs[d] for d in unlike}, other: {d: mine[d] for d in unlike}}
        holder, old_rows = other if day in unlike else employee, {employee: mine, other: theirs}
        freed = self._unasked_around(holder, swap[holder], day)
        if freed and self._adopt(swap | {holder: swap[holder] | dict.fromkeys(freed, OFF)}):
            return old_rows, True
        return old_rows if self._adopt(swap) else {}, False

    def _unasked_around(self, employee: int, changes: dict[int, int], day: int) -> range:
        """The day alone, or with the unasked shifts on either side of it, after the changes."""
        row, start, stop = self._ledger.accounts[employee].row, day, day + 1

        def is_unasked(day: int) -> bool:
            return self._ledger.is_unasked(employee, day, changes.get(day, row[day]))

        if not is_unasked(day):
            return range(0)
        if self.below(2):
            while start > 0 and is_unasked(start - 1):
                start -= 1
            while stop < len(row) and is_unasked(stop):
                stop += 1
        return range(start, stop)

    def _adopt(self, changes: dict[int, dict[int, int]]) -> bool:
        ledger = self._ledger
        sizes = (ledger.accounts[e].size + len(ledger.lines.lines_of(e)) for e in changes)
        effort = EFFORT_OF_A_CHANGE + sum(sizes) // 5
        if is_free := ledger.rise(changes) <= 0:
            ledger.apply(changes)
        self.effort += effort * (1 + 2 * is_free)
        return is_free
