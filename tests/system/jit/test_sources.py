"""The files that name the kernel cache."""

import ast
from pathlib import Path

import parallel_roster
from parallel_roster.system.jit import compiler
from parallel_roster.system.jit.sources import Sources

PACKAGE = Path(parallel_roster.__file__).parent


def test_every_form_of_import_is_followed_from_any_folder():
    needed = {
        "compiler.py": "",
        "deep/er/kernel.py": "from p import (\n    compiler,  # (why)\n    a as b,\n)\n",
        "__init__.py": "",
        "a.py": "def late():\n    import os, p.deep.c\n",
        "deep/c.py": "from ..d import X\nfrom . import f, \\\n    g\n",
        "deep/__init__.py": "",
        "deep/f.py": "",
        "deep/g.py": "",
        "d.py": "import p.a",
    }
    others = {"user.py": "import p.deep.er.kernel  # and its compiler", ".#a.py": "", "e.py": ""}
    for name, text in (needed | others).items():
        Path("p", name).parent.mkdir(parents=True, exist_ok=True)
        Path("p", name).write_text(text)
    sources = Sources(Path("p"))
    assert sources.importers("p.compiler") == ["p.deep.er.kernel"]
    assert set(sources.behind("p.deep.er.kernel")) == {_name(Path("p", name)) for name in needed}


def test_no_import_that_pythons_parser_sees_is_missed():
    sources = Sources(PACKAGE)
    files = {_name(file.relative_to(PACKAGE.parent)): file for file in PACKAGE.rglob("*.py")}
    importers = sources.importers(compiler.__name__)
    for module, file in files.items():
        names = {
            name
            for node in ast.walk(ast.parse(file.read_bytes()))
            if isinstance(node, ast.ImportFrom)
            for name in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        }
        assert names & files.keys() <= set(sources.behind(module))
        assert module in importers or compiler.__name__ not in names


def _name(file):
    return ".".join(file.with_suffix("").parts)
