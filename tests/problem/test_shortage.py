from hypothesis import given

from parallel_roster.problem.instance import Shift
from parallel_roster.problem.screening.shortage import is_plainly_impossible, shortages
from parallel_roster.problem.terms import Cover
from tests.builders import lenient_employee, planted_instance, seeds
from tests.terms import in_terms, restated


@given(seeds)
def test_cover_that_some_roster_meets_gets_no_warning(seed):
    instance, _ = planted_instance(seed, 4, 20, [480, 600, 0])
    assert list(shortages(instance)) == []
    assert not any(is_plainly_impossible(instance, employee) for employee in instance.employees)


def test_each_kind_of_shortage_is_named_with_its_numbers():
    employee = lenient_employee(7, 1, caps=(2,), days_off=(1,))
    cover = tuple(Cover(day, 0, 1, 100, 1) for day in range(3))
    instance = in_terms(7, (Shift("E", 480),), (employee,), cover)
    assert list(shortages(instance)) == [
        "the cover asks for 24 h, and the staff can work at most 16 h",
        "the cover asks for more of a shift than the contracts allow ('E': 3 against 2)",
        "the cover asks for more people than are free (day 1: 1 against 0)",
    ]
    free_to_miss = tuple(line._replace(under=0) for line in cover)
    assert list(shortages(restated(instance, cover=free_to_miss))) == []
