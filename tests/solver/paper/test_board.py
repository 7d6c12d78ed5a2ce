import numpy as np
from hypothesis import given

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import check
from parallel_roster.solver.paper.board import make_paper_board, set_roster
from tests.builders import random_instance, seeds
from tests.solver.encodings import contract_tables


@given(seeds)
def test_running_totals_match_a_recount(seed):
    instance = random_instance(seed, 3, 6 + seed % 10, [480, 610])
    tables, dice = contract_tables(instance), np.random.default_rng(seed)
    board = make_paper_board(tables)
    for _ in range(3):
        roster = dice.integers(OFF, 2, board.cells.shape, np.int16)
        set_roster(tables, board, roster)
        assert board.cost[0] == check(instance, roster).cost
        for employee, row in enumerate(roster.tolist()):
            assert board.counts[employee].tolist() == [row.count(shift) for shift in (0, 1, OFF)]
            assert board.minutes[employee] == 480 * row.count(0) + 610 * row.count(1)
            worked = [any(row[day] != OFF for day in weekend) for weekend in instance.weekends]
            assert board.weekends[employee] == sum(worked)
