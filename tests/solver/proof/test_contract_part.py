from itertools import product
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.limits import MAX_NUMBER, MAX_WEIGHT
from parallel_roster.problem.line_table import make_line_table
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.terms import Cover
from parallel_roster.problem.validator import check
from parallel_roster.solver.proof import own_prices
from parallel_roster.solver.proof.appraiser import Appraiser, proven_bound
from parallel_roster.solver.proof.contract_part import contract_part
from parallel_roster.solver.proof.contract_runs import FAR
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from tests.benchmark import benchmark_file, needs_benchmark
from tests.builders import (
    feasible_rows,
    lenient_employee,
    planted_instance,
    random_instance,
    seeds,
    without_caps,
)
from tests.solver.encodings import all_by_runs, contract_tables
from tests.solver.runs import bound_after
from tests.terms import in_terms, people, restated


def optimum(instance):
    """By brute force, or None if there is no roster."""
    rows = [feasible_rows(instance, employee) for employee in instance.employees]
    return min((check(instance, np.array(roster)).cost for roster in product(*rows)), default=None)


def random_proof(instance, dice, size):
    staff, shifts = len(instance.employees), len(instance.shifts)
    shapes = [make_line_table(instance).least.shape, (staff, shifts), staff, staff]
    prices = [dice.integers(-size, size, shape) for shape in shapes]
    prices[2] //= 500
    by_runs, counted = np.ones(staff, int), dice.integers(0, 2, staff)
    return Proof(prices[0], by_runs, counted, *prices[1:], span=np.zeros((staff, 0), int))


def part_at(instance, cell_cost, counted, minute=0, weekend=0):
    """That of the only employee, or None if they have no row. `cell_cost` is by shift and day."""
    proof = random_proof(instance, np.random.default_rng(0), 1)
    proof.cap[:], proof.counted[:], proof.minute[:], proof.weekend[:] = 0, counted, minute, weekend
    *_, part = contract_part(instance, proof, 0, np.pad(cell_cost, ((0, 1), (0, 0))))
    return part if part < FAR // 2 else None


@pytest.mark.slow
@pytest.mark.parametrize("counted", [True, False])
@pytest.mark.parametrize(("days", "lengths"), [(13, [480]), (7, [450, 487]), (6, [0, 480, 600])])
@settings(max_examples=18)
@given(seed=seeds)
def test_the_cheapest_row_costs_what_brute_force_finds(days, lengths, counted, seed):
    instance = without_caps(random_instance(seed, 1, days, lengths))
    (employee,) = instance.employees
    dice = np.random.default_rng(seed)
    cell_cost = dice.integers(-9, 6, (len(lengths), days)) * DENOMINATOR
    # Counted totals make their prices void. A priced weekend is refunded up to the limit.
    minute, weekend = counted * dice.integers(-900, 900), 3 * DENOMINATOR
    found = part_at(instance, cell_cost, counted, minute, weekend)
    allowed = min(people(instance)[0].max_weekends, len(instance.weekends))

    def cost(row):
        cells = sum(cell_cost[shift, day] for day, shift in enumerate(row) if shift != OFF)
        weekends = sum(any(row[day] != OFF for day in end) for end in instance.weekends)
        return cells + (not counted) * weekend * (weekends - allowed)

    if not counted:
        free = people(instance)[0]._replace(min_minutes=0, max_minutes=10**6, max_weekends=days)
        instance = restated(instance, employees=(free,))
    expected = min(map(cost, feasible_rows(instance, employee)), default=None)
    assert found == expected


@pytest.mark.slow
def test_no_bound_exceeds_the_optimum_of_a_tiny_instance(monkeypatch):
    shapes = [(1, 8, [480]), (2, 6, [480]), (2, 3, [450, 487]), (3, 3, [480]), (1, 6, [480, 720])]
    solvable = tight = 0
    for seed in range(500):
        instance = random_instance(seed, *shapes[seed % len(shapes)])
        if (best := optimum(instance)) is None:
            continue
        monkeypatch.setattr(own_prices, "MOST_CONTRACT_STEPS", 0 if seed % 2 else 10**9)
        bound = bound_after(instance, 1, all_by_runs)
        assert bound.value == proven_bound(instance, bound.proof) <= best
        for size in (DENOMINATOR, 20 * DENOMINATOR, 2**62):
            proof = random_proof(instance, np.random.default_rng(seed), size)
            assert proven_bound(instance, proof) <= best
        solvable, tight = solvable + 1, tight + (bound.value == best > 0)
    assert solvable > 200
    assert tight > solvable / 2


@settings(max_examples=15)
@given(seeds)
def test_no_nearby_prices_of_the_totals_prove_more(seed):
    instance, _ = planted_instance(seed, 1, 40, [480, 720])
    dice = np.random.default_rng(seed)
    line = dice.integers(-1, 30, (2, 40)) * DENOMINATOR
    proof = random_proof(instance, dice, 1)._replace(line=line, cap=np.zeros((1, 2), int))
    appraiser = Appraiser(instance, proof, None)
    with patch.object(own_prices, "MOST_CONTRACT_STEPS", 0):
        pricer = own_prices.ContractPricer(instance, contract_tables(instance), stage=0)
        list(pricer.price(proof, 0, appraiser.cell_prices(0)))
    minute, weekend = proof.minute[0] / DENOMINATOR, proof.weekend[0] / DENOMINATOR

    def worth(minute, weekend):
        proof.minute[0], proof.weekend[0] = (
            round(minute * DENOMINATOR),
            round(weekend * DENOMINATOR),
        )
        return [*appraiser.part(0, appraiser.cell_prices(0))][-1] / DENOMINATOR

    nearby = product((minute - 0.002, minute, minute + 0.002), (weekend - 1, weekend, weekend + 1))
    assert max(worth(*prices) for prices in nearby) <= worth(minute, weekend) + 0.05


@needs_benchmark
@pytest.mark.slow
def test_later_stages_count_the_totals_of_a_whole_year():
    """With priced totals, the same prices prove about 20 less."""
    instance = read_instance(benchmark_file(22))
    bound = bound_after(instance, stages=3)
    assert bound.proof.counted.all()
    assert 30_223 <= bound.value == proven_bound(instance, bound.proof) <= 30_241


def rounded_up(instance, fractions):
    proof = random_proof(instance, np.random.default_rng(0), 1)
    return Appraiser(instance, proof, None).rounded_up(fractions)


def test_a_bound_is_rounded_up_to_a_cost_that_can_occur():
    cover = (Cover(0, 0, 1, 30, 20),)
    instance = in_terms(1, (Shift("D", 480),), (lenient_employee(1, 1),), cover)
    fractions = (0, 1, 10 * DENOMINATOR, 10 * DENOMINATOR + 1)
    assert [rounded_up(instance, value) for value in fractions] == [0, 10, 10, 20]
    assert rounded_up(restated(instance, cover=()), 0) == 0


def test_the_largest_numbers_do_not_overflow():
    employee = lenient_employee(70, 1, caps=(MAX_NUMBER,), max_minutes=MAX_NUMBER, max_run=6)
    cover = tuple(Cover(day, 0, 10_000, MAX_WEIGHT, MAX_WEIGHT) for day in range(70))
    instance = in_terms(70, (Shift("D", 480),), (employee,), cover)
    assert bound_after(instance, stages=2).value == (700_000 - 60) * MAX_WEIGHT


@needs_benchmark
@pytest.mark.parametrize(("number", "best_known"), [(4, 1716), (11, 3443), (16, 3225)])
def test_two_stages_come_within_one_percent(number, best_known):
    bound = bound_after(read_instance(benchmark_file(number)), stages=2)
    assert 0.99 * best_known <= bound.value <= best_known
