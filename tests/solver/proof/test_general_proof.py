"""The general bound against brute force."""

import tracemalloc

import numpy as np
import pytest
from parallel_roster.solver.model.general import make_general_tables
from parallel_roster.solver.proof.general_proof import GeneralAppraiser, general_bound

from parallel_roster.solver.proof import general_proof, general_proving
from parallel_roster.solver.rows.graphs import models
from parallel_roster.solver.rows.graphs.packing import SLOTS
from parallel_roster.solver.state.proof import DENOMINATOR, GeneralProof
from tests.brute_force import best_score, row_costs
from tests.general import instance_of, random_ward
from tests.solver.runs import bound_after


def random_proof(tables, dice, size, counted):
    staff, spans, _ = tables.counters.spans.shape
    line = dice.integers(-size, size, (len(tables.lines.least), tables.days))
    span = dice.integers(-size, size, (staff, spans)) // dice.choice([1, 500], (staff, spans))
    return GeneralProof(line, span, np.full(staff, counted))


@pytest.mark.parametrize("folded_arcs", [0, 600])
def test_a_part_is_at_most_the_cheapest_row_and_equal_where_nothing_is_priced(
    monkeypatch, folded_arcs
):
    monkeypatch.setattr(models, "FOLDED_ARCS", folded_arcs)
    exact = 0
    for seed in range(25):
        instance = instance_of(random_ward(seed, staff=2, days=6, rules=12, history=seed % 2))
        tables, costs = make_general_tables(instance), row_costs(instance, 0)
        for counted in (0, 1):
            proof = random_proof(tables, np.random.default_rng(seed), 9 * DENOMINATOR, counted)
            appraiser = GeneralAppraiser(tables, proof)
            earned = appraiser.earnings(0)
            least = min(c * DENOMINATOR - earned[row, range(6)].sum() for row, c in costs.items())
            assert appraiser.part(0) <= least, seed
            if counted and tables.counters.facts[0, SLOTS] == 1:
                assert appraiser.part(0) == least, seed
                exact += 1
    assert exact >= 5


@pytest.mark.parametrize("seed", range(12))
def test_no_prices_however_wild_prove_more_than_the_optimum(seed):
    instance = instance_of(random_ward(seed, staff=2, days=4, rules=8, feasible="rows"))
    tables, best = make_general_tables(instance), best_score(instance)
    dice = np.random.default_rng(seed)
    for size in (DENOMINATOR, 100 * DENOMINATOR, 2**62):
        for counted in (0, 1):
            assert general_bound(tables, random_proof(tables, dice, size, counted)) <= best


def test_a_main_counter_too_long_to_count_is_priced_nearly_as_well(monkeypatch):
    document = random_ward(0, staff=6, days=14, rules=0, hard=0)
    hours = {"kind": "total", "count": "minutes", "min": 900, "max": 1500}
    document |= {"rules": [hours], "cover": [{"min": 4, "under": 100}], "leave": []}
    for shift, minutes in zip(document["shifts"], (495, 500), strict=True):
        shift["minutes"] = minutes
    counted = bound_after(instance_of(document), stages=2)
    monkeypatch.setattr(general_proving, "MOST_COUNTING_STEPS", 0)
    priced = bound_after(instance_of(document), stages=2)
    assert counted.proof.counted.all()
    assert not priced.proof.counted.any()
    assert counted.value >= 3800
    assert 0.98 * counted.value <= priced.value <= counted.value


def test_sums_weighed_in_stretches_prove_no_more_than_one_by_one(monkeypatch):
    monkeypatch.setattr(models, "FOLDED_ARCS", 0)
    lower = 0
    for seed in range(25):
        tables = make_general_tables(instance_of(random_ward(seed, 2, 6, kinds=["total"])))
        proof, parts = random_proof(tables, np.random.default_rng(seed), 9 * DENOMINATOR, 0), []
        for most in (2**19, 3):
            monkeypatch.setattr(general_proof, "MOST_SUMS", most)
            parts.append(GeneralAppraiser(tables, proof).part(0))
        assert parts[1] <= parts[0], seed
        lower += parts[1] < parts[0]
    assert lower >= 5


def test_a_span_with_millions_of_sums_needs_little_memory():
    document = random_ward(0, staff=1, days=364, rules=0, hard=0) | {"leave": []}
    worth = [{"shifts": ["S0"], "units": 10_080}] * 5 + [{"shifts": ["S1"], "units": 1}]
    document["rules"] = [{"kind": "workload", "worth": worth, "min": 10**7, "cost": 1}]
    tables = make_general_tables(instance_of(document))
    appraiser = GeneralAppraiser(tables, random_proof(tables, np.random.default_rng(0), 9, 0))
    appraiser.part(0)  # which loads the kernel
    tracemalloc.start()
    appraiser.part(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100 * 2**20
