"""Each of the paper's mutators against its own nested loops, judged by the validator."""

from itertools import combinations, groupby, product

import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.parallel.communicator import Solo
from parallel_roster.parallel.mutator import PENDING, SIZE, TOOK
from parallel_roster.parallel.rounds import Rounds
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import check, row_violations
from parallel_roster.solver.paper.board import make_paper_board
from parallel_roster.solver.paper.mutators.assignment import AssignmentMutator
from parallel_roster.solver.paper.mutators.changes import ENDS_STEP
from parallel_roster.solver.paper.mutators.overlap import OverlapMutator
from parallel_roster.solver.paper.mutators.sequence import SequenceMutator
from parallel_roster.solver.paper.mutators.set import SetMutator
from parallel_roster.solver.paper.mutators.vertical import VerticalMutator
from tests.builders import planted_instance, rough_problem, seeds
from tests.solver.encodings import contract_tables
from tests.terms import restated

ALL = {
    "set": (SetMutator, 2),
    "vertical": (VerticalMutator, 2),
    "assignment": (AssignmentMutator,),
    "sequence": (SequenceMutator,),
    "overlap": (OverlapMutator,),
}


def attach(instance, roster, kind, *depth):
    tables = contract_tables(instance)
    board = make_paper_board(tables, roster)
    return kind(tables, board, *depth), board


def steps_of(mutator, board, unit, key):
    """The unit's move, as lists of (employee, day, shift)."""
    moves, before = np.full((1, mutator.move_words), PENDING, np.int32), board.cells.copy()
    while moves[0, SIZE] == PENDING:
        mutator.evaluate(np.array([unit]), moves, key)
        assert (board.cells == before).all()
    steps = [[]]
    for change in moves[0, 1:TOOK].view(np.int16).reshape(-1, 4)[: moves[0, SIZE]].tolist():
        steps[-1].append(change[:ENDS_STEP])
        if change[ENDS_STEP]:
            steps.append([])
    return steps[:-1]


def after(roster, *steps):
    roster = roster.copy()
    for employee, day, shift in (change for step in steps for change in step):
        roster[employee, day] = shift
    return roster


def feasible_cost(instance, roster):
    verdict = check(instance, roster)
    assert verdict.violations == ()
    return verdict.cost


def brute_force(instance, roster, cell_sets):
    """The least cost of a feasible roster that differs only within one of the sets."""
    best = check(instance, roster).cost
    for cells in cell_sets:
        for shifts in product(range(OFF, len(instance.shifts)), repeat=len(cells)):
            trial = after(
                roster, [(*cell, shift) for cell, shift in zip(cells, shifts, strict=True)]
            )
            rows = {employee for employee, _ in cells}
            if not any(
                any(row_violations(instance, instance.employees[row], trial[row].tolist()))
                for row in rows
            ):
                best = min(best, check(instance, trial).cost)
    return best


def settled(instance, roster, seed):
    """Half the time, a roster that no single change improves, where deeper moves must show."""
    mutator, board = attach(instance, roster, SetMutator, 1)
    for sweep in range(10 * (seed % 2)):
        Rounds(mutator, Solo(), batch=1).play_all(sweep)
    return board.cells


def runs_of(roster, employee):
    groups = groupby(range(roster.shape[1]), key=lambda day: roster[employee, day] != OFF)
    return [[(employee, day) for day in days] for working, days in groups if working]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("depth", "employees", "days"),
    [(1, 3, 9), (2, 3, 9), (2, 2, 17), (3, 1, 10), (3, 2, 6), (4, 2, 4)],
)
@settings(max_examples=10)
@given(seed=seeds)
def test_set(depth, employees, days, seed):
    instance, roster = rough_problem(seed, employees, days, [480, 600])
    roster = settled(instance, roster, seed)
    mutator, board = attach(instance, roster, SetMutator, depth)
    moves = [steps_of(mutator, board, unit, seed) for unit in range(mutator.units)]
    assert all(len(step) <= depth for steps in moves for step in steps)
    best = min(feasible_cost(instance, after(roster, *steps)) for steps in moves)
    cells = product(range(employees), range(days))
    assert best == brute_force(instance, roster, combinations(cells, depth))


@pytest.mark.slow
@pytest.mark.parametrize("depth", [1, 2, 3, None])
@settings(max_examples=8)
@given(seed=seeds)
def test_vertical(depth, seed):
    instance, roster = rough_problem(seed, 5, 7, [480, 480, 600])
    roster = settled(instance, roster, seed)
    kind = (VerticalMutator, depth) if depth else (AssignmentMutator,)
    mutator, board = attach(instance, roster, *kind)
    for day in (0, 3, 6):
        found = after(roster, *steps_of(mutator, board, day, seed))
        sets = combinations([(employee, day) for employee in range(5)], depth or 5)
        assert feasible_cost(instance, found) == brute_force(instance, roster, sets)


@settings(max_examples=40)
@given(seeds)
def test_sequence(seed):
    instance, roster = rough_problem(seed, 3, 15, [480, 480, 720])
    mutator, board = attach(instance, roster, SequenceMutator)
    steps = steps_of(mutator, board, 1, seed)
    for run in runs_of(roster, 1):
        best = brute_force(instance, roster, [run])
        if steps and tuple(steps[0][0][:2]) in run:
            roster = after(roster, steps.pop(0))
        assert feasible_cost(instance, roster) == best
    assert not steps


@settings(max_examples=40)
@given(seeds)
def test_overlap(seed):
    instance, roster = rough_problem(seed, 3, 5, [480, 600])
    roster = settled(instance, roster, seed)
    mutator, board = attach(instance, roster, OverlapMutator)
    # The last but one employee has one partner, and in five days their runs meet once at most.
    pairs = [
        one + other
        for one, other in product(runs_of(roster, 1), runs_of(roster, 2))
        if {day for _, day in one} & {day for _, day in other}
    ]
    steps = steps_of(mutator, board, 1, seed)
    if pairs:
        first = [
            step for step in steps[:1] if {tuple(change[:2]) for change in step} <= {*pairs[0]}
        ]
        assert feasible_cost(instance, after(roster, *first)) == brute_force(
            instance, roster, pairs[:1]
        )
    else:
        assert not steps


@pytest.mark.parametrize("name", ALL)
@settings(max_examples=15)
@given(seed=seeds)
def test_stale_moves_keep_the_roster_feasible_and_never_cost_more(name, seed):
    instance, roster = rough_problem(seed, 8, 20, [480, 480, 600])
    mutator, board = attach(instance, roster, *ALL[name])
    twin, twin_board = attach(instance, roster, *ALL[name])
    rounds, cost = Rounds(mutator, Solo(), batch=100), board.cost[0]
    commit = mutator.commit
    mutator.commit = lambda moves, key: (twin.commit(moves.copy(), key), commit(moves, key))
    for sweep in range(3):
        rounds.play_all(sweep)
        assert feasible_cost(instance, board.cells) == board.cost[0] <= cost
        assert (twin_board.cells == board.cells).all()
        cost = board.cost[0]
    assert mutator.tally[2] == check(instance, roster).cost - cost > 0


@pytest.mark.parametrize("name", ALL)
def test_moves_of_equal_cost_are_drawn_at_random(name):
    instance, roster = planted_instance(0, 8, 14, [480] * 3, requests=False)
    mutator, board = attach(restated(instance, cover=()), roster, *ALL[name])
    moves = {repr(steps_of(mutator, board, 3, key)) for key in range(20)}
    assert len(moves) > 3
