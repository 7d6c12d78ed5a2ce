"""Finds the source files that compiled code may have come from, by following their imports."""

import hashlib
import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

# Parsing the files would slow every start. A false match only adds a file.
_IMPORT = re.compile(r"\n *(?:from +([\w.]+) +)?import +(\((?:#.*|[^)])*\)|(?:\\\r?\n|.)*)")
_NAME = re.compile(r"[\w.]+")


class Sources:
    """A package's modules by their dotted names. No file is read twice, or before it is needed."""

    def __init__(self, package: Path) -> None:
        self._files = dict(_modules(str(package), package.name))
        self._text, self._imports = cache(self._read), cache(self._find_imports)
        self.digest = cache(self._hash)

    def __contains__(self, module: str) -> bool:
        return module in self._files

    def behind(self, *modules: str) -> list[str]:
        """These modules, and all of the package that they import, directly or not."""
        found = list(modules)
        for name in found:
            found += self._imports(name).difference(found)
        return sorted(found)

    def importers(self, module: str) -> list[str]:
        """The modules that import this one directly."""
        last_word = module.rpartition(".")[2].encode()
        likely = (name for name in self._files if last_word in self._text(name))
        return [name for name in likely if module in self._imports(name)]

    def modified(self, module: str) -> float:
        """When the module's file was last written."""
        return os.stat(self._files[module]).st_mtime

    def _read(self, module: str) -> bytes:
        with open(self._files[module], "rb", buffering=0) as file:
            return file.read()

    def _hash(self, module: str) -> str:
        return hashlib.sha256(module.encode() + self._text(module)).hexdigest()

    def _find_imports(self, module: str) -> set[str]:
        names = set(_imported(self._text(module).decode(), module.split(".")))
        return self._files.keys() & (names | {f"{name}.__init__" for name in names})


def _modules(folder: str, package: str) -> Iterator[tuple[str, str]]:
    """Each module's dotted name and path."""
    for entry in os.scandir(folder):
        stem = entry.name.removesuffix(".py")
        if stem.isidentifier() and stem != "__pycache__":
            if stem != entry.name:
                yield f"{package}.{stem}", entry.path
            elif entry.is_dir():
                yield from _modules(entry.path, f"{package}.{stem}")


def _imported(source: str, importer: list[str]) -> Iterator[str]:
    """Every name that could be a module: in `from a import b`, both `a` and `a.b`."""
    end = source.rfind("import ")
    for match in _IMPORT.finditer("\n" + source):
        origin = match[1] or ""
        if dots := len(origin) - len(origin.lstrip(".")):
            origin = ".".join((*importer[:-dots], origin[dots:])).rstrip(".")
        yield origin
        yield from (f"{origin}.{name}".lstrip(".") for name in _NAME.findall(match[2]))
        if match.end() > end + 1:  # the rest of the file need not be searched
            return
