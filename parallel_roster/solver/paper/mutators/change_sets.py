"""The cheapest feasible set of a few changed cells: the search behind `set` and `vertical`.

A depth-first search makes all changes but the last on the board. Two facts keep it small:

- A set can be made in any order, so once a row is broken, the next change is in that row.
- A change costs and allows what it did at the outset, unless an earlier one shares its row or
  its day. So the last change is looked for only there, and among those that gain on their own.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.mutator import SIZE
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.paper.board import PaperBoard, assign, cost_to_join, cost_to_leave
from parallel_roster.solver.paper.feasibility import cell_fits, change_fits, runs_fit
from parallel_roster.solver.paper.mutators.changes import end_step, make_change, take_back
from parallel_roster.solver.paper.mutators.survey import BEST_GAIN, GAINFUL, Survey, make_survey
from parallel_roster.solver.rows.by_runs.feasibility import may_work, succession_fits
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Ints, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, kernel, subroutine

NODES_PER_CALL = 5000  # some tens of milliseconds

EMPLOYEE, DAY, SHIFT, OLD, CURSOR, BROKEN, KEY = range(7)
MADE, BASE, BEST_COST, BEST_DICE, BEST_SIZE = range(5)


class Scope(NamedTuple):
    """Where changes may lie: all between two days, and the first within a block of cells."""

    first_day: int
    end_day: int
    block_employees: tuple[int, int]  # the first, and the one after the last
    block_days: tuple[int, int]


class SetSearch(NamedTuple):
    """The state of a depth-first search for a few changes that pay together. It can pause."""

    most_gain: int  # that any one change can make
    survey: Survey  # of the board at the outset
    path: Longs  # (depth, EMPLOYEE ... KEY) the changes made, and where each level has got to
    best: Longs  # (depth, EMPLOYEE ... SHIFT)
    state: Longs  # (MADE ... BEST_SIZE); MADE is -1 between units


def make_set_search(tables: ContractTables, depth: int) -> SetSearch:
    """Allocates a search for sets of up to `depth` changes."""
    requests = int(tables.request.max()) - int(tables.request.min())
    return SetSearch(
        most_gain=int(tables.under.max()) + int(tables.over.max()) + requests,
        survey=make_survey(tables),
        path=np.zeros((depth, 7), np.int64),
        best=np.zeros((depth, 3), np.int64),
        state=np.full(5, -1, np.int64),
    )


@kernel
def search_sets(
    tables: ContractTables, board: PaperBoard, search: SetSearch, scope: Scope, key: int, move: Ints
) -> None:
    """Writes the best set into `move`, or pauses and leaves it as it is: then call again."""
    path, state, depth = search.path, search.state, len(search.path)
    if state[MADE] < 0:
        state[MADE], state[BASE] = 0, board.cost[0]
        state[BEST_COST], state[BEST_DICE], state[BEST_SIZE] = 0, 2**62, 0
        path[0, CURSOR], path[0, KEY] = 0, key
    _replay(tables, board, search, SHIFT)
    for _ in range(NODES_PER_CALL):
        made = state[MADE]
        if _make_next_change(tables, board, search, scope):
            if made + 2 < depth:
                path[made + 1, CURSOR] = 0
                continue
            if made + 2 == depth:
                _try_last_changes(tables, board, search, scope)
        elif made == 0:
            state[MADE] = -1
            _write_best(tables, board, search, move)
            return
        state[MADE] -= 1
        undone = path[state[MADE]]
        assign(tables, board, undone[EMPLOYEE], undone[DAY], undone[OLD])
    _replay(tables, board, search, OLD)


@subroutine
def _replay(tables: ContractTables, board: PaperBoard, search: SetSearch, column: int) -> None:
    for level in range(search.state[MADE]):
        change = search.path[level]
        assign(tables, board, change[EMPLOYEE], change[DAY], change[column])


@inlined
def _write_best(tables: ContractTables, board: PaperBoard, search: SetSearch, move: Ints) -> None:
    move[SIZE] = 0
    for index in range(search.state[BEST_SIZE]):
        change = search.best[index]
        make_change(tables, board, move, change[EMPLOYEE], change[DAY], change[SHIFT])
    end_step(move)
    take_back(tables, board, move)


@inlined
def _is_changed(search: SetSearch, employee: int, day: int) -> bool:
    for level in range(search.state[MADE]):
        if search.path[level, DAY] == day and search.path[level, EMPLOYEE] == employee:
            return True
    return False


@subroutine
def _row_fits(tables: ContractTables, board: PaperBoard, search: SetSearch, employee: int) -> bool:
    for level in range(search.state[MADE]):
        change = search.path[level]
        if change[EMPLOYEE] == employee and not cell_fits(tables, board, employee, change[DAY]):
            return False
    return True


@inlined
def _dice(tables: ContractTables, search: SetSearch, employee: int, day: int, shift: int) -> int:
    """A random number for the changes made and this one, to choose among sets of equal cost."""
    cell = employee * tables.days + day
    return mix(search.path[search.state[MADE], KEY], cell * (tables.shifts + 1) + shift)


@inlined
def _beats_best(search: SetSearch, cost: int, dice: int) -> bool:
    return (cost, dice) < (search.state[BEST_COST], search.state[BEST_DICE])


@subroutine
def _keep(search: SetSearch, cost: int, dice: int, employee: int, day: int, shift: int) -> None:
    """The changes made and this one are the best set so far."""
    state, made = search.state, search.state[MADE]
    state[BEST_COST], state[BEST_DICE], state[BEST_SIZE] = cost, dice, made + 1
    for level in range(made):
        for column in (EMPLOYEE, DAY, SHIFT):
            search.best[level, column] = search.path[level, column]
    last = search.best[made]
    last[EMPLOYEE], last[DAY], last[SHIFT] = employee, day, shift


@inlined
def _make_next_change(
    tables: ContractTables, board: PaperBoard, search: SetSearch, scope: Scope
) -> bool:
    """Makes the current level's next promising change. False if there is none left."""
    state, made = search.state, search.state[MADE]
    employees, days = (0, tables.employees), (scope.first_day, scope.end_day)
    if made == 0:
        employees, days = scope.block_employees, scope.block_days
    elif search.path[made - 1, BROKEN]:
        employees = (search.path[made - 1, EMPLOYEE], search.path[made - 1, EMPLOYEE] + 1)
    here, later_changes = search.path[made], len(search.path) - made - 1
    mendable = later_changes > 0 and scope.end_day - scope.first_day > 1
    width, choices = days[1] - days[0], tables.shifts + 1

    cell, first_choice = divmod(here[CURSOR], choices)
    while cell < (employees[1] - employees[0]) * width:
        employee, day = employees[0] + cell // width, days[0] + cell % width
        old = board.cells[employee, day]
        so_far = board.cost[0] - state[BASE] + cost_to_leave(tables, board, employee, day)
        for choice in range(first_choice, 0 if _is_changed(search, employee, day) else choices):
            shift = choice + OFF
            if shift == old or not may_work(tables, employee, day, shift):
                continue
            cost = so_far + cost_to_join(tables, board, employee, day, shift)
            if cost - later_changes * search.most_gain > state[BEST_COST]:
                continue
            fits = change_fits(tables, board, employee, day, shift)
            if fits or mendable:
                here[CURSOR] = cell * choices + choice + 1
                _descend(tables, board, search, employee, day, shift, fits)
                return True
        cell, first_choice = cell + 1, 0
    return False


@inlined
def _descend(
    tables: ContractTables,
    board: PaperBoard,
    search: SetSearch,
    employee: int,
    day: int,
    shift: int,
    fits: bool,
) -> None:
    state, made = search.state, search.state[MADE]
    here, dice = search.path[made], _dice(tables, search, employee, day, shift)
    here[EMPLOYEE], here[DAY], here[SHIFT] = employee, day, shift
    here[OLD] = board.cells[employee, day]
    assign(tables, board, employee, day, shift)
    here[BROKEN] = not (fits and _row_fits(tables, board, search, employee))
    if not here[BROKEN] and _beats_best(search, board.cost[0] - state[BASE], dice):
        _keep(search, board.cost[0] - state[BASE], dice, employee, day, shift)
    state[MADE] += 1
    if made + 1 < len(search.path):
        search.path[made + 1, KEY] = dice


@subroutine
def _try_last_changes(
    tables: ContractTables, board: PaperBoard, search: SetSearch, scope: Scope
) -> None:
    state, last = search.state, search.path[search.state[MADE] - 1]
    for level in range(state[MADE] - 1 if last[BROKEN] else 0, state[MADE]):
        change = search.path[level]
        # If one feasible change allows another in its row, the pair is found in the other order.
        if last[BROKEN] or state[MADE] > 1:
            _try_row(tables, board, search, scope, change[EMPLOYEE])
        if last[BROKEN]:
            return
        _try_day(tables, board, search, change[DAY], change[OLD], change[SHIFT])
    so_far = board.cost[0] - state[BASE]
    if so_far + search.survey.totals[BEST_GAIN] < state[BEST_COST]:
        for index in range(search.survey.totals[GAINFUL]):
            entry = search.survey.gainful[index]
            if so_far + entry[2] < state[BEST_COST]:
                _try_cell(tables, board, search, entry[0], entry[1])


@inlined
def _try_row(
    tables: ContractTables, board: PaperBoard, search: SetSearch, scope: Scope, employee: int
) -> None:
    state, row, floors = search.state, board.cells[employee], search.survey.floor[employee]
    contract = tables.contract[employee]
    first, end = scope.first_day, scope.end_day  # the days that could mend the row
    near, beyond = end, first  # the days whose floors no longer hold
    for level in range(state[MADE]):
        change = search.path[level]
        day, reach = change[DAY], 0
        if change[EMPLOYEE] == employee:
            flipped = (change[OLD] == OFF) != (change[SHIFT] == OFF)
            reach = 1 + flipped * max(contract.max_run, contract.min_off)
            if not succession_fits(tables, row, day, row[day]):
                first, end = max(first, day - 1), min(end, day + 2)
            elif flipped and not runs_fit(tables, row, employee, day, day):
                first, end = max(first, day - reach), min(end, day + reach + 1)
        near, beyond = min(near, day - reach), max(beyond, day + reach + 1)
    so_far = board.cost[0] - state[BASE]
    for day in range(first, end):
        if so_far + floors[np.uint64(day)] <= state[BEST_COST] or near <= day < beyond:
            _try_cell(tables, board, search, employee, day)


@inlined
def _try_day(
    tables: ContractTables, board: PaperBoard, search: SetSearch, day: int, left: int, joined: int
) -> None:
    """Only two kinds of change have become cheaper: into the shift left, out of the one joined."""
    so_far = board.cost[0] - search.state[BASE]
    for employee in range(tables.employees):
        shift = board.cells[employee, day]
        if shift == joined != OFF:
            _try_cell(tables, board, search, employee, day)
        elif shift != left != OFF:
            cost = so_far + cost_to_leave(tables, board, employee, day)
            cost += cost_to_join(tables, board, employee, day, left)
            if cost <= search.state[BEST_COST]:
                _try_last(tables, board, search, employee, day, left, cost)


@inlined
def _try_cell(
    tables: ContractTables, board: PaperBoard, search: SetSearch, employee: int, day: int
) -> None:
    so_far = board.cost[0] - search.state[BASE] + cost_to_leave(tables, board, employee, day)
    for shift in range(OFF, tables.shifts):
        cost = so_far + cost_to_join(tables, board, employee, day, shift)
        if cost <= search.state[BEST_COST] and shift != board.cells[employee, day]:
            _try_last(tables, board, search, employee, day, shift, cost)


@inlined
def _try_last(
    tables: ContractTables,
    board: PaperBoard,
    search: SetSearch,
    employee: int,
    day: int,
    shift: int,
    cost: int,
) -> None:
    if not change_fits(tables, board, employee, day, shift) or _is_changed(search, employee, day):
        return
    dice, old = _dice(tables, search, employee, day, shift), board.cells[employee, day]
    if _beats_best(search, cost, dice):
        assign(tables, board, employee, day, shift)
        if _row_fits(tables, board, search, employee):
            _keep(search, cost, dice, employee, day, shift)
        assign(tables, board, employee, day, old)
