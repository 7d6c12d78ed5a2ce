import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.problem.validator import check
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.guided.settling import find_gains, price_against_board
from parallel_roster.solver.guided.sweep import end_sweep
from parallel_roster.solver.model.parameters import one_sweep, schedule_of
from parallel_roster.system.jit.compiler import kernel
from tests.builders import rough_problem, seeds
from tests.general import instance_of, random_roster, ward_and_roster
from tests.solver.encodings import all_by_runs, engine_on, mixed_problem
from tests.solver.guided.twins import SlowLines, assert_cell_costs, cost_of_lines, shares_of


@kernel
def price_cells(bench, sweep, key, employee):
    price_against_board(bench, sweep, key, employee)


@kernel
def gains_of(bench, sweep, key, employee, new):
    find_gains(bench, sweep, key, employee, new)


def priced_bench(seed, days):
    instance, roster = mixed_problem(seed, 4, days)
    team, engine = engine_on(instance, encode(instance), roster)
    prices = engine.bench.prices.line
    prices[:] = np.random.default_rng(seed).uniform(-2, 12, prices.shape)
    return instance, team, engine.bench


@pytest.mark.parametrize("days", [32, 35])
@pytest.mark.parametrize("seed", range(8))
def test_cells_and_prices_follow_their_formulas(seed, days):
    instance, team, bench = priced_bench(seed, days)
    tables, board, prices = bench[:3]
    slow, sweep = SlowLines(instance), one_sweep(stiffness=1.5, price_step=0.5)
    shares, price = shares_of(board.cells, 3), prices.line[:-1, :days].astype(float)
    for employee in range(4):
        price_cells(bench, sweep, seed, employee)
        others = slow.levels(shares * (np.arange(4) != employee)[:, None, None])
        worth = slow.worth(price, 1.5, others + 0.5 * slow.signs[:, [employee]])
        cost = tables.cell_cost.of(employee) - tables.cell_cost.of(employee).min(axis=0)
        assert_cell_costs(bench, employee, cost - slow.earnings(employee, worth))

    end_sweep(bench, team.best, np.zeros(4), sweep, 1)
    expected = slow.worth(price, 0.5, slow.levels(shares))
    assert prices.line[:-1, :days] == pytest.approx(expected, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_commit_sees_the_costs_that_the_search_saw(seed):
    instance, _, bench = priced_bench(seed, 32)
    tables, board, scratch = bench.tables, bench.board, bench.scratch
    days, sweep = np.arange(32), one_sweep(stiffness=1.5, noise=2.0)
    for employee, new in enumerate(random_roster(instance, seed)):
        old, arguments = board.cells[employee], (bench, sweep, 7, employee)
        price_cells(*arguments)
        is_open = tables.is_priced[employee, new] & np.isfinite(scratch.cell_cost[new, days])
        new = np.where(is_open, new, old)
        gains_of(*arguments, new)
        expected = scratch.cell_cost[old, days] - scratch.cell_cost[new, days]
        assert scratch.gains == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_at_a_great_stiffness_cells_differ_by_their_true_cost(seed):
    document, roster = ward_and_roster(seed, 5, 35, 3, hard=0)
    instance, employee = instance_of(document), seed % 5
    bench = engine_on(instance, encode(instance), roster)[1].bench
    price_cells(bench, one_sweep(stiffness=1e4), 0, employee)
    for day in range(35):
        rows, offsets = roster.tolist(), []
        for cell in range(-1, len(instance.shifts)):
            rows[employee][day] = cell
            true = (
                cost_of_lines(instance, rows, day) + bench.tables.cell_cost.of(employee)[cell, day]
            )
            offsets.append(bench.scratch.cell_cost[cell, day] - true)
        assert np.ptp([offset for offset in offsets if np.isfinite(offset)]) < 0.01


@pytest.mark.parametrize("lengths", [[480, 480, 480], [480, 600, 720], [450, 487]])
@settings(max_examples=30)
@given(seed=seeds)
def test_stale_proposals_stay_feasible_and_at_true_costs_never_lose(lengths, seed):
    instance, roster = rough_problem(seed, 6, 45, lengths)
    _, engine = engine_on(instance, all_by_runs(instance), roster, batch=6)
    for sweep in range(8):
        is_quench, before = sweep % 2 == 1, engine.board.cost[0]
        stiffness, noise = (1e4, 0.0) if is_quench else (1.0, 5.0)
        figures = {"stiffness": stiffness, "noise": noise, "is_quench": is_quench}
        engine.run(schedule_of(1, cap_step=0.5, **figures))
        verdict = check(instance, engine.board.cells)
        assert (verdict.violations, verdict.cost) == ((), engine.board.cost[0])
        assert verdict.cost <= before or not is_quench
    assert (engine.board.cells != roster).any()
