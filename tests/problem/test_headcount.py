from dataclasses import replace
from itertools import product
from random import Random

import pytest

from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import OFF, Shift
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.headcount import lacks
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.screening.shortage import impossible_cover, shortages
from tests.builders import lenient_employee
from tests.mixed import CELLS, mixed_problem
from tests.terms import in_terms, restated

E, N = frozenset({0}), frozenset({1})
WARD = in_terms(
    2,
    (Shift("E", 480), Shift("N", 600)),
    (
        lenient_employee(2, 2, name="Ann", groups=("senior",), days_off=(1,)),
        lenient_employee(2, 2, name="Bob", groups=("senior",)),
        lenient_employee(2, 2, name="Cy"),
    ),
)


def test_lines_that_need_different_people_are_added_up_and_others_are_not():
    seniors = [CoverLine(staff=(0, 1), shifts=shifts, min=1) for shifts in (E, N)]
    assert impossible_cover(restated(WARD, rules=tuple(seniors))) == [
        "no roster can meet the hard cover: day 1 needs 1 of senior on E and 1 of senior on N, "
        "which takes 2 people, and only 1 (Bob) can work that"
    ]
    anyone = CoverLine(staff=(0, 1, 2), shifts=E, min=2)
    assert impossible_cover(restated(WARD, rules=(seniors[0], anyone))) == []


def test_a_banned_shift_counts_and_soft_cover_is_only_a_warning():
    line = CoverLine(name="night lead", staff=(0, 1), shifts=N, min=1)
    no_nights = Total(staff=(1,), count="shifts", shifts=N, max=0)
    (found,) = impossible_cover(restated(WARD, rules=(line, no_nights)))
    assert found.endswith("day 1 needs 1 of senior on N (night lead), and nobody can work that")
    soft = restated(WARD, rules=(replace(line, under=5), no_nights))
    assert impossible_cover(soft) == []
    assert "day 1 needs 1 of senior on N" in next(shortages(soft))


def test_what_a_roster_does_is_never_called_impossible():
    for seed in range(150):
        instance, roster = mixed_problem(seed, rules=20)
        lines = [
            CoverLine(
                staff=(0, 1, 2),
                shifts=frozenset({cell}),
                days=Days(frozenset({day})),
                min=int((roster[:, day] == cell).sum()),
            )
            for day, cell in product(range(instance.days), CELLS)
        ]
        assert list(lacks(instance, lines)) == []


@pytest.mark.parametrize("seed", range(40))
def test_with_one_line_a_shift_counting_agrees_with_brute_force(seed):
    dice, staff = Random(seed), range(5)
    people = tuple(lenient_employee(1, 3, name=f"P{index}") for index in staff)
    instance = in_terms(1, tuple(Shift(name, 480) for name in "ELN"), people)
    lines = [
        CoverLine(staff=tuple(dice.sample(staff, 3)), shifts=frozenset({s}), min=dice.randint(1, 2))
        for s in range(3)
    ]
    is_possible = any(
        all(line.people(instance, rows, 0) >= line.min for line in lines)
        for rows in product([[OFF], [0], [1], [2]], repeat=len(staff))
    )
    assert is_possible != any(lacks(instance, lines))
