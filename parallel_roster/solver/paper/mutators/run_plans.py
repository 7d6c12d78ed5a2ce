"""The best shifts for one run, or two at once: the search behind `sequence` and `overlap`.

Any day of a run may get another shift, or be taken off. The runs are lifted from the board and
laid end to end as *slots*. A shortest path over the successions bounds what the remaining slots
can cost, and a depth-first search under that bound checks the other rules.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.paper.board import PaperBoard, assign, cost_to_join
from parallel_roster.solver.paper.feasibility import runs_fit
from parallel_roster.solver.paper.mutators.changes import end_step, make_change
from parallel_roster.solver.rows.by_runs.feasibility import may_work
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, subroutine

# Nodes for one search, which then settles for the best that it has. Only runs of weeks need more.
MOST_NODES = 20_000
DICE = 1024  # values of the random part of a cost, which chooses among plans that cost the same

EMPLOYEE, DAY, RUN_START, RUN_END, OLD, TRIED, BEST = range(7)


class RunPlans(NamedTuple):
    """Working memory for choosing new shifts for one or two runs, on the same days."""

    longest_shift: int  # minutes
    kind: Longs  # (choices) equal for choices that allow the same successors
    example: Longs  # (kinds) a choice of each kind
    slots: Longs  # (slots, EMPLOYEE ... BEST); a run's start and end are slots too
    dice: Doubles  # (slots, choices) less than 1 over all the slots
    cost: Doubles  # (slots, choices) with dice, while the runs are lifted; inf if not allowed
    onward: Doubles  # (slots, kinds) a bound on the rest of the run, after such a choice here
    dice_so_far: Doubles  # (slots + 1)


def make_plans(tables: ContractTables) -> RunPlans:
    """Allocates room for two runs of the greatest length."""
    _, example, kind = np.unique(tables.may_follow, axis=0, return_index=True, return_inverse=True)
    slots = 2 * int(tables.contract["max_run"].max())
    return RunPlans(
        longest_shift=int(tables.minutes.max()),
        kind=kind.ravel().astype(np.int64),
        example=example.astype(np.int64),
        slots=np.zeros((slots, 7), np.int64),
        dice=np.zeros((slots, tables.shifts + 1)),
        cost=np.zeros((slots, tables.shifts + 1)),
        onward=np.zeros((slots, len(example))),
        dice_so_far=np.zeros(slots + 1),
    )


@inlined
def next_run(board: PaperBoard, employee: int, day: int) -> tuple[int, int]:
    """The first run of work from `day` on: its start, and the day after it. Empty if none."""
    row = board.cells[employee]
    while day < len(row) and row[day] == OFF:
        day += 1
    end = day
    while end < len(row) and row[end] != OFF:
        end += 1
    return day, end


@inlined
def add_run(plans: RunPlans, first_slot: int, employee: int, start: int, end: int) -> int:
    """Lays a run into the slots from `first_slot` on, and returns the slot after it."""
    end_slot = first_slot + end - start
    for day in range(start, end):
        slot = plans.slots[first_slot + day - start]
        slot[EMPLOYEE], slot[DAY], slot[RUN_START], slot[RUN_END] = (
            employee,
            day,
            first_slot,
            end_slot,
        )
    return end_slot


@subroutine
def replan(
    tables: ContractTables, board: PaperBoard, plans: RunPlans, count: int, key: int, move: Ints
) -> None:
    """Makes the best plan for the one or two runs in the first `count` slots, as a step."""
    slots, cost_before = plans.slots, board.cost[0]
    for index in range(count):
        slot = slots[index]
        slot[OLD] = board.cells[slot[EMPLOYEE], slot[DAY]]
        _put(tables, board, plans, index, OFF)
    _price_slots(tables, board, plans, count, key)

    # The second run costs at least what its best plan would with the first still lifted.
    second, second_floor = slots[0, RUN_END], 0.0
    if second < count:
        limit = 0.0
        for index in range(second, count):
            limit += plans.cost[index, slots[index, OLD]]
        second_floor = _search(tables, board, plans, second, count, limit, 0.0)
    limit = float(cost_before - board.cost[0])
    for index in range(count):
        limit += plans.dice[index, slots[index, OLD]]
        slots[index, BEST] = slots[index, OLD]
    _search(tables, board, plans, 0, count, limit, second_floor)

    for index in range(count):
        _put(tables, board, plans, index, slots[index, OLD])
    for index in range(count):
        slot = slots[index]
        make_change(tables, board, move, slot[EMPLOYEE], slot[DAY], slot[BEST])
    end_step(move)


@inlined
def _put(
    tables: ContractTables, board: PaperBoard, plans: RunPlans, index: int, shift: int
) -> None:
    assign(tables, board, plans.slots[index, EMPLOYEE], plans.slots[index, DAY], shift)


@inlined
def _price_slots(
    tables: ContractTables, board: PaperBoard, plans: RunPlans, count: int, key: int
) -> None:
    """Fills `dice` and `cost`, and from the last slot backwards, `onward`."""
    pip = 1 / (DICE * count)
    for index in range(count - 1, -1, -1):
        slot = plans.slots[index]
        employee, day = slot[EMPLOYEE], slot[DAY]
        for shift in range(OFF, tables.shifts):
            cost = np.inf
            has_room = shift == OFF or board.counts[employee, shift] < tables.caps[employee, shift]
            if has_room and may_work(tables, employee, day, shift):
                plans.dice[index, shift] = mix(key, index * DICE + shift) % DICE * pip
                cost = cost_to_join(tables, board, employee, day, shift) + plans.dice[index, shift]
            plans.cost[index, shift] = cost
        last = index + 1 == slot[RUN_END]
        for kind, example in enumerate(plans.example):
            plans.onward[index, kind] = (
                0.0 if last else _cheapest(tables, plans, index + 1, example)
            )


@inlined
def _cheapest(tables: ContractTables, plans: RunPlans, index: int, yesterday: int) -> float:
    allowed, costs, onward = (tables.may_follow[yesterday], plans.cost[index], plans.onward[index])
    least = np.inf
    for choice in range(len(costs)):
        cost = costs[choice] + onward[np.uint64(plans.kind[choice])]
        least = min(least, cost if allowed[choice] else np.inf)
    return least


@subroutine
def _search(
    tables: ContractTables,
    board: PaperBoard,
    plans: RunPlans,
    first: int,
    end: int,
    limit: float,
    floor: float,
) -> float:
    """The least cost of the lifted slots from `first` to `end`, if below `limit`; else `limit`.

    Its plan goes into the BEST column. `floor` bounds the slots after the first run.
    """
    slots, base = plans.slots, board.cost[0]
    index, nodes = first, 0
    slots[first, TRIED], plans.dice_so_far[first] = OFF - 1, 0.0
    while index >= first:
        slot = slots[index]
        if slot[TRIED] > OFF:
            _put(tables, board, plans, index, OFF)
        spent = board.cost[0] - base + plans.dice_so_far[index]
        allowance = limit - spent - (floor if slot[RUN_END] < end else 0.0)
        shift = _next_choice(tables, board, plans, index, allowance)
        nodes += 1
        if shift == tables.shifts or nodes > MOST_NODES:
            index -= 1
            continue
        slot[TRIED] = shift
        _put(tables, board, plans, index, shift)
        plans.dice_so_far[index + 1] = plans.dice_so_far[index] + plans.dice[index, shift]
        if index + 1 == slot[RUN_END]:
            employee, first_day = slot[EMPLOYEE], slots[slot[RUN_START], DAY]
            if not runs_fit(tables, board.cells[employee], employee, first_day, slot[DAY]):
                continue
        if index + 1 < end:
            index += 1
            slots[index, TRIED] = OFF - 1
        elif board.cost[0] - base + plans.dice_so_far[end] < limit:
            limit = board.cost[0] - base + plans.dice_so_far[end]
            for chosen in range(first, end):
                slots[chosen, BEST] = slots[chosen, TRIED]
    return limit


@inlined
def _next_choice(
    tables: ContractTables, board: PaperBoard, plans: RunPlans, index: int, allowance: float
) -> int:
    """The slot's next choice that may lead to a better plan, or `tables.shifts` if none does."""
    slot = plans.slots[index]
    employee = slot[EMPLOYEE]
    yesterday = OFF if index == slot[RUN_START] else plans.slots[index - 1, TRIED]
    still_possible = (slot[RUN_END] - index - 1) * plans.longest_shift
    most = tables.contract[employee].max_minutes - board.minutes[employee]
    least = tables.contract[employee].min_minutes - board.minutes[employee] - still_possible
    for shift in range(slot[TRIED] + 1, tables.shifts):
        if (
            plans.cost[index, shift] + plans.onward[index, plans.kind[shift]] < allowance
            and tables.may_follow[yesterday, shift]
            and least <= tables.minutes[shift] <= most
            and (shift == OFF or board.counts[employee, shift] < tables.caps[employee, shift])
        ):
            return shift
    return tables.shifts
