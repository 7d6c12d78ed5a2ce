"""The 24 benchmark instances of Curtois and Qu (2014), recognised by their content.

Best known costs are those of https://www.schedulingbenchmarks.org/nrp/ in November 2026. They are
for reports only: the search never sees them.
"""

from dataclasses import replace
from typing import NamedTuple

from parallel_roster.formats.instances.shown_times import without_times
from parallel_roster.problem.instance import Instance

DOWNLOAD_FROM = "https://www.schedulingbenchmarks.org/nrp/data"


class Benchmark(NamedTuple):
    """One of the 24 Nottingham instances, and the lowest cost published for it."""

    number: int
    best_known: int

    @property
    def file_name(self) -> str:
        """What the published archive calls it."""
        return f"Instance{self.number}.txt"


_BY_FINGERPRINT = {
    "d1c5793fac43697a17bb238770c7186f": Benchmark(1, 607),
    "b080177a3afa6472f9966dea605e1324": Benchmark(2, 828),
    "c4959f10030c408e94b32820adb753de": Benchmark(3, 1001),
    "fa9302a41971f895b31c8f52b2ce1626": Benchmark(4, 1716),
    "8c976bc9166f6ac6c43b1901f0f1ff07": Benchmark(5, 1143),
    "09a6ff10671c5fc7239795f5d189dcc5": Benchmark(6, 1950),
    "1ae3f1a2fe3de4b745ce55614e31b27a": Benchmark(7, 1056),
    "64d1d8ef9ac1972d18ff6e8aacfedbf3": Benchmark(8, 1300),
    "1063285c49653ca723ce55737f42bb34": Benchmark(9, 439),
    "3f9a660714838eb11f0bcf0ec362baa7": Benchmark(10, 4631),
    "825819289357732c451dbdc400d572bd": Benchmark(11, 3443),
    "ac9f6333800b15c6f48ec4d338b2c1a2": Benchmark(12, 4040),
    "3a54b798cd5e635fd37397b3ee848dc2": Benchmark(13, 1348),
    "97ce9a90ea7b60f249a7c2b9c87b0383": Benchmark(14, 1278),
    "a991c034b00d59cc4f5dfe67fbd1aeac": Benchmark(15, 3828),
    "eebd2af1f8531c254a46e21f72728f83": Benchmark(16, 3225),
    "7de4d722e02b9df8eb833198769e2b4c": Benchmark(17, 5746),
    "124c2b2b213aac709f10bf45f6cc483e": Benchmark(18, 4459),
    "56bb2bee1da730e6602ce5992c03b0b8": Benchmark(19, 3149),
    "f14e5301fcbf4dfb5f55664d5a7dd3b1": Benchmark(20, 4769),
    "79e70169ad3844d94eab7f9a50d96310": Benchmark(21, 21133),
    "1d52de28a91688d22cee5341765e520e": Benchmark(22, 30241),
    "08827b3728f2cd115124f887d02151b3": Benchmark(23, 17285),
    "9f11f32de824065207dcf5c8d857f78e": Benchmark(24, 40439),
}

BENCHMARKS = {f"instance{benchmark.number}": benchmark for benchmark in _BY_FINGERPRINT.values()}


def recognise(instance: Instance) -> Benchmark | None:
    """Which benchmark instance this is, by its content and whatever its name."""
    if instance.has_plan and not (instance.change_penalty or instance.frozen_days):
        staff = tuple(employee._replace(planned=()) for employee in instance.employees)
        instance = replace(instance, employees=staff)  # a start alone does not change the problem
    if not instance.stated and any(shift.start is not None for shift in instance.shifts):
        instance = without_times(instance)  # which no plain rule looks at
    return by_fingerprint(instance.fingerprint[:32])


def by_fingerprint(beginning: str) -> Benchmark | None:
    """The benchmark instance whose fingerprint begins so, if there is one."""
    return next(
        (found for key, found in _BY_FINGERPRINT.items() if key.startswith(beginning)), None
    )
