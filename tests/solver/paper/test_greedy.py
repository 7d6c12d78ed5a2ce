"""The greedy start, against plain Python judged by the validator."""

from collections import Counter
from itertools import groupby, product

import numpy as np
import pytest

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.terms import terms_of
from parallel_roster.problem.validator import check, row_violations
from parallel_roster.solver.paper.board import make_paper_board
from parallel_roster.solver.paper.greedy import DICE, greedy_row, make_patterns
from parallel_roster.system.jit.chance import mix, uniform
from tests.builders import random_instance
from tests.solver.encodings import contract_tables
from tests.terms import people


def runs_of(row):
    runs = groupby(range(len(row)), lambda day: row[day] != OFF)
    return [list(days) for is_worked, days in runs if is_worked]


def broken(instance, row):
    return {found.rule for found in row_violations(instance, instance.employees[0], list(row))}


def cost(instance, row, day, shift):
    """What it adds to put the shift in that cell."""
    changed = [*row[:day], shift, *row[day + 1 :]]
    return check(instance, np.array([changed])).total - check(instance, np.array([row])).total


def pattern_score(instance, row, key):
    """Days worked first, and then the people missing on them, with dice to break ties."""
    missing = sum(cover.required for cover in terms_of(instance).cover if row[cover.day] != OFF)
    dice = sum(mix(key, (run[-1] + 1) * instance.days + run[0]) % DICE for run in runs_of(row))
    return sum(shift != OFF for shift in row), DICE * missing + dice


def slow_shifts(instance, pattern, key):
    """The last run first, and in each the cheapest shift day by day."""
    row, shifts = [OFF] * instance.days, range(len(instance.shifts))
    for run in reversed(runs_of(pattern)):
        for day in run:
            ranks = {}
            for shift in shifts:
                if not broken(instance, [*row[:day], shift, *row[day + 1 :]]) & {
                    "cap",
                    "succession",
                }:
                    left = people(instance)[0].caps[shift] - Counter(row)[shift]
                    repeats = (
                        day == run[-1] or shift not in terms_of(instance).not_followed_by[shift]
                    )
                    price = cost(instance, row, day, shift) + uniform(
                        key, day * len(shifts) + shift
                    )
                    ranks[shift] = not (left > run[-1] - day and repeats), price
            row[day] = min(ranks, key=ranks.get, default=OFF)
    return row


def slow_trim(instance, row, key):
    """The cheapest change for each minute gained, or else a whole run, until the minutes fit."""
    employee, row = people(instance)[0], list(row)

    def minutes(row):
        return sum(instance.shifts[shift].minutes for shift in row if shift != OFF)

    def distance(row):
        return max(0, employee.min_minutes - minutes(row), minutes(row) - employee.max_minutes)

    while distance(row):
        options = []
        for day, shift in product(range(instance.days), range(OFF, len(instance.shifts))):
            changed = [*row[:day], shift, *row[day + 1 :]]
            closer = distance(row) - distance(changed)
            fits = broken(instance, changed) <= {"min_minutes", "max_minutes"}
            if row[day] != OFF and closer > 0 and fits:
                price = cost(instance, row, day, shift) + uniform(key, day)
                options.append((price / closer, day, shift))
        if options:
            _, day, row[day] = min(options)
        elif minutes(row) > employee.max_minutes:
            first = mix(key, minutes(row)) % instance.days
            run = next((run for run in runs_of(row) if run[-1] >= first), runs_of(row)[0])
            row = [OFF if day in run else shift for day, shift in enumerate(row)]
        else:
            break
    return row


@pytest.mark.slow
def test_greedy_row():
    compared = trimmed = 0
    for key in range(60):
        instance = random_instance(key, 1, 9, [480, 600, 720])
        tables = contract_tables(instance)
        board = make_paper_board(tables)
        greedy_row(tables, board, make_patterns(tables), 0, key)
        row = board.cells[0].tolist()
        assert board.cost[0] == check(instance, board.cells).total

        patterns = [
            pattern
            for pattern in product((OFF, 0), repeat=instance.days)
            if broken(instance, pattern) <= {"cap", "succession", "min_minutes", "max_minutes"}
        ]
        top = max(pattern_score(instance, pattern, key) for pattern in patterns)
        fullest = [p for p in patterns if pattern_score(instance, p, key) == top]
        filled = [slow_shifts(instance, pattern, key) for pattern in fullest]
        # Where caps leave holes in a pattern, the validator cannot judge the steps that follow.
        if all(broken(instance, full) <= {"min_minutes", "max_minutes"} for full in filled):
            assert row in [slow_trim(instance, full, key) for full in filled], key
            compared, trimmed = compared + 1, trimmed + (row not in filled)
    assert compared > 40
    assert trimmed > 10
