"""Which of a roster's hard breaches the acceptances let stand, just as `check` decides it."""

from collections.abc import Iterator

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.facts import as_it_stands
from parallel_roster.problem.rules.base import Breach, CountedRows, Rule
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.waivers import WaivedLines, shared_rules


def binding_breaches(
    instance: Instance, rows: CountedRows, people: set[int], labels: set[str]
) -> Iterator[tuple[Rule, Breach]]:
    """Those that stay broken, of the rules with these labels: between people, and of these people.

    To be named is not enough. An acceptance does not hold beside a duty on a sick day, for one.
    """
    judged = as_it_stands(instance, np.array(rows, np.int16))
    for index in people:
        employee = judged.employees[index]
        for rule in rules_of(judged, employee):
            if rule.cost is None and rule.label in labels:
                breaches = rule.breaches(judged, employee, rows[index])
                yield from ((rule, breach._replace(staff=(index,))) for breach in breaches)
    for shared in shared_rules(judged):
        stated = shared.inner if isinstance(shared, WaivedLines) else shared
        breaches = shared.breaches(judged, rows) if stated.label in labels else iter(())
        yield from ((stated, breach) for breach in breaches if breach.weight is None)
