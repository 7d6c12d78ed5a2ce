"""Reads the sheet of rules."""

from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.common.mistakes import Place
from parallel_roster.formats.instances.json.reader import SECTIONS
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import cost_of, details_of
from parallel_roster.formats.instances.workbook.rules import phrases
from parallel_roster.formats.instances.workbook.rules.meanings import hours_entries
from parallel_roster.formats.instances.workbook.rules.row import RuleRow
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem.limits import MAX_NAME_LENGTH
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.pay import Pay


def add_rules(scope: SheetScope, records: list[Record], staff_sheet: Place) -> None:
    """Reads all rows. Contracted hours that no row speaks of are kept as of medium importance."""
    unbound = scope.everyone
    for record in records:
        if record(layout.RULE).text.startswith("#"):
            continue
        row = RuleRow(scope, record)
        if found := phrases.meaning_of(record(layout.RULE)):
            _add_rule(row, *found)
            if found[0] in phrases.CONTRACTED_HOURS:
                unbound -= row.staff
    for entry in hours_entries(scope, unbound, "period", None):
        usual = {"name": "Contracted hours", "cost": layout.COSTS["medium"]}
        scope.entries.append("rules", entry | usual, staff_sheet)


def _add_rule(row: RuleRow, phrase: str, meaning: phrases.Meaning) -> None:
    record, scope = row.record, row.scope
    cell, importance = record(layout.DETAILS), record(layout.IMPORTANCE)
    details, entries = details_of(cell), [*meaning(row)]
    row.report_unread()
    shared: Json = scope.staff_key(row.staff)
    if phrase in (phrases.EXTRA_PAY, phrases.OVERTIME) or details.get("kind") == Pay.kind:
        if importance.text not in ("", "-"):
            importance.place.warn("has no effect on pay, which costs its own amount")
    elif importance.text or details.keys().isdisjoint({"cost", "under", "over"}):
        cost = cost_of(importance, repr(layout.IMPORTANCE))
        keys = ["cost"]
        if details.get("kind") == "cover":
            keys = [key for key, limit in (("under", "min"), ("over", "max")) if limit in details]
        shared |= dict.fromkeys(keys, cost)
        if cost is None and phrases.CONTRACTED_HOURS.get(phrase) == "period":
            scope.firm_hours[record(layout.RULE).place.address] = record(layout.RULE).place
    if "name" not in details or record(layout.RULE_NAME).text:
        shared |= _name(row, phrase)
    if phrase == phrases.GENERAL and "kind" not in details:
        cell.place.report(f'a general rule needs its kind under {layout.DETAILS!r}: "kind": "run"')
        return
    places = {key: cell.place._replace(path=(key,)) for key in details}
    places |= {"cost": importance.place} if "cost" in shared else {}
    for own in entries:
        if twice := details.keys() & (shared | own).keys():
            cell.place.report(f"{min(twice)!r} is given here, and by another cell of the row too")
        entry = shared | own | details
        section = entry.pop("kind") if entry["kind"] in SECTIONS[:2] else "rules"
        scope.entries.append(section, entry, record(layout.RULE).place, places)


def _name(row: RuleRow, phrase: str) -> Json:
    """The planner's name for the rule, or else its words."""
    name, who = row.record(layout.RULE_NAME), row.record(layout.WHO)
    if name.text and not who.text and row.scope.people.find(name.text) is not None:
        name.place.report(f"this column names the rule; put {name} under {layout.WHO!r}")
    if name.text == layout.NO_NAME or (phrase == phrases.GENERAL and not name.text):
        return {}
    if name.text:
        return {"name": name.text}
    # Not as typed, since the name is part of the problem, and letter case is not.
    return {"name": ": ".join([phrase, *filter(None, [row.subject])])[:MAX_NAME_LENGTH]}
