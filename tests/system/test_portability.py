"""Keeps what only some systems have out of every layer but `system/`."""

import ast
import re
from pathlib import Path

import pytest

from tests.commands import facts

PACKAGE = Path(__file__).parents[2] / "parallel_roster"

# Of these modules, only the listed names may be used. Add one if Python's documentation gives it
# no "Availability" that leaves out Windows or macOS, and it behaves alike on all three.
PORTABLE = {
    "os": "O_RDONLY PathLike SEEK_SET _exit close cpu_count devnull dup dup2 environ fspath fstat "
    "fsync ftruncate getpid listdir lseek makedirs open path pathsep scandir sep stat utime write",
    "signal": "SIG_DFL SIG_IGN SIGINT SIGTERM default_int_handler signal",
    "time": "monotonic perf_counter perf_counter_ns process_time sleep time",
    "socket": "create_server gethostname",
    "shlex": "join quote",  # `split` eats the backslashes of a path
}
UNPORTABLE = re.compile(
    r"(fcntl|grp|msvcrt|posix|pty|pwd|resource|select|termios|tty|winreg|sys\.platform)(\..*)?"
)
UNPORTABLE_KEYWORDS = {"preexec_fn", "pass_fds", "start_new_session", "creationflags"}
UNPORTABLE_TEXT = re.compile(r"^/(dev|proc|sys|tmp)\b|^fork(server)?$|%-[dmHI]")


def dotted_names(node):
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        return [f"{node.value.id}.{node.attr}"]
    return []


def uses_the_locales_encoding(call):
    """That is UTF-8 on Linux and macOS, and a code page on Windows."""
    name = getattr(call.func, "attr", getattr(call.func, "id", None))
    keywords = {keyword.arg for keyword in call.keywords}
    if "encoding" in keywords or ast.unparse(call.func) == "os.open":
        return False
    if name == "open":
        return not any(re.fullmatch(r"'[rwax]\+?b\+?'", ast.unparse(word)) for word in call.args)
    return (name, len(call.args)) in (("read_text", 0), ("write_text", 1))


def unportable(source):
    nodes = list(ast.walk(ast.parse(source)))
    variables = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    for node in nodes:
        for name in dotted_names(node):
            module, _, member = name.partition(".")
            is_unlisted = module in PORTABLE and member not in ("", *PORTABLE[module].split())
            if (is_unlisted or UNPORTABLE.fullmatch(name)) and module not in variables:
                yield node.lineno, name
        if isinstance(node, ast.keyword) and node.arg in UNPORTABLE_KEYWORDS:
            yield node.lineno, node.arg
        if isinstance(node, ast.Constant) and UNPORTABLE_TEXT.search(str(node.value)):
            yield node.lineno, node.value
        if isinstance(node, ast.Call) and uses_the_locales_encoding(node):
            yield node.lineno, "no encoding"


def test_only_the_system_layer_uses_what_a_system_may_lack():
    found = [
        f"{path.relative_to(PACKAGE)}:{line}: {what}"
        for path in PACKAGE.rglob("*.py")
        if path.parent != PACKAGE / "system"
        for line, what in unportable(path.read_bytes())
    ]
    assert found == []


@pytest.mark.parametrize(
    "source",
    [
        "import fcntl",
        "from resource import getrusage",
        "from os import pwrite",
        "os.getuid()",
        "signal.SIGUSR1",
        "time.clock_gettime(0)",
        "sys.platform == 'linux'",
        "Path('/proc/cpuinfo')",
        "get_context('fork')",
        "Popen(words, start_new_session=True)",
        "f'{day:%-d}'",
        "path.read_text()",
        "open(name, 'w')",
    ],
)
def test_the_guard_sees(source):
    assert list(unportable(source))


@pytest.mark.slow
@pytest.mark.timeout(600)
@pytest.mark.parametrize(("instance", "sweeps"), [("ward", 3000), ("shop", 300)])
def test_kernels_for_a_processor_with_no_extensions_solve_too(instance, sweeps):
    """For x86-64 that means SSE2, and no AVX."""
    generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    solved = facts(instance, "--sweeps", sweeps, env=generic)
    assert facts("check", instance, solved["roster"])["cost"] == solved["cost"] < 100
