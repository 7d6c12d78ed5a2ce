"""All the rows that a contract allows, but for its totals and caps, as paths over whole runs.

Node x says that the employee is free to begin a run on day x, and node `days` is the end. An arc
is a run with the rest that must follow it, or a further day off. This shares nothing with the
search by runs, so that a fault there cannot make a proof wrong.
"""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.contracts import Contract, contracts_of
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.system.jit.arrays import Flags, Longs

UNREACHED = 2**62  # a row's cost moves it by less than a quarter
FAR = UNREACHED // 2  # what costs more than this is not allowed


class Arcs(NamedTuple):
    """Each array has a line for each kind of arc, and a column for the node that it leaves."""

    cost: Longs  # UNREACHED where there is no such arc
    head: Longs  # the node that it leads to
    weekends: Longs  # that it works
    units: Longs  # (kinds) of time that it works


def arcs_of(instance: Instance, index: int, cell_cost: Longs, weekend_cost: int, unit: int) -> Arcs:
    """The cheapest arc of each length and total of time. `cell_cost` is by shift and day.

    Time is counted in units of so many minutes, or not at all if `unit` is 0.
    """
    employee, contract = instance.employees[index], contracts_of(instance).of[index]
    days, history, start = instance.days, employee.history, np.arange(instance.days)
    kinds, sizes, banned = _kinds_of_shift(instance, contract, unit)
    costs, must_work = _by_kind(instance, employee, contract, cell_cost, kinds)
    longest = min(contract.max_run, days) * bool(kinds)
    runs = [(0, 0, np.zeros(days, np.int64)), *_cheapest_runs(costs, sizes, banned, longest)]
    lengths, units, cost = (np.array(part) for part in zip(*runs, strict=True))
    length, rest = lengths[:, None], max(contract.min_off, 1)

    # The history adds to a run that begins on day 0, and a run of no days then ends it.
    worked = len([*takewhile(lambda shift: shift != OFF, reversed(history))])
    idle = len([*takewhile(lambda shift: shift == OFF, reversed(history))])
    owed = max(0, rest - idle) if 0 < idle < len(history) else 0
    end, whole = np.minimum(start + length, days), length + worked * (start == 0)
    head = np.minimum(np.where(whole > 0, end + rest, np.maximum(start + 1, owed)), days)
    # A run that began on the first day that is known may end at any length, as may the last.
    is_long_enough = (whole >= np.minimum(contract.min_run, len(history) + end)) | (end == days)
    is_run = (whole <= contract.max_run) & (start >= owed) & (start + length <= days)
    is_allowed = np.where(length > 0, is_run & is_long_enough, (whole == 0) | is_long_enough)
    duties_before = np.cumsum([0, *must_work])
    is_allowed &= (duties_before[head] == duties_before[end]) & (cost < FAR)

    firsts, lasts = ([weekend[side] for weekend in instance.weekends] for side in (0, -1))
    weekends = (np.searchsorted(firsts, end) - np.searchsorted(lasts, start)) * (length > 0)
    cost = np.where(is_allowed, cost + weekend_cost * weekends, UNREACHED)
    return Arcs(cost, head, weekends, units)


def _cheapest_runs(
    costs: Longs, sizes: list[int], banned: Flags, longest: int
) -> Iterator[tuple[int, int, Longs]]:
    """Each length and total of units that a run can have, with its least cost by first day."""
    days = costs.shape[1]
    befores, before_of = np.unique(~banned.T, axis=0, return_inverse=True)
    # By total so far: the least cost of what may come before each set of kinds, by first day.
    so_far = {0: np.zeros((len(befores), days), np.int64)}
    for length in range(1, longest + 1):
        today = np.pad(costs[:, length - 1 :], ((0, 0), (0, length - 1)), constant_values=UNREACHED)
        by_last: dict[int, Longs] = {}
        for size in {*sizes}:
            kinds = np.flatnonzero(np.equal(sizes, size))
            for total, cost in so_far.items():
                before, cell = cost[before_of.ravel()[kinds]], today[kinds]
                ending = by_last.setdefault(total + size, np.full(costs.shape, UNREACHED))
                ending[kinds] = np.where((before < FAR) & (cell < FAR), before + cell, UNREACHED)
        so_far = {
            total: np.array([ending[may].min(axis=0, initial=UNREACHED) for may in befores])
            for total, ending in by_last.items()
        }
        yield from ((length, total, ending.min(axis=0)) for total, ending in by_last.items())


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
    return [*kinds.values()], [size for size, _, _ in kinds], bans[examples][:, examples]


def _by_kind(
    instance: Instance,
    employee: Employee,
    contract: Contract,
    cell_cost: Longs,
    kinds: list[list[int]],
) -> tuple[Longs, Flags]:
    """The least cost by kind and day, and whether each day must be worked."""
    shifts, must_work = np.arange(len(instance.shifts)), np.zeros(instance.days, np.bool_)
    ruled_out = np.zeros(cell_cost.shape, np.bool_)
    ruled_out[:, list(contract.days_off)] = True
    for day, shift in instance.fixed_cells(employee):
        ruled_out[:, day] |= shifts != shift
        must_work[day] |= shift != OFF
    if employee.history and employee.history[-1] != OFF:
        ruled_out[list(contracts_of(instance).not_followed_by[employee.history[-1]]), 0] = True
    open_cost = np.where(ruled_out, UNREACHED, cell_cost)
    least = [open_cost[members].min(axis=0) for members in kinds]
    return np.array(least, np.int64).reshape(-1, instance.days), must_work
