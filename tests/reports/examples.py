"""A week with one of everything that a report marks, and names that try to be markup."""

from datetime import date

import numpy as np

from parallel_roster.problem.instance import Cover, Instance, Pin, Request, Shift
from parallel_roster.problem.replanning import with_plan
from parallel_roster.problem.roster import OFF
from tests.builders import lenient_employee

MARKUP = '"><img src=x onerror=alert(1)><b>&amp;'
FORMULA = '=N"</style>'
E, N = 0, 1

ROSTER = np.array([[E, E, N, E, OFF, E, OFF], [OFF, N, N, OFF, OFF, OFF, OFF]], np.int16)
PLAN = np.array([[E, E, N, E, OFF, E, OFF], [OFF, N, OFF, OFF, OFF, OFF, OFF]], np.int16)
WEEK = with_plan(
    Instance(
        days=7,
        shifts=(Shift("E", 450), Shift(FORMULA, 600, (E,))),
        employees=(
            lenient_employee(7, 2, name=MARKUP, days_off=(6,), pins=(Pin(0, E),)),
            lenient_employee(7, 2, name="Zoë", min_minutes=1500),
        ),
        cover=(Cover(0, E, 2, 100, 1), Cover(1, E, 1, 100, 1), Cover(2, N, 1, 100, 7)),
        on_requests=(Request(0, 0, E, 1), Request(1, 5, E, 3)),
        off_requests=(Request(1, 1, E, 2), Request(1, 1, N, 2), Request(1, 4, N, 1)),
        name=MARKUP,
        start=date(2027, 3, 1),
    ),
    PLAN,
    change_penalty=10,
    frozen_days=0,
)
