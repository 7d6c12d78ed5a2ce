"""Reads an instance in any format, told by its content, and writes one in that of its suffix."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from parallel_roster.formats.common.decoding import decode
from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.xlsx import is_spreadsheet, parse_xlsx
from parallel_roster.formats.common.xml_tree import is_xml, parse_xml
from parallel_roster.formats.instances.inrc2.finding import HOW_TO_NAME
from parallel_roster.formats.instances.inrc2.sections import kind_of
from parallel_roster.formats.instances.json.document import is_json
from parallel_roster.formats.instances.json.reader import parse_json
from parallel_roster.formats.instances.json.writer import format_json, json_obstacles
from parallel_roster.formats.instances.older_formats import (
    WHOLE_MODEL,
    as_held_by,
    rules_left,
)
from parallel_roster.formats.instances.ros.reader import parse_ros
from parallel_roster.formats.instances.ros.writer import format_ros, ros_obstacles
from parallel_roster.formats.instances.text import parse_text
from parallel_roster.formats.instances.text_writer import format_text, text_obstacles
from parallel_roster.formats.instances.workbook.reader import parse_workbook
from parallel_roster.formats.instances.workbook.writer import format_workbook, workbook_obstacles
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import MAX_FILE_BYTES


class _Format(NamedTuple):
    write: Callable[[Instance], bytes]
    obstacles: Callable[[Instance], Iterable[str]]  # what it cannot hold


_FORMATS = {
    ".txt": _Format(format_text, text_obstacles),
    ".ros": _Format(format_ros, ros_obstacles),
    ".xlsx": _Format(format_workbook, workbook_obstacles),
    ".json": _Format(format_json, json_obstacles),
}


def read_instance(path: Path) -> Instance:
    """Reads a file in any of the formats. The instance is named after the file."""
    return parse_instance(read_bytes(path), str(path), name=path.stem)


def parse_instance(content: bytes, file_name: str, name: str) -> Instance:
    """Tells the format from the content, and reads it. `file_name` is for messages."""
    source = Source(file_name)
    if is_spreadsheet(content):
        return parse_workbook(parse_xlsx(content, source), source, name)
    text = decode(content, source)
    if is_xml(text):
        return parse_ros(parse_xml(text, source), name)
    if is_json(text) or (file_name.lower().endswith(".json") and "SECTION_" not in text.upper()):
        return parse_json(text, source, name)
    if (kind := kind_of(text)) and "SECTION_" not in text.upper():
        raise source.error(f"is an INRC-II {kind} alone; {HOW_TO_NAME}")
    return parse_text(text, source, name)


def format_instance(instance: Instance, path: Path) -> bytes:
    """The content for a file of this name. Refuses a format that would change the problem."""
    suffix = path.suffix.lower()
    if suffix not in _FORMATS:
        raise InputError(f"{path}: an instance is written as one of {', '.join(_FORMATS)}")
    if suffix not in WHOLE_MODEL and (left := "; ".join(rules_left(instance))):
        raise InputError(
            f"{path}: not written, as {suffix} cannot hold {left}. Use .json or .xlsx."
        )
    instance = as_held_by(suffix, instance)
    if obstacles := "; ".join(_FORMATS[suffix].obstacles(instance)):
        raise InputError(f"{path}: not written, as {suffix} cannot hold {obstacles}")
    content = _FORMATS[suffix].write(instance)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{path}: would be larger than {MAX_FILE_BYTES // 2**20} MB")
    return content
