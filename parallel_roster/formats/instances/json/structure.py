"""Checks a document against the published schema, and puts what is wrong into plain words."""

import difflib
import json
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from parallel_roster.formats.instances.json.document import Document
from parallel_roster.problem.rule_keys import Json, KeyPath

SCHEMA_FILE = Path(__file__).with_name("schema.json")
VERSION = 1

_SMALLEST = {"days": 1, "shifts": [{"name": "a", "minutes": 0}], "staff": [{"name": "a"}]}
_TYPES = {
    "integer": "a whole number",
    "number": "a number",
    "string": "text in quotes",
    "boolean": "true or false",
    "array": "a list in [ ]",
    "object": "an object in { }",
    "null": "null",
}


def require_structure(document: Document, content: Any) -> None:
    """Raises the mistakes that the schema can see: unknown keys, wrong types, huge numbers."""
    if isinstance(content, dict) and type(v := content.get("version")) is int and v > VERSION:
        cause = f"this release reads version {VERSION}; upgrade parallel_roster to read the file"
        raise document.at(("version",)).error(cause)
    if first := [*_faults(content)]:
        for path, cause in first:
            document.at(path).report(cause)
        # The validator stops at a fault, so each entry is tried alone, to list them all at once.
        if isinstance(content, dict) and not any("limit" in cause for _, cause in first):
            for path, cause in _faults_by_entry(content):
                document.at(path).report(cause)
    document.raise_mistakes()


@cache
def _validator() -> Callable[[Any], object]:
    import fastjsonschema

    schema = json.loads(SCHEMA_FILE.read_bytes())
    validate: Callable[[Any], object] = fastjsonschema.compile(schema, use_default=False)
    return validate


def _faults_by_entry(content: Json) -> Iterator[tuple[KeyPath, str]]:
    for key, value in content.items():
        if not isinstance(value, list) or key not in _lists():
            yield from _faults(_SMALLEST | {key: value})
            continue
        for index, entry in enumerate(value):
            for path, cause in _faults(_SMALLEST | {key: [entry]}):
                yield (key, index, *path[2:]), cause


@cache
def _lists() -> list[str]:
    keys = json.loads(SCHEMA_FILE.read_bytes())["properties"]
    return [key for key, schema in keys.items() if schema.get("type") == "array"]


def _faults(content: Any) -> Iterator[tuple[KeyPath, str]]:
    from fastjsonschema import JsonSchemaValueException

    try:
        _validator()(content)
    except JsonSchemaValueException as error:
        path = _path(content, error.name.removeprefix("data"))
        value, schema = error.value, error.definition
        if error.rule not in ("required", "additionalProperties"):
            yield path, _cause(error.rule, schema, value)
            return
        known = schema["properties"]
        unknown = [] if schema.get("additionalProperties", True) else value.keys() - known.keys()
        for key in sorted(unknown):
            yield (*path, key), f"unknown key{_hint(key, [*known])}"
        for key in schema.get("required", ()):
            if key not in value:
                yield path, f"the key {key!r} is missing"


def _path(value: Any, spelled: str) -> KeyPath:
    """From the validator's `.rules[3].min`, in which a user's own key may hold any sign."""
    if isinstance(value, list) and spelled.startswith("["):
        index, _, rest = spelled[1:].partition("]")
        return int(index), *_path(value[int(index)], rest)
    if isinstance(value, dict):
        fitting = [key for key in value if spelled.startswith(f".{key}")]
        if (key := max(fitting, key=len, default=None)) is not None:
            return key, *_path(value[key], spelled[len(key) + 1 :])
    return ()


def _cause(keyword: str, schema: Json, value: Any) -> str:
    containers: dict[type, str] = {dict: "an object", list: "a list"}
    is_legible = isinstance(value, str) and value.isprintable()
    shown = containers.get(type(value)) or json.dumps(value, ensure_ascii=not is_legible)[:60]
    demand = schema.get(keyword)
    if keyword == "type":
        types = [demand] if isinstance(demand, str) else schema["type"]
        return f"must be {' or '.join(_TYPES[name] for name in types)}, not {shown}"
    if keyword in ("minimum", "maximum"):
        return f"must be between {schema['minimum']:,} and {schema['maximum']:,}, not {shown}"
    if keyword == "enum":
        return f"cannot be {shown}{_hint(str(value), [*map(str, schema['enum'])])}"
    if keyword in ("minItems", "minLength"):
        return "cannot be empty"
    if keyword in ("maxItems", "maxLength"):
        what = "entries" if keyword == "maxItems" else "letters"
        return f"has {len(value):,} {what}, and the limit is {demand:,}"
    return f"must be {schema.get('description', 'something else')}, not {shown}"


def _hint(typed: str, known: list[str]) -> str:
    if nearest := difflib.get_close_matches(typed[:80].lower(), known, n=1, cutoff=0.75):
        return f"; did you mean {nearest[0]!r}?"
    return f"; expected one of {', '.join(map(repr, known))}"
