"""A limit that is left empty, and a wish that leaves its shift open, from the file to the cost."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest
from openpyxl import load_workbook

import parallel_roster as pr
from parallel_roster.formats.instances.reading import parse_instance
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.problem.terms import ANY_SHIFT, Request, terms_of
from parallel_roster.problem.validator import check
from parallel_roster.reports.findings import examine
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.proof.appraiser import proven_bound
from parallel_roster.solver.state.proof import Proof
from tests.builders import feasible_rows, random_instance
from tests.formats.instances.test_ros import ROS
from tests.terms import people, restated

CASES = Path(__file__).parents[1] / "cases"


def modelled():
    model = pr.Model(7)
    model.add_shift("E", 480)
    model.add_shift("N", 600)
    model.add_employee("Ann", caps={"N": None})
    return model


@pytest.mark.parametrize("suffixes", [(), (".xlsx",), (".ros",), (".txt", ".ros", ".xlsx")])
@pytest.mark.parametrize("make", [lambda: pr.read(CASES / "long-run.xlsx"), modelled().build])
def test_no_empty_limit_bites_after_any_history(make, suffixes):
    instance = make()
    for suffix in suffixes:
        pr.write(f"a{suffix}", instance)
        instance = pr.read(f"a{suffix}")
    for past, shift in product(([OFF, 0], [0] * 5000, [0, OFF]), (0, 1, OFF)):
        assert check(with_history(instance, [past]), np.full((1, 7), shift, np.int16)).feasible


def test_an_empty_limit_is_written_as_an_empty_cell():
    pr.write("a.xlsx", modelled().build())
    *_, headings, row = load_workbook("a.xlsx")["Staff"].values
    most = [cell for heading, cell in zip(headings, row, strict=True) if "Most" in heading]
    assert most == [None] * 3


@pytest.mark.parametrize("seed", range(8))
def test_a_wish_for_any_shift_costs_the_same_to_validator_tables_and_bound(seed):
    instance = random_instance(seed, 1, 4, [480, 600])
    wishes = (Request(0, 1, ANY_SHIFT, 5), Request(0, 1, ANY_SHIFT, 2), Request(0, 3, ANY_SHIFT, 9))
    plain = restated(instance, cover=(), employees=people(modelled().build()))
    instance = restated(plain, on_requests=terms_of(plain).on_requests + wishes)
    tables, costs = encode(instance).rows.contracts, []
    for row in feasible_rows(instance, instance.employees[0]):
        roster = np.array([row], np.int16)
        costs.append(check(instance, roster).cost)
        assert costs[-1] == check(plain, roster).cost + 7 * (row[1] == OFF) + 9 * (row[3] == OFF)
        assert costs[-1] == tables.empty_cost + tables.request[0, row, range(4)].sum()
    no_prices = Proof(
        *(np.zeros(shape, np.int64) for shape in ((0, 4), 1, 1, (1, 2), 1, 1, (1, 0)))
    )
    no_prices.by_runs[:] = 1
    assert proven_bound(instance, no_prices) == min(costs)


def test_a_wish_for_any_shift_is_reported_and_written_or_refused():
    model = modelled()
    model.add_request("Ann", 2, None, wanted=False, cost=4)
    instance = model.build()
    (wish,) = examine(instance, np.full((1, 7), OFF, np.int16)).refused
    assert (str(wish), wish.cost) == ("asked for any shift", 4)
    assert not examine(instance, np.ones((1, 7), np.int16)).refused
    for name in ("a.xlsx", "a.ros"):
        pr.write(name, instance)
        assert pr.read(name) == instance
    with pytest.raises(pr.InputError, match="cannot hold a wish for any shift"):
        pr.write("a.txt", instance)


def test_a_ros_file_may_wish_for_whole_days():
    wishes = "".join(
        f'<{tag}Requests><{tag} weight="2"><EmployeeID>Zoë</EmployeeID><Day>{day}</Day></{tag}>'
        f"</{tag}Requests>"
        for tag, day in (("DayOn", 0), ("DayOff", 1))
    )
    instance = parse_instance(ROS.replace("<ShiftTypes>", f"{wishes}<ShiftTypes>").encode(), "", "")
    assert terms_of(instance).on_requests[0] == Request(0, 0, ANY_SHIFT, 2)
    assert terms_of(instance).off_requests[:2] == (Request(0, 1, 0, 2), Request(0, 1, 1, 2))
