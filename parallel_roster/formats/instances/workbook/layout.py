"""The sheets and headings of an instance's workbook, each with the other spellings it may have.

The first layout held the benchmark's model alone. `ADDED_SHEETS` and `ADDED_HEADINGS` came later.
"""

import re

from parallel_roster.formats.common.headed_table import Spellings

PERIOD, SHIFTS, STAFF, DAYS_OFF, REQUESTS, COVER = SHEETS = {
    "Period": ("Horizon", "Dates"),
    "Shifts": ("Shift types",),
    "Staff": ("Employees",),
    "Days off": ("Leave", "Annual leave", "Time off", "Absences", "Vacation", "Vacations"),
    "Requests": ("Wishes",),
    "Cover": ("Demand",),
}

NAME, _NAME = "Name", ("Employee", "Employee name", "ID")

FIRST_DAY, LAST_DAY = PERIOD_HEADINGS = {
    "First day": ("Start", "Start date", "From"),
    "Last day": ("End", "End date", "To"),
}
SHIFT, HOURS, MINUTES, NOT_FOLLOWED_BY = SHIFT_HEADINGS = {
    "Shift": ("Name", "Shift name", "ID"),
    "Hours": ("Length in hours", "Length (hours)", "Length (h)"),
    "Minutes": ("Length in minutes", "Length (minutes)", "Length (min)"),
    "May not be followed by": ("Not followed by", "Cannot be followed by"),
}
# Each rule's heading in hours, and in minutes.
TIME_RULES = {
    "min_minutes": ("Least hours", "Least minutes"),
    "max_minutes": ("Most hours", "Most minutes"),
}
COUNT_RULES = {
    "min_run": "Least days in a row",
    "max_run": "Most days in a row",
    "min_off": "Least days off in a row",
    "max_weekends": "Most weekends",
}
STAFF_HEADINGS = {
    NAME: _NAME,
    **{heading: () for headings in TIME_RULES.values() for heading in headings},
    **dict.fromkeys(COUNT_RULES.values(), ()),
}
CAP_HEADING = "Most {} shifts"
CAP_PATTERN = re.compile(r"(?:most|max\.?|maximum)\s(.{1,300})\sshifts?", re.IGNORECASE)

_, FROM, TO = DAYS_OFF_HEADINGS = {
    NAME: _NAME,
    "From": ("Date", "Day", "First day", "Start", "Start date"),
    "To": ("Until", "Last day", "End", "End date"),
}
_, DATE, _, _, WISH, WEIGHT = REQUEST_HEADINGS = {
    NAME: _NAME,
    "Date": ("Day", "From", "First day"),
    TO: DAYS_OFF_HEADINGS[TO],
    SHIFT: (),
    "Wish": ("Request",),
    "Cost if refused": ("Weight", "Cost"),
}
WORK, NOT_WORK = WISHES = {"work": ("on", "yes"), "not work": ("off", "no")}
ANY_SHIFT_WORDS = ("", "any", "any shift", "all", "all shifts", "all day", "whole day", "*", "$")

DAY, _, PEOPLE, UNDER, OVER = COVER_HEADINGS = {
    "Day": ("Date", "Weekday", "Day or date"),
    SHIFT: (),
    "People needed": ("People", "Needed", "Required"),
    "Cost of each too few": ("Weight for under",),
    "Cost of each too many": ("Weight for over",),
}
DEFAULT_WEIGHTS = {WEIGHT: 1, UNDER: 100, OVER: 1}

CODES = "Codes"  # apart from SHEETS, as it says how rosters are read, and holds no rule
CODE, MEANS = CODE_HEADINGS = {
    "Code": ("Abbreviation", "Symbol"),
    "Means": ("Meaning", "Stands for", "Counts as"),
}

RULES, CONTRACTS, NAMED_DAYS, CARRIED, ACCEPTED = ADDED_SHEETS = {
    "Rules": ("Rule", "Constraints"),
    "Contracts": ("Contract",),
    "Named days": ("Public holidays", "Bank holidays", "Special days"),
    "Carried": ("Carried over", "Balances", "Balance"),
    "Accepted": ("Accepted breaches",),
}

FULL_TIME = "Full-time hours per week"
STARTS, ENDS, BREAK, POSTS = "Starts", "Ends", "Unpaid break", "Posts"
SKILLS, CONTRACT, PERCENTAGE, HISTORY = "Skills", "Contract", "Percentage", "Days before"
WEEKLY_HOURS, PERIOD_HOURS = _HOURS = {
    "Hours per week": ("Hours a week", "Hours/week", "Weekly hours", "Contracted hours per week"),
    "Hours for the period": ("Hours per period", "Hours in the period", "Period hours"),
}
KIND, DAILY_HOURS = "Kind", "Hours a day"
WHO, POST, LEAST, MOST, RULE_NAME = "Who", "Post", "Least", "Most", "Rule name"
RULE, HOW_MUCH, DAYS, IMPORTANCE = "Rule", "How much", "Days", "How important"
WITH, DETAILS, CLOSED, AMOUNT = "With", "Details", "Closed", "Amount"
TIME_ZONE, FRIDAY_NIGHT = "Time zone", "Friday night is weekend"
COMBINED_WITH, HOURLY_RATE = "May be combined with", "Hourly rate"
WARD, START_DATE, END_DATE = "Ward", "Start date", "End date"
_IMPORTANCE = ("Importance", "Priority")

ADDED_HEADINGS: dict[str, Spellings] = {
    PERIOD: {
        FULL_TIME: ("Full-time hours", "Full-time week", "Full time"),
        WARD: ("Workplace",),
        TIME_ZONE: ("Timezone",),
        FRIDAY_NIGHT: ("Friday night counts as weekend", "Weekend includes Friday night"),
    },
    SHIFTS: {
        STARTS: ("Start", "Start time", "Begins", "From"),
        ENDS: ("End", "End time", "Finish", "Finishes", "To", "Until"),
        BREAK: ("Break", "Break (minutes)", "Break (min)", "Unpaid break (minutes)"),
        POSTS: (POST,),
        COMBINED_WITH: ("Can be combined with", "Combined with", "Combines with"),
    },
    STAFF: {
        SKILLS: ("Skill", "Groups", "Qualifications", "Qualification"),
        CONTRACT: ("Contract type",),
        **_HOURS,
        PERCENTAGE: ("Percent", "Per cent", "FTE", "WTE", "Part-time percentage"),
        POSTS: (POST,),
        HISTORY: ("History",),
        START_DATE: ("Starts on", "Joins", "Joining date", "Employed from"),
        END_DATE: ("Ends on", "Leaves", "Leaving date", "Employed until"),
        HOURLY_RATE: ("Hourly pay", "Hourly wage", "Pay per hour", "Rate per hour"),
    },
    DAYS_OFF: {
        NAME: (WHO,),
        KIND: ("Type", "Kind of leave", "Type of leave", "Leave type"),
        DAILY_HOURS: ("Hours per day", "Hours each day"),
        STARTS: ("Start time", "Begins", "From time"),
        ENDS: ("End time", "Finishes", "To time"),
    },
    REQUESTS: {
        NAME: (WHO,),
        DATE: (DAYS,),
        SHIFT: (SHIFTS,),
        POST: (POSTS,),
        WEIGHT: (IMPORTANCE, *_IMPORTANCE),
        RULE_NAME: (),
    },
    COVER: {
        DAY: (DAYS,),
        SHIFT: (SHIFTS,),
        WHO: ("Skill", SKILLS),
        POST: (POSTS,),
        LEAST: ("At least", "Least people"),
        PEOPLE: ("Wanted", "People wanted", "Ideal", "Preferred"),
        MOST: ("At most", "Most people"),
        FROM: (STARTS, "Start time", "From time"),
        TO: (ENDS, "Until", "End time", "To time"),
        RULE_NAME: (),
    },
    RULES: {
        RULE: (RULES,),
        WHO: (STAFF, "For", "Applies to"),
        HOW_MUCH: ("How many", "Value", "Limit", AMOUNT),
        SHIFTS: (SHIFT,),
        DAYS: (DAY, "When"),
        WITH: ("With whom",),
        IMPORTANCE: (*_IMPORTANCE, "Cost", "Weight"),
        RULE_NAME: (NAME, "Label"),
        DETAILS: (),
    },
    CONTRACTS: {CONTRACT: (NAME,), **_HOURS},
    NAMED_DAYS: {
        NAME: (),
        FROM: (*DAYS_OFF_HEADINGS[FROM], DAYS, "Dates"),
        TO: DAYS_OFF_HEADINGS[TO],
        CLOSED: (),
    },
    CARRIED: {NAME: _NAME, RULE_NAME: (RULE,), AMOUNT: ("Balance", CARRIED)},
    ACCEPTED: {NAME: (*_NAME, WHO), RULE_NAME: (RULE,), DATE: (DAY,)},
}
FIRST_HEADINGS: dict[str, Spellings] = {
    PERIOD: PERIOD_HEADINGS,
    SHIFTS: SHIFT_HEADINGS,
    STAFF: STAFF_HEADINGS,
    DAYS_OFF: DAYS_OFF_HEADINGS,
    REQUESTS: REQUEST_HEADINGS,
    COVER: COVER_HEADINGS,
}
REQUIRED_HEADINGS = {
    PERIOD: (FIRST_DAY, LAST_DAY),
    SHIFTS: (SHIFT,),
    STAFF: (NAME,),
    DAYS_OFF: (NAME, FROM),
    REQUESTS: (NAME, DATE, WISH),
    COVER: (DAY,),
    RULES: (RULE, IMPORTANCE),
    CONTRACTS: (CONTRACT,),
    NAMED_DAYS: (NAME, FROM),
    CARRIED: (NAME,),
    ACCEPTED: (RULE_NAME,),
}

# Headings that hold a name: a shift's cap, and a rule's balance as a roster's totals give it.
HEADING_PATTERNS = {
    STAFF: CAP_PATTERN,
    CARRIED: re.compile(r"(?:next )?balance:(.{1,300})", re.IGNORECASE),
}

MUST = "must"
COSTS = {"high": 50, "medium": 10, "low": 2}
EVERYONE, NOBODY, NONE = "everyone", "nobody", "none"
NO_NAME = "(none)"  # for a rule that is not to be named after its words

SICK, STUDY, DAY_OFF, UNPAID = "Sick", "Study", "Day off", "Unpaid"
# The kinds of leave that count as hours, and those that do not, with their other spellings.
PAID_LEAVE = {
    "Annual leave": ("Annual", "Leave", "Holiday", "Holidays", "Vacation", "AL", "PTO", "Paid"),
    SICK: ("Sick leave", "Sickness", "Off sick", "Ill", "SL"),
    STUDY: ("Study leave", "Study day", "Training", "Course"),
    "Parental": ("Parental leave", "Maternity", "Maternity leave", "Paternity", "Paternity leave"),
    "Other paid": ("Paid leave", "Compassionate", "Compassionate leave", "Special leave"),
}
UNPAID_LEAVE = {
    DAY_OFF: (DAYS_OFF, "Off", "Rest day"),
    "Unavailable": ("Not available",),
    UNPAID: ("Unpaid leave",),
}

# Headings that, together, show that a sheet of any name holds rules.
TELLTALES = [
    {heading: headings[heading] for heading in some}
    for headings, some in (
        (DAYS_OFF_HEADINGS, (NAME, FROM, TO)),
        (REQUEST_HEADINGS, (NAME, DATE)),
        (COVER_HEADINGS, (SHIFT, PEOPLE)),
        (SHIFT_HEADINGS, (SHIFT, HOURS)),
        *((STAFF_HEADINGS, (NAME, rule)) for rule in STAFF_HEADINGS if rule != NAME),
    )
]
