"""The general board against the validator."""

import numpy as np
import pytest

from parallel_roster.problem.replanning import with_plan
from parallel_roster.problem.validator import check, row_violations, score_of
from parallel_roster.solver.model.general import make_general_board, make_general_tables, place_row
from tests.general import instance_of, random_roster, ward_and_roster


@pytest.mark.parametrize("seed", range(25))
def test_the_running_score_is_the_validators(seed):
    options = {"feasible": "rows", "history": seed % 2, "extras": seed % 3 == 0, "hard": 0.2}
    document, roster = ward_and_roster(seed, 5, 10 + seed, 3, rules=12, **options)
    instance = instance_of(document)
    instance = with_plan(instance, random_roster(instance, seed), seed % 4, frozen_days=0)
    tables = make_general_tables(instance)
    board, dice = make_general_board(tables, roster), np.random.default_rng(seed)
    for _ in range(30):
        assert board.cost[0] == score_of(check(instance, board.cells))
        employee = int(dice.integers(5))
        row = board.cells[employee].copy()
        row[dice.integers(instance.days, size=2)] = dice.integers(-1, len(instance.shifts), 2)
        if not any(row_violations(instance, instance.employees[employee], row.tolist())):
            place_row(tables, board, employee, row)
