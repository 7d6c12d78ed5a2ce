"""What reaches back into the period before. A row is a word, with a dot for a day off."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from parallel_roster.problem.costs import cell_costs
from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import OFF, Shift
from parallel_roster.problem.rules.sequences.occurrences import Occurrences
from parallel_roster.problem.rules.sequences.pattern import Motif, Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sequences.weekends_in_a_row import WeekendsInARow
from parallel_roster.problem.rules.total import Total
from parallel_roster.solver.rows.graphs.models import row_models
from tests.builders import lenient_employee
from tests.problem.rules.walks import by_forms, by_judgement, by_model
from tests.terms import in_terms

CELLS = {"E": 0, "N": 1, ".": OFF}
NIGHT, REST, WORK = frozenset({1}), frozenset({OFF}), frozenset({0, 1})
MONDAY, THURSDAY, SUNDAY = 0, 3, 6

REST_AFTER_NIGHT = Pattern(cells=(NIGHT, REST, WORK))
SUNDAY_NIGHT = Pattern(cells=(NIGHT, WORK), days=Days(weekly=frozenset({SUNDAY})))
THREE_IN_FIVE = Total(count="shifts", max=3, per=5)
TWO_OFF_IN_FIVE = Total(count="shifts", shifts=REST, min=2, per=5)
WEEKLY = Total(count="shifts", min=4, max=5, per="week")
WEEKLY_HOURS = Total(count="minutes", min=1920, max=2400, per="week")
TWO_WEEKENDS = WeekendsInARow(shifts=WORK, max=2)
ONE_WEEKEND_IN_TWO = Total(count="weekends", max=1, per=14)
RUN = Run(shifts=WORK, min=3, max=4)

EXAMPLES = {
    "a pattern begins in the history": (REST_AFTER_NIGHT, MONDAY, "N.|E..", 1),
    "a pattern has one day in the history": (REST_AFTER_NIGHT, MONDAY, "N|.E.", 1),
    "a pattern wholly in the history is free": (REST_AFTER_NIGHT, MONDAY, "N.E|...", 0),
    "a pattern needs all its days known": (REST_AFTER_NIGHT, MONDAY, ".|E..", 0),
    "a pattern's weekday holds in the history": (SUNDAY_NIGHT, MONDAY, "NN|NE.", 1),
    "occurrences lie in the period": (
        Occurrences(patterns=(Motif((NIGHT, NIGHT)),), max=0),
        MONDAY,
        "N|NN.",
        1,
    ),
    "a window counts the history": (THREE_IN_FIVE, MONDAY, "..EE|EE...", 2),
    "a window needs all its days known": (THREE_IN_FIVE, MONDAY, "EEE|E.", 1),
    "an overfull history is free": (THREE_IN_FIVE, MONDAY, "EEEE|.....", 0),
    "but each shift on top of it is not": (THREE_IN_FIVE, MONDAY, "EEEE|E....", 2),
    "a minimum out of reach comes down": (TWO_OFF_IN_FIVE, MONDAY, "EEEE|..", 0),
    "but only as far as it must": (TWO_OFF_IN_FIVE, MONDAY, "EEEE|E.", 2),
    "a part week has no minimum": (WEEKLY, THURSDAY, "|E...", 0),
    "nor has one that is partly known": (WEEKLY, THURSDAY, "E.|E...", 0),
    "a history makes the first week whole": (WEEKLY, THURSDAY, "E..|E...", 2),
    "the first week counts the history": (WEEKLY, THURSDAY, "EEE|EEE.", 1),
    "the week before is not the first": (WEEKLY, THURSDAY, "EEEE..|EEEE", 0),
    "the first week counts its minutes": (WEEKLY_HOURS, THURSDAY, "NNN|EE..", 6),
    "a history may hide leave, so hours have no minimum": (WEEKLY_HOURS, THURSDAY, "...|E...", 0),
    "the period's total leaves the history out": (Total(count="shifts", max=1), 0, "EE|EE", 1),
    "weekends in a row count the history": (TWO_WEEKENDS, MONDAY, "E.......E|.....EE", 1),
    "a free weekend ends them": (TWO_WEEKENDS, MONDAY, "EE.......|.....EE", 0),
    "a weekend begun before is not charged": (WeekendsInARow(shifts=WORK, max=0), 6, "E|E.", 0),
    "a weekend worked only now is": (WeekendsInARow(shifts=WORK, max=0), SUNDAY, ".|E.", 1),
    "a weekend across the start is one": (ONE_WEEKEND_IN_TWO, SUNDAY, "E|E............", 0),
    "and the next is a second": (ONE_WEEKEND_IN_TWO, SUNDAY, "E|E.....E......", 1),
    "a run goes on from the history": (RUN, MONDAY, ".EEE|EE.", 1),
    "days too many in the history are free": (RUN, MONDAY, ".EEEEEE|E..", 1),
    "a run that ends with the history can be too short": (RUN, MONDAY, ".E|...", 2),
    "one that ended earlier is free": (RUN, MONDAY, ".E.|...", 0),
    "a run that begins the history has no minimum": (RUN, MONDAY, "E|E..", 0),
    "a history gives the first run a minimum": (RUN, MONDAY, ".|E..", 2),
    "without one it has none": (RUN, MONDAY, "|E..", 0),
}


@pytest.mark.parametrize("cost", [1, None], ids=["soft", "hard"])
@pytest.mark.parametrize(("rule", "weekday", "word", "units"), EXAMPLES.values(), ids=EXAMPLES)
def test_what_is_charged(rule, weekday, word, units, cost):
    history, row = (tuple(CELLS[letter] for letter in part) for part in word.split("|"))
    employee = lenient_employee(len(row), 2, history=history, max_run=99)
    instance = in_terms(
        len(row),
        (Shift("E", 480), Shift("N", 600)),
        (employee,),
        start=date(2027, 2, 1) + timedelta(weekday),
        rules=(replace(rule, staff=(0,), cost=cost),),
    )
    expected = units if cost or not units else None
    assert by_judgement(instance, employee, row) == expected
    assert by_forms(instance, employee, row) == expected
    assert (
        by_model(row_models(instance, instance.employees)[0], cell_costs(instance)[0], row)
        == expected
    )
