"""Quantities in words."""

import math

_UNITS = {"year": 365 * 86400, "day": 86400, "hour": 3600, "minute": 60, "second": 1}


def duration(seconds: float) -> str:
    """A time as people say it, such as "2.5 s" or "3 h 20 min"."""
    if seconds < 100:
        return f"{seconds:.1f} s"
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes} min {seconds} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"


def long_duration(log_seconds: float) -> str:
    """A rough time from its decimal logarithm, since it may be too long for a float."""
    if log_seconds > 13:
        return f"10^{log_seconds - math.log10(_UNITS['year']):.0f} years"
    seconds = 10**log_seconds
    unit = next((unit for unit, size in _UNITS.items() if seconds >= size), "second")
    return counted(round(float(f"{seconds / _UNITS[unit]:.1g}")), unit)


def counted(count: int, noun: str) -> str:
    """A number with its noun, such as "1 rank" or "2 ranks"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def figure(number: float) -> str:
    """A number with at most two decimals, and none that is a needless zero."""
    return f"{number:,}" if isinstance(number, int) else f"{number:,.2f}".rstrip("0").rstrip(".")


def signed_hours(minutes: int) -> str:
    """A balance, such as "+7.5 h"."""
    return f"{round(minutes / 60, 2):+,g} h" if minutes else "0 h"
