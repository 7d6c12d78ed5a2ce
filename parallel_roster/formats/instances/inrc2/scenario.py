"""Reads a scenario: the skills, shifts, contracts and nurses, which hold for every week."""

from typing import NamedTuple

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import BAD, Source
from parallel_roster.formats.common.names import Names, few_of
from parallel_roster.formats.instances.inrc2.sections import TextLine, TextSection, read_sections
from parallel_roster.formats.instances.json.frame import post_name
from parallel_roster.problem import limits
from parallel_roster.problem.days import WEEK

ANY, NONE = "any", "none"  # in place of a shift, in a request and in a history
MAX_WEEKS = limits.MAX_DAYS // WEEK

_HEADINGS = (
    "SCENARIO =",
    "WEEKS =",
    "SKILLS =",
    "SHIFT_TYPES =",
    "FORBIDDEN_SHIFT_TYPES_SUCCESSIONS",
    "CONTRACTS =",
    "NURSES =",
)
_CONTRACT_FORM = (
    "a name, the ranges of assignments, of days in a row and of days off in a row, the most "
    "weekends, and 1 or 0 for whole weekends, as in 'FullTime (15,22) (3,5) (2,3) 2 1'"
)


class Range(NamedTuple):
    """What the files write as `(least,most)`."""

    least: int
    most: int


class NurseContract(NamedTuple):
    """What a contract asks for."""

    assignments: Range
    work_run: Range
    off_run: Range
    most_weekends: int
    whole_weekends: bool


class Scenario(NamedTuple):
    """Each list is in the order of the names that stand before it."""

    name: str
    weeks: int
    skills: Names
    shifts: Names
    shift_runs: list[Range]
    not_followed_by: list[set[int]]
    contracts: Names
    terms: list[NurseContract]
    nurses: Names
    contract_of: list[int]
    skills_of: list[set[int]]

    def cell(self, shift: int, skill: int) -> int:
        """What a roster holds for one skill on one shift."""
        return shift * len(self.skills.all) + skill

    def cells(self, shift: int) -> frozenset[int]:
        """Those of one shift, in any skill."""
        return frozenset(range(self.cell(shift, 0), self.cell(shift + 1, 0)))


def parse_scenario(text: str, source: Source) -> Scenario:
    """Raises all the file's mistakes at once."""
    title, length, *lists = read_sections(text, source, _HEADINGS)
    Names.declared("scenario", [title.alone()])
    weeks = length.alone().number("the number of weeks", MAX_WEEKS, least=1)
    skill_lines, shift_lines = (section.counted(limits.MAX_SHIFTS, 1) for section in lists[:2])
    contract_lines, nurse_lines = (
        section.counted(limits.MAX_EMPLOYEES, 1) for section in lists[3:]
    )
    skills, shifts = _declared("skill", skill_lines), _declared("shift", shift_lines)
    contracts, nurses = _declared("contract", contract_lines), _declared("nurse", nurse_lines)
    for line in skill_lines:
        line.has(1, "one word, the name of a skill")
    _check_pairs(shift_lines, skills)
    if weeks * WEEK * len(shift_lines) * len(skill_lines) * len(nurse_lines) > limits.MAX_CELLS:
        most = f"{limits.MAX_CELLS:,}"
        raise source.error(f"nurses x days x shifts x skills is above the limit of {most}")
    scenario = Scenario(
        name=title.value.text,
        weeks=weeks,
        skills=skills,
        shifts=shifts,
        shift_runs=[
            read_range(line.words[1], line.words[2], "days in a row")
            for line in shift_lines
            if line.has(3, "a shift and its range of days in a row, as in 'Early (2,5)'")
        ],
        not_followed_by=_successions(lists[2], shifts),
        contracts=contracts,
        terms=[_terms(line.words) for line in contract_lines if line.has(9, _CONTRACT_FORM)],
        nurses=nurses,
        contract_of=[contracts.index(_second_word(line)) for line in nurse_lines],
        skills_of=[{*map(skills.index, line.counted_from(2, "skills"))} for line in nurse_lines],
    )
    source.raise_mistakes()
    return scenario


def read_range(first: Field, second: Field, what: str, limit: int = limits.MAX_DAYS) -> Range:
    """Two numbers, of which the first may not be the larger."""
    least, most = (word.number(f"the number of {what}", limit) for word in (first, second))
    if least > most != BAD:
        first.place.report(f"in ({least},{most}), the first number of {what} is above the second")
    return Range(least, most)


def lines_by_name(section: TextSection, names: Names) -> dict[int, TextLine]:
    """For a section that needs exactly one line for each of the names."""
    lines: dict[int, TextLine] = {}
    for line in section.lines:
        index = names.index(line.words[0])
        if index in lines and index != BAD:
            line.place.report(f"{names.kind} {line.words[0]} is listed twice")
        lines[index] = line
    missing = [name for index, name in enumerate(names.all) if index not in lines]
    if lines.pop(BAD, None) is None and missing:
        section.value.place.report(f"{section.heading} has no line for {few_of(missing)}")
    return lines


def _declared(kind: str, lines: list[TextLine]) -> Names:
    return Names.declared(kind, [line.words[0] for line in lines])


def _second_word(line: TextLine) -> Field:
    return Field("".join(line.texts[1:2]), line.place)


def _check_pairs(shift_lines: list[TextLine], skills: Names) -> None:
    if len(shift_lines) * len(skills.all) > limits.MAX_SHIFTS:
        cause = f"shifts x skills is above the limit of {limits.MAX_SHIFTS}"
        raise shift_lines[0].place.error(cause)
    shifts = {line.texts[0]: line.words[0] for line in shift_lines}.values()
    for shift in shifts:
        if shift.text.lower() in (ANY, NONE):
            shift.place.report(f"a shift cannot be called {shift}, which has a meaning of its own")
    posts = dict.fromkeys(skills.all)
    Names.declared("shift", [s._replace(text=post_name(s.text, p)) for s in shifts for p in posts])


def _successions(section: TextSection, shifts: Names) -> list[set[int]]:
    lines = sorted(lines_by_name(section, shifts).items())
    return [{*map(shifts.index, line.counted_from(1, "shifts"))} for _, line in lines]


def _terms(words: list[Field]) -> NurseContract:
    return NurseContract(
        assignments=read_range(words[1], words[2], "assignments"),
        work_run=read_range(words[3], words[4], "days in a row"),
        off_run=read_range(words[5], words[6], "days off in a row"),
        most_weekends=words[7].number("the number of weekends", limits.MAX_DAYS),
        whole_weekends=words[8].number("the flag for whole weekends", 1) == 1,
    )
