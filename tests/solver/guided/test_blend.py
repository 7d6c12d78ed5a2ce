import numpy as np
import pytest

from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import check
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.guided.blend import DRIFT_SWEEPS
from parallel_roster.solver.guided.engine import RowMutator
from parallel_roster.solver.guided.sweep import end_sweep
from parallel_roster.solver.model.parameters import one_sweep
from parallel_roster.solver.rows.search import make_searches
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.team import Brief
from tests.builders import rough_problem
from tests.general import instance_of, ward_and_roster
from tests.solver.encodings import all_by_runs, engine_on, mixed_problem
from tests.solver.guided.twins import SlowLines, assert_cell_costs, shares_of

STAFF = 4
FIGURES = {"weight": 0.3, "stiffness": 2.0, "price_step": 0.5, "momentum": 0.9, "inertia": 0.6}
FIGURES |= {"cap_stiffness": 0.7, "cap_step": 0.2, "counter_step": 0.3}
FIGURES |= {"pull": 0.4, "averaging": 0.25, "is_scored": True}


def problem(kind, seed, days):
    if kind == "stated rules":
        document, roster = ward_and_roster(seed, STAFF, days, 2, hard=0)
        return instance_of(document), roster, encode(instance_of(document))
    if kind == "mixed":
        instance, roster = mixed_problem(seed, STAFF, days)
        return instance, roster, encode(instance)
    instance, roster = rough_problem(seed, STAFF, days, [480, 600])
    return instance, roster, all_by_runs(instance)


@pytest.mark.parametrize("kind", ["contracts", "stated rules", "mixed"])
@pytest.mark.parametrize("seed", range(8))
def test_the_blend_and_its_prices_follow_their_formulas(kind, seed):
    days = (35, 32)[seed % 2]  # more than one vector holds, or just as many
    instance, roster, encoding = problem(kind, seed, days)
    team, engine = engine_on(instance, encoding, roster)
    bench, slow, sweep = engine.bench, SlowLines(instance), one_sweep(**FIGURES)
    parents = np.random.default_rng(seed).integers(OFF, 2, bench.blend.parents.shape)
    engine.begin_blend(parents)
    by_runs, _ = searches = make_searches(encoding.rows, bench.scratch.cell_cost, 1e3)
    brief = Brief(encoding, Settings(), 1, 0, Solo(), None)
    mutator = RowMutator("blend", bench, searches, team.best, brief)
    mutator.sweep, move = sweep, np.zeros((1, mutator.move_words), np.int32)

    share, is_shift = shares_of(roster, 3), np.array([[1], [1], [0]])
    price = bench.prices.line[:-1, :days].astype(float)
    mean, drift, cap = price.copy(), np.zeros_like(price), np.zeros((STAFF, 2))
    for _ in range(5):
        for e in range(STAFF):
            mutator.evaluate(np.array([e]), move, key=0)
            cost = bench.tables.cell_cost[e] - bench.tables.cell_cost[e].min(axis=0)
            cost = cost - slow.earnings(e, slow.worth(price, 2.0, slow.levels(share)))
            cost -= is_shift * (0.6 * (share[e] - 0.5) + 0.4 * shares_of(parents[:, e], 3).sum(0))
            assert_cell_costs(bench, e, cost)

            mutator.commit(move, key=0)
            before = share[e, :OFF].sum(axis=1)
            share[e] += 0.3 * (shares_of(bench.blend.rows[e], 3) - share[e])
            if encoding.rows.by_runs[e]:
                caps = encoding.rows.contracts.caps[e, :OFF]
                stiffened = np.maximum(0, cap[e] + 0.7 * (before - caps))
                assert by_runs.runs.cap_price == pytest.approx(stiffened, abs=1e-3)
                cap[e] = np.maximum(0, cap[e] + 0.2 * (share[e, :OFF].sum(axis=1) - caps))
        levels = slow.levels(share)
        assert bench.blend.surplus[:-1, :days] == pytest.approx(levels - slow.table.least, abs=1e-3)

        end_sweep(bench, team.best, mutator.tally, sweep, 1)
        momentum = 0.9 * bench.tables.lines.is_plain[:-1, None] * drift
        step = slow.worth(price + momentum, 0.5, levels) - price
        price, drift = price + step, drift + (step - drift) / DRIFT_SWEEPS
        mean += 0.25 * (price - mean)
        assert bench.prices.line[:-1, :days] == pytest.approx(price, abs=1e-3)
        assert bench.blend.mean_line[:-1, :days] == pytest.approx(mean, abs=1e-3)
        verdict = check(instance, bench.board.cells)
        assert (verdict.violations, verdict.cost) == ((), bench.board.cost[0])
    assert (bench.blend.rows != roster).any()
    assert (bench.board.cells == bench.blend.feasible_rows).all()
