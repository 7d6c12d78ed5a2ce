"""Reads the sheet of requests: what people would rather work, or not work."""

from parallel_roster.formats.common.headed_table import Record, by_key
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import cost_of
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem.core import OFF
from parallel_roster.problem.terms import Request

_WISHES = by_key(layout.WISHES) | by_key({layout.NOT_WORK: ("day off", "not working")})


def add_request(scope: SheetScope, record: Record) -> None:
    """Reads a wish to work, or not to."""
    draft, place = scope.draft, record.row.place
    people, wish = scope.people.read(record(layout.NAME)), record(layout.WISH)
    if not (kind := _WISHES.get(key(wish.text))):
        wish.place.report(f"the wish must be {layout.WORK!r} or {layout.NOT_WORK!r}, not {wish}")
    price, name, post = record(layout.WEIGHT), record(layout.SHIFT), record(layout.POST)
    cost = cost_of(price, "the cost") if price.text else layout.DEFAULT_WEIGHTS[layout.WEIGHT]
    wanted, shift, label = (
        kind == layout.WORK,
        scope.shifts.single(name.text, draft.shifts),
        record(layout.RULE_NAME),
    )
    is_any = draft.shifts.find(name.text) is None and name.text.lower() in layout.ANY_SHIFT_WORDS
    chosen = scope.calendar.between(record(layout.DATE), record(layout.TO))
    is_simple = len(people) == 1 and (is_any or shift is not None)
    if is_simple and cost is not None and not (post.text or label.text):
        for day in scope.calendar.days(chosen):
            if shift is None:
                draft.add_day_request(place, wanted, min(people), day, cost)
            else:
                draft.add_request(place, wanted, Request(min(people), day, shift, cost))
        return
    cells = scope.shifts.chosen(
        scope.shifts.work if is_any else scope.shifts.cells.read(name), post
    )
    entry = scope.staff_key(people) | {"wanted": wanted, "cost": cost}
    entry |= {"days": scope.calendar.selector(chosen), "shifts": scope.shifts.selector(cells)}
    if label.text != layout.NO_NAME and (label.text or cost is None):
        entry["name"] = label.text or "request"  # a name keeps it apart, and so keeps its cell
    is_pattern = wanted and cost is None and chosen.weekdays and OFF not in cells
    for own in scope.but_for_days_off(entry, people, chosen, cells) if is_pattern else [entry]:
        scope.entries.append("requests", own, record(layout.NAME).place)
