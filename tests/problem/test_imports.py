"""No circle of imports inside `problem`. Late imports and those for type checking count too."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import parallel_roster.problem

FOLDER = Path(parallel_roster.problem.__file__).parent
PREFIX = "parallel_roster.problem."


def sources():
    paths = {path.relative_to(FOLDER).with_suffix(""): path for path in FOLDER.rglob("*.py")}
    return {".".join(name.parts): path.read_text("utf-8") for name, path in paths.items()}


def imported(source):
    """Every name that could be a module: in `from a import b`, both `a` and `a.b`."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import would be missed"
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def require_no_circle(modules, depth):
    """At a `depth` of 1, a folder counts as one module."""
    needs = defaultdict(set)
    for module, source in modules.items():
        ours = (name.removeprefix(PREFIX) for name in imported(source) if name.startswith(PREFIX))
        own, *others = (tuple(n.split(".")[:depth]) for n in (module, *modules.keys() & ours))
        needs[own] |= {*others} - {own}
    TopologicalSorter(needs).prepare()


@pytest.mark.parametrize("depth", [1, 2], ids=["folders", "modules"])
def test_there_is_no_circle(depth):
    require_no_circle(sources(), depth)


@pytest.mark.parametrize("where", ["if TYPE_CHECKING:", "def late():"])
def test_a_circle_would_be_found(where):
    modules = sources()
    modules["core"] += f"\n{where}\n    from {PREFIX}instance import Instance\n"
    with pytest.raises(CycleError):
        require_no_circle(modules, 2)
