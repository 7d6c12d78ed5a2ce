"""The mending of caps against a slow twin that asks the validator."""

import numpy as np
import pytest

from parallel_roster.problem.validator import row_violations
from parallel_roster.solver.rows.by_runs.caps import mend_caps, needs_mending
from parallel_roster.solver.rows.by_runs.runs import make_runs
from parallel_roster.studies.generate import generate
from tests.solver.encodings import contract_tables
from tests.terms import people, restated


def slowly_mended(instance, cell_cost, row):
    employee, caps = instance.employees[0], people(instance)[0].caps
    for shift, cap in enumerate(caps):
        while row.count(shift) > cap:
            options = []
            for day in (day for day, cell in enumerate(row) if cell == shift):
                for other, room in enumerate(caps):
                    trial = [*row[:day], other, *row[day + 1 :]]
                    broken = {found.rule for found in row_violations(instance, employee, trial)}
                    if row.count(other) < room and broken <= {"cap"}:
                        options.append((cell_cost[other, day] - cell_cost[shift, day], trial))
            if not options:
                break
            row = min(options)[1]
    return row


@pytest.mark.parametrize("seed", range(8))
def test_surplus_shifts_become_the_next_cheapest(seed):
    instance, roster = generate(1, 28, 8, [480, 600], seed)
    row, dice = roster[0].copy(), np.random.default_rng(seed)
    counts = np.bincount(row % 9, minlength=9)
    caps = tuple(max(1, count + 2 - 4 * (shift % 2)) for shift, count in enumerate(counts[:8]))
    instance = restated(instance, employees=(people(instance)[0]._replace(caps=caps),))
    cell_cost = dice.random((8, 32), np.float32)
    expected = slowly_mended(instance, cell_cost, row.tolist())
    runs = make_runs(tables := contract_tables(instance))
    runs.cell_cost[:8] = cell_cost
    mend_caps(tables, runs, 0, row, counts)
    assert row.tolist() == expected
    assert (counts == np.bincount(row % 9, minlength=9)).all()


def test_only_a_long_period_with_tight_caps_is_mended():
    long, short = (generate(60, days, 8, [480], 0)[0] for days in (91, 28))
    loose = restated(long, employees=tuple(e._replace(caps=(91,) * 8) for e in people(long)))
    assert [needs_mending(contract_tables(i)) for i in (long, short, loose)] == [
        True,
        False,
        False,
    ]
