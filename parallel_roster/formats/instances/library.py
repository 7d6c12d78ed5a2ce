"""Finds an instance by path or by name, and downloads the benchmark's when they are missing."""

import difflib
import os
from dataclasses import replace
from pathlib import Path

from parallel_roster.formats.common.files import require_writable, write_file
from parallel_roster.formats.instances.inrc2.finding import find_files
from parallel_roster.formats.instances.inrc2.reader import read_inrc2
from parallel_roster.formats.instances.nottingham import (
    BENCHMARKS,
    DOWNLOAD_FROM,
    Benchmark,
    recognise,
)
from parallel_roster.formats.instances.reading import parse_instance, read_instance
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import MAX_FILE_BYTES
from parallel_roster.system.folders import user_cache

DOWNLOAD_TIMEOUT_SECONDS = 15

EXAMPLES = Path(__file__).parents[2] / "examples"


def load_instance(path_or_name: str) -> Instance:
    """Reads the instance that a user names: a file, an example or a benchmark instance."""
    path = Path(path_or_name)
    if os.path.exists(path) and not path.is_dir():
        return read_instance(path)
    if path.name != path_or_name:
        files = find_files(path_or_name, _folders())
        return read_inrc2(files) if files else read_instance(path)
    name = path_or_name.lower().removesuffix(".txt")
    known = _files_by_name()
    if name in known:
        return replace(read_instance(known[name]), name=name.removesuffix(".json"))
    if name in BENCHMARKS:
        return replace(read_instance(download(BENCHMARKS[name], download_folder())), name=name)
    if files := find_files(path_or_name, _folders()):
        return read_inrc2(files)
    nearest = difflib.get_close_matches(name, [*known, *BENCHMARKS], n=1)
    raise InputError(
        f"{path_or_name}: no such file, and no instance of that name in "
        f"{', '.join(map(str, _folders()))}" + (f"; did you mean {nearest[0]}?" if nearest else "")
    )


def download_folder() -> Path:
    """Where fetched benchmark instances are kept for this user."""
    return user_cache() / "instances"


def is_present(benchmark: Benchmark, folder: Path) -> bool:
    """Whether the folder holds this benchmark instance, judged by the file's content."""
    try:
        return recognise(read_instance(folder / benchmark.file_name)) == benchmark
    except InputError:
        return False


def download(benchmark: Benchmark, folder: Path) -> Path:
    """Fetches one instance, and stores it only if its content is the benchmark's."""
    from http.client import HTTPException
    from urllib.request import urlopen

    site = os.environ.get("PARALLEL_ROSTER_MIRROR") or DOWNLOAD_FROM
    url, path = f"{site.rstrip('/')}/{benchmark.file_name}", folder / benchmark.file_name
    require_writable(path)
    try:
        with urlopen(url, timeout=DOWNLOAD_TIMEOUT_SECONDS) as response:
            content = response.read(MAX_FILE_BYTES)
        if recognise(parse_instance(content, "what came", path.stem)) != benchmark:
            raise InputError("what came is a different instance")
    except (OSError, HTTPException, ValueError, InputError) as error:
        raise InputError(
            f"{benchmark.file_name} could not be downloaded ({getattr(error, 'reason', error)}). "
            f"Fetch {url} on a machine with a network, and put it in instances/ or in {folder}."
        ) from None
    write_file(path, content)
    return path


def _folders() -> list[Path]:
    chosen = os.environ.get("PARALLEL_ROSTER_INSTANCES", "").split(os.pathsep)
    return [Path("instances"), *(Path(folder) for folder in chosen if folder), download_folder()]


def _files_by_name() -> dict[str, Path]:
    """Where several files have a name, the first counts: the user's own, and text before JSON."""
    files: dict[str, Path] = {}
    for folders in (_folders(), [EXAMPLES]):
        for path in (path for folder in folders for path in folder.glob("*.[tT][xX][tT]")):
            files.setdefault(path.stem.lower(), path)
        for path in (path for folder in folders for path in folder.glob("*.[jJ][sS][oO][nN]")):
            files.setdefault(path.name.lower(), path)
            if path.stem.lower() not in BENCHMARKS:  # which is likelier a result than the instance
                files.setdefault(path.stem.lower(), path)
    return files
