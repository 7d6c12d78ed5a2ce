"""The employees' contracts as arrays, for the search by runs and for the paper's methods.

Axes are as in `solver.model.tables`.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.contracts import Contract, contracts_of, normalised
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.mending.opening import Opening, opening_of
from parallel_roster.problem.roster import FREE, OFF
from parallel_roster.problem.terms import terms_of
from parallel_roster.system.jit.arrays import Cells, Flags, Ints, Longs, Records, whole_records
from parallel_roster.system.jit.lanes import padded

# A contract's limits. The last three are what the period before leaves.
_LIMITS = "max_minutes min_minutes max_run min_run min_off max_weekends"
_LIMITS += " first_min_run first_min_off last_shift"

NO_WEEKEND = -1
SOME_SHIFT = FREE - 1  # a cell that must be worked
_HEAVIEST_REQUEST = 2**31 - 1  # the paper's methods take no instance that comes near it


class ContractTables(NamedTuple):
    """The instance in the benchmark's terms. Someone whom it does not serve may work nothing."""

    employees: int
    days: int
    shifts: int
    empty_cost: int  # of the roster in which nobody works
    serves: Flags  # (employees)
    minutes: Longs  # (choices)
    may_follow: Flags  # (choices yesterday, choices today)
    contract: Records  # (employees) with the fields of _LIMITS
    caps: Longs  # (employees, choices)
    fixed: Cells  # (employees, days) the only choice, or FREE, or SOME_SHIFT
    longest_from: Cells  # (employees, days) the longest run that may begin on the day
    weekend_mate: Longs  # (days) the weekend's other day, itself if none, or NO_WEEKEND
    # Requests and plain cover, by which the paper's methods and the greedy start judge a change.
    request: Ints  # (employees, choices, columns) cost of working it, less that of a day off
    under: Ints  # (choices, columns)
    over: Ints  # (choices, columns)
    required: Ints  # (choices, columns)


def make_contract_tables(instance: Instance, serves: Flags, cell_cost: Longs) -> ContractTables:
    """Lays out the contracts of those whom `serves` marks, at these costs of the cells."""
    employees, days, shifts = len(instance.employees), instance.days, len(instance.shifts)
    contracts = contracts_of(instance)
    may_follow = np.ones((shifts + 1, shifts + 1), np.bool_)
    for index, banned in enumerate(contracts.not_followed_by):
        may_follow[index, list(banned)] = False

    limits = whole_records(employees, _LIMITS)
    caps = np.zeros((employees, shifts + 1), np.int64)
    fixed, longest_from = np.zeros((2, employees, days), np.int16)
    request = np.zeros((employees, shifts + 1, padded(days)), np.int32)
    for index in np.flatnonzero(serves).tolist():
        employee, contract = instance.employees[index], contracts.of[index]
        opening = opening_of(contract, employee.history)
        limits[index] = (
            contract.max_minutes,
            contract.min_minutes,
            min(contract.max_run, days),
            min(max(contract.min_run, 1), days),
            min(max(contract.min_off, 1), days),
            min(contract.max_weekends, len(instance.weekends)),
            min(opening.min_run, days),
            min(opening.min_off, days),
            opening.last_shift,
        )
        caps[index] = np.minimum([*contract.caps, days], days)
        fixed[index] = _fixed_cells(instance, employee, contract, opening)
        longest_from[index] = _longest_runs(contract, opening, fixed[index])
        relative = cell_cost[index] - cell_cost[index, OFF]
        request[index, :, :days] = relative.clip(-_HEAVIEST_REQUEST, _HEAVIEST_REQUEST)

    weekend_mate = np.full(days, NO_WEEKEND, np.int64)
    for weekend in instance.weekends:
        weekend_mate[weekend] = weekend[::-1]

    required, under, over = cover = np.zeros((3, shifts + 1, padded(days)), np.int32)
    listed = np.array(terms_of(normalised(instance, named=True)).cover, np.int32).reshape(-1, 5).T
    cover[:, listed[1], listed[0]] = listed[2:]
    return ContractTables(
        employees=employees,
        days=days,
        shifts=shifts,
        empty_cost=int(cell_cost[:, OFF].sum() + np.sum(required.astype(np.int64) * under)),
        serves=serves,
        minutes=np.array([shift.minutes for shift in instance.shifts] + [0], np.int64),
        may_follow=may_follow,
        contract=limits,
        caps=caps,
        fixed=fixed,
        longest_from=longest_from,
        weekend_mate=weekend_mate,
        request=request,
        required=required,
        under=under,
        over=over,
    )


def _fixed_cells(
    instance: Instance, employee: Employee, contract: Contract, opening: Opening
) -> Cells:
    """Where two demands on a cell contradict each other, the start finds that out."""
    fixed = np.full(instance.days, FREE, np.int16)
    if opening.must_work:
        fixed[0] = SOME_SHIFT
    for day, shift in instance.fixed_cells(employee):
        fixed[day] = shift
    fixed[list(contract.days_off)] = OFF
    return fixed


def _longest_runs(contract: Contract, opening: Opening, fixed: Cells) -> Cells:
    days = len(fixed)
    longest = np.full(days, min(contract.max_run, days), np.int16)
    longest[0], longest[1 : min(opening.min_off, days)] = min(opening.max_run, days), 0
    # The rest before a run cannot hold a day that must be worked.
    for day in np.flatnonzero((fixed != FREE) & (fixed != OFF)).tolist():
        longest[day + 1 : day + 1 + min(max(contract.min_off, 1), days)] = 0
    return longest
