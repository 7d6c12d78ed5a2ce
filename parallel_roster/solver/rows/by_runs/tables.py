"""The instance as arrays, which is the only form of it that the kernels see.

An axis of `choices` has one entry for each shift and a last one for a day off, so that
OFF (-1) indexes it. An axis of `columns` is the days, padded to whole vectors.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import ANY_SHIFT, Employee, Instance
from parallel_roster.problem.opening import Opening, opening_of
from parallel_roster.problem.roster import FREE, OFF
from parallel_roster.system.jit.arrays import Cells, Flags, Ints, Longs
from parallel_roster.system.jit.lanes import padded

MAX_MINUTES, MIN_MINUTES, MAX_RUN, MIN_RUN, MIN_OFF, MAX_WEEKENDS = range(6)
FIRST_MIN_RUN, FIRST_MIN_OFF, LAST_SHIFT = range(6, 9)  # what the period before leaves

NO_WEEKEND = -1
SOME_SHIFT = FREE - 1  # a cell that must be worked


class Tables(NamedTuple):
    """The instance as arrays, which is all that kernels know of it."""

    employees: int
    days: int
    shifts: int
    empty_cost: int  # of the roster in which nobody works
    change_penalty: int  # it is part of `request`
    minutes: Longs  # (choices)
    may_follow: Flags  # (choices yesterday, choices today)
    contract: Longs  # (employees, MAX_MINUTES ... LAST_SHIFT)
    caps: Longs  # (employees, choices)
    fixed: Cells  # (employees, days) the only choice, or FREE, or SOME_SHIFT
    longest_from: Cells  # (employees, days) the longest run that may begin on the day
    weekend_mate: Longs  # (days) the weekend's other day, itself if none, or NO_WEEKEND
    request: Ints  # (employees, choices, columns) cost of working it, less that of a day off
    under: Ints  # (choices, columns)
    over: Ints  # (choices, columns)
    required: Ints  # (choices, columns)
    # What the prices see in place of these three. Only the true weights make up a cost.
    steering_request: Ints
    steering_under: Ints
    steering_over: Ints


def make_tables(instance: Instance) -> Tables:
    """Lays an instance out as arrays, once for a whole search."""
    employees, days, shifts = len(instance.employees), instance.days, len(instance.shifts)
    may_follow = np.ones((shifts + 1, shifts + 1), np.bool_)
    for index, shift in enumerate(instance.shifts):
        may_follow[index, list(shift.not_followed_by)] = False

    contract = np.zeros((employees, 9), np.int64)
    caps = np.full((employees, shifts + 1), days, np.int64)
    fixed, longest_from = np.zeros((2, employees, days), np.int16)
    for index, employee in enumerate(instance.employees):
        opening = opening_of(employee)
        contract[index] = (
            employee.max_minutes,
            employee.min_minutes,
            min(employee.max_run, days),
            min(max(employee.min_run, 1), days),
            min(max(employee.min_off, 1), days),
            min(employee.max_weekends, len(instance.weekends)),
            min(opening.min_run, days),
            min(opening.min_off, days),
            opening.last_shift,
        )
        caps[index, :OFF] = np.minimum(employee.caps, days)
        fixed[index] = _fixed_cells(instance, employee, opening)
        longest_from[index] = _longest_runs(employee, opening, fixed[index])

    weekend_mate = np.full(days, NO_WEEKEND, np.int64)
    for weekend in instance.weekends:
        weekend_mate[weekend] = weekend[::-1]

    request = np.zeros((employees, shifts + 1, padded(days)), np.int32)
    for sign, requests in ((-1, instance.on_requests), (1, instance.off_requests)):
        who, day, wish, weight = np.array(requests, np.int32).reshape(-1, 4).T
        one = wish != ANY_SHIFT
        np.add.at(request, (who[one], wish[one], day[one]), sign * weight[one])
        by_day = request[:, :OFF].transpose(0, 2, 1)
        np.add.at(by_day, (who[~one], day[~one]), sign * weight[~one, None])
    planned_shifts = 0
    for index, employee in enumerate(instance.employees if instance.change_penalty else ()):
        planned = np.array(employee.planned)
        worked = np.flatnonzero(planned != OFF)
        request[index, :OFF, np.flatnonzero(planned == OFF)] += instance.change_penalty
        request[index, planned[worked], worked] -= instance.change_penalty
        planned_shifts += len(worked)

    cover = np.zeros((3, shifts + 1, padded(days)), np.int32)
    listed = np.array(instance.cover, np.int32).reshape(-1, 5).T
    cover[:, listed[1], listed[0]] = listed[2:]

    return Tables(
        employees=employees,
        days=days,
        shifts=shifts,
        empty_cost=sum(c.required * c.under for c in instance.cover)
        + sum(r.weight for r in instance.on_requests)
        + planned_shifts * instance.change_penalty,
        change_penalty=instance.change_penalty,
        minutes=np.array([shift.minutes for shift in instance.shifts] + [0], np.int64),
        may_follow=may_follow,
        contract=contract,
        caps=caps,
        fixed=fixed,
        longest_from=longest_from,
        weekend_mate=weekend_mate,
        request=request,
        required=cover[0],
        under=cover[1],
        over=cover[2],
        steering_request=request,
        steering_under=cover[1],
        steering_over=cover[2],
    )


def _fixed_cells(instance: Instance, employee: Employee, opening: Opening) -> Cells:
    """Where two demands on a cell contradict each other, the start finds that out."""
    fixed = np.full(instance.days, FREE, np.int16)
    if opening.must_work:
        fixed[0] = SOME_SHIFT
    for day, shift in instance.fixed_cells(employee):
        fixed[day] = shift
    fixed[list(employee.days_off)] = OFF
    return fixed


def _longest_runs(employee: Employee, opening: Opening, fixed: Cells) -> Cells:
    days = len(fixed)
    longest = np.full(days, min(employee.max_run, days), np.int16)
    longest[0], longest[1 : min(opening.min_off, days)] = min(opening.max_run, days), 0
    # The rest before a run cannot hold a day that must be worked.
    for day in np.flatnonzero((fixed != FREE) & (fixed != OFF)).tolist():
        longest[day + 1 : day + 1 + min(max(employee.min_off, 1), days)] = 0
    return longest
