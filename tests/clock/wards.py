"""Seeded random JSON instances whose shifts have times, with every rule that goes by the clock."""

from datetime import date, timedelta
from itertools import combinations
from random import Random

import numpy as np

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.validator import breaches
from tests.general import WEEKDAYS, instance_of

CHECKED = ("rest", "pay", "overtime", "apart", "together", "run", "pattern", "total", "weekends")
UNCHECKED = ("same_all_week", "repeats", "alternate_weekends")
BEFORE_CHANGES = date(2027, 3, 27), date(2027, 10, 30)  # the Saturdays, in Europe


def clock_ward(seed, staff=4, days=10, shifts=3, *, rules=7, hard=0.3, extras=False, kinds=None):
    """`extras` adds what the independent checker does not know, such as a time zone and study."""
    ward = _ClockWard(Random(seed), staff, days, shifts, hard, extras)
    kinds = [*(kinds or (*CHECKED, *UNCHECKED * extras))]
    ward.dice.shuffle(kinds)
    return ward.frame() | {
        "requests": [ward.request() for _ in range(staff)],
        "cover": [ward.cover() for _ in range(3)],
        "rules": [ward.rule(kinds[n % len(kinds)], n) for n in range(rules)],
    }


def roster_within_times(instance, seed):
    """Any cells, but for those that no file's rules could allow: overlaps, and work on leave."""
    dice, cells = Random(seed), range(len(instance.shifts))
    rows = [
        [dice.choice(cells) if dice.random() < 0.6 else OFF for _ in range(instance.days)]
        for _ in instance.employees
    ]
    for index, row in enumerate(rows):
        own = instance, instance.employees[index], row
        for rule in (rule for rule in instance.rules if index in rule.staff):
            if rule.kind in ("absence", "one_place", "day_off"):
                for breach in [*rule.breaches(*own)]:
                    row[breach.days[-1]] = OFF
    return np.array(rows, np.int16)


def solvable_ward(seed, *sizes, **options):
    """A ward whose hard rules some roster keeps, and that roster."""
    document = clock_ward(seed, *sizes, **options)
    instance = instance_of(document)
    roster = roster_within_times(instance, seed)
    by_name = {e["name"]: e for key in ("requests", "cover", "rules") for e in document[key]}
    for rule, breach in breaches(instance, roster.tolist()):
        if breach.weight is None:
            key = {"under_cover": "under", "over_cover": "over"}.get(breach.account, "cost")
            by_name[rule.name][key] = 7
    return instance_of(document), roster


def _time(minutes):
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


class _ClockWard:
    def __init__(self, dice, staff, days, shifts, hard, extras):
        self.dice, self.days, self.hard, self.extras = dice, days, hard, extras
        self.people, self.names = [f"P{n}" for n in range(staff)], [f"S{n}" for n in range(shifts)]
        self.start = dice.choice(BEFORE_CHANGES) - timedelta(dice.randrange(min(days, 7)))

    def frame(self):
        dice, pairs = self.dice, [*map(list, combinations(self.names, 2))]
        document = {
            "start": str(self.start),
            "days": self.days,
            "shifts": [*map(self.shift, self.names)],
            "combinations": dice.sample(pairs, min(len(pairs), dice.choice((0, 1, 1, 2)))),
            "staff": [{"name": name} for name in self.people],
            "leave": [self.leave(name) for name in self.people if self.chance(0.5)],
        }
        for person in document["staff"] if self.extras else ():
            person["history"] = dice.choices([*self.names, "off"], k=dice.choice((0, 1, 3, 9)))
        return document | self.extra(0.7, time_zone="Europe/Berlin")

    def shift(self, name):
        start = self.dice.choice((0, 360, 420, 490, 690, 840, 1080, 1260, 1320))
        length = self.dice.choice((210, 270, 485, 510, 750, 1440))
        minutes = 0 if self.chance(0.1) else length - self.dice.choice((0, 30))
        return {
            "name": name,
            "minutes": minutes,
            "start": _time(start),
            "end": _time(start + length),
        }

    def leave(self, name):
        entry = {"staff": [name], "days": self.some(range(self.days), 2), "minutes": 450}
        return entry | self.extra(0.5, kind="study") | self.extra(0.4, **self.times())

    def request(self):
        entry = {
            "name": self.label(),
            "staff": self.some(self.people, 1),
            "wanted": self.chance(0.5),
        }
        return entry | {"days": self.some(range(self.days), 1)} | self.shifts(0.6) | self.cost()

    def cover(self):
        least = self.dice.randint(0, 2)
        entry = {"name": self.label(), "min": least} | self.maybe(0.7, **self.times())
        entry |= self.maybe(0.5, max=least + self.dice.randint(0, 1))
        entry |= self.shifts(0.4) | self.chosen_days() | self.maybe(0.3, staff=self.staff())
        entry |= self.extra(0.2, squared=True)
        entry |= self.maybe(1 - self.hard, under=self.dice.choice((3, 20)))
        return entry | (self.maybe(1 - self.hard, over=1) if "max" in entry else {})

    def rule(self, kind, number):
        entry = {"name": f"rule {number}", "kind": kind} | self.maybe(0.5, staff=self.staff())
        entry |= getattr(self, kind)()
        return entry if entry["kind"] == "pay" else entry | self.cost()

    def rest(self):
        minutes = self.dice.choice((0, 480, 660, 660, 960, 2760))
        return {"minutes": minutes} | self.shifts(0.4) | self.chosen_days()

    def pay(self):
        rate = self.dice.choice((1, 3, 13, *[12.25] * self.extras))
        return {"rate": rate} | self.shifts(0.4) | self.chosen_days()

    def overtime(self):
        span = {"after": self.dice.choice((0, 500, 1500)), "per": self.per()}
        return {"kind": "pay"} | self.pay() | span

    def apart(self):
        return {"by": "time"} | self.shifts(0.4) | self.chosen_days()

    def together(self):
        return self.apart() | {"with": self.staff()}

    def run(self):
        return self.dice.choice(({"min": 2}, {"max": 2}, {"min": 2, "max": 3})) | self.shifts(0.5)

    def pattern(self):
        choices = [["work"], ["off"], *([name] for name in self.names)]
        return {"cells": self.dice.choices(choices, k=self.dice.randint(2, 3))}

    def total(self):
        count, per = self.dice.choice(("shifts", "minutes", "weekends")), self.per()
        usual = self.dice.randint(1, 3) * {"shifts": 1, "minutes": 500, "weekends": 0}[count]
        entry = {"count": count, "per": per} | self.shifts(0.4) | self.chosen_days()
        if count == "weekends" and isinstance(per, str):
            entry |= self.friday()
        return entry | self.dice.choice(({"max": usual}, {"min": usual or 1}))

    def weekends(self):
        return {"kind": "weekends_in_a_row", "max": self.dice.randint(0, 1)} | self.friday()

    def same_all_week(self):
        return self.shifts(0.4)

    def repeats(self):
        return self.pattern() | {"from": str(self.start + timedelta(self.dice.randint(-9, 2)))}

    def alternate_weekends(self):
        return {"from": self.repeats()["from"]} | self.shifts(0.4)

    def friday(self):
        return self.extra(0.6, friday=self.some(self.names, 2))

    def per(self):
        return self.dice.choice(("period", "week", 3))

    def times(self):
        hours = self.dice.choices((0, 180, 420, 500, 720, 900, 1110, 1350), k=2)
        return {"from": _time(hours[0]), "to": _time(hours[1])}

    def staff(self):
        return self.some(self.people, 3)

    def shifts(self, share):
        return self.maybe(share, shifts=self.some(self.names, 2))

    def chosen_days(self):
        days = self.dice.choice((self.some(WEEKDAYS, 5), self.some(range(self.days), 4)))
        return self.maybe(0.3, days=days)

    def cost(self):
        return self.maybe(1 - self.hard, cost=self.dice.choice((1, 4, 30)))

    def label(self):
        return f"entry {self.dice.random():.9f}"

    def some(self, choices, most):
        return self.dice.sample(choices, self.dice.randint(1, min(most, len(choices))))

    def extra(self, share, **keys):
        return self.maybe(share * self.extras, **keys)

    def maybe(self, share, **keys):
        return keys if self.chance(share) else {}

    def chance(self, share):
        return self.dice.random() < share
