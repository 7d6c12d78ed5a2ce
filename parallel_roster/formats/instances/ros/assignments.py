"""Reads what a `.ros` file says of single cells: requests, and fixed assignments."""

from collections import defaultdict
from collections.abc import Iterator

from parallel_roster.formats.common.mistakes import BAD, Place
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.draft import weight
from parallel_roster.formats.instances.ros.counts import Stated
from parallel_roster.formats.instances.ros.subset import choice, refuse
from parallel_roster.formats.instances.ros.vocabulary import ANYTHING, DAY_OFF, WORK_DAY, Vocabulary
from parallel_roster.problem.days import Days
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.terms import Request


def read_requests(root: Element, vocabulary: Vocabulary) -> Iterator[Stated]:
    """Gives the draft the requests for one shift or any, and yields those for a group as rules."""
    draft = vocabulary.draft
    for tag in ("ShiftOn", "ShiftOff", "DayOn", "DayOff"):
        for wish in root.one(f"{tag}Requests").all(tag):
            who, day = draft.staff.index(wish.one("EmployeeID").content), wish.day(draft.horizon)
            wanted, cost = tag.endswith("On"), _weight(wish)
            part = choice(wish, "Shift", "ShiftTypeID", "ShiftGroup", "ShiftGroupID")
            name = (part or wish.one("Shift")).content
            if tag.startswith("Day") or (name.text in (WORK_DAY, DAY_OFF) and not _is_group(part)):
                draft.add_day_request(wish.place, wanted != (name.text == DAY_OFF), who, day, cost)
            elif part and _is_group(part):
                shifts = vocabulary.members(part) if part.children else vocabulary.group(name)
                days = Days(frozenset({day}))
                rule = Wish(staff=(who,), days=days, shifts=shifts, wanted=wanted, cost=cost)
                yield Stated(rule, wish.place)
            else:
                request = Request(who, day, draft.shifts.index(name), cost)
                draft.add_request(wish.place, wanted, request)


def read_fixed(root: Element, vocabulary: Vocabulary) -> Iterator[Stated]:
    """Gives the draft the fixed days off, and yields hard requests for the fixed shifts.

    Others keep a shift that is not allocated automatically out of every other cell.
    """
    fixed, everywhere = _fixed_shifts(root, vocabulary), range(vocabulary.horizon.days)
    for (who, shift), places in fixed.items():
        days, shifts = Days(frozenset(places)), frozenset({shift})
        wish = Wish(name="fixed assignment", staff=(who,), days=days, shifts=shifts, wanted=True)
        yield Stated(wish, next(iter(places.values())))
    place = root.one("ShiftTypes").place
    for shift in sorted(vocabulary.shift_types.only_where_fixed):
        people = defaultdict[frozenset[int], list[int]](list)
        for who in vocabulary.everyone:
            people[frozenset(fixed.get((who, shift), ()))].append(who)
        for allowed, staff in people.items():
            vocabulary.spend(place, len(staff) * len(everywhere))
            days, shifts = Days(frozenset(everywhere) - allowed), frozenset({shift})
            name = "only where it is fixed"
            wish = Wish(name=name, staff=tuple(staff), days=days, shifts=shifts, wanted=False)
            yield Stated(wish, place)


def _fixed_shifts(root: Element, vocabulary: Vocabulary) -> dict[tuple[int, int], dict[int, Place]]:
    """For each person and shift, the days on which it is fixed."""
    draft, fixed = vocabulary.draft, dict[tuple[int, int], dict[int, Place]]()
    taken: dict[tuple[int, int], int | None] = {}
    for person in root.one("FixedAssignments").all("Employee"):
        who = draft.staff.index(person.one("EmployeeID").content)
        for assign in person.all("Assign"):
            day, name = assign.day(draft.horizon), assign.one("Shift").content
            if name.text in (WORK_DAY, ANYTHING):
                refuse(assign, f"a fixed assignment of {name}")
                continue
            shift = None if name.text == DAY_OFF else draft.shifts.index(name)
            if BAD in (who, day, shift):
                continue
            if taken.setdefault((who, day), shift) != shift:
                refuse(assign, f"a second fixed assignment on {draft.horizon.day_name(day)}")
            elif shift is None:
                draft.add_days_off(who, day, day)
            else:
                fixed.setdefault((who, shift), {})[day] = assign.place
    return fixed


def _is_group(part: Element | None) -> bool:
    return part is not None and "group" in part.tag.lower()


def _weight(wish: Element) -> int:
    if "weight" not in wish.attributes:
        return refuse(wish, f"<{wish.tag}> as a hard rule, without a weight,")
    return weight(wish.attribute("weight"))
