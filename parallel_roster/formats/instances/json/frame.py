"""Reads what the rules of a JSON instance speak of: its period, its shifts and its staff."""

from collections.abc import Iterator
from dataclasses import replace

from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.decoding import tidy
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.names import Names
from parallel_roster.formats.common.zones import in_zone
from parallel_roster.formats.instances.json.combining import all_cells
from parallel_roster.formats.instances.json.document import Document
from parallel_roster.formats.instances.json.selectors import RESERVED, read_time
from parallel_roster.problem import limits
from parallel_roster.problem.instance import Employee, Instance, Shift
from parallel_roster.problem.rule_keys import Json, KeyPath


def read_frame(document: Document, content: Json, name: str) -> Instance:
    """An instance with no rules, whose staff have their names and groups."""
    start = None
    if "start" in content:
        first = document.field(content["start"], ("start",))
        start = Horizon.between(first, first).start
    together = (
        (
            document.at(("combinations", n)),
            [_name(document, s, ("combinations", n, i)) for i, s in enumerate(names)],
        )
        for n, names in enumerate(content.get("combinations", ()))
    )
    days, shifts = content["days"], all_cells([*_shifts(document, content["shifts"])], together)
    if days * len(shifts) * len(content["staff"]) > limits.MAX_CELLS:
        raise document.error(f"staff x days x shifts is above the limit of {limits.MAX_CELLS:,}")
    people = _names(document, content["staff"], "staff")
    taken = {*Names.declared("person", people).all}
    staff = []
    for index, (person, entry) in enumerate(zip(people, content["staff"], strict=True)):
        groups = {g.text: g for g in _listed(document, entry, ("staff", index), "groups")}
        Names.declared("group", [*groups.values()])
        for group in groups.values():
            if group.text in taken:
                group.place.report(f"the group {group} has the name of a person")
        staff.append(Employee(person.text, groups=tuple(groups)))
    frame = Instance(days, shifts, tuple(staff), name=name, start=start)
    frame = with_ward(frame, _name(document, content.get("ward", ""), ("ward",)))
    frame = in_zone(frame, _name(document, content.get("time_zone", ""), ("time_zone",)))
    document.raise_mistakes()
    return frame


def with_ward(instance: Instance, name: Field) -> Instance:
    """The instance with the workplace's own name, if the field has one."""
    if not name.text:
        return instance
    return replace(instance, ward=Names.declared("ward", [name]).all[0])


def post_name(shift: str, post: str) -> str:
    """What rosters call one post on one shift."""
    return f"{shift}/{post}"


def _shifts(document: Document, entries: list[Json]) -> Iterator[Shift]:
    names = _names(document, entries, "shifts")
    pairs: list[Field] = []
    for index, (name, entry) in enumerate(zip(names, entries, strict=True)):
        if name.text in RESERVED:
            name.place.report(f"a shift cannot be called {name}, which has a meaning of its own")
        posts = _listed(document, entry, ("shifts", index), "posts")
        whole = Shift(name.text, entry["minutes"], **_clock(document, entry, ("shifts", index)))
        for post in posts:
            pairs.append(post._replace(text=post_name(name.text, post.text)))
            yield whole._replace(name=pairs[-1].text, base=name.text, post=post.text)
        if not posts:
            yield whole
    if sum(len(entry.get("posts", ())) or 1 for entry in entries) > limits.MAX_SHIFTS:
        cause = f"with each post as one, there are more than the limit of {limits.MAX_SHIFTS}"
        raise document.at(("shifts",)).error(cause)
    Names.declared("shift", names + pairs)


def _clock(document: Document, entry: Json, path: KeyPath) -> Json:
    keys = (key for key in ("start", "end") if key in entry)
    times: Json = {key: read_time(document, entry[key], (*path, key)) for key in keys}
    if "end" in entry and "start" not in entry:
        document.at((*path, "end")).report("a shift with an 'end' needs a 'start'")
    return times


def _names(document: Document, entries: list[Json], key: str) -> list[Field]:
    return [_name(document, e["name"], (key, index, "name")) for index, e in enumerate(entries)]


def _listed(document: Document, entry: Json, path: KeyPath, key: str) -> list[Field]:
    names = enumerate(entry.get(key, ()))
    return [_name(document, name, (*path, key, index)) for index, name in names]


def _name(document: Document, text: str, path: KeyPath) -> Field:
    """Without the spaces around it, which a roster's cell would lose."""
    return document.field(tidy(text).strip(), path)
