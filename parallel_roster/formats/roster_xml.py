"""Reads and writes `.roster` XML, the solution format of the benchmark and of Roster Booster."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from xml.parsers import expat

from parallel_roster.formats.fields import Names, Place
from parallel_roster.formats.files import decode, read_bytes
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, Roster, empty_roster
from parallel_roster.problem.validator import check

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def roster_path(chosen: Path | None, beside: Path) -> Path:
    """Where to write a roster. A name that promises another format is refused."""
    path = chosen or beside.parent / f"{beside.stem}.roster"
    if path.suffix.lower() not in (".roster", ".xml") or path.resolve() == beside.resolve():
        raise InputError(f"{path}: cannot be written: a roster needs a .roster file of its own")
    return path


def format_roster(instance: Instance, roster: Roster) -> bytes:
    """The file's content. Only a roster that the validator passes is ever written."""
    if violations := check(instance, roster).violations:
        raise ValueError(f"refusing to write a roster that breaks a rule: {violations[0]}")
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<Roster xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        ' xsi:noNamespaceSchemaLocation="Roster.xsd">',
        f"  <SchedulingPeriodFile>{escape(instance.name)}.ros</SchedulingPeriodFile>",
    ]
    shifts = [escape(shift.name) for shift in instance.shifts]
    for employee, row in zip(instance.employees, roster.tolist(), strict=True):
        lines.append(f'  <Employee ID="{escape(employee.name)}">')
        lines += (
            f"    <Assign><Day>{day}</Day><Shift>{shifts[shift]}</Shift></Assign>"
            for day, shift in enumerate(row)
            if shift != OFF
        )
        lines.append("  </Employee>")
    return "\n".join([*lines, "</Roster>", ""]).encode(errors="replace")


def read_roster(path: Path, instance: Instance) -> Roster:
    """The roster in the file. An employee that it leaves out has every day off."""
    root = _parse(_text(read_bytes(path), str(path)), str(path))
    if root.tag != "roster":
        raise root.place.error("not a roster: the outer element must be <Roster>")
    employees = Names("employee", (employee.name for employee in instance.employees))
    shifts = Names("shift", (shift.name for shift in instance.shifts))
    roster = empty_roster(instance)
    for element in root.all("employee"):
        name = element.attributes.get("id", "").strip()
        row = roster[employees.index(name, element.place)]
        for assign in element.all("assign"):
            place = assign.place
            day = place.number(assign.text_of("Day"), "the day (counted from 0)", len(row) - 1)
            if row[day] != OFF:
                raise place.error(f"employee {name!r} has two shifts on day {day}")
            row[day] = shifts.index(assign.text_of("Shift"), place)
    return roster


@dataclass(slots=True)
class _Element:
    """An element that knows its line, which those of ElementTree do not. Names are lower case."""

    place: Place
    tag: str
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    children: list["_Element"] = field(default_factory=list)

    def all(self, tag: str) -> list["_Element"]:
        return [child for child in self.children if child.tag == tag]

    def text_of(self, tag: str) -> str:
        children = self.all(tag.lower())
        if len(children) != 1:
            raise self.place.error(f"expected one <{tag}> here, found {len(children)}")
        return "".join(children[0].text).strip()


def _text(content: bytes, source: str) -> str:
    # Editors save in another encoding and leave the declaration, so it counts only if it fits.
    if declared := _DECLARED_ENCODING.match(content):
        with suppress(LookupError, UnicodeError):
            encoding = codecs.lookup(declared[1].decode()).name
            if not encoding.startswith("utf"):
                return content.decode(encoding)
    return decode(content, source)


def _parse(text: str, source: str) -> _Element:
    parser = expat.ParserCreate()
    body = text.lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(body))
    open_elements = [_Element(Place(source, 1), "", {})]

    def here() -> Place:
        return Place(source, parser.CurrentLineNumber + skipped_lines)

    def start(tag: str, attributes: dict[str, str]) -> None:
        lowered = {key.lower(): value for key, value in attributes.items()}
        element = _Element(here(), tag.rpartition(":")[2].lower(), lowered)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse_entity(*_: object) -> None:
        raise here().error("XML entity declarations are not allowed")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda data: open_elements[-1].text.append(data)
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise here().error(f"not valid XML: {expat.ErrorString(error.code)}") from None
    return open_elements[0].children[0]
