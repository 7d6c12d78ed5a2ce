"""The search by graph against every row of a short period."""

import math

import numpy as np
import pytest

from parallel_roster.solver.rows.by_graph.once import centre_on_even_pace, search_once
from parallel_roster.solver.rows.by_graph.pricing import price_words
from parallel_roster.solver.rows.by_graph.workspace import make_graph_search
from parallel_roster.solver.rows.graphs import models
from parallel_roster.system.jit.lanes import aligned, padded
from tests.brute_force import row_costs
from tests.general import instance_of, random_ward
from tests.solver.encodings import all_by_graph

DAYS = 6


def searched(seed, beam, lengths=None):
    """The cost of the row that is found, as the search and the validator see it, and the least."""
    document = random_ward(seed, staff=1, days=DAYS, rules=10, history=seed % 2)
    for shift, minutes in zip(document["shifts"], lengths or (), strict=False):
        shift["minutes"] = minutes
    instance, dice = instance_of(document), np.random.default_rng(seed)
    encoding = all_by_graph(instance)
    tables, cell_cost = encoding.rows.graphs, encoding.tables.cell_cost.of(0)
    work = make_graph_search(tables, aligned((3, padded(DAYS)), 0), 1e3, beam)
    rewards = dice.uniform(0, 20, (3, DAYS))
    work.steps.cell_cost[:, :DAYS] = np.where(tables.is_banned[0], np.inf, cell_cost - rewards)
    costs = {row: c - rewards[row, range(DAYS)].sum() for row, c in row_costs(instance, 0).items()}

    row, prices = np.full(DAYS, -1, np.int16), np.zeros(price_words(tables.counters), np.float32)
    centre_on_even_pace(work, 0)
    for _ in range(4):
        cost = search_once(work, 0, prices, 2.0, row)
    return cost, costs[tuple(row.tolist())], min(costs.values())


@pytest.mark.slow
@pytest.mark.parametrize("folded_arcs", [0, 600])
def test_a_beam_that_drops_nothing_finds_the_cheapest_row(monkeypatch, folded_arcs):
    """Shifts of one length leave nothing to round, and the window holds every sum."""
    monkeypatch.setattr(models, "FOLDED_ARCS", folded_arcs)
    for seed in range(30):
        found, judged, least = searched(seed, beam=3**DAYS, lengths=(480, 480))
        assert (found, judged) == pytest.approx((least, least), abs=0.01), seed


@pytest.mark.slow
def test_the_usual_beam_mostly_finds_it_and_never_misjudges_a_row(monkeypatch):
    monkeypatch.setattr(models, "FOLDED_ARCS", 0)
    results = [searched(seed, beam=16) for seed in range(100, 140)]
    for found, judged, _ in results:
        assert found == pytest.approx(judged, abs=0.01)
    assert sum(math.isclose(found, least, abs_tol=0.01) for found, _, least in results) >= 38
