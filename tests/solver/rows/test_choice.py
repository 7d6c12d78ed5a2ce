"""Who gets which row search, and that nothing else of an instance has to pay for it."""

from dataclasses import replace

import pytest

from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.sequences.weekends_in_a_row import WeekendsInARow
from parallel_roster.problem.validator import check
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.rows.by_program import search as by_program
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import planted_instance, ward
from tests.solver.runs import begin
from tests.terms import people, restated


def with_rules(instance, *rules):
    return replace(instance, rules=(*instance.rules, *rules))


def with_caps(spare, days=91):
    """Everyone's caps are what their hidden row uses, and so many shifts more of each kind."""
    instance, roster = planted_instance(2, 12, days, [480, 480, 600, 720, 360, 240], requests=False)
    staff = (
        person._replace(caps=tuple(row.count(shift) + spare for shift in range(6)))
        for person, row in zip(people(instance), roster.tolist(), strict=True)
    )
    return restated(instance, employees=tuple(staff))


def test_a_rule_of_their_own_sends_only_those_people_to_the_graphs():
    own = WeekendsInARow(staff=(1, 4), shifts=ward().work, max=1, cost=5)
    rows = encode(with_rules(ward(), own)).rows
    assert rows.graphs.staff.tolist() == [1, 4]
    assert rows.by_runs.sum() == len(ward().employees) - 2


def test_a_line_between_people_needs_no_graph():
    line = CoverLine(staff=(0, 3, 6), shifts=frozenset({0, 1}), min=1)
    assert encode(with_rules(ward(), line)).rows.graphs is None


def test_odd_shift_lengths_get_graphs_but_for_the_papers_methods():
    odd = restated(ward(), shifts=(ward().shifts[0]._replace(minutes=465), *ward().shifts[1:]))
    assert encode(ward()).rows.graphs is None
    assert encode(odd).rows.contracts is None
    assert encode(odd, "descent").rows.graphs is None


@pytest.mark.slow
def test_only_caps_with_next_to_no_room_get_graphs():
    assert not encode(with_caps(spare=0)).rows.by_runs.any()
    assert encode(with_caps(spare=2)).rows.by_runs.all()


@pytest.mark.parametrize(("staff", "has_graph"), [(100, True), (101, False)])
def test_one_with_tight_caps_among_very_many_goes_by_runs(staff, has_graph):
    instance, roster = planted_instance(2, staff, 14, [480, 600], requests=False)
    first, *others = (person._replace(caps=(14, 14)) for person in people(instance))
    caps = tuple(roster[0].tolist().count(shift) for shift in range(2))
    first = first._replace(caps=caps, min_minutes=480 * caps[0] + 600 * caps[1])
    assert bool(encode(restated(instance, employees=(first, *others))).rows.graphs) == has_graph


@pytest.mark.slow
@pytest.mark.parametrize("spare", [0, 1, 2])
def test_under_tight_caps_no_first_row_needs_the_integer_program(spare, monkeypatch):
    monkeypatch.delattr(by_program, "find_row")
    instance = with_caps(spare, days=182)
    assert check(instance, begin(instance, Settings(), Limits(sweeps=1)).best.roster).feasible
