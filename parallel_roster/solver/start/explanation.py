"""Puts into words why an employee has no row.

The rules are narrowed down first, and then the *demands*: the pins, the frozen days and the period
before. If the rules conflict even without any demand, that is the conflict which is told.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.mending.opening import last_run
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.fixed_cells import FixedCells
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wording import listed
from parallel_roster.problem.terms import contract_of, lacking_posts
from parallel_roster.solver.rows.by_program.search import most_of
from parallel_roster.solver.start.conflict import ConflictSearch, Part


class Explanation(NamedTuple):
    """What follows an employee's name, and the labels of their own limits that it speaks of."""

    words: str
    labels: tuple[str, ...] = ()

    def told_of(self, instance: Instance, employee: Employee) -> str:
        """With the cells in which a workbook states those limits for this employee."""
        keys = ((name, label) for label in self.labels for name in (employee.name, ""))
        cells = [cell for key in keys for cell in instance.places.get(key, ())]
        return self.words + (f"; see {listed(cells)}" if cells else "")


def explain(instance: Instance, employee: Employee, poll: Callable[[], None]) -> Explanation:
    """For an employee who has no row. `poll` may raise."""
    rules, demands = smallest_conflict(instance, employee, poll)
    labels = tuple(part.rules[0].label for part in rules if not part.rules[0].name)
    return Explanation(_words(instance, employee, poll, rules, demands), labels)


def _words(
    instance: Instance,
    employee: Employee,
    poll: Callable[[], None],
    rules: list[Part],
    demands: list[Part],
) -> str:
    if not rules:
        return f"cannot keep both {_titles(demands)}"
    least = [part for part in rules if part.rules[0].clause == "min_minutes"]
    if least and not demands:
        others = [part for part in rules if part not in least]
        return _too_few_minutes(instance, employee, poll, least[0], others)
    if demands:
        reason = f"cannot keep {_titles(demands)}, because of {_titles(rules)}"
    else:
        reason = f"cannot keep {_titles(rules)}" + " together" * (len(rules) > 1)
    reason += f" ({_details(instance, employee, rules)})"
    return reason + next(_lower_minima(instance, employee, poll, rules), "")


def smallest_conflict(
    instance: Instance, employee: Employee, poll: Callable[[], None]
) -> tuple[list[Part], list[Part]]:
    """The fewest rules that leave the employee no row, and the demands that this takes."""
    search, rules = ConflictSearch(instance, employee, poll), _rule_parts(instance, employee)
    demands = list(_demands(instance, employee, day_by_day=False))
    if not demands or search.row(rules) is None:
        return search.smallest(rules, []), []
    rules = search.smallest(rules, demands)
    # A total depends on most of the frozen days, and a list of them would not help.
    has_total = any(map(_is_period_total, search.under(rules)[1]))
    return rules, search.needed(list(_demands(instance, employee, not has_total)), rules)


def _rule_parts(instance: Instance, employee: Employee) -> list[Part]:
    """Each stated rule is a part, and so is each clause of the contract, such as all the caps."""
    alike: dict[str | int, list[RowRule]] = {}
    for index, rule in enumerate(rules_of(instance, employee)):
        if rule.cost is None and not isinstance(rule, FixedCells):
            alike.setdefault(rule.clause or index, []).append(rule)
    return [Part(_placed_title(rules[0]), tuple(rules)) for rules in alike.values()]


def _placed_title(rule: RowRule) -> str:
    return f"{rule.title} at {rule.place}" if rule.place else rule.title


def _demands(instance: Instance, employee: Employee, day_by_day: bool) -> Iterator[Part]:
    if employee.history:
        shift, length = instance.shift_name(employee.history[-1]), last_run(employee.history)
        ending = f"{length} off" if shift is None else f"{length} in a row, the last {shift!r}"
        yield Part(f"the end of the period before ({ending})")
    for rule in rules_of(instance, employee):
        if not isinstance(rule, FixedCells) or rule.cost is not None:
            continue
        if rule.how == "frozen" and not day_by_day:
            yield Part(f"the frozen days up to {instance.day_name(rule.cells[-1].day)}", (rule,))
        else:
            cells = (replace(rule, cells=(cell,)) for cell in rule.cells)
            yield from (Part(cell.words(instance), (cell,)) for cell in cells)


def _too_few_minutes(
    instance: Instance,
    employee: Employee,
    poll: Callable[[], None],
    least: Part,
    others: list[Part],
) -> str:
    (total,), search = least.rules, ConflictSearch(instance, employee, poll)
    assert isinstance(total, Total)
    unbound, rules = search.under(others)
    most = most_of(instance, unbound, poll, rules, total)
    subject = _titles(others) + " together" * (len(others) > 1) or f"the {instance.days:,} days"
    is_one = len(others) == 1 and subject.startswith(("the limit", "the rule", "the hard request"))
    details = _details(instance, employee, others) or "one shift a day"
    needed, allowed = map(total.figure, (total.limits_for(instance, employee)[0] or 0, most or 0))
    return f"needs {needed}, but {subject} allow{'s' * is_one} {allowed} ({details})"


def _lower_minima(
    instance: Instance, employee: Employee, poll: Callable[[], None], conflict: list[Part]
) -> Iterator[str]:
    """The usual end of a sick call, so the planner is told how far a minimum must come down."""
    for total in (part.rules[0] for part in conflict):
        if isinstance(total, Total) and _is_period_total(total) and total.min:
            excused = replace(total, min=None)
            rules = [excused if rule == total else rule for rule in rules_of(instance, employee)]
            if (most := most_of(instance, employee, poll, rules, total)) is not None:
                yield f"; a minimum of {total.amount_words(instance, most)} could be met"


def _is_period_total(rule: RowRule) -> bool:
    return isinstance(rule, Total) and rule.per == "period"


def _titles(parts: list[Part]) -> str:
    return listed([*dict.fromkeys(part.title for part in parts)])


def _details(instance: Instance, employee: Employee, parts: list[Part]) -> str:
    return "; ".join(_detail(instance, employee, part.rules[0]) for part in parts)


def _detail(instance: Instance, employee: Employee, rule: RowRule) -> str:
    """What a part demands, given its first rule. Only caps and posts have several."""
    contract = contract_of(instance, employee)
    if rule.clause == "post":
        return f"not {listed(sorted(lacking_posts(instance, contract)), 'or')}"
    if rule.clause == "cap":
        caps = zip(instance.shifts, contract.caps, strict=True)
        allowed = ", ".join(f"{cap:,} of {shift.name!r}" for shift, cap in caps if cap)
        return f"at most {allowed}" if allowed else "no shift at all"
    return rule.conflict_words(instance, employee)
