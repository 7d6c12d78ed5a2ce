"""A complete search for one employee's row, under any hard rules."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.forms import SpanCounter
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.solver.rows.by_program.row_program import RowProgram
from parallel_roster.solver.rows.graphs.blame import blame
from parallel_roster.solver.rows.graphs.graph import TooManyStatesError
from parallel_roster.solver.rows.graphs.models import row_forms
from parallel_roster.system.jit.arrays import Cells

LONG_RUN = 20  # days; a longer limit would need too wide a graph


def find_row(
    instance: Instance,
    employee: Employee,
    poll: Callable[[], None],
    rules: Sequence[RowRule] | None = None,
) -> Cells | None:
    """A row that keeps the hard ones of `rules`, by default the employee's; None if there is none.

    This can take long, so `poll` is called often. What it raises ends the search.
    """
    hard = _hard(rules_of(instance, employee) if rules is None else rules)
    model = _program(instance, employee, poll, hard)
    program, counts, values = model.program, model.counts, None
    whole = np.append(model.takes, counts)
    # The counts are chosen first, with the days relaxed, and mostly a row has just those.
    if len(counts):
        if (relaxed := program.solve(poll, counts)) is None:
            return None
        values = program.solve(poll, whole, fixed=(counts, relaxed[counts]))
    if values is None and (values := program.solve(poll, whole)) is None:
        return None
    return _confirmed(instance, employee, hard, model.row(values))


def most_of(
    instance: Instance,
    employee: Employee,
    poll: Callable[[], None],
    rules: Sequence[RowRule],
    total: Total,
) -> int | None:
    """The most that a total over the period reaches under `rules`, or None if they leave no row."""
    hard = _hard(rules)
    (counter,) = replace(total, min=None, max=None).forms(instance, employee)
    assert isinstance(counter, SpanCounter)
    model = _program(instance, employee, poll, hard, counter)
    gain = model.sum_of(counter, *counter.spans)
    if (
        values := model.program.solve(poll, np.append(model.takes, model.counts), gain=gain)
    ) is None:
        return None
    row = _confirmed(instance, employee, hard, model.row(values))
    return total.value(instance, employee, 0, row.tolist())


def _program(
    instance: Instance,
    employee: Employee,
    poll: Callable[[], None],
    rules: list[RowRule],
    *watched: SpanCounter,
) -> RowProgram:
    rules = [part for rule in rules for part in _without_long_runs(rule)]
    forms = row_forms(instance, employee, rules)
    forms = forms._replace(counters=forms.counters + watched)
    try:
        return RowProgram(forms, employee.history, poll)
    except TooManyStatesError:
        raise blame(instance, employee, rules, (employee.history,)) from None


def _without_long_runs(rule: RowRule) -> Iterator[RowRule]:
    """As a hard rule, at most N in a row is the same as at most N in any N + 1 days."""
    if isinstance(rule, Run) and rule.max is not None and rule.max > LONG_RUN:
        yield Total(count="shifts", shifts=rule.shifts, max=rule.max, per=rule.max + 1)
        rule = replace(rule, max=None)
    yield rule


def _hard(rules: Sequence[RowRule]) -> list[RowRule]:
    return [rule for rule in rules if rule.cost is None]


def _confirmed(instance: Instance, employee: Employee, rules: list[RowRule], row: Cells) -> Cells:
    """HiGHS works in floating point, so the rules' own judgement has the last word."""
    for rule in rules:
        for breach in rule.breaches(instance, employee, row.tolist()):
            raise RuntimeError(f"the row that HiGHS found for {employee.name!r} {breach.detail}")
    return row
