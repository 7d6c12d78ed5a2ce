"""Says which rules are to blame when an employee's graph would pass the limits on states."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.limits import MAX_NODES, MAX_STATES
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.forms import Automaton, SequenceCharge, SpanCounter
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.wording import listed
from parallel_roster.solver.rows.graphs.graph import History, RowGraph, TooManyStatesError, product

PATIENCE_SECONDS = 2.0  # after that, more rules are blamed than need be


class _Suspect(NamedTuple):
    rule: RowRule
    charges: list[SequenceCharge]
    feeds: list[Automaton]


def product_or_blame(
    instance: Instance,
    employee: Employee,
    charges: Sequence[SequenceCharge],
    feeds: Sequence[Automaton],
    histories: tuple[History, ...],
) -> RowGraph:
    """The graph of all the employee's automata, or else an InputError that blames some rules."""
    try:
        return product(charges, feeds, instance.days, len(instance.shifts), histories)
    except TooManyStatesError:
        raise blame(instance, employee, rules_of(instance, employee), histories) from None


def blame(
    instance: Instance, employee: Employee, rules: Sequence[RowRule], histories: tuple[History, ...]
) -> InputError:
    """For `rules` that need too many states. Names a few of them that already do."""

    def are_too_many(suspects: Sequence[_Suspect]) -> bool:
        charges = [charge for suspect in suspects for charge in suspect.charges]
        feeds = dict.fromkeys(feed for suspect in suspects for feed in suspect.feeds)
        try:
            product(charges, [*feeds], instance.days, len(instance.shifts), histories)
        except TooManyStatesError:
            return True
        return False

    # Ever smaller shares are let off, wherever the rest still need too many.
    deadline, suspects = (
        time.monotonic() + PATIENCE_SECONDS,
        [*_suspects(instance, employee, rules)],
    )
    share = len(suspects)
    while share > 1:
        share, end = (share + 1) // 2, len(suspects)
        while end > 0 and time.monotonic() < deadline:
            rest = suspects[: max(end - share, 0)] + suspects[end:]
            if rest and are_too_many(rest):
                suspects = rest
            end -= share
    titles = listed([*dict.fromkeys(suspect.rule.title for suspect in suspects)])
    return InputError(
        f"{instance.name}: the rules of employee {employee.name!r} have too much to remember from "
        f"day to day. To blame: {titles}{' together' * (len(suspects) > 1)}. The limits are "
        f"{MAX_STATES:,} states on a day, and {MAX_NODES:,} over all days. Use fewer or shorter "
        "patterns and runs, above all patterns with 'any' between their cells"
    )


def _suspects(
    instance: Instance, employee: Employee, rules: Sequence[RowRule]
) -> Iterator[_Suspect]:
    for rule in rules:
        forms = list(rule.forms(instance, employee))
        charges = [form for form in forms if isinstance(form, SequenceCharge) and form.weight != 0]
        feeds = [form.feed for form in forms if isinstance(form, SpanCounter) and form.feed]
        if charges or feeds:
            yield _Suspect(rule, charges, feeds)
