"""What a run would take on more ranks: one rank's trace, replayed through the real dealing."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.dealer import Dealer
from parallel_roster.parallel.trace import ALL_RANKS, ASCENT, Pass, Trace
from parallel_roster.solver.pacer import LEG_SECONDS
from parallel_roster.solver.state.layout import Layout

History = list[tuple[float, int]]  # seconds, and the best cost by then


class Interconnect(NamedTuple):
    """The network that a projection assumes between ranks."""

    latency: float  # microseconds
    bandwidth: float  # gigabytes a second

    def collective_seconds(self, ranks: int, size: int) -> float:
        """Along a tree, as if each level carried all the bytes."""
        return math.ceil(math.log2(ranks)) * (self.latency / 1e6 + size / (self.bandwidth * 1e9))


def project(trace: Trace, layout: Layout, ranks: int, network: Interconnect) -> History:
    """When each meeting would be. Time that belongs to no unit and no team stays as it is."""
    crews = _crews(trace, layout, ranks)
    changes, is_beside = _changes(trace, crews, network), crews[ASCENT][0] > 0
    history: History = []
    traced = clock = head_start = 0.0  # the last is what the ascent has done of its next stage
    stages = 0
    for meeting, change in zip(trace.meetings, changes, strict=False):
        serial = meeting.seconds - traced - sum(meeting.team_seconds.values())
        busy = np.zeros(ranks)
        for team, seconds in meeting.team_seconds.items():
            busy[crews[team]] += seconds + change[team]
        cycles, ascent = float(busy.max()), 0.0
        if is_beside:
            cycles, ascent = float(busy[: crews[ASCENT][0]].max()), float(busy[crews[ASCENT][0]])
            # Teams that come to rest wait for the ascent's leg, on average for half of it.
            cycles += LEG_SECONDS / 2 * (cycles > 0 and meeting.cost == _cost_before(history))
            done = min(ascent, head_start + cycles)
            ascent, head_start = ascent - done, head_start + cycles - done
        if meeting.stages > stages:
            head_start = 0.0
        clock += serial + change[ALL_RANKS] + cycles + ascent
        traced, stages = meeting.seconds, meeting.stages
        history.append((clock, meeting.cost))
    return history


def _cost_before(history: History) -> int | None:
    return history[-1][1] if history else None


def _crews(trace: Trace, layout: Layout, ranks: int) -> dict[int, list[int]]:
    """The ranks of each team, and of the ascent."""
    crews = defaultdict(list, {ALL_RANKS: list(range(ranks))})
    for rank in range(ranks):
        for team in layout.teams_of(rank, ranks):
            crews[team].append(rank)
    batch = next((visit.batch for visit in trace.passes if visit.team == ASCENT), 1)
    crews[ASCENT] = list(layout.ascent_ranks(batch, ranks))
    return crews


def _changes(
    trace: Trace, crews: dict[int, list[int]], network: Interconnect
) -> list[dict[int, float]]:
    """Before each meeting and after the last: the seconds that its ranks add to each team."""
    changes: list[dict[int, float]] = [defaultdict(float) for _ in range(len(trace.meetings) + 1)]
    dealers: dict[tuple[int, str], Dealer] = {}
    for visit in trace.passes:
        ranks = len(crews[visit.team])
        dealer = Dealer(len(visit.order), visit.batch, ranks)
        if visit.mutator:  # a new dealer goes round the ranks in turn
            dealer = dealers.setdefault((visit.team, visit.mutator), dealer)
        for meetings, seconds in _replay(visit, dealer, ranks, network):
            changes[meetings][visit.team] += seconds
    return changes


def _replay(
    visit: Pass, dealer: Dealer, ranks: int, network: Interconnect
) -> Iterator[tuple[int, float]]:
    """For each round: the meetings before it, and its time less the time that it had."""
    owners, first = dealer.deal(visit.order), 0
    dealing = network.collective_seconds(ranks, 2 * visit.order.nbytes)
    for meetings, took in visit.rounds:
        slowest = np.bincount(owners[first : first + len(took)], took).max()
        message = network.collective_seconds(ranks, len(took) * visit.move_bytes)
        yield meetings, float(slowest - took.sum()) / 1e6 + message + dealing * (first == 0)
        first += len(took)
    if first == len(visit.order):
        dealer.learn(visit.order, owners, np.concatenate([took for _, took in visit.rounds]))
