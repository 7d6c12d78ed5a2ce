"""The encoding of what the program prints."""

import io
import os
import sys


def print_any_name() -> None:
    """Lets the standard streams take every letter, so that no name ends a run as it is printed.

    The console of Windows takes them all. A file or a pipe would get a code page of 256 letters
    there, and gets UTF-8 instead. What an encoding still lacks is printed as an escape.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            if sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING"):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
            elif stream.errors == "strict":
                stream.reconfigure(errors="backslashreplace")
