"""An instance's size, for people and as JSON."""

import math
from typing import Any

from parallel_roster.formats.instances.nottingham import recognise
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover, cover_lines
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.screening.shortage import impossible_cover
from parallel_roster.problem.terms import terms_of


def size_facts(instance: Instance) -> dict[str, Any]:
    """How large an instance is, under the JSON keys of `info`."""
    cells, benchmark = len(instance.employees) * instance.days, recognise(instance)
    terms, stated = terms_of(instance), [rule for rule in instance.stated if not rule.is_implied]
    wishes = [rule for rule in stated if isinstance(rule, Wish) and rule.cost is not None]
    wished = sum(len(wish.staff) * len(wish.days.within(instance.days)) for wish in wishes)
    lines = sum(isinstance(rule, CoverLine | TimedCover) for rule in stated)
    return {
        "instance": instance.name,
        "employees": len(instance.employees),
        "days": instance.days,
        "shifts": len(instance.shifts),
        "requests": len(terms.on_requests) + len(terms.off_requests) + wished,
        "shifts_to_cover": _shifts_to_cover(instance),
        "groups": len(instance.groups),
        "cover_lines": lines,
        "rules": len(stated) - lines - len(wishes),
        "impossible_cover": impossible_cover(instance),
        # Every cell holds a shift or a day off, whatever the rules say.
        "brute_force_exponent": math.floor(cells * math.log10(len(instance.shifts) + 1)),
        "best_known": None if benchmark is None else benchmark.best_known,
    }


def _shifts_to_cover(instance: Instance) -> int:
    """One person may serve several lines, so only those with no shift in common are added up."""
    by_day: dict[int, list[tuple[frozenset[int], int]]] = {}
    for line in cover_lines(instance):
        for day in line.days.within(instance.days) if line.min and OFF not in line.shifts else ():
            by_day.setdefault(day, []).append((line.shifts, line.min or 0))
    total = 0
    for demands in by_day.values():
        taken: set[int] = set()
        for shifts, people in sorted(
            demands, key=lambda demand: -demand[1] / (len(demand[0]) or 1)
        ):
            if taken.isdisjoint(shifts):
                taken |= shifts
                total += people
    return total


def size_lines(facts: dict[str, Any]) -> list[str]:
    """The facts of `size_facts` as a table for the terminal."""
    counts = ["employees", "days", "shifts", "requests", "shifts_to_cover"]
    counts += (key for key in ("groups", "cover_lines", "rules") if facts[key])
    rows = {key.replace("_", " "): f"{facts[key]:,}" for key in counts}
    rows["rosters, by brute force"] = f"10^{facts['brute_force_exponent']}"
    if facts["best_known"] is not None:
        rows["best known cost"] = f"{facts['best_known']:,}"
    return [facts["instance"], *(f"  {label:<26}{value:>10}" for label, value in rows.items())]
