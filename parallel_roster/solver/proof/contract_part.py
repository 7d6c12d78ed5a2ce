"""The part of a bound that falls to an employee with a contract: their cheapest row, exactly.

The rules on days off, pins, successions and runs always hold, and caps where they are 0. Minutes
and weekends are held to their limits only if they are *counted*. Their prices then have no effect
on the result. But the better they are, the fewer rows come near the cheapest, and only those are
followed.
"""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.contracts import Contract, contracts_of
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.solver.proof.contract_runs import FAR, UNREACHED, Arcs, arcs_of
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.system.jit.arrays import Longs

MOST_PRICE = 10**9 * DENOMINATOR  # for a shift or a weekend; below it no sum overflows
FIRST_ALLOWANCE, WIDENING = DENOMINATOR // 2, 4


class _Totals(NamedTuple):
    """A contract's limits, with time in units of which every total is a multiple."""

    unit: int  # minutes
    least: int
    most: int
    weekends: int


class _States(NamedTuple):
    """The least detour to a node, by the weekends and units so far, from the lowest of each."""

    weekends: int
    units: int
    detour: Longs


def contract_part(
    instance: Instance, proof: Proof, index: int, cell_prices: Longs
) -> Iterator[int | None]:
    """Yields None now and then, and last the part. `cell_prices` is by choice and day."""
    contract = contracts_of(instance).of[index]
    totals, minutes = _totals(instance, contract), np.array([s.minutes for s in instance.shifts])
    longest = max(1, int(minutes.max()))
    cap = np.clip(proof.cap[index], 0, MOST_PRICE)
    minute = int(np.clip(proof.minute[index], -MOST_PRICE // longest, MOST_PRICE // longest))
    weekend, per_unit = int(np.clip(proof.weekend[index], 0, MOST_PRICE)), minute * totals.unit

    limits = np.minimum(contract.caps, instance.days).tolist()
    refund = sum(price * limit for price, limit in zip(cap.tolist(), limits, strict=True))
    refund += per_unit * (totals.most if minute > 0 else totals.least) + weekend * totals.weekends
    shift_cost = cell_prices[:OFF] - cell_prices[OFF] + (cap + minute * minutes)[:, None]
    is_counted = bool(proof.counted[index])
    arcs = arcs_of(instance, index, shift_cost, weekend, totals.unit * is_counted)
    to_go = _costs_to_go(arcs)
    part = int(to_go[0]) + int(cell_prices[OFF].sum()) - refund
    if is_counted and to_go[0] < FAR:
        part += yield from _cost_of_counting(arcs, to_go, totals, per_unit, weekend)
    yield part


def counting_steps(instance: Instance, contract: Contract) -> int:
    """About how many additions it takes, at worst, to count the employee's minutes and weekends."""
    totals, longest = _totals(instance, contract), min(contract.max_run, instance.days)
    sizes = {
        s.minutes // totals.unit
        for s, cap in zip(instance.shifts, contract.caps, strict=True)
        if cap
    }
    spread = max(sizes, default=0) - min(sizes, default=0)
    mixes = math.comb(longest + len(sizes), longest)
    arcs = min(mixes, longest + spread * longest * (longest + 1) // 2)
    return instance.days * arcs * (totals.weekends + 1) * (totals.most + 1)


def _totals(instance: Instance, contract: Contract) -> _Totals:
    lengths = [shift.minutes for shift in instance.shifts]
    unit = math.gcd(*lengths) or 1
    most = min(contract.max_minutes, instance.days * max(1, *lengths)) // unit
    weekends = min(contract.max_weekends, len(instance.weekends))
    return _Totals(unit, -(-contract.min_minutes // unit), most, weekends)


def _costs_to_go(arcs: Arcs) -> Longs:
    """The least cost from each node to the end, whatever the totals."""
    to_go = [0] * (arcs.cost.shape[1] + 1)
    for node in reversed(range(len(to_go) - 1)):
        leaving = zip(arcs.cost[:, node].tolist(), arcs.head[:, node].tolist(), strict=True)
        least = min([cost + to_go[head] for cost, head in leaving])
        to_go[node] = least if least < FAR else UNREACHED
    return np.array(to_go)


def _cost_of_counting(
    arcs: Arcs, to_go: Longs, totals: _Totals, per_unit: int, per_weekend: int
) -> Generator[None, None, int]:
    """How much more the cheapest row within the limits costs than the prices alone prove.

    That is its *detour* from the cheapest path, plus the price of what it leaves of the limits.
    Neither is negative, so once a row is within some allowance, no longer detour can beat it.
    """
    is_open = (arcs.cost < FAR) & (to_go[arcs.head] < FAR)
    detours = np.where(is_open, arcs.cost + to_go[arcs.head] - to_go[:-1], UNREACHED)
    limit, allowance = totals.most if per_unit > 0 else totals.least, FIRST_ALLOWANCE
    while True:
        least = UNREACHED
        if end := (yield from _end_states(arcs._replace(cost=detours), totals, allowance)):
            weekends, units = np.nonzero(end.detour <= allowance)
            more = end.detour[weekends, units] + per_unit * (limit - end.units - units)
            more += per_weekend * (totals.weekends - end.weekends - weekends)
            least = int(more[end.units + units >= totals.least].min(initial=UNREACHED))
        if least <= allowance or allowance == FAR:
            return least
        allowance = min(least, WIDENING * allowance, FAR)


def _end_states(
    arcs: Arcs, totals: _Totals, allowance: int
) -> Generator[None, None, _States | None]:
    """Follows all paths whose detour, which is the cost of the `arcs`, is within the allowance."""
    kinds, tails = np.nonzero(arcs.cost <= allowance)
    figures = tails, arcs.weekends[kinds, tails], arcs.units[kinds], arcs.cost[kinds, tails]
    arriving: list[list[list[int]]] = [[] for _ in range(arcs.cost.shape[1] + 1)]
    for head, *arc in np.column_stack([arcs.head[kinds, tails], *figures]).tolist():
        arriving[head].append(arc)
    reach = int((arcs.head[kinds, tails] - tails).max())
    states = {0: _States(0, 0, np.zeros((1, 1), np.int64))}
    for node in range(1, len(arriving)):
        sources = [
            (_States(at.weekends + weekends, at.units + units, at.detour), detour)
            for tail, weekends, units, detour in arriving[node]
            if (at := states.get(tail))
        ]
        if sources and (reached := _merged(sources, totals, allowance)):
            states[node] = reached
        states.pop(node - reach, None)
        yield None
    return states.get(len(arriving) - 1)


def _merged(sources: list[tuple[_States, int]], totals: _Totals, allowance: int) -> _States | None:
    """The least of some states, each with a further detour, cut down to those that can matter."""
    low_weekends, low_units = (
        min(at.weekends for at, _ in sources),
        min(at.units for at, _ in sources),
    )
    height = max(at.weekends + at.detour.shape[0] for at, _ in sources) - low_weekends
    width = max(at.units + at.detour.shape[1] for at, _ in sources) - low_units
    least = np.full((height, width), allowance + 1)
    for (weekends, units, before), detour in sources:
        box = least[weekends - low_weekends :, units - low_units :][
            : len(before), : before.shape[1]
        ]
        np.minimum(box, before + detour, out=box)
    room = max(0, totals.weekends + 1 - low_weekends), max(0, totals.most + 1 - low_units)
    is_near = least[: room[0], : room[1]] <= allowance
    rows, columns = (np.flatnonzero(is_near.any(axis=axis)).tolist() for axis in (1, 0))
    if not rows:
        return None
    kept = least[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    return _States(low_weekends + rows[0], low_units + columns[0], kept)
