"""Reads the sheets that speak of rules by their names: balances, and accepted breaches."""

import re

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record, Table
from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.names import Names, name_key
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem.rules.total import Total

_ACCEPTED_KEYS = {"rule": layout.RULE_NAME, "employee": layout.NAME, "day": layout.DATE}
_LIMITS = {
    **{name_key(heading): label for label, heading in layout.COUNT_RULES.items()},
    **{name_key(heading): label for label, (heading, _) in layout.TIME_RULES.items()},
    name_key(layout.NOT_FOLLOWED_BY): "succession",
}
_MOST = 10**9
_NUMBERED = re.compile(r"(.*) [0-9]+")  # the balance of a second fair rule of the same name


def add_carried(scope: SheetScope, table: Table) -> None:
    """A row names its rule, or else the headings do, as in the totals of a roster."""
    rules = scope.entries.content.get("rules", ())
    counts = {str(rule.get("name") or rule["kind"]): rule.get("count") for rule in rules}
    names = Names("rule name", counts)
    staff = scope.draft.staff
    listed = {staff.find(record(layout.NAME).text) for record in table.records}
    lacking = Names("employee", (name for n, name in enumerate(staff.all) if n not in listed))
    for record in table.records:
        who = record(layout.NAME)
        if who.text and staff.find(who.text) is None and not lacking.nearest(who.text):
            who.place.warn(f"{who} is not among the staff, so their balance is left out")
            continue
        person = staff.index(who)
        cells = [(name, record.row.field(column), True) for column, name in table.extra.items()]
        cells = [cell for cell in cells if cell[1].text]
        if record(layout.RULE_NAME).text or record(layout.AMOUNT).text or not table.extra:
            cells.append((record(layout.RULE_NAME), record(layout.AMOUNT), False))
        for name, amount, is_pasted in cells:
            numbered = _NUMBERED.fullmatch(name.text) if names.find(name.text) is None else None
            base = numbered[1] if numbered and numbered[1] in counts else name.text
            if BAD in (person, index := names.index(name._replace(text=base))):
                continue
            rule = names.all[index] + name.text.removeprefix(base)
            carried = scope.entries.content["staff"][person].setdefault("carried", {})
            if rule in carried:
                amount.place.report(f"this is given twice for {record(layout.NAME)}")
            carried[rule] = _signed(amount, counts[names.all[index]] == "minutes" and not is_pasted)
            scope.entries.locate(("staff", person, "carried"), {rule: amount.place})


def add_accepted(scope: SheetScope, records: list[Record]) -> None:
    """A limit under Staff goes by its heading."""
    named = {name_key(rule.get("name", "")) for rule in scope.entries.content.get("rules", ())}
    for record in records:
        cells = {key: record(heading) for key, heading in _ACCEPTED_KEYS.items()}
        entry = {key: cell.text for key, cell in cells.items() if cell.text or key == "rule"}
        typed = name_key(entry["rule"])
        label = _LIMITS.get(typed, "cap" if layout.CAP_PATTERN.fullmatch(typed) else None)
        if label and typed not in named:
            person = scope.draft.staff.find(cells["employee"].text)
            entry["rule"] = Total.kind if (person, label) in scope.restated else label
        places = {key: cell.place for key, cell in cells.items()}
        scope.entries.append("accepted", entry, record.row.place, places)


def _signed(cell: Field, needs_unit: bool) -> int:
    size = cell._replace(text=cell.text.removeprefix("-").removeprefix("\N{MINUS SIGN}"))
    if needs_unit and re.fullmatch(r"\+?[0-9.,]+", size.text) and size.text != "0":
        return cell.place.report(
            f"say whether {cell} is hours or minutes, as in '7 h' or '420 min'"
        )
    what = "the amount"
    amount = size.minutes(what, False, _MOST) if needs_unit else size.number(what, _MOST)
    return amount if size.text == cell.text else -amount
