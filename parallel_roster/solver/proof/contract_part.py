"""The part of a bound that falls to an employee with a contract: their cheapest row, exactly.

It is found by dynamic programming over the days, which shares nothing with the search by runs. The
rules on days off, pins, successions and runs always hold. Minutes and weekends are held to their
limits only if they are *counted*, and caps only where they are 0.
"""

import math
from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from parallel_roster.problem.contracts import Contract, contracts_of
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.system.jit.arrays import Flags, Longs

UNREACHED = 2**62  # a row's cost moves it by less than a quarter
MOST_PRICE = 10**9 * DENOMINATOR  # for a shift or a weekend; below it no sum overflows


def contract_part(
    instance: Instance, proof: Proof, index: int, cell_prices: Longs
) -> Iterator[int | None]:
    """Yields None after each day, and then the part. `cell_prices` is by choice and day."""
    contract = contracts_of(instance).of[index]
    minutes = np.array([shift.minutes for shift in instance.shifts], np.int64)
    longest = max(1, int(minutes.max()))
    cap = np.clip(proof.cap[index], 0, MOST_PRICE)
    minute = int(np.clip(proof.minute[index], -MOST_PRICE // longest, MOST_PRICE // longest))
    weekend = int(np.clip(proof.weekend[index], 0, MOST_PRICE))

    unit = math.gcd(*minutes.tolist()) or 1  # every total is a multiple of it
    least = -(-contract.min_minutes // unit)
    most = min(contract.max_minutes, instance.days * longest) // unit
    refund = minute * unit * (most if minute > 0 else least)
    limits = np.minimum([contract.max_weekends, *contract.caps], instance.days).tolist()
    refund += sum(p * limit for p, limit in zip([weekend, *cap.tolist()], limits, strict=True))
    shift_cost = cell_prices[:OFF] - cell_prices[OFF] + (cap + minute * minutes)[:, None]
    idle, counted = int(cell_prices[OFF].sum()), bool(proof.counted[index])
    for cost in cheapest_row_cost(instance, index, shift_cost, weekend, counted):
        yield None if cost is None else cost + idle - refund


def counting_steps(instance: Instance, contract: Contract, history: tuple[int, ...]) -> int:
    """About how many additions it takes to count the employee's minutes and weekends."""
    lengths = (shift.minutes for shift in instance.shifts)
    kinds = len({*zip(lengths, contracts_of(instance).not_followed_by, strict=True)})
    _, weekends, units = _totals(instance, contract)
    longest = min(contract.max_run, len(history) + instance.days)
    return instance.days * longest * kinds**2 * weekends * units


def cheapest_row_cost(
    instance: Instance, index: int, cell_cost: Longs, weekend_cost: int, counted: bool
) -> Iterator[int | None]:
    """Yields None after each day, and then the cost. `cell_cost` is by shift and day."""
    employee, contract = instance.employees[index], contracts_of(instance).of[index]
    days, history = instance.days, employee.history
    unit, weekends, units = _totals(instance, contract) if counted else (0, 1, 1)
    kinds, sizes, banned = _kinds_of_shift(instance, contract, unit)
    costs, closed, must_work = _by_kind(instance, employee, contract, cell_cost, kinds)
    longest, shortest = min(contract.max_run, len(history) + days), max(contract.min_run, 1)
    first_day_of = {day: weekend[0] for weekend in instance.weekends for day in weekend}

    def with_weekend(states: Longs) -> Longs:
        return (_moved(states, 1, axis=-2) if counted else states) + weekend_cost

    # The least cost by days in the run so far (less one), last kind of shift, weekends and units.
    # The last state of rest holds every rest that is long enough.
    work = np.full((longest, len(costs), weekends, units), UNREACHED)
    rests = min(max(contract.min_off, 1), len(history) + days)
    rest = np.full((rests, weekends, units), UNREACHED)
    worked = len([*takewhile(lambda shift: shift != OFF, reversed(history))])
    idle = len([*takewhile(lambda shift: shift == OFF, reversed(history))])
    if not worked:
        rest[min(idle, rests) - 1 if idle < len(history) else -1, 0, 0] = 0
    for day in range(days):
        # A run that began on the first day that is known may end at any length.
        enough = min(shortest, max(len(history) + day, 1))
        ended = work[enough - 1 :].min(axis=(0, 1), initial=UNREACHED)
        if day == 0 and worked >= enough:
            ended[0, 0] = 0
        rested = rest[-1]
        rest = np.concatenate([ended[None], rest[:-1]])
        rest[-1] = np.minimum(rest[-1], rested)

        if day in must_work:
            rest[:] = UNREACHED

        if closed[:, day].all() or work.size == 0:
            work[:] = UNREACHED
        else:
            going_on = np.where(banned, UNREACHED, work[:-1, :, None]).min(axis=1)
            if day == 0 and 0 < worked < longest:
                going_on[worked - 1, :, 0, 0] = 0
            work[1:] = with_weekend(going_on) if first_day_of.get(day) == day else going_on
            work[0] = with_weekend(rested) if day in first_day_of else rested
            work += costs[:, day, None, None]
            for kind, size in enumerate(sizes if counted else ()):
                work[:, kind] = _moved(work[:, kind], size, axis=-1)
            work[:, closed[:, day]] = UNREACHED
        yield None

    least = -(-contract.min_minutes // unit) if counted else 0
    yield int(min(states[..., least:].min(initial=UNREACHED) for states in (work, rest)))


def _totals(instance: Instance, contract: Contract) -> tuple[int, int, int]:
    """The unit of time, and how many totals of weekends and of units a row can have."""
    lengths = [shift.minutes for shift in instance.shifts]
    unit = math.gcd(*lengths) or 1
    units = min(contract.max_minutes, instance.days * max(lengths)) // unit
    return unit, min(contract.max_weekends, len(instance.weekends)) + 1, units + 1


def _kinds_of_shift(
    instance: Instance, contract: Contract, unit: int
) -> tuple[list[list[int]], list[int], Flags]:
    """Merges the employee's shifts that the rules cannot tell apart.

    Returns each kind's shifts, its units, and which may not follow which.
    """
    shifts = instance.shifts
    allowed = [index for index, cap in enumerate(contract.caps) if cap > 0]
    bans = np.zeros((len(shifts), len(shifts)), np.bool_)
    for index in allowed:
        bans[index, list(contracts_of(instance).not_followed_by[index])] = True
    kinds: dict[tuple[int, bytes, bytes], list[int]] = {}
    for index in allowed:
        size = unit and shifts[index].minutes // unit
        traits = (size, bans[index, allowed].tobytes(), bans[allowed, index].tobytes())
        kinds.setdefault(traits, []).append(index)
    examples = [members[0] for members in kinds.values()]
    sizes = [size for size, _, _ in kinds]
    return [*kinds.values()], sizes, bans[examples][:, examples, None, None]


def _by_kind(
    instance: Instance,
    employee: Employee,
    contract: Contract,
    cell_cost: Longs,
    kinds: list[list[int]],
) -> tuple[Longs, Flags, set[int]]:
    """By kind and day: the least cost, and whether it is ruled out. Then the days to be worked."""
    pins, shifts = instance.fixed_cells(employee), np.arange(len(instance.shifts))
    ruled_out = np.zeros(cell_cost.shape, np.bool_)
    ruled_out[:, list(contract.days_off)] = True
    for day, shift in pins:
        ruled_out[:, day] |= shifts != shift
    if employee.history and employee.history[-1] != OFF:
        ruled_out[list(contracts_of(instance).not_followed_by[employee.history[-1]]), 0] = True
    open_cost = np.where(ruled_out, UNREACHED, cell_cost)
    least = [open_cost[members].min(axis=0) for members in kinds]
    costs = np.array(least, np.int64).reshape(-1, instance.days)
    closed = costs == UNREACHED
    return np.where(closed, 0, costs), closed, {day for day, shift in pins if shift != OFF}


def _moved(states: Longs, steps: int, axis: int) -> Longs:
    """The states after a total has grown. Those past its limit are dropped."""
    moved = np.full_like(states, UNREACHED)
    kept = max(0, states.shape[axis] - steps)
    moved.swapaxes(axis, 0)[steps:] = states.swapaxes(axis, 0)[:kept]
    return moved
