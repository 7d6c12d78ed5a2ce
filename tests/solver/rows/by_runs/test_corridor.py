import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import row_violations
from parallel_roster.solver.rows.by_runs.corridor import centre_on_row, cheapest_row, make_corridor
from parallel_roster.solver.rows.by_runs.runs import make_runs
from tests.builders import feasible_rows, planted_instance, random_instance, seeds, without_caps
from tests.solver.encodings import contract_tables


def search_row(instance, centre, seed, scale=1):
    """The row found at random costs, or None, and the function that gives any row's cost."""
    tables = contract_tables(instance)
    runs = make_runs(tables)
    corridor, row = make_corridor(tables, runs, scale, scale), centre.copy()
    runs.cell_cost[:] = np.random.default_rng(seed).integers(-9, 6, runs.cell_cost.shape)
    runs.cap_price[:] = np.arange(tables.shifts)
    centre_on_row(tables, runs, corridor, 0, centre)
    found = cheapest_row(tables, runs, corridor, 0, row)

    def cost(row):
        return sum(runs.cell_cost[cell, day] + max(cell, 0) for day, cell in enumerate(row))

    return row.tolist() if found else None, cost


@pytest.mark.slow
@pytest.mark.parametrize(("days", "lengths"), [(13, [480]), (8, [480, 720]), (6, [240, 480, 600])])
@settings(max_examples=25)
@given(seed=seeds)
def test_a_wide_corridor_finds_what_brute_force_does(days, lengths, seed):
    instance = without_caps(random_instance(seed, 1, days, lengths))
    rows = feasible_rows(instance, instance.employees[0])
    row, cost = search_row(instance, np.full(days, OFF, np.int16), seed, scale=3)
    if rows:
        assert row in rows
        assert cost(row) == min(map(cost, rows))
    else:
        assert row is None


@pytest.mark.parametrize("lengths", [[480], [480, 600, 720], [450, 480, 510], [450, 487]])
@settings(max_examples=25)
@given(seed=seeds)
def test_a_narrow_corridor_gives_a_feasible_row_no_worse_than_its_centre(lengths, seed):
    instance, roster = planted_instance(seed, 1, 30 + seed % 100, lengths)
    instance = without_caps(instance)
    row, cost = search_row(instance, roster[0], seed)
    assert not list(row_violations(instance, instance.employees[0], row))
    assert cost(row) <= cost(roster[0])
