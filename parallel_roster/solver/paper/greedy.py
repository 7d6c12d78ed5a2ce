"""The greedy start of Pejčinović and Stanić (2016, section 4.1), one employee at a time.

Pad the forced days off, lay out a pattern with one imaginary shift, choose real shifts, and trim
the minutes. The steps are quick and may fail; `builder.py` catches what they leave.
"""

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.paper.board import PaperBoard, assign, cost_to_join, cost_to_leave
from parallel_roster.solver.paper.feasibility import flip_fits, run_around
from parallel_roster.solver.rows.by_runs.feasibility import may_work, succession_fits
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Longs
from parallel_roster.system.jit.chance import mix, uniform
from parallel_roster.system.jit.compiler import inlined, kernel, subroutine

# A pattern's score: first the days worked, then the people missing on them, then dice.
DAY_SCORE, MISSING_SCORE, DICE = 2**44, 16, 16
SCORE, LENGTH, WEEKENDS = range(3)


def make_patterns(tables: ContractTables) -> Longs:
    """Room for `greedy_row`: (days + 1, weekends + 1, SCORE ... WEEKENDS)."""
    return np.zeros((tables.days + 1, tables.contract["max_weekends"].max() + 1, 3), np.int64)


@kernel
def greedy_row(
    tables: ContractTables, board: PaperBoard, patterns: Longs, employee: int, key: int
) -> None:
    """Fills the employee's empty row on the board. The result may break a rule."""
    _score_patterns(tables, board, patterns, employee, key)
    x, weekends = tables.days, tables.contract[employee].max_weekends
    while x > 0:
        length = patterns[x, weekends, LENGTH]
        _choose_shifts(tables, board, employee, x - length, x, key)
        weekends -= patterns[x, weekends, WEEKENDS]
        x -= length + tables.contract[employee].min_off if length else 1
    _trim_minutes(tables, board, employee, key)


@subroutine
def _score_patterns(
    tables: ContractTables, board: PaperBoard, patterns: Longs, employee: int, key: int
) -> None:
    """For each day and allowance of weekends, the fullest pattern of the imaginary shift so far.

    Each run comes with its days of rest, so every way to pad a forced day off is among those tried.
    """
    contract = tables.contract[employee]
    for x in range(1, tables.days + 1):
        for allowed in range(contract.max_weekends + 1):
            patterns[x, allowed, SCORE] = patterns[x - 1, allowed, SCORE]
            patterns[x, allowed, LENGTH] = patterns[x, allowed, WEEKENDS] = 0
        weekends = days_score = 0
        for length in range(1, min(contract.max_run, x) + 1):
            start = x - length
            if tables.fixed[employee, start] == OFF:
                break
            days_score += DAY_SCORE
            for shift in range(tables.shifts):
                days_score += MISSING_SCORE * max(0, -board.surplus[shift, start])
            mate = tables.weekend_mate[start]
            weekends += mate >= 0 and not start < mate < x
            shortest = contract.min_run if start > 0 else contract.first_min_run
            if (length < shortest and x < tables.days) or length > tables.longest_from[
                employee, start
            ]:
                continue
            source = max(0, start - contract.min_off)
            gain = days_score + mix(key, x * tables.days + start) % DICE
            for allowed in range(weekends, contract.max_weekends + 1):
                score = patterns[source, allowed - weekends, SCORE] + gain
                if score > patterns[x, allowed, SCORE]:
                    patterns[x, allowed, SCORE] = score
                    patterns[x, allowed, LENGTH] = length
                    patterns[x, allowed, WEEKENDS] = weekends


@inlined
def _may_take(
    tables: ContractTables, board: PaperBoard, employee: int, day: int, shift: int
) -> bool:
    return (
        board.counts[employee, shift] < tables.caps[employee, shift]
        and may_work(tables, employee, day, shift)
        and succession_fits(tables, board.cells[employee], day, shift)
    )


@subroutine
def _choose_shifts(
    tables: ContractTables, board: PaperBoard, employee: int, start: int, end: int, key: int
) -> None:
    """Gives each day of a run the cheapest shift, preferring one that can be kept up to its end."""
    for day in range(start, end):
        best, best_rank = OFF, (True, np.inf)
        for shift in range(tables.shifts):
            if _may_take(tables, board, employee, day, shift):
                left = tables.caps[employee, shift] - board.counts[employee, shift]
                lasts = left >= end - day and (day + 1 == end or tables.may_follow[shift, shift])
                dice = uniform(key, day * tables.shifts + shift)
                rank = (not lasts, cost_to_join(tables, board, employee, day, shift) + dice)
                if rank < best_rank:
                    best, best_rank = shift, rank
        assign(tables, board, employee, day, best)


@subroutine
def _trim_minutes(tables: ContractTables, board: PaperBoard, employee: int, key: int) -> None:
    """Drops or changes shifts, the cheapest change first, until the minutes fit or none helps."""
    row = board.cells[employee]
    while True:
        distance = _distance(tables, employee, board.minutes[employee])
        best, best_day, best_shift = np.inf, -1, OFF
        for day in range(tables.days if distance else 0):
            if row[day] == OFF:
                continue
            others = board.minutes[employee] - tables.minutes[row[day]]
            leaving = cost_to_leave(tables, board, employee, day) + uniform(key, day)
            for shift in range(OFF, tables.shifts):
                closer = distance - _distance(tables, employee, others + tables.minutes[shift])
                if closer > 0 and _may_take(tables, board, employee, day, shift):
                    cost = (leaving + cost_to_join(tables, board, employee, day, shift)) / closer
                    if cost < best and (shift != OFF or flip_fits(tables, row, employee, day)):
                        best, best_day, best_shift = cost, day, shift
        if best_day >= 0:
            assign(tables, board, employee, best_day, best_shift)
        elif not _drop_run(tables, board, employee, key):
            return


@inlined
def _distance(tables: ContractTables, employee: int, minutes: int) -> int:
    contract = tables.contract[employee]
    return max(0, contract.min_minutes - minutes, minutes - contract.max_minutes)


@inlined
def _drop_run(tables: ContractTables, board: PaperBoard, employee: int, key: int) -> bool:
    """Drops a whole run, if there are too many minutes and no single day can go."""
    if board.minutes[employee] <= tables.contract[employee].max_minutes:
        return False
    day = mix(key, board.minutes[employee]) % tables.days
    while board.cells[employee, day] == OFF:
        day = (day + 1) % tables.days
    start, end = run_around(board.cells[employee], day)
    for day in range(start, end):
        assign(tables, board, employee, day, OFF)
    return True
