"""Runs the command line as a user would: in this process, in a new one, or under a launcher."""

import gc
import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import warnings
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

import pytest

from parallel_roster.cli.main import main
from parallel_roster.system.processes import STOP_SIGNALS, split_command

TIMEOUT_SECONDS = 200
ENDLESS = Path(__file__).with_name("endless.txt")


WINDOWS = sys.platform == "win32"
posix_only = pytest.mark.skipif(WINDOWS, reason="run them on Linux")
windows_only = pytest.mark.skipif(not WINDOWS, reason="run `make test-windows`")

_LACKS_MPI = WINDOWS and "MPIRUN" not in os.environ  # elsewhere, the tests insist on one
needs_mpi = pytest.mark.skipif(_LACKS_MPI, reason="install an MPI, and name its launcher in MPIRUN")
# For a test that is best run on two ranks, but still tells something on one.
SOME_RANKS = None if _LACKS_MPI else 2


def launcher():
    """MPIRUN from the environment, with its options, or else the one beside this Python."""
    if _LACKS_MPI:
        pytest.skip(needs_mpi.kwargs["reason"])
    folders = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    words = split_command(os.environ.get("MPIRUN", "")) or [shutil.which("mpirun", path=folders)]
    if words == [None]:
        pytest.fail("no mpirun: install the `mpich` extra, or set MPIRUN")
    return words


@contextmanager
def started(*arguments, ranks=None, env=None, program=("-m", "parallel_roster")):
    prefix = [] if ranks is None else [*launcher(), "-n", str(ranks)]
    with subprocess.Popen(
        [*prefix, sys.executable, *program, *map(str, arguments)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        creationflags=subprocess.CREATE_NO_WINDOW if WINDOWS else 0,  # a console of its own
        env=os.environ | (env or {}),
    ) as process:
        try:
            yield process
        finally:
            kill_all(process)


def finish(process):
    stdout, stderr = process.communicate(timeout=TIMEOUT_SECONDS)
    return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


def command(*arguments, **options):
    """Runs in this process, unless an option of `started` calls for a new one."""
    if any(options.values()):
        return in_new_process(*arguments, **options)
    words = ["parallel-roster", *map(str, arguments)]
    streams = [io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2)]
    with (
        _process_restored(),
        patch.object(sys, "argv", words),
        redirect_stdout(streams[0]),
        redirect_stderr(streams[1]),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    printed = (stream.buffer.getvalue().decode().replace(os.linesep, "\n") for stream in streams)
    return subprocess.CompletedProcess(words, ended.value.code, *printed)


def in_new_process(*arguments, **options):
    with started(*arguments, **options) as process:
        return finish(process)


@contextmanager
def _process_restored():
    """Shows warnings as a new Python does, and undoes what `main` sets for the whole process."""
    handlers = {number: signal.getsignal(number) for number in STOP_SIGNALS}
    threshold = gc.get_threshold()

    def show(*details):
        sys.stderr.write(warnings.formatwarning(*details[:4]))

    with (
        patch.dict(os.environ),
        patch.object(warnings, "formatwarning", warnings.formatwarning),
        patch.object(gc, "freeze"),
        warnings.catch_warnings(),
    ):
        warnings.resetwarnings()
        for category in (DeprecationWarning, PendingDeprecationWarning, ResourceWarning):
            warnings.simplefilter("ignore", category)
        warnings.showwarning = show
        try:
            yield
        finally:
            gc.set_threshold(*threshold)
            for number, handler in handlers.items():
                signal.signal(number, handler)


def facts(*arguments, **options):
    """The JSON of a command that must succeed."""
    result = command(*arguments, "--json", **options)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def descendants(pid):
    parents = {}
    for number in sorted(int(name) for name in os.listdir("/proc") if name.isdecimal()):
        with suppress(OSError):  # it may have ended meanwhile
            after_name = Path(f"/proc/{number}/stat").read_bytes().rpartition(b")")[2]
            parents[number] = int(after_name.split()[1])
    family = [pid]
    for member in family:
        family += [child for child, parent in parents.items() if parent == member]
    return family[1:]


def kill_all(process, family=None):
    """SIGKILL for the launcher and every rank. Ranks may be in process groups of their own."""
    if WINDOWS:
        process.kill()
    elif process.poll() is None:
        for pid in [*reversed(family or descendants(process.pid)), process.pid]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)


PRESS_KEY = """
import ctypes, os, sys
console, (process, key) = ctypes.WinDLL("kernel32"), map(int, sys.argv[1:])
console.FreeConsole()
assert console.AttachConsole(process)
survive = ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)(lambda _: 1)
assert console.SetConsoleCtrlHandler(survive, True)
assert console.GenerateConsoleCtrlEvent(key, 0)
os._exit(0)  # the handler must not be called while Python shuts down
"""


def interrupt(process, with_break=False):
    """Ctrl-C or, on Windows, Ctrl-Break. There it takes a process that joins the same console."""
    if WINDOWS:
        key = signal.CTRL_BREAK_EVENT if with_break else signal.CTRL_C_EVENT
        command(process.pid, int(key), program=("-c", PRESS_KEY))
    else:
        process.send_signal(signal.SIGINT)


def wait_until(condition, process):
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not condition():
        assert process.poll() is None, finish(process).stderr
        assert time.monotonic() < deadline
        time.sleep(0.001)


def assert_refused(result, *words, exit_code=2):
    """One clear message, and no traceback."""
    assert result.returncode == exit_code, result.stderr
    assert result.stderr.count("Error:") == 1, result.stderr
    assert "Traceback" not in result.stderr
    for word in words:
        assert word in result.stderr
