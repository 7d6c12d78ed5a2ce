"""The price of the best single change to each cell, which the search for sets prunes by."""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.model.board import NEVER, copy_row
from parallel_roster.solver.paper.board import PaperBoard, cost_to_join, cost_to_leave
from parallel_roster.solver.paper.feasibility import change_fits, flip_fits
from parallel_roster.solver.rows.by_runs.feasibility import may_work, succession_fits
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Cells, Flags, Longs
from parallel_roster.system.jit.compiler import inlined, kernel, subroutine

GAINFUL, BEST_GAIN = range(2)
_UNSEEN = OFF - 1


class Survey(NamedTuple):
    """The least that changing each cell can cost, by which the search for sets is pruned."""

    floor: Longs  # (employees, days) the cheapest change that suits its neighbours
    gain: Longs  # (employees, days) the cheapest feasible change, if its cost is negative
    gainful: Longs  # (cells, 3) employee, day and cost of each such change
    totals: Longs  # (GAINFUL, BEST_GAIN)
    seen: Cells  # (employees, days) the board at the last `survey_again`
    changed: Flags  # (days) since then


def make_survey(tables: ContractTables) -> Survey:
    """A survey that has seen no cell yet."""
    shape = (tables.employees, tables.days)
    return Survey(
        floor=np.zeros(shape, np.int64),
        gain=np.zeros(shape, np.int64),
        gainful=np.zeros((tables.employees * tables.days, 3), np.int64),
        totals=np.zeros(2, np.int64),
        seen=np.full(shape, _UNSEEN, np.int16),
        changed=np.zeros(tables.days, np.bool_),
    )


@kernel
def survey_day(tables: ContractTables, board: PaperBoard, survey: Survey, day: int) -> None:
    """Works out the cheapest change of each cell of one day, and lists those that pay."""
    for employee in range(tables.employees):
        _survey_cell(tables, board, survey, employee, day)
    _list_gains(tables, survey, day, day + 1)


@kernel
def survey_again(tables: ContractTables, board: PaperBoard, survey: Survey) -> None:
    """Surveys all days. Every rank must, so it looks only at cells that a change has reached."""
    for day in range(tables.days):
        survey.changed[day] = False
    for employee in range(tables.employees):
        for day in range(tables.days):
            survey.changed[day] |= board.cells[employee, day] != survey.seen[employee, day]
    for employee in range(tables.employees):
        row, seen, contract = (
            board.cells[employee],
            survey.seen[employee],
            tables.contract[employee],
        )
        reach, done = 1 + max(contract.max_run, contract.min_off), 0
        for day in range(tables.days):
            if row[day] != seen[day]:
                first, done = max(done, day - reach), min(tables.days, day + reach + 1)
                for near in range(first, done):
                    if not survey.changed[near]:
                        _survey_cell(tables, board, survey, employee, near)
        for day in range(tables.days):
            # A row's totals decide only whether a change that gains is feasible.
            if survey.changed[day] or (done > 0 and survey.floor[employee, day] < 0):
                _survey_cell(tables, board, survey, employee, day)
        copy_row(row, seen)
    _list_gains(tables, survey, 0, tables.days)


@inlined
def _list_gains(tables: ContractTables, survey: Survey, first_day: int, end_day: int) -> None:
    count = best_gain = 0
    for employee in range(tables.employees):
        for day in range(first_day, end_day):
            gain = survey.gain[employee, day]
            if gain < 0:
                entry = survey.gainful[count]
                entry[0], entry[1], entry[2] = employee, day, gain
                count, best_gain = count + 1, min(best_gain, gain)
    survey.totals[GAINFUL], survey.totals[BEST_GAIN] = count, best_gain


@subroutine
def _survey_cell(
    tables: ContractTables, board: PaperBoard, survey: Survey, employee: int, day: int
) -> None:
    row, floor, gain = board.cells[employee], NEVER, 0
    old, leaving = row[day], cost_to_leave(tables, board, employee, day)
    may_flip = flip_fits(tables, row, employee, day)
    for shift in range(OFF if may_flip else 0, tables.shifts if may_flip or old != OFF else 0):
        cost = leaving + cost_to_join(tables, board, employee, day, shift)
        if (
            cost < max(floor, gain)
            and shift != old
            and succession_fits(tables, row, day, shift)
            and may_work(tables, employee, day, shift)
        ):
            floor = min(floor, cost)
            if cost < gain and change_fits(tables, board, employee, day, shift):
                gain = cost
    survey.floor[employee, day], survey.gain[employee, day] = floor, gain
