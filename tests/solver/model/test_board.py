"""The board's running score against the validator."""

import numpy as np
import pytest

from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.validator import check, row_violations, score_of
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.model.board import score_on
from tests.general import instance_of, random_roster, ward_and_roster
from tests.solver.encodings import mixed_problem


def assert_score_follows_changes(instance, roster, seed):
    encoding, roster, dice = encode(instance), roster.copy(), np.random.default_rng(seed)
    board = encoding.board_with(roster)
    for _ in range(30):
        assert score_on(board) == score_of(check(instance, roster))
        employee = int(dice.integers(len(roster)))
        row = roster[employee].copy()
        row[dice.integers(instance.days, size=2)] = dice.integers(-1, len(instance.shifts), 2)
        if not any(row_violations(instance, instance.employees[employee], row.tolist())):
            roster[employee] = row
            encoding.put_roster(board, roster)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_the_running_score_is_the_validators(seed):
    options = {"feasible": "rows", "history": seed % 2, "extras": seed % 3 == 0, "hard": 0.2}
    document, roster = ward_and_roster(seed, 5, 10 + seed, 3, rules=12, **options)
    instance = instance_of(document)
    instance = with_plan(instance, random_roster(instance, seed), seed % 4, frozen_days=0)
    assert_score_follows_changes(instance, roster, seed)


@pytest.mark.parametrize("days", [3, 31, 32, 33])
@pytest.mark.parametrize("seed", range(3))
def test_so_it_is_with_both_row_searches_and_lines_over_two_days(seed, days):
    assert_score_follows_changes(*mixed_problem(seed, 4, days), seed)
