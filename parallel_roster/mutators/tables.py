"""The instance as arrays, which is the only form of it that the kernels see.

An axis of `choices` has one entry for each shift and a last one for a day off, so that
OFF (-1) indexes it. An axis of `columns` is the days, padded to whole vectors.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.mutators.arrays import Flags, Ints, Longs
from parallel_roster.mutators.lanes import padded
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF

MAX_MINUTES, MIN_MINUTES, MAX_RUN, MIN_RUN, MIN_OFF, MAX_WEEKENDS = range(6)

NO_WEEKEND = -1


class Tables(NamedTuple):
    employees: int
    days: int
    shifts: int
    empty_cost: int  # of the roster in which nobody works
    minutes: Longs  # (choices)
    may_follow: Flags  # (choices yesterday, choices today)
    contract: Longs  # (employees, MAX_MINUTES ... MAX_WEEKENDS)
    caps: Longs  # (employees, choices)
    available: Flags  # (employees, days)
    weekend_mate: Longs  # (days) the weekend's other day, itself if none, or NO_WEEKEND
    request: Ints  # (employees, choices, columns) cost of working it, less that of a day off
    under: Ints  # (choices, columns)
    over: Ints  # (choices, columns)
    required: Ints  # (choices, columns)


def make_tables(instance: Instance) -> Tables:
    employees, days, shifts = len(instance.employees), instance.days, len(instance.shifts)
    may_follow = np.ones((shifts + 1, shifts + 1), np.bool_)
    for index, shift in enumerate(instance.shifts):
        may_follow[index, list(shift.not_followed_by)] = False

    contract = np.zeros((employees, 6), np.int64)
    caps = np.full((employees, shifts + 1), days, np.int64)
    available = np.ones((employees, days), np.bool_)
    for index, employee in enumerate(instance.employees):
        contract[index] = (
            employee.max_minutes,
            employee.min_minutes,
            min(employee.max_run, days),
            min(max(employee.min_run, 1), days),
            min(max(employee.min_off, 1), days),
            min(employee.max_weekends, len(instance.weekends)),
        )
        caps[index, :OFF] = np.minimum(employee.caps, days)
        available[index, list(employee.days_off)] = False

    weekend_mate = np.full(days, NO_WEEKEND, np.int64)
    for weekend in instance.weekends:
        weekend_mate[weekend] = weekend[::-1]

    request = np.zeros((employees, shifts + 1, padded(days)), np.int32)
    for sign, requests in ((-1, instance.on_requests), (1, instance.off_requests)):
        who, day, wish, weight = np.array(requests, np.int32).reshape(-1, 4).T
        np.add.at(request, (who, wish, day), sign * weight)

    cover = np.zeros((3, shifts + 1, padded(days)), np.int32)
    listed = np.array(instance.cover, np.int32).reshape(-1, 5).T
    cover[:, listed[1], listed[0]] = listed[2:]

    return Tables(
        employees=employees,
        days=days,
        shifts=shifts,
        empty_cost=sum(c.required * c.under for c in instance.cover)
        + sum(r.weight for r in instance.on_requests),
        minutes=np.array([shift.minutes for shift in instance.shifts] + [0], np.int64),
        may_follow=may_follow,
        contract=contract,
        caps=caps,
        available=available,
        weekend_mate=weekend_mate,
        request=request,
        required=cover[0],
        under=cover[1],
        over=cover[2],
    )
