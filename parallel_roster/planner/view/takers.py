"""Who can take a duty or fill a gap, and why not the others."""

from parallel_roster.planner.view.wording import with_plain_days
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending.takers import Option, Takers
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.day_off import days_off
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.reports.takers import option_words, refusal_words

MOST_OPTIONS = 60


def takers_view(instance: Instance, takers: Takers, day: int) -> Json:
    """Each option has its words, what it adds to the cost, and the cells that it sets."""
    cell_of = {instance.shift_name(cell): cell for cell in (*instance.work, OFF)}
    refusals = {
        name: refusal_words(instance, name, violation, day)
        for name, violation in takers.refusals.items()
    }
    options = [option for option in takers.options if not _absentee(instance, option)]
    able = {option.employee for option in options}
    for option in (option for option in takers.options if option.employee not in able):
        absentee = _absentee(instance, option)
        cause = "is away" if absentee == option.employee else f"could only swap with {absentee}"
        refusals.setdefault(option.employee, f"{option.employee}: {cause} that day")
    return {
        "options": [
            {
                "words": with_plain_days(instance, option_words(instance, option, day)),
                "rise": option.cost - takers.cost,
                "cells": [
                    (instance.index_of[change.employee], change.day, cell_of[change.new])
                    for change in option.changes
                ],
            }
            for option in options[:MOST_OPTIONS]
        ],
        "refusals": [with_plain_days(instance, words) for words in refusals.values()],
    }


def _absentee(instance: Instance, option: Option) -> str | None:
    """Whom it gives a duty while they are away. If they had one, it breaks no rule anew."""
    for name, day, _, new in option.changes:
        employee = instance.employees[instance.index_of[name]]
        if new and day in (*excused_days(instance, employee), *days_off(instance, employee)):
            return name
    return None
