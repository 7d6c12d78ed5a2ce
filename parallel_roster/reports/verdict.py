"""The validator's verdict on a roster, for people and as JSON."""

from collections import Counter
from typing import Any

from parallel_roster.formats.instances.nottingham import recognise
from parallel_roster.problem.fairness.balance import counted_in_minutes, next_balances
from parallel_roster.problem.fairness.hours import hour_accounts
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.facts import as_it_stands, standing_breaches
from parallel_roster.problem.mending.replanning import Change, changes_from_plan
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.scores import can_fall_short
from parallel_roster.problem.screening.shortage import impossible_cover
from parallel_roster.problem.validator import Violation, check
from parallel_roster.reports.changes import MOST_IN_A_SUMMARY, change_lines
from parallel_roster.reports.units import counted, signed_hours
from parallel_roster.reports.wages import in_cents, wage_bill

MOST_VIOLATIONS = 20  # in the summary of a run
MOST_BALANCES = 40  # of one rule

COST_KINDS = {
    "under_cover": "too few on a shift",
    "over_cover": "too many on a shift",
    "on_requests": "shifts wanted, not given",
    "off_requests": "shifts not wanted, given",
}


def verdict_facts(instance: Instance, roster: RosterArray) -> dict[str, Any]:
    """Checks a roster, and gives its cost and violations under the JSON keys of `check`."""
    judged, rows = as_it_stands(instance, roster), roster.tolist()
    benchmark, verdict = recognise(instance), check(judged, roster)
    bill, standing = wage_bill(instance, rows), standing_breaches(judged, rows)
    return {
        "instance": instance.name,
        "cost": verdict.cost,
        **(
            {"wage_bill": in_cents(bill.total), "penalties": verdict.cost - bill.cost}
            if bill
            else {}
        ),
        "feasible": verdict.feasible,
        "costs": verdict.costs._asdict(),
        "rule_costs": verdict.rule_costs,
        "balances": next_balances(instance, rows),
        "hour_balances": {name: own.balance for name, own in hour_accounts(instance, rows).items()},
        "accepted": [violation._asdict() for violation in standing.accepted],
        "past_violations": [violation._asdict() for violation in standing.past],
        "shortfall": verdict.shortfall,
        "impossible_cover": impossible_cover(instance) if verdict.shortfall else [],
        "violations": [violation._asdict() for violation in verdict.violations],
        "change_penalty": verdict.change_penalty,
        "total": verdict.total,
        "changes": [change._asdict() for change in changes_from_plan(instance, roster)],
        "best_known": None if benchmark is None else benchmark.best_known,
    }


def cost_parts(
    instance: Instance, costs: dict[str, int], rule_costs: dict[str, int]
) -> dict[str, int]:
    """The whole cost, divided as people see it: by rule if rules are stated, and else by kind."""
    if instance.stated:
        return dict(Counter(rule_costs).most_common())
    return {COST_KINDS[kind]: cost for kind, cost in costs.items()}


def violation_lines(
    facts: dict[str, Any], instance: Instance, most: int | None = None
) -> list[str]:
    """How many hard rules are broken, up to `most` of them, and why, if counting tells."""
    found = facts["violations"]
    lines = [f"  {Violation(**one).describe(instance.day_name)}" for one in found[:most]]
    if more := len(found) - len(lines):
        lines.append(f"  and {more:,} more, which --json and a report list")
    return [f"Not feasible: {counted(len(found), 'broken rule')}.", *lines, *proof_lines(facts)]


def proof_lines(facts: dict[str, Any]) -> list[str]:
    """As sentences, where counting proves that the hard cover cannot be met."""
    return [f"{words[0].upper()}{words[1:]}." for words in facts["impossible_cover"]]


def cost_lines(facts: dict[str, Any], instance: Instance) -> list[str]:
    """A roster's cost and its parts, beside the best known cost if there is one."""
    cost, best_known = facts["cost"], facts["best_known"]
    headline = f"{facts['instance']}: cost {cost:,}"
    if best_known is not None and facts["feasible"]:
        side = "above" if cost > best_known else "below"
        gap = "equal to" if cost == best_known else f"{abs(cost / best_known - 1):.2%} {side}"
        headline += f", {gap} the best known ({best_known:,})"
    lines = [headline]
    parts = cost_parts(instance, facts["costs"], facts["rule_costs"])
    width = max([26, *map(len, parts)])
    lines += (f"  {name:<{width}}{part:>10,}" for name, part in parts.items())
    if "wage_bill" in facts:
        lines.append(
            f"The wage bill is {facts['wage_bill']:,.2f}, and the penalties {facts['penalties']:,}."
        )
    lines += _balance_lines(facts["balances"], counted_in_minutes(instance), facts["hour_balances"])
    for title, key in (("Accepted", "accepted"), ("Broken on the frozen days", "past_violations")):
        found = [Violation(**one).describe(instance.day_name) for one in facts[key]]
        lines += (f"{title}: {words}" for words in found[:MOST_VIOLATIONS])
    if instance.has_plan:
        changes = [Change(**change) for change in facts["changes"]]
        lines += change_lines(changes, instance.day_name, MOST_IN_A_SUMMARY)
    if instance.change_penalty:
        penalty = facts["change_penalty"]
        lines.append(f"The change penalty is {penalty:,}; with the cost, {facts['total']:,}.")
    return lines


def _balance_lines(
    balances: dict[str, dict[str, int]], in_minutes: set[str], hours: dict[str, int]
) -> list[str]:
    by_rule: dict[str, list[str]] = {}
    for person, own in balances.items():
        for rule, balance in own.items():
            amount = signed_hours(balance) if rule in in_minutes else f"{balance:+}"
            by_rule.setdefault(rule, []).extend([f"{person} {amount}"] * bool(balance))
    if hours:
        by_rule["hours against the contract"] = [
            f"{person} {signed_hours(minutes)}" for person, minutes in hours.items() if minutes
        ]
    lines = ["Balances to carry into the next period (above 0 is more than their share):"] * bool(
        by_rule
    )
    for rule, people in by_rule.items():
        shown = people[:MOST_BALANCES]
        if more := len(people) - len(shown):
            shown.append(f"and {more:,} more, which --json and a report list")
        lines.append(f"  {rule}: {', '.join(shown) or 'all even'}")
    return lines


def bound_line(facts: dict[str, Any], instance: Instance) -> str:
    """One sentence on the lower bound, and on the gap that it leaves."""
    bound, share = facts["lower_bound"], facts.get("gap")
    if facts.get("bound_shows_shortfall"):
        return "The lower bound shows that the hard rules between people cannot all be kept."
    if bound is None:
        return "No lower bound has been proven yet."
    verdict = (
        "" if share is None else f", a gap of {share:.2%}" if share else ": this one is optimal"
    )
    penalty = " with its change penalty" * bool(instance.change_penalty)
    which = " that keeps every hard rule" * can_fall_short(instance)
    return f"No roster{which} can cost less than {bound:,}{penalty}{verdict}."
