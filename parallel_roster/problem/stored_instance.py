"""An instance as the JSON that a checkpoint holds. Its fingerprint is the hash of that.

The plain rules are stored as the benchmark's terms, and the stated ones as they are.

Users' checkpoints and study results depend on every byte of it, so each key, and the order of each
list, is spelled out here and follows no name in the code. A key that is added must be left out
where it is empty, so that the instances without it keep their fingerprints. A rule's keys follow
from its fields (see `rule_keys`), and a test pins them.
"""

import json
from datetime import date

from parallel_roster.problem.core import (
    OFF,
    Acceptance,
    AnyProblem,
    ClockChange,
    Employee,
    Pin,
    Problem,
    Rule,
    Shift,
)
from parallel_roster.problem.days import Days
from parallel_roster.problem.rule_keys import KINDS, Cells, Json, KeyPath, Staff, keys_of, rule_from
from parallel_roster.problem.terms import (
    NO_RUN_LIMIT,
    Contract,
    Cover,
    Request,
    Terms,
    terms_of,
    with_terms,
)

_LIMIT_KEYS = ("max_minutes", "min_minutes", "max_run", "min_run", "min_off", "max_weekends")
_CONTRACT_KEYS = ("caps", *_LIMIT_KEYS, "days_off")


def instance_to_json(instance: Problem) -> str:
    """The content, without labels."""
    terms = terms_of(instance)
    staff = zip(instance.employees, terms.contracts, strict=True)
    content = {
        "days": instance.days,
        "shifts": [*map(_stored_shift, instance.shifts, terms.not_followed_by)],
        "employees": [_stored_employee(instance, *person) for person in staff],
        "cover": [(c.day, c.shift, c.required, c.under, c.over) for c in terms.cover],
        "on_requests": [(r.employee, r.day, r.shift, r.weight) for r in terms.on_requests],
        "off_requests": [(r.employee, r.day, r.shift, r.weight) for r in terms.off_requests],
    } | _unless_empty(
        {
            "first_weekday": instance.first_weekday,
            "change_penalty": instance.change_penalty,
            "frozen_days": instance.frozen_days,
            "time_zone": instance.time_zone,
            "clock_changes": instance.clock_changes,
            "accepted": instance.accepted,
            "waives_past": instance.waives_past,
            "fits_shares": instance.fits_shares,
            "ward": instance.ward,
            "rules": [_stored_rule(rule) for rule in instance.stated],
        }
    )
    return json.dumps(content, separators=(",", ":"))


def instance_from_json(
    kind: type[AnyProblem], text: str, name: str, start: date | None
) -> AnyProblem:
    """The instance that was stored, with its labels."""
    content = json.loads(text)
    terms = Terms(
        not_followed_by=tuple(tuple(shift["not_followed_by"]) for shift in content["shifts"]),
        contracts=tuple(map(_read_contract, content["employees"])),
        cover=tuple(map(Cover._make, content["cover"])),
        on_requests=tuple(map(Request._make, content["on_requests"])),
        off_requests=tuple(map(Request._make, content["off_requests"])),
    )
    stated = kind(
        days=content["days"],
        shifts=tuple(map(_read_shift, content["shifts"])),
        employees=tuple(map(_read_employee, content["employees"])),
        name=name,
        start=start,
        change_penalty=content.get("change_penalty", 0),
        frozen_days=content.get("frozen_days", 0),
        time_zone=content.get("time_zone", ""),
        clock_changes=tuple(map(ClockChange._make, content.get("clock_changes", ()))),
        accepted=tuple(map(Acceptance._make, content.get("accepted", ()))),
        waives_past=content.get("waives_past", False),
        fits_shares=content.get("fits_shares", False),
        ward=content.get("ward", ""),
        rules=tuple(map(_read_rule, content.get("rules", ()))),
    )
    return with_terms(stated, terms)


def with_run_limits(instance: AnyProblem) -> AnyProblem:
    """With the horizon's length for each empty limit on days in a row, as it was once read."""
    terms = terms_of(instance)
    contracts = tuple(c._replace(max_run=_run_limit(c, instance.days)) for c in terms.contracts)
    return with_terms(instance, terms._replace(contracts=contracts))


def _run_limit(contract: Contract, days: int) -> int:
    return max(days, contract.min_run) if contract.max_run == NO_RUN_LIMIT else contract.max_run


def _stored_shift(shift: Shift, not_followed_by: tuple[int, ...]) -> Json:
    clock = {} if shift.start is None else {"start": shift.start, "end": shift.end}
    stored = {"name": shift.name, "minutes": shift.minutes, "not_followed_by": not_followed_by}
    labels = {"base": shift.base, "post": shift.post, "parts": shift.parts}
    return stored | _unless_empty(labels) | clock


def _read_shift(stored: Json) -> Shift:
    return Shift(
        name=stored["name"],
        minutes=stored["minutes"],
        base=stored.get("base", ""),
        post=stored.get("post", ""),
        start=stored.get("start"),
        end=stored.get("end"),
        parts=tuple(stored.get("parts", ())),
    )


def _stored_employee(instance: Problem, employee: Employee, contract: Contract) -> Json:
    # The number is as good as no limit, unless the history ends in a run that adds to it.
    # Instances with stated rules have no older fingerprints to keep, and always say so.
    run_goes_on = bool(employee.history) and employee.history[-1] != OFF
    says_so = run_goes_on or bool(instance.stated)
    limits = contract._replace(max_run=_run_limit(contract, instance.days))
    stored = {"name": employee.name} | dict(zip(_CONTRACT_KEYS, limits, strict=True))
    return stored | _unless_empty(
        {
            "pins": [(pin.day, pin.shift) for pin in employee.pins],
            "history": employee.history,
            "planned": employee.planned,
            "no_run_limit": contract.max_run == NO_RUN_LIMIT and says_so,
            "groups": employee.groups,
            "leave_minutes": employee.leave_minutes,
            "carried": employee.carried,
        }
    )


def _read_contract(stored: Json) -> Contract:
    caps, *limits, days_off = (stored[key] for key in _CONTRACT_KEYS)
    contract = Contract._make((tuple(caps), *limits, tuple(days_off)))
    return contract._replace(max_run=NO_RUN_LIMIT) if stored.get("no_run_limit") else contract


def _read_employee(stored: Json) -> Employee:
    return Employee(
        name=stored["name"],
        pins=tuple(Pin(day=day, shift=shift) for day, shift in stored.get("pins", ())),
        history=tuple(stored.get("history", ())),
        planned=tuple(stored.get("planned", ())),
        groups=tuple(stored.get("groups", ())),
        leave_minutes=tuple((day, minutes) for day, minutes in stored.get("leave_minutes", ())),
        carried=tuple((total, amount) for total, amount in stored.get("carried", ())),
    )


class _IndexSpeller:
    def staff(self, chosen: Staff) -> Staff:
        return chosen

    def cells(self, chosen: Cells) -> list[int]:
        return sorted(chosen)

    def days(self, chosen: Days) -> Json:
        return _unless_empty({"single": sorted(chosen.single), "weekly": sorted(chosen.weekly)})

    def day(self, chosen: int) -> int:
        return chosen

    time = day


class _IndexParser:
    def staff(self, given: list[int], path: KeyPath) -> Staff:
        return tuple(given)

    def cells(self, given: list[int], path: KeyPath) -> Cells:
        return frozenset(given)

    def days(self, given: Json, path: KeyPath) -> Days:
        return Days(frozenset(given.get("single", ())), frozenset(given.get("weekly", ())))

    def day(self, given: int, path: KeyPath) -> int:
        return given

    time = day


def _stored_rule(rule: Rule) -> Json:
    if KINDS.get(rule.kind) is not type(rule):
        raise ValueError(f"{type(rule).__name__} is not among the kinds of rule that are stored")
    return {"kind": rule.kind} | dict(sorted(keys_of(rule, _IndexSpeller(), {}).items()))


def _read_rule(stored: Json) -> Rule:
    return rule_from(KINDS[stored["kind"]], stored, _IndexParser(), {}, ())


def _unless_empty(keys: Json) -> Json:
    return {key: value for key, value in keys.items() if value}
