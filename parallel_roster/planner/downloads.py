"""The files that the page offers, each made of the roster as it is stored."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path

from parallel_roster.formats.common.delimited import format_delimited
from parallel_roster.formats.instances.reading import format_instance
from parallel_roster.formats.rosters import format_roster
from parallel_roster.planner.desk import Desk
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.replanning import with_pins, with_plan
from parallel_roster.reports.outputs import format_output, output_files
from parallel_roster.reports.pages.handout import format_handout

ENDINGS = {
    "handout": "-handout.html",
    "report": "-report.html",
    "spreadsheet": "-roster.xlsx",
    "calendars": "-calendars.zip",
    "export": "-export.zip",
}


def download(desk: Desk, kind: str) -> tuple[str, bytes]:
    """The name and the content of one of the ENDINGS."""
    name, roster = desk.path.stem + ENDINGS[kind], desk.roster
    instance = _against_published(desk)
    if kind == "export":
        return name, _zipped(_for_the_command_line(desk))
    if kind == "handout":
        return name, format_handout(instance, roster)
    if kind == "calendars":  # no file lies below a workbook, so no earlier calendar is read
        files = output_files(desk.path / f"{desk.path.stem}.ics", instance, roster)
        return name, _zipped({path.name: content for path, content in files.items()})
    return name, format_output(Path(name), with_pins(instance, desk.pins), roster)


def _against_published(desk: Desk) -> Instance:
    """Its plan is the latest version that differs, so that what has changed is marked."""
    for version in desk.store.published(most=2):
        if ((earlier := desk.book.roster(version.shifts)) != desk.roster).any():
            return with_plan(desk.instance, earlier, 0, 0)
    return desk.instance


def _for_the_command_line(desk: Desk) -> dict[str, bytes]:
    instance, book = desk.instance, desk.book
    pins = [
        [employee.name, book.dates[day], instance.shift_name(cell) or "\N{EM DASH}"]
        for employee in with_pins(instance, desk.pins).employees
        for day, cell in employee.pins
    ]
    rosters = {"roster.csv": desk.roster}
    for version in desk.store.published():
        rosters["published.csv"] = book.roster(version.shifts)
    return {
        "instance.json": format_instance(instance, Path("instance.json")),
        **{
            name: format_roster(instance, r, ".csv", may_break_rules=True)
            for name, r in rosters.items()
        },
        **(
            {"pins.csv": format_delimited([["Name", "Date", "Shift"], *pins]).encode("utf-8-sig")}
            if pins
            else {}
        ),
    }


def _zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, own in files.items():
            archive.writestr(name, own)
    return content.getvalue()
