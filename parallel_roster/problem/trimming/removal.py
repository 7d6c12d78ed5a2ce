"""Removes the shifts and runs that can go without raising the cost or breaking a rule."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.trimming.ledger import Ledger

LONGEST_PART = 7  # days; of a longer stretch only the whole is tried, and then these parts
# After a removal, so many failures show that the list is stale. A long one is slow to make again.
LEAST_FAILURES, PAIRS_PER_FAILURE = 4, 4000  # of a stretch and a span


def remove_spare_work(ledger: Ledger, staff: Iterable[int]) -> None:
    """Goes on until nothing of these employees' rows can go, nor anything that this has freed."""
    while sum(_shrink(ledger, employee) for employee in staff) and ledger.lines.can_free_others:
        staff = ledger.instance.everyone


def _shrink(ledger: Ledger, employee: int) -> bool:
    """Whether anything went."""
    account = ledger.accounts[employee]
    first, listed_for = account.row, None
    while account.row is not listed_for and not ledger.must_stop():
        listed_for, failures = account.row, 0
        candidates = _candidates(ledger, employee)
        for days in candidates:
            if OFF in account.row[days.start : days.stop]:
                continue
            if ledger.rise(changes := {employee: dict.fromkeys(days, OFF)}) <= 0:
                ledger.apply(changes)
            elif account.row is not listed_for:
                failures += 1
                if failures > LEAST_FAILURES + len(candidates) * account.size // PAIRS_PER_FAILURE:
                    break
    return account.row is not first


def _candidates(ledger: Ledger, employee: int) -> list[range]:
    """Each stretch of work whose removal may pay. The best first."""
    account = ledger.accounts[employee]
    daily = account.rises_if_off() + ledger.lines.losses_if_off(employee)
    may_go = (daily < np.inf) & (np.array(account.row) != OFF)
    before = np.append(0, np.cumsum(np.where(may_go, daily, 0)))
    starts, stops = np.array(_stretches(may_go.tolist()), np.int64).reshape(-1, 2).T
    rises = before[stops] - before[starts]
    order = np.lexsort((starts - stops, rises))
    if len(order := order[rises[order] <= account.most_saved()]):
        order = order[rises[order] + account.least_rises(starts[order], stops[order]) <= 0]
    return [*map(range, starts[order].tolist(), stops[order].tolist())]


def _stretches(may_go: list[bool]) -> list[tuple[int, int]]:
    """The first day of each, and the day after its last."""
    found, end = [], 0
    for is_free, run in groupby(may_go):
        first, end = end, end + len(list(run))
        if is_free:
            found += [(first, end)] * (end - first > LONGEST_PART)
            for start in range(first, end):
                found += ((start, d) for d in range(start + 1, min(start + LONGEST_PART, end) + 1))
    return found
