"""The kernels of a sweep: propose a row for each employee, commit the rows, and move the prices.

Proposing changes nothing but the move, so ranks can share it out. Committing needs no search.
"""

import numpy as np

from parallel_roster.parallel.mutator import ACCEPTED, PROPOSED, SAVED, SIZE
from parallel_roster.parallel.timing import stamp
from parallel_roster.solver.guided.blend import (
    catch_up,
    mix_in,
    price_against_blend,
    step_blend_prices,
)
from parallel_roster.solver.guided.moves import (
    EMPLOYEE,
    KEEPS_RULES,
    prices_in,
    row_in,
    rule_cost_in,
    set_rule_cost,
)
from parallel_roster.solver.guided.settling import find_gains, price_against_board, step_prices
from parallel_roster.solver.guided.workbench import Workbench
from parallel_roster.solver.model.board import copy_row, place_row
from parallel_roster.solver.model.parameters import Parameters, Schedule
from parallel_roster.solver.rows.by_graph.workspace import GraphSearch
from parallel_roster.solver.rows.by_runs.search import RunSearch
from parallel_roster.solver.rows.search import keep_what_pays, search_row
from parallel_roster.solver.team import Incumbent, keep_if_best
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs
from parallel_roster.system.jit.chance import mix, shuffle
from parallel_roster.system.jit.clock import nanoseconds
from parallel_roster.system.jit.compiler import inlined_kernel, kernel, pasted


@kernel
def propose_rows(
    bench: Workbench,
    by_runs: RunSearch | None,
    by_graph: GraphSearch | None,
    sweep: Parameters,
    key: int,
    employees: Longs,
    moves: Ints,
) -> None:
    """Writes a move for each of the employees, with the time that it took."""
    for index, employee in enumerate(employees):
        began = nanoseconds()
        _propose_row(bench, by_runs, by_graph, sweep, key, employee, moves[index])
        stamp(moves[index], began)


@pasted
def _propose_row(
    bench: Workbench,
    by_runs: RunSearch | None,
    by_graph: GraphSearch | None,
    sweep: Parameters,
    key: int,
    employee: int,
    move: Ints,
) -> None:
    """Their cheapest row at today's prices."""
    if sweep.weight > 0:
        current = bench.blend.rows[employee]
        price_against_blend(bench, sweep, employee)
    else:
        current = bench.board.cells[employee]
        price_against_board(bench, sweep, key, employee)
    row, own, changed = row_in(move, len(current)), prices_in(move, len(current)), 0
    copy_row(bench.prices.own[employee], own)
    keeps_rules, rule_cost = search_row(by_runs, by_graph, sweep, key, employee, own, current, row)
    for day in range(np.uint64(len(row))):
        changed += row[day] != current[day]
    move[SIZE], move[EMPLOYEE], move[KEEPS_RULES] = changed, employee, keeps_rules
    set_rule_cost(move, rule_cost)


@inlined_kernel
def commit_rows(
    bench: Workbench,
    by_runs: RunSearch | None,
    tally: Doubles,
    sweep: Parameters,
    key: int,
    moves: Ints,
) -> None:
    """Takes the moves in order. A blend refuses none; in settling each is judged again."""
    for index in range(len(moves)):
        move = moves[index]
        copy_row(prices_in(move, bench.tables.days), bench.prices.own[move[EMPLOYEE]])
        tally[PROPOSED] += move[SIZE] > 0
        if sweep.weight > 0:
            _blend_row(bench, sweep, move)
        elif move[SIZE]:
            before = bench.board.cost[0]
            _settle_row(bench, by_runs, sweep, key, move)
            tally[SAVED] += before - bench.board.cost[0]
        tally[ACCEPTED] += move[SIZE] > 0


@pasted
def _blend_row(bench: Workbench, sweep: Parameters, move: Ints) -> None:
    blend, employee, row = bench.blend, move[EMPLOYEE], row_in(move, bench.tables.days)
    mix_in(bench, sweep.weight, employee, row)
    copy_row(row, blend.rows[employee])
    move[SIZE] *= move[KEEPS_RULES]
    if move[SIZE]:
        copy_row(row, blend.feasible_rows[employee])
        blend.rule_costs[employee], blend.ahead[employee] = rule_cost_in(move), True


@pasted
def _settle_row(
    bench: Workbench, by_runs: RunSearch | None, sweep: Parameters, key: int, move: Ints
) -> None:
    tables, board, prices, _, scratch = bench
    employee, new, rule_cost = move[EMPLOYEE], row_in(move, tables.days), rule_cost_in(move)
    own, old = prices.own[employee], board.cells[employee]
    find_gains(bench, sweep, key, employee, new)
    rule_gain = board.rule_costs[employee] - rule_cost
    if keep_what_pays(by_runs, sweep, employee, own, rule_gain, scratch.gains, old, new):
        place_row(tables, board, employee, new, rule_cost)
    else:
        move[SIZE] = 0


@kernel
def end_sweep(
    bench: Workbench, best: Incumbent, tally: Doubles, sweep: Parameters, number: int
) -> None:
    """Moves the prices of the lines, and keeps the roster if it is the best so far."""
    board = bench.board
    if sweep.weight > 0:
        step_blend_prices(bench, sweep)
    else:
        step_prices(bench, sweep)
    if sweep.is_scored:
        before = board.cost[0]
        catch_up(bench)
        tally[SAVED] += before - board.cost[0]
        keep_if_best(board.cells, board.cost, best, number)


@kernel
def sweep_alone(
    bench: Workbench,
    by_runs: RunSearch | None,
    by_graph: GraphSearch | None,
    best: Incumbent,
    tally: Doubles,
    order: Longs,
    moves: Ints,
    schedule: Schedule,
    team_key: int,
    done: int,
) -> None:
    """Makes a schedule's sweeps on one rank, after the first `done`, with the same result as in
    rounds. A round in Python would take longer than its rows."""
    for index in range(len(schedule)):
        sweep, key = schedule[index], mix(team_key, done + index)
        shuffle(order, key)
        for first in range(0, len(order), len(moves)):
            employees = order[first : first + len(moves)]
            for slot, employee in enumerate(employees):
                _propose_row(bench, by_runs, by_graph, sweep, key, employee, moves[slot])
            commit_rows(bench, by_runs, tally, sweep, key, moves[: len(employees)])
        end_sweep(bench, best, tally, sweep, done + index + 1)
