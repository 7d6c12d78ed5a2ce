"""The files that the page offers, each made of the roster as it is stored."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from parallel_roster.formats.common.delimited import format_delimited
from parallel_roster.formats.instances.reading import format_instance
from parallel_roster.formats.rosters import format_roster
from parallel_roster.planner.desk import Desk
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending.replanning import with_pins, with_plan
from parallel_roster.problem.roster import FREE

ENDINGS = {
    "handout": "-handout.html",
    "report": "-report.html",
    "spreadsheet": "-roster.xlsx",
    "calendars": "-calendars.zip",
    "export": "-export.zip",
}


def download(desk: Desk, kind: str) -> tuple[str, bytes]:
    """The name and the content of one of the ENDINGS."""
    from parallel_roster.reports.outputs import format_output, output_files
    from parallel_roster.reports.pages.handout import format_handout

    name, marks = desk.path.stem + ENDINGS[kind], desk.marks
    if kind == "export":
        return name, _zipped(_for_the_command_line(desk))
    if kind == "calendars":  # no file lies below a workbook, so no earlier calendar is read
        path = desk.path / f"{desk.path.stem}.ics"
        files = output_files(path, _against_all_published(desk), marks.roster)
        return name, _zipped({path.name: content for path, content in files.items()})
    if kind == "handout":
        return name, format_handout(_against_published(desk), marks.roster)
    instance = with_pins(_against_published(desk), marks.pins)
    return name, format_output(Path(name), instance, marks.roster)


def _against_published(desk: Desk) -> Instance:
    """Its plan is the latest version that differs, so that what has changed is marked."""
    marks = desk.marks
    for version in desk.store.published(most=2):
        if ((earlier := marks.book.roster(version.shifts)) != marks.roster).any():
            return with_plan(marks.instance, earlier, 0, 0)
    return marks.instance


def _against_all_published(desk: Desk) -> Instance:
    """Its plan has a duty wherever any version had one, so that each that has gone is cancelled."""
    marks = desk.marks
    handed_out = np.full_like(marks.roster, OFF)
    for version in desk.store.published():
        earlier = marks.book.roster(version.shifts)
        is_unknown = (handed_out == OFF) & (earlier != marks.roster)
        handed_out[is_unknown] = earlier[is_unknown]
    return with_plan(marks.instance, handed_out, 0, 0)


def _for_the_command_line(desk: Desk) -> dict[str, bytes]:
    instance, book, pins = desk.marks.instance, desk.marks.book, desk.marks.pins
    rosters = {f"published-{v.number}.csv": book.roster(v.shifts) for v in desk.store.published()}
    files = {"instance.json": format_instance(instance, Path("instance.json"))}
    for name, roster in {"roster.csv": desk.marks.roster, **rosters}.items():
        files[name] = format_roster(instance, roster, ".csv", may_break_rules=True)
    pinned = [
        [
            instance.employees[e].name,
            book.dates[d],
            instance.shift_name(pins[e, d]) or "\N{EM DASH}",
        ]
        for e, d in np.argwhere(pins != FREE).tolist()
    ]
    if pinned:
        text = format_delimited([["Name", "Date", "Shift"], *pinned])
        files["pins.csv"] = text.encode("utf-8-sig")
    return files


def _zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, own in files.items():
            archive.writestr(name, own)
    return content.getvalue()
