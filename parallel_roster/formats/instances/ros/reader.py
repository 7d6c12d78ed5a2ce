"""Reads instances in `.ros` XML, the problem format of Roster Booster.

What the benchmark's model holds becomes plain rules, and the rest stated ones.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.names import Names
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.draft import Draft
from parallel_roster.formats.instances.ros.assignments import read_fixed, read_requests
from parallel_roster.formats.instances.ros.contracts import RosContract, read_contract
from parallel_roster.formats.instances.ros.counts import Stated, match_rules
from parallel_roster.formats.instances.ros.cover import read_cover
from parallel_roster.formats.instances.ros.schemas import other_schema
from parallel_roster.formats.instances.ros.shift_times import DAY
from parallel_roster.formats.instances.ros.subset import refuse, refuse_all_outside_subset, truth
from parallel_roster.formats.instances.ros.vocabulary import Vocabulary
from parallel_roster.formats.instances.ros.writer import has_made_up_times
from parallel_roster.formats.instances.shown_times import with_shown_times
from parallel_roster.problem.contracts import normalised
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.screening.rule_sizes import too_large


def parse_ros(root: Element, name: str) -> Instance:
    """Reads an instance from the <SchedulingPeriod> of a .ros file."""
    if not root.named("SchedulingPeriod"):
        found = "a roster" if root.named("Roster") else f"<{root.tag}>"
        raise root.place.error(f"not an instance: expected <SchedulingPeriod>, and this is {found}")
    try:
        return _read(root, name)
    except InputError as error:
        raise other_schema(root) or error from None


def _read(root: Element, name: str) -> Instance:
    refuse_all_outside_subset(root)
    draft = Draft(
        root.place.source,
        Horizon.between(root.one("StartDate").content, root.one("EndDate").content),
        (shift.attribute("ID") for shift in root.one("ShiftTypes").all("Shift")),
        (employee.attribute("ID") for employee in root.one("Employees").all("Employee")),
    )
    vocabulary = Vocabulary(root, draft)
    parts = (_read_staff, read_fixed, read_requests, read_cover)
    stated = [entry for read in parts for entry in read(root, vocabulary)]
    plain = draft.finish(name)
    skills = zip(plain.employees, vocabulary.groups_of_staff(), strict=True)
    staff = tuple(employee._replace(groups=groups) for employee, groups in skills)
    rules = (*plain.rules, *(rule for rule, _ in stated))
    instance = normalised(replace(plain, employees=staff, rules=rules))
    shifts = vocabulary.shift_types.with_clock_times(instance.shifts)
    if not instance.stated:
        if has_made_up_times(root.one("ShiftTypes").all("Shift"), instance):
            return instance
        return with_shown_times(instance, [(shift.start, shift.end) for shift in shifts])
    if excess := too_large(instance):
        place = next(place for rule, place in stated if rule is excess[0])
        raise place.error(f"{excess[1]}; this rule adds the most")
    return replace(instance, shifts=shifts)


def _read_staff(root: Element, vocabulary: Vocabulary) -> Iterator[Stated]:
    """Gives the draft its shifts and staff, and yields the other rules of their contracts."""
    staff, elements = root.one("Employees").all("Employee"), root.one("Contracts").all("Contract")
    names = Names.declared("contract", [element.attribute("ID") for element in elements])
    contracts = [read_contract(element, vocabulary) for element in elements]
    holders, joined = [list[int]() for _ in contracts], []
    for index, person in enumerate(staff):
        if not truth(person, "InRoster"):
            refuse(person, "an employee who is not <InRoster>")
        chosen = {names.index(name.content) for name in person.all("ContractID")} - {BAD}
        joined.append(RosContract.joined(contracts[number] for number in chosen))
        for number in chosen:
            holders[number].append(index)
    if not _add_shifts(vocabulary, staff, joined):
        for contract in contracts:
            for match in contract.ban_matches:
                contract.stated += match_rules(match, vocabulary)
    for person, contract in zip(staff, joined, strict=True):
        rules = {rule: value for rule, value in contract.rules.items() if rule != "min_rest"}
        vocabulary.draft.add_employee(person.place, contract.caps, rules)
    for contract, people in zip(contracts, map(tuple, holders), strict=True):
        for rule, place in contract.stated if people else ():
            vocabulary.spend(place, len(people))
            yield Stated(replace(rule, staff=people), place)


def _add_shifts(vocabulary: Vocabulary, staff: list[Element], contracts: list[RosContract]) -> bool:
    """Says whether the shifts took the contracts' bans, which needs them to hold for everyone."""
    shifts = vocabulary.shift_types
    between = shifts.gaps
    kinds = {
        (contract.rules.get("min_rest"), frozenset(contract.bans)): employee
        for employee, contract in reversed(list(zip(staff, contracts, strict=True)))
    }
    first: tuple[NDArray[np.bool_], NDArray[np.bool_]] | None = None
    is_common, other_rests = True, []
    for (rest, bans), employee in sorted(kinds.items(), key=lambda kind: kind[1].place.line):
        too_close = np.zeros_like(between, np.bool_) if rest is None else between < rest
        banned = too_close.copy()
        for pair in (pair for pairs in bans for pair in pairs):
            banned[pair] = True
        if rest is not None and between.min() + DAY < rest:
            refuse(employee, f"a <MinRestTime> of {rest:,}, which reaches past the next day,")
        first = first or (banned, too_close)
        is_common &= bool((banned == first[0]).all())
        other_rests += [employee] if (too_close != first[1]).any() else []
    for employee in [] if is_common else other_rests:
        refuse(employee, "a <MinRestTime> that differs between employees")
    assert first
    for length, after in zip(shifts.lengths, first[0] if is_common else first[1], strict=True):
        vocabulary.draft.add_shift(length, np.flatnonzero(after).tolist())
    return is_common
