"""The bound of those who are searched by graph, against brute force."""

import tracemalloc

import numpy as np
import pytest

from parallel_roster.problem.line_table import make_line_table
from parallel_roster.solver.proof import graph_part, own_prices
from parallel_roster.solver.proof.appraiser import Appraiser, proven_bound
from parallel_roster.solver.proof.graph_part import GraphParts
from parallel_roster.solver.rows.graphs import models
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from tests.brute_force import best_score, row_costs
from tests.general import instance_of, random_ward
from tests.solver.encodings import all_by_graph
from tests.solver.guided.twins import SlowLines
from tests.solver.runs import bound_after


def graphs_of(instance):
    return all_by_graph(instance).rows.graphs


def random_proof(instance, tables, dice, size, counted):
    staff, spans, _ = tables.counters.spans.shape
    line = dice.integers(-size, size, make_line_table(instance).least.shape)
    span = dice.integers(-size, size, (staff, spans)) // dice.choice([1, 500], (staff, spans))
    none = np.zeros(staff, int)
    return Proof(line, none, np.full(staff, counted), none[:, None], none, none, span)


def first_part(instance, tables, proof):
    appraiser = Appraiser(instance, proof, GraphParts(tables))
    (part,) = appraiser.part(0, appraiser.cell_prices(0))
    return part


@pytest.mark.slow
@pytest.mark.parametrize("folded_arcs", [0, 600])
def test_a_part_is_at_most_the_cheapest_row_and_equal_where_nothing_is_priced(
    monkeypatch, folded_arcs
):
    monkeypatch.setattr(models, "FOLDED_ARCS", folded_arcs)
    exact = 0
    for seed in range(25):
        instance = instance_of(random_ward(seed, staff=2, days=6, rules=12, history=seed % 2))
        tables, costs, lines = graphs_of(instance), row_costs(instance, 0), SlowLines(instance)
        unavoidable = all_by_graph(instance).tables.cell_cost.of(0).min(axis=0).sum()
        for counted in (0, 1):
            dice = np.random.default_rng(seed)
            proof = random_proof(instance, tables, dice, 9 * DENOMINATOR, counted)
            limits = -1.0 * DENOMINATOR * lines.table.over, 1.0 * DENOMINATOR * lines.table.under
            earned, part = (
                lines.earnings(0, proof.line.clip(*limits)),
                first_part(instance, tables, proof),
            )
            least = min(c * DENOMINATOR - earned[row, range(6)].sum() for row, c in costs.items())
            least -= unavoidable * DENOMINATOR
            assert part <= least, seed
            if counted and tables.counters.facts[0].slots == 1:
                assert part == least, seed
                exact += 1
    assert exact >= 5


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_no_prices_however_wild_prove_more_than_the_optimum(seed):
    instance = instance_of(random_ward(seed, staff=2, days=4, rules=8, feasible="rows"))
    tables, best = graphs_of(instance), best_score(instance)
    dice = np.random.default_rng(seed)
    for size in (DENOMINATOR, 100 * DENOMINATOR, 2**62):
        for counted in (0, 1):
            assert (
                proven_bound(instance, random_proof(instance, tables, dice, size, counted)) <= best
            )


def test_a_main_counter_too_long_to_count_is_priced_nearly_as_well(monkeypatch):
    document = random_ward(0, staff=6, days=14, rules=0, hard=0)
    hours = {"kind": "total", "count": "minutes", "min": 900, "max": 1500}
    document |= {"rules": [hours], "cover": [{"min": 4, "under": 100}], "leave": []}
    for shift, minutes in zip(document["shifts"], (495, 500), strict=True):
        shift["minutes"] = minutes
    counted = bound_after(instance_of(document), 2, all_by_graph)
    monkeypatch.setattr(own_prices, "MOST_GRAPH_STEPS", 0)
    priced = bound_after(instance_of(document), 2, all_by_graph)
    assert counted.proof.counted.all()
    assert not priced.proof.counted.any()
    assert counted.value >= 3800
    assert 0.98 * counted.value <= priced.value <= counted.value


def test_sums_weighed_in_stretches_prove_no_more_than_one_by_one(monkeypatch):
    monkeypatch.setattr(models, "FOLDED_ARCS", 0)
    lower = 0
    for seed in range(25):
        tables = graphs_of(instance := instance_of(random_ward(seed, 2, 6, kinds=["total"])))
        dice, parts = np.random.default_rng(seed), []
        proof = random_proof(instance, tables, dice, 9 * DENOMINATOR, 0)
        for most in (2**19, 3):
            monkeypatch.setattr(graph_part, "MOST_SUMS", most)
            parts.append(first_part(instance, tables, proof))
        assert parts[1] <= parts[0], seed
        lower += parts[1] < parts[0]
    assert lower >= 5


def test_a_span_with_millions_of_sums_needs_little_memory():
    document = random_ward(0, staff=1, days=364, rules=0, hard=0) | {"leave": []}
    worth = [{"shifts": ["S0"], "units": 10_080}] * 5 + [{"shifts": ["S1"], "units": 1}]
    document["rules"] = [{"kind": "workload", "worth": worth, "min": 10**7, "cost": 1}]
    tables = graphs_of(instance := instance_of(document))
    proof = random_proof(instance, tables, np.random.default_rng(0), 9, 0)
    first_part(instance, tables, proof)  # which loads the kernel
    tracemalloc.start()
    first_part(instance, tables, proof)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100 * 2**20
