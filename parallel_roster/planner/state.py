"""Gathers all that the page shows of a desk."""

from collections import Counter

import numpy as np

from parallel_roster.planner import store
from parallel_roster.planner.book import LEAVE_KINDS
from parallel_roster.planner.desk import Desk
from parallel_roster.planner.marks import Marks
from parallel_roster.planner.view.frame import frame_of
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rule_keys import Json

_NOUNS = {
    store.SHIFT: ("shift", "shifts"),
    store.PIN: ("pin", "pins"),
    store.LEAVE: ("day away", "days away"),
    store.WISH: ("wish", "wishes"),
    store.ACCEPTED: ("accepted exception", "accepted exceptions"),
}


def news_of(desk: Desk, known_tag: object, known_frame: object) -> Json:
    """The `planning`'s progress. Also the `state` and its `frame`, unless the page has those."""
    first_open_day = desk.first_open_day
    tag = f"{desk.version}-{first_open_day}-{desk.is_planning}"
    news: Json = {"planning": desk.progress}
    if tag == known_tag:
        return news
    news["state"] = {"tag": tag, "version": desk.version, "mistakes": desk.mistakes}
    if desk.shown is not None:
        news["state"] |= _roster_state(desk, desk.shown) | {"first_open_day": first_open_day}
        if (judge := desk.judge).name != known_frame:
            news["frame"] = frame_of(judge.instance) | {"id": judge.name, "leave": LEAVE_KINDS}
    return news


def _roster_state(desk: Desk, marks: Marks) -> Json:
    """A proposal is shown in place of the roster. `changes` are since that, or since publishing."""
    book, proposal, wishes = marks.book, desk.proposal, marks.wishes
    published = next(iter(desk.store.published(most=1)), None)
    shown = before = marks.roster
    state: Json = {"proposal": None, "published": None}
    if published:
        before = book.roster(published.shifts)
        state["published"] = {"number": published.number, "at": published.at}
    if proposal:
        shown, is_first = proposal.roster, (marks.roster == OFF).all()
        is_settling = not (is_first or desk.is_planning)
        before = marks.roster if is_settling else shown
        state["proposal"] = {
            "is_mending": proposal.is_mending,
            "is_finished": proposal.is_finished,
            "was": desk.judge.standing(before.tolist(), wishes) if is_settling else None,
        }
    changed = np.argwhere(before != shown).tolist()
    undo, redo = desk.store.next_steps()
    return (
        desk.judge.view(shown.tolist(), wishes)
        | state
        | {
            "changes": [(person, day, int(before[person, day])) for person, day in changed],
            "marks": sorted(
                (s.layer, *book.place(s)) for s in marks.added if s.layer != store.ACCEPTED
            ),
            "warnings": book.warnings,
            "lapsed": _lapsed_lines(marks),
            "undo": undo,
            "redo": redo,
        }
    )


def _lapsed_lines(marks: Marks) -> list[str]:
    """Such as "12 shifts, 1 pin: Nurse1 is no longer among the staff"."""
    by_reason: dict[str, Counter[str]] = {}
    for spot, reason in marks.lapsed.items():
        by_reason.setdefault(reason, Counter())[spot.layer] += 1
    return [
        ", ".join(f"{n:,} {nouns[n > 1]}" for layer, nouns in _NOUNS.items() if (n := own[layer]))
        + f": {reason}"
        for reason, own in by_reason.items()
    ]
