"""A week with one of everything that a report marks, and names that try to be markup."""

from datetime import date

import numpy as np

from parallel_roster.api.arguments import by_name
from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import Pin, Shift
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.terms import Cover, Request
from tests.builders import lenient_employee
from tests.general import instance_of
from tests.terms import Person, ShiftType, in_terms

MARKUP = '"><img src=x onerror=alert(1)><b>&amp;'
FORMULA = '=N"</style>'
E, N = 0, 1

ROSTER = np.array([[E, E, N, E, OFF, E, OFF], [OFF, N, N, OFF, OFF, OFF, OFF]], np.int16)
PLAN = np.array([[E, E, N, E, OFF, E, OFF], [OFF, N, OFF, OFF, OFF, OFF, OFF]], np.int16)
WEEK = with_plan(
    in_terms(
        days=7,
        shifts=(Shift("E", 450), ShiftType(FORMULA, 600, (E,))),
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

# A ward with posts, leave and named rules. Its one senior is on leave on the Tuesday.
EARLY = frozenset({0, 1})
WARD_ROSTER = np.array([[0, OFF, 0, 0, 0, 0, 0], [1, 1, 2, 2, OFF, OFF, OFF]], np.int16)
UNLIMITED = Person("", (10**9,) * 3, 10**9, 0, 10**9, 1, 1, 10**9)
WARD = in_terms(
    days=7,
    shifts=(
        ShiftType("Early/Head", 450, (), "Early", "Head"),
        ShiftType("Early/Nurse", 450, (), "Early", "Nurse"),
        Shift("Night", 600),
    ),
    employees=(
        UNLIMITED._replace(
            name="Ann", groups=("senior",), days_off=(1,), leave_minutes=((1, 300),)
        ),
        UNLIMITED._replace(name="Bob"),
    ),
    rules=(
        CoverLine(name="in charge", staff=(0,), shifts=EARLY, min=1, max=10**9),
        CoverLine(
            staff=(0, 1), shifts=frozenset({2}), days=Days(frozenset({3, 4})), min=1, under=50
        ),
        Run(name=MARKUP, staff=(0, 1), shifts=frozenset({2}), max=1, cost=7),
        Total(name="hours", staff=(0,), count="minutes", min=2400, max=2880, cost=2),
        Wish(
            staff=(1,), shifts=frozenset({OFF}), wanted=True, days=Days(frozenset({0, 6})), cost=3
        ),
    ),
    start=date(2027, 3, 1),
)

# Each kind of absence, a shift on a day of leave, someone who leaves, and someone who has left.
AWAY = instance_of(
    {
        "ward": "Ward 7",
        "start": "2027-03-01",
        "days": 7,
        "shifts": [
            {"name": "Early", "minutes": 450, "start": "07:00"},
            {"name": "Night", "minutes": 600, "start": "21:00"},
        ],
        "staff": [
            {"name": "Nurse1", "groups": ["senior"]},
            {"name": "Nurse2", "end": 4},
            {"name": "Nurse3", "end": "2027-02-01"},
        ],
        "leave": [
            {"staff": ["Nurse1"], "days": [0, 3], "minutes": 450},
            {"staff": ["Nurse1"], "days": [1], "kind": "study"},
            {"staff": ["Nurse1"], "days": [2], "kind": "sick"},
            {"staff": ["Nurse2"], "days": [1], "from": "15:00", "to": "17:00", "minutes": 120},
            {"staff": ["Nurse2"], "days": [2], "from": "09:00", "to": "12:00", "kind": "study"},
        ],
    }
)
AWAY_ROSTER = np.array([[OFF, OFF, OFF, E, OFF, N, OFF], [E, E, *[OFF] * 5], [OFF] * 7], np.int16)
AWAY_ROWS = by_name(AWAY, AWAY_ROSTER)
