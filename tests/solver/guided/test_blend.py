import numpy as np
import pytest
from hypothesis import given, settings
from parallel_roster.solver.rows.by_runs.planner import make_planner

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import check
from parallel_roster.solver.guided.blend import (
    DRIFT_SWEEPS,
    MOMENTUM,
    BlendMutator,
    Stir,
    adjust_blend_prices,
)
from parallel_roster.solver.guided.prices import make_prices
from parallel_roster.solver.paper.board import make_contract_board
from parallel_roster.solver.rows.by_runs.tables import make_contract_tables
from tests.builders import rough_problem, seeds

STAFF, DAYS, SHIFTS = 4, 35, 2


def cells_of(row):
    return (row == np.arange(SHIFTS)[:, None]).astype(float)


@settings(max_examples=20)
@given(seeds)
def test_the_blend_and_its_prices_follow_their_formulas(seed):
    instance, roster = rough_problem(seed, STAFF, DAYS, [480, 600])
    tables, dice = make_contract_tables(instance), np.random.default_rng(seed)
    board, prices, planner = (
        make_contract_board(tables, roster),
        make_prices(tables),
        make_planner(tables),
    )
    mutator = BlendMutator(tables, board, prices, planner)
    mutator.begin()
    parents = mutator.blend.parents
    parents[:] = dice.integers(OFF, SHIFTS, parents.shape)
    stir = mutator.stir = Stir(seed, 0.3, 2.0, 0.5, 0.7, 0.2, 0.6, 0.4, 0.25, True)

    under, over, required = (t[:OFF, :DAYS] for t in (tables.under, tables.over, tables.required))
    share, caps = np.array([cells_of(row) for row in roster]), tables.caps[:, :OFF]
    cover, mean, drift = np.zeros((3, SHIFTS, DAYS))
    cap = np.zeros((STAFF, SHIFTS))
    move = np.zeros((1, mutator.move_words), np.int32)
    for _ in range(5):
        for e in range(STAFF):
            mutator.evaluate(np.array([e]), move, key=0)
            cost = tables.request[e, :OFF, :DAYS] - stir.inertia * (share[e] - 0.5)
            cost -= np.clip(cover - stir.stiffness * (share.sum(0) - required), -over, under)
            cost -= stir.pull * sum(cells_of(parent[e]) for parent in parents)
            cost += np.maximum(0, cap[e] + stir.cap_stiffness * (share[e].sum(1) - caps[e]))[
                :, None
            ]
            allowed = caps[e] > 0
            assert planner.runs.cell_cost[allowed, :DAYS] == pytest.approx(cost[allowed], abs=1e-3)

            mutator.commit(move, key=0)
            share[e] += stir.weight * (cells_of(mutator.blend.rows[e]) - share[e])
            cap[e] = np.maximum(0, cap[e] + stir.cap_step * (share[e].sum(1) - caps[e]))

        adjust_blend_prices(tables, mutator.blender, stir)
        step = MOMENTUM * drift - stir.price_step * (share.sum(0) - required)
        step = np.clip(cover + step, -over, under) - cover
        cover, drift = cover + step, drift + (step - drift) / DRIFT_SWEEPS
        mean += stir.averaging * (cover - mean)
        assert mutator.blend.mean_cover[:, :DAYS] == pytest.approx(mean, abs=1e-3)
        mutator.catch_up()
        verdict = check(instance, board.cells)
        assert (verdict.violations, verdict.cost) == ((), board.cost[0])
    assert (mutator.blend.rows != roster).any()
    assert (board.cells == mutator.blend.feasible_rows).all()
