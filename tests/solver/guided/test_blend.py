import numpy as np
import pytest

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import check
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.guided.blend import DRIFT_SWEEPS
from parallel_roster.solver.model.parameters import schedule_of
from parallel_roster.solver.rows.search import make_searches, search_row
from parallel_roster.system.jit.chance import mix, shuffle
from parallel_roster.system.jit.compiler import kernel
from tests.builders import rough_problem
from tests.general import instance_of, ward_and_roster
from tests.solver.encodings import all_by_runs, engine_on, mixed_problem
from tests.solver.guided.twins import SlowLines, shares_of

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


@kernel
def search(by_runs, by_graph, sweep, key, employee, own, current, row):
    search_row(by_runs, by_graph, sweep, key, employee, own, current, row)


def assert_is_searched_at(cost, encoding, sweep, key, employee, own, before, bench):
    """The blend's latest row costs what one from a search of its own does. Ties may differ."""
    cell_cost, days = np.zeros_like(bench.scratch.cell_cost), np.arange(len(before))
    is_banned = np.isinf(bench.tables.extra_cost[employee, :, : len(days)])
    cell_cost[:, days] = np.where(is_banned, np.inf, cost)
    searches = make_searches(encoding.rows, cell_cost, encoding.scales.dearest)
    rosters = np.array([bench.board.cells] * 2)
    rosters[0, employee] = bench.blend.rows[employee]
    search(*searches, sweep, key, employee, own, before, rosters[1, employee])
    if encoding.rows.by_runs[employee]:
        cost = cost + np.append(searches[0].runs.cap_price, 0)[:, None]
    found, expected = (
        cost[roster[employee], days].sum() + encoding.rows.rule_costs(roster)[employee]
        for roster in rosters
    )
    assert found == pytest.approx(expected, abs=1e-2)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["contracts", "stated rules", "mixed"])
@pytest.mark.parametrize("seed", range(8))
def test_the_blend_and_its_prices_follow_their_formulas(kind, seed):
    """Each row must be the one that its search finds at the costs of the formula."""
    days = (35, 32)[seed % 2]  # more than one vector holds, or just as many
    instance, roster, encoding = problem(kind, seed, days)
    team, engine = engine_on(instance, encoding, roster, batch=1 + seed % 3)
    bench, slow, sweep = engine.bench, SlowLines(instance), schedule_of(1, **FIGURES)
    parents = np.random.default_rng(seed).integers(OFF, 2, bench.blend.parents.shape)
    engine.begin_blend(parents)
    partition = bench.partition
    groups = np.split(partition.members, partition.members_from[1:-1])

    share, is_shift = shares_of(roster, 3), np.array([[1], [1], [0]])
    price = bench.prices.line[:-1, :days].astype(float)
    mean, drift, cap = price.copy(), np.zeros_like(price), np.zeros((STAFF, 2))
    for _ in range(5):
        key, order = mix(team.key, team.sweeps), np.zeros(len(groups), np.int64)
        shuffle(order, key)
        before, own = bench.blend.rows.copy(), bench.prices.own.copy()
        engine.run(sweep.copy())
        for group in (groups[number] for number in order):
            worth = slow.worth(price, 2.0, slow.levels(share))
            for e in group:
                cost = bench.tables.cell_cost.of(e) - bench.tables.cell_cost.of(e).min(axis=0)
                cost = cost - slow.earnings(e, worth)
                pull = 0.4 * shares_of(parents[:, e], 3).sum(0)
                cost -= is_shift * (0.6 * (share[e] - 0.5) + pull)
                counts = share[e, :OFF].sum(axis=1)
                assert_is_searched_at(cost, encoding, sweep[0], key, e, own[e], before[e], bench)
                share[e] += 0.3 * (shares_of(bench.blend.rows[e], 3) - share[e])
                if encoding.rows.by_runs[e]:
                    caps = encoding.rows.contracts.caps[e, :OFF]
                    counts += 0.3 * (shares_of(bench.blend.rows[e], 3)[:OFF].sum(axis=1) - counts)
                    cap[e] = np.maximum(0, cap[e] + 0.2 * (counts - caps))
                    assert bench.prices.own[e, :2] == pytest.approx(cap[e], abs=1e-3)
        assert bench.blend.share[:, :, :days] == pytest.approx(share, abs=1e-3)
        levels = slow.levels(share)
        assert bench.blend.surplus[:-1, :days] == pytest.approx(levels - slow.table.least, abs=1e-3)

        engine.catch_up()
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
