"""Turns a scenario, a history and its weeks into one instance, with the competition's weights."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from parallel_roster.formats.common.decoding import decode
from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.instances.inrc2.finding import InstanceFiles
from parallel_roster.formats.instances.inrc2.scenario import (
    NurseContract,
    Range,
    Scenario,
    parse_scenario,
)
from parallel_roster.formats.instances.inrc2.stages import (
    NursePast,
    WeekData,
    parse_history,
    parse_week,
)
from parallel_roster.formats.instances.json.frame import post_name
from parallel_roster.problem.days import WEEK, Days
from parallel_roster.problem.instance import OFF, SATURDAY, Employee, Instance, Shift
from parallel_roster.problem.limits import MAX_REQUESTS
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.sequences.pattern import Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.screening.rule_sizes import too_large
from parallel_roster.problem.terms import Request, terms_of, with_terms

SHIFT_MINUTES = 480  # the files give no length, and no rule counts minutes

MISSING_NURSE_COST = 30
SHIFT_RUN_COST = 15
RUN_COST = 30
REQUEST_COST = 10
HALF_WEEKEND_COST = 30
ASSIGNMENT_COST = 20
WEEKEND_COST = 30

_ASSIGNMENTS, _WEEKENDS = "total shifts", "weekends worked"  # the totals that a history adds to
_REST = frozenset({OFF})


def read_inrc2(files: InstanceFiles) -> Instance:
    """The static problem, in which every week is known at the start."""
    text, source = _opened(files.scenario)
    scenario = parse_scenario(text, source)
    if len(files.weeks) != scenario.weeks:
        cause = f"has WEEKS = {scenario.weeks}, and the weeks given are {len(files.weeks)}"
        raise source.error(cause)
    names = scenario.nurses.all
    pasts = parse_history(*_opened(files.history, names), scenario)
    data = {
        path: parse_week(*_opened(path, names), scenario) for path in dict.fromkeys(files.weeks)
    }
    weeks = [data[path] for path in files.weeks]
    if sum(len(cells) for week in weeks for _, _, cells in week.unwanted) > MAX_REQUESTS:
        raise source.error(f"its requests, for each skill, exceed the limit of {MAX_REQUESTS:,}")
    days, staff = WEEK * len(weeks), tuple(_employees(scenario, pasts))
    frame = Instance(days, tuple(_shifts(scenario)), staff, name=files.name(scenario.name))
    rules = (*_cover_lines(scenario, weeks), *_row_rules(scenario, frame.work))
    instance = _with_plain_rules(replace(frame, rules=rules), scenario, weeks)
    if excess := too_large(instance):
        raise source.error(f"{excess[1]}; {excess[0].title} adds the most")
    return with_history(instance, [past.cells for past in pasts])


def _opened(path: Path, names: Sequence[str] = ()) -> tuple[str, Source]:
    source = Source(str(path))
    return decode(read_bytes(path), source, names), source


def _shifts(scenario: Scenario) -> Iterator[Shift]:
    for name, skill in product(scenario.shifts.all, scenario.skills.all):
        yield Shift(post_name(name, skill), SHIFT_MINUTES, base=name, post=skill)


def _with_plain_rules(instance: Instance, scenario: Scenario, weeks: list[WeekData]) -> Instance:
    """Adds the successions, the nurses' skills and their requests."""
    terms, skills = terms_of(instance), range(len(scenario.skills.all))
    bans = (
        tuple(sorted(cell for shift in banned for cell in scenario.cells(shift)))
        for banned, _ in product(scenario.not_followed_by, skills)
    )
    contracts = (
        free._replace(
            caps=tuple(instance.days * (s in own) for s in skills) * len(scenario.shifts.all)
        )
        for free, own in zip(terms.contracts, scenario.skills_of, strict=True)
    )
    terms = terms._replace(not_followed_by=tuple(bans), contracts=tuple(contracts))
    return with_terms(instance, terms._replace(off_requests=tuple(_requests(weeks))))


def _employees(scenario: Scenario, pasts: list[NursePast]) -> Iterator[Employee]:
    people = {*scenario.nurses.all}
    for index, (name, past) in enumerate(zip(scenario.nurses.all, pasts, strict=True)):
        contract = scenario.contracts.all[scenario.contract_of[index]]
        carried = (_ASSIGNMENTS, past.assignments), (_WEEKENDS, past.weekends)
        yield Employee(
            name=name,
            groups=() if contract in people else (contract,),  # a group needs a name of its own
            carried=tuple(total for total in carried if total[1]),
        )


def _requests(weeks: list[WeekData]) -> Iterator[Request]:
    for index, week in enumerate(weeks):
        for nurse, day, cells in week.unwanted:
            yield from (Request(nurse, index * WEEK + day, cell, REQUEST_COST) for cell in cells)


def _cover_lines(scenario: Scenario, weeks: list[WeekData]) -> Iterator[CoverLine]:
    """A hard line for each floor, and a soft one only where more nurses are wanted."""
    days = defaultdict[tuple[bool, int, int], set[int]](set)
    for index, week in enumerate(weeks):
        for cell, ranges in week.cover.items():
            for day, (least, wanted) in enumerate(ranges, index * WEEK):
                if least:
                    days[False, cell, least].add(day)
                if wanted > least:
                    days[True, cell, wanted].add(day)
    everyone = tuple(range(len(scenario.nurses.all)))
    for (is_soft, cell, people), chosen in sorted(days.items()):
        yield CoverLine(
            name="wanted cover" if is_soft else "minimum cover",
            staff=everyone,
            shifts=frozenset({cell}),
            days=Days(frozenset(chosen)),
            min=people,
            under=MISSING_NURSE_COST if is_soft else None,
        )


def _row_rules(scenario: Scenario, work: frozenset[int]) -> Iterator[Rule]:
    everyone = tuple(range(len(scenario.nurses.all)))
    for shift, (name, days) in enumerate(
        zip(scenario.shifts.all, scenario.shift_runs, strict=True)
    ):
        run = _run(f"{name} shifts in a row", scenario.cells(shift), days, SHIFT_RUN_COST)
        yield replace(run, staff=everyone)
    members = defaultdict[int, list[int]](list)
    for nurse, contract in enumerate(scenario.contract_of):
        members[contract].append(nurse)
    for contract, staff in sorted(members.items()):
        rules = _contract_rules(scenario.terms[contract], work)
        yield from (replace(rule, staff=tuple(staff)) for rule in rules)


def _contract_rules(terms: NurseContract, work: frozenset[int]) -> Iterator[Rule]:
    yield _run("working days in a row", work, terms.work_run, RUN_COST)
    yield _run("days off in a row", _REST, terms.off_run, RUN_COST)
    least, most = terms.assignments
    yield Total(name=_ASSIGNMENTS, count="shifts", min=least, max=most, cost=ASSIGNMENT_COST)
    yield Total(name=_WEEKENDS, count="weekends", max=terms.most_weekends, cost=WEEKEND_COST)
    saturdays = Days(weekly=frozenset({SATURDAY}))
    for half in ((work, _REST), (_REST, work)) if terms.whole_weekends else ():
        yield Pattern(name="whole weekends", cells=half, days=saturdays, cost=HALF_WEEKEND_COST)


def _run(name: str, cells: frozenset[int], days: Range, cost: int) -> Run:
    return Run(name=name, shifts=cells, min=days.least, max=days.most, cost=cost)
