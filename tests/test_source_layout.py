"""What keeps the source easy to learn. import-linter, in `make lint`, holds the layers."""

import ast
from collections import Counter, defaultdict
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "parallel_roster"
MOST_FILES, MOST_TOP_FOLDERS = 20, 13
LEAST_DOCUMENTED = 0.8


@pytest.fixture(scope="module")
def modules():
    return {
        path.relative_to(PACKAGE): ast.parse(path.read_bytes()) for path in PACKAGE.rglob("*.py")
    }


def public_definitions(parent):
    """Classes, their methods and functions, but nothing local or under a private name."""
    for node in parent.body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and not node.name.startswith("_"):
            yield node
            if isinstance(node, ast.ClassDef):
                yield from public_definitions(node)


def test_no_class_name_stands_twice(modules):
    homes = defaultdict(list)
    for path, module in modules.items():
        for node in ast.walk(module):
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(str(path))
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


def test_no_folder_is_crowded(modules):
    sizes = Counter(str(path.parent) for path in modules)
    assert {folder: size for folder, size in sizes.items() if size > MOST_FILES} == {}


def test_each_folder_says_what_it_may_import(modules):
    folders = {path.parent for path in modules} - {Path()}
    words = {folder: ast.get_docstring(modules[folder / "__init__.py"]) for folder in folders}
    assert [folder for folder, text in words.items() if "may import" not in (text or "")] == []


def test_four_in_five_public_definitions_have_a_docstring(modules):
    nodes = [
        (path, node) for path, module in modules.items() for node in public_definitions(module)
    ]
    bare = Counter(str(path) for path, node in nodes if not ast.get_docstring(node))
    assert 1 - bare.total() / len(nodes) >= LEAST_DOCUMENTED, bare.most_common(10)


def test_the_first_listing_is_short():
    folders = [path for path in PACKAGE.iterdir() if path.is_dir() and path.name != "__pycache__"]
    assert len(folders) <= MOST_TOP_FOLDERS
