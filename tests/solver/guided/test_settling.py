import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.parallel.communicator import Solo
from parallel_roster.parallel.rounds import Rounds
from parallel_roster.problem.terms import terms_of
from parallel_roster.problem.validator import check
from parallel_roster.solver.guided.prices import Guide, adjust_cover_prices
from parallel_roster.solver.guided.settling import RowMutator
from parallel_roster.solver.paper.board import make_contract_board
from parallel_roster.solver.rows.by_runs.tables import make_contract_tables
from tests.builders import (
    rough_problem,
    seeds,
)
from tests.terms import people


def guided_twin(instance, roster, prices, stiffness, employee, day, shift):
    others = sum(row[day] == shift for index, row in enumerate(roster) if index != employee)
    cost = sum(r.weight for r in terms_of(instance).off_requests if r[:3] == (employee, day, shift))
    cost -= sum(r.weight for r in terms_of(instance).on_requests if r[:3] == (employee, day, shift))
    for cover in terms_of(instance).cover:
        if cover[:2] == (day, shift):
            pull = stiffness * (others - cover.required + 0.5) - prices.cover[shift, day]
            cost += np.clip(pull, -cover.under, cover.over)
    return cost + prices.cap[employee, shift]


@settings(max_examples=20)
@given(seeds)
def test_cells_and_prices_follow_their_formulas(seed):
    instance, roster = rough_problem(seed, 4, 35, [480, 600])
    tables = make_contract_tables(instance)
    board = make_contract_board(tables, roster)
    mutator, dice = RowMutator(tables, board), np.random.default_rng(seed)
    prices = mutator.search.prices
    prices.cover[:] = dice.uniform(-2, 12, prices.cover.shape)
    prices.cap[:] = dice.uniform(0, 2, prices.cap.shape)
    mutator.guide = Guide(seed, 1.5, price_step=0.5, cap_step=0.1, noise=0.0, quenching=False)

    mutator.evaluate(np.array([2]), np.zeros((1, mutator.move_words), np.int32), key=0)
    for shift in np.flatnonzero(people(instance)[2].caps):
        expected = [guided_twin(instance, roster, prices, 1.5, 2, day, shift) for day in range(35)]
        assert mutator.search.planner.runs.cell_cost[shift, :35] == pytest.approx(
            expected, abs=1e-4
        )

    before = prices.cover.copy()
    adjust_cover_prices(tables, board, prices, mutator.guide)
    for day, shift, required, under, over in terms_of(instance).cover:
        price = before[shift, day] + 0.5 * (required - sum(roster[:, day] == shift))
        assert prices.cover[shift, day] == pytest.approx(np.clip(price, -over, under), abs=1e-4)


@pytest.mark.parametrize("lengths", [[480, 480, 480], [480, 600, 720], [450, 487]])
@settings(max_examples=30)
@given(seed=seeds)
def test_stale_proposals_stay_feasible_and_at_true_costs_never_lose(lengths, seed):
    instance, roster = rough_problem(seed, 6, 45, lengths)
    tables = make_contract_tables(instance)
    board = make_contract_board(tables, roster)
    mutator = RowMutator(tables, board)
    rounds = Rounds(mutator, Solo(), batch=6)
    for sweep in range(8):
        quenching, before = sweep % 2 == 1, board.cost[0]
        stiffness, noise = (1e4, 0.0) if quenching else (1.0, 5.0)
        mutator.guide = Guide(sweep, stiffness, 0.0, 0.5, noise, quenching)
        rounds.play_all(sweep)
        verdict = check(instance, board.cells)
        assert (verdict.violations, verdict.cost) == ((), board.cost[0])
        assert verdict.cost <= before or not quenching
    assert (board.cells != roster).any()
