"""Reads the contracts of a `.ros` file."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self

from parallel_roster.formats.common.dates import weekday_of
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.ros.counts import Stated, match_rules, workload_rules
from parallel_roster.formats.instances.ros.subset import given, is_empty, refuse
from parallel_roster.formats.instances.ros.vocabulary import DAY_OFF, SYMBOLS, WORK_DAY, Vocabulary
from parallel_roster.problem.instance import SATURDAY

WEEKEND_PATTERNS = ((WORK_DAY, DAY_OFF), (DAY_OFF, WORK_DAY), (WORK_DAY, WORK_DAY))

_RUN_RULES = {
    ("maxseq", WORK_DAY): "max_run",
    ("minseq", WORK_DAY): "min_run",
    ("minseq", DAY_OFF): "min_off",
}


@dataclass
class RosContract:
    """The limits that the benchmark's model holds, of which the tighter counts, and the others."""

    caps: dict[int, int] = field(default_factory=dict)
    rules: dict[str, int] = field(default_factory=dict)  # the fields of Employee, and min_rest
    bans: set[frozenset[tuple[int, int]]] = field(default_factory=set)  # shifts before and after
    ban_matches: list[Element] = field(default_factory=list)  # where the bans were read
    stated: list[Stated] = field(default_factory=list)  # as yet for nobody

    @classmethod
    def joined(cls, contracts: Iterable["RosContract"]) -> Self:
        """One contract with the strictest of each limit, for someone who has several."""
        whole = cls()
        for contract in contracts:
            for shift, cap in contract.caps.items():
                whole.cap(shift, cap)
            for rule, value in contract.rules.items():
                whole.tighten(rule, value)
            whole.bans |= contract.bans
        return whole

    def cap(self, shift: int, most: int) -> None:
        """Limits how often a shift is worked, unless a lower limit already stands."""
        self.caps[shift] = min(most, self.caps.get(shift, most))

    def tighten(self, rule: str, value: int) -> None:
        """Sets a limit, unless a stricter one already stands."""
        tighter = min if rule.startswith("max") else max
        self.rules[rule] = tighter(value, self.rules.get(rule, value))


def read_contract(element: Element, vocabulary: Vocabulary) -> RosContract:
    """The limits of one <Contract>. A rule that the solver cannot keep is reported."""
    contract, draft = RosContract(), vocabulary.draft
    for rule in element.all("MinRestTime"):
        vocabulary.shift_types.require_times("<MinRestTime>")
        contract.tighten("min_rest", rule.content.number("<MinRestTime>"))
    for rule in (*element.all("MaxTot"), *element.all("MaxSeq"), *element.all("MinSeq")):
        shift, value = rule.attribute("shift"), rule.attribute("value")
        if name := _RUN_RULES.get((rule.tag.lower(), shift.text)):
            contract.tighten(name, value.number(f"the value of <{rule.tag}>"))
        elif rule.named("MaxTot") and len(names := _listed(shift)) == 1 and _is_shift(names[0]):
            contract.cap(draft.shifts.index(names[0]), value.number("the value of <MaxTot>"))
        else:
            refuse(rule, f"<{rule.tag}> for shift={shift}")
    for rule in element.all("ValidShifts"):
        names = [name for name in _listed(rule.attribute("shift")) if name.text != DAY_OFF]
        if all(map(_is_shift, names)):
            for shift_index in {*range(len(draft.shifts.all))} - {*map(draft.shifts.index, names)}:
                contract.cap(shift_index, 0)
    for units in given(element, "Workload", "TimeUnits"):
        if vocabulary.shift_types.counts_minutes and _is_hard_and_whole(units):
            for limit in (*units.all("Min"), *units.all("Max")):
                minutes = limit.one("Count").content.number("the <Count> of minutes")
                contract.tighten(f"{limit.tag.lower()}_minutes", minutes)
        else:
            contract.stated += workload_rules(units, vocabulary)
    for match in (match for group in element.all("Patterns") for match in group.all("Match")):
        if not _take_match(match, vocabulary, contract):
            contract.stated += match_rules(match, vocabulary)
    return contract


def _is_hard_and_whole(rule: Element) -> bool:
    """Whether a <Match> or <TimeUnits> has neither a weight nor a region."""
    parts = (part.tag.lower() for part in rule.descendants() if not is_empty(part))
    return not any(tag.startswith(("weight", "region")) for tag in parts)


def _take_match(match: Element, vocabulary: Vocabulary, contract: RosContract) -> bool:
    """Takes it if it forbids one shift after another, or limits the weekends."""
    others = ("StartDate", "NotShift", "ShiftGroup", "NotGroup")
    if given(match, "Min") or any(given(match, "Pattern", tag) for tag in others):
        return False
    if not (match.all("Max") and _is_hard_and_whole(match)):
        return False
    draft = vocabulary.draft
    most = match.one("Max").one("Count").content.number("the <Count>")
    patterns = [
        (_start(p, vocabulary), [s.content for s in p.all("Shift")]) for p in match.all("Pattern")
    ]
    if most == 0 and all(not at and len(p) == 2 and all(map(_is_shift, p)) for at, p in patterns):
        index = draft.shifts.index
        contract.bans.add(frozenset((index(p[0]), index(p[1])) for _, p in patterns))
        contract.ban_matches += [match] if patterns else []
        return True
    found = sorted((at, *(shift.text for shift in shifts)) for at, shifts in patterns)
    whole = [("saturday", *pattern) for pattern in WEEKEND_PATTERNS]
    halves = [(str(weekend[0]), WORK_DAY) for weekend in draft.weekends if len(weekend) == 1]
    if found == sorted(whole + halves):
        contract.tighten("max_weekends", most)
        return True
    return found == sorted(whole) and most >= len(draft.weekends) - len(halves)  # cannot bind


def _start(pattern: Element, vocabulary: Vocabulary) -> str:
    """Where a pattern must begin: 'saturday', a day's number, 'other', or nothing."""
    if pattern.all("StartDay"):
        on_saturday = weekday_of(pattern.one("StartDay").content.text) == SATURDAY
        return "saturday" if on_saturday and not pattern.all("Start") else "other"
    return str(vocabulary.day(pattern.one("Start"))) if pattern.all("Start") else ""


def _listed(names: Field) -> list[Field]:
    return [Field(name.strip(), names.place) for name in names.text.split(",") if name.strip()]


def _is_shift(name: Field) -> bool:
    return name.text not in SYMBOLS
