import platform
import subprocess
import sys

import pytest

KEPT_MEGABYTES = """
import sys
from parallel_roster.system.memory import return_large_blocks

def resident():
    return int(open("/proc/self/statm").read().split()[1]) * __import__("mmap").PAGESIZE

if sys.argv[1] == "True":
    return_large_blocks()
before = resident()
for _ in range(3):
    block = b"x" * 20_000_000
    del block
print((resident() - before) // 1_000_000)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="run it on Linux with glibc")
@pytest.mark.parametrize("is_asked", [False, True])
def test_a_large_block_is_given_back_only_when_that_is_asked_for(is_asked):
    command = [sys.executable, "-c", KEPT_MEGABYTES, str(is_asked)]
    kept = int(subprocess.run(command, capture_output=True, check=True, timeout=60).stdout)
    assert (kept < 5) == is_asked
