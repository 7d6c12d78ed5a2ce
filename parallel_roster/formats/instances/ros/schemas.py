"""Recognises files that look like `.ros`, but follow a schema that is not read."""

import re

from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.problem.errors import InputError

_READ = 3
_VERSION = re.compile(r"SchedulingPeriod[-_ ]?v?(([0-9]{1,3})(?:\.[0-9]{1,3})*)\.xsd", re.I)
_ONLY_IN_OLDER = frozenset(("maxnumassignments", "minnumassignments", "hoursworked"))


def other_schema(root: Element) -> InputError | None:
    """The one cause of all the mistakes in a file of another schema, if this is one."""
    named = " ".join(text for key, text in root.attributes.items() if "schemalocation" in key)
    older = (element for element in root.descendants() if element.tag.lower() in _ONLY_IN_OLDER)
    if version := _VERSION.search(named):
        if int(version[2]) == _READ:
            return None
        found = f"is in schema {version[1]}"
    elif "competition.xsd" in named.lower():
        found = "is in the schema of the first nurse rostering competition (INRC-I)"
    elif element := next(older, None):
        found = f"has <{element.tag}>, and so is in an older schema"
    else:
        return None
    return InputError(f"{root.place}: {found}; only schema {_READ}.0 of .ros is read")
