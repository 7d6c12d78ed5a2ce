import numpy as np
from hypothesis import given, strategies

from parallel_roster.parallel.dealer import Dealer, sort_into_hands
from tests.builders import seeds

counts = strategies.integers(1, 12)


def taught(cost, slowness, batch, dice, passes=40):
    dealer = Dealer(len(cost), batch, len(slowness))
    for _ in range(passes):
        order = dice.permutation(len(cost))
        owners = dealer.deal(order)
        dealer.learn(order, owners, cost[order] * slowness[owners] * dice.choice([1, 2.5]))
    return dealer


@given(seeds, counts, counts, counts)
def test_the_dearest_unit_goes_to_the_rank_that_would_finish_it_first(seed, units, batch, ranks):
    dice = np.random.default_rng(seed)
    dealer = taught(dice.uniform(50, 500, units), dice.uniform(1, 2, ranks), batch, dice, passes=3)
    order, expected = dice.permutation(units).tolist(), {}
    for first in range(0, units, batch):
        load = np.zeros(ranks)
        for unit in sorted(order[first : first + batch], key=lambda unit: -dealer._cost[unit]):
            ends = load + dealer._cost[unit] * dealer._slowness
            expected[unit] = ends.argmin()
            load[ends.argmin()] = ends.min()
    assert dealer.deal(np.array(order)).tolist() == [expected[unit] for unit in order]


@given(seeds, counts, counts, counts)
def test_each_round_is_sorted_by_rank_and_can_be_put_back(seed, units, batch, ranks):
    dice = np.random.default_rng(seed)
    order, owners = dice.permutation(units), dice.integers(ranks, size=units)
    hands, edges = np.zeros((2, units), int), np.zeros((-(-units // batch), ranks + 1), int)
    sort_into_hands(order, owners, batch, hands, edges)
    for first, line in zip(range(0, units, batch), edges, strict=True):
        part = slice(first, first + batch)
        for rank, hand in enumerate(np.split(hands[0, part], line[1:-1])):
            assert hand.tolist() == order[part][owners[part] == rank].tolist()
        assert (hands[0, part][hands[1, part]] == order[part]).all()


def test_uneven_units_and_a_slow_rank_are_learnt():
    dice = np.random.default_rng(0)
    cost, slowness = dice.uniform(50, 500, 64), np.array([1, 1, 3])
    order = dice.permutation(64)
    owners = taught(cost, slowness, 64, dice).deal(order)
    busy = np.bincount(owners, cost[order]) * slowness
    assert busy.max() < 1.1 * cost.sum() / (1 / slowness).sum()  # equal hands take over twice this


def test_a_rank_that_was_held_up_gets_work_again():
    dealer, order = Dealer(4, 2, 2), np.arange(4)
    for slowness in [1000] * 5 + [1] * 10:
        owners = dealer.deal(order)
        dealer.learn(order, owners, np.array([100.0, 100 * slowness])[owners])
    assert np.bincount(dealer.deal(order)).tolist() == [2, 2]
