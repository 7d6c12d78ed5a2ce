"""A small ward in a workbook, with a roster that keeps every must."""

from datetime import date, timedelta
from pathlib import Path

from openpyxl import Workbook

NAME = "ward.xlsx"
MONDAY = date(2024, 3, 4)
MON, TUE, WED, THU, FRI, SAT, SUN = range(7)
OFF, EARLY, NIGHT = -1, 0, 1
SENIOR1, SENIOR2, NURSE1, NURSE2, NURSE3, NURSE4 = range(6)
ROSTER = {
    "Senior1": "EEE..EE",
    "Senior2": "...EE..",
    "Nurse1": "EEEE...",
    "Nurse2": "NNNN...",
    "Nurse3": "....NNN",
    "Nurse4": "....EEE",
}
COST = 2  # Nurse4's wish is refused


def on(day, first=MONDAY):
    return first + timedelta(day)


def sheets(first=MONDAY):
    return {
        "Period": [["First day", "Last day"], [first, on(SUN, first)]],
        "Shifts": [
            ["Shift", "Starts", "Ends"],
            ["Early", "07:00", "15:00"],
            ["Night", "21:00", "07:00"],
        ],
        "Staff": [
            ["Name", "Skills", "Hours per week"],
            *([name, "senior" if "Senior" in name else None, 32] for name in ROSTER),
        ],
        "Days off": [
            ["Name", "From", "To", "Kind"],
            ["Senior2", first, on(TUE, first), "Annual leave"],
        ],
        "Requests": [
            ["Name", "Date", "Wish", "Cost if refused"],
            ["Nurse1", on(FRI, first), "not work", "low"],
            ["Nurse4", on(SUN, first), "not work", "low"],
        ],
        "Cover": [
            ["Day", "Shift", "Who", "Least", "People needed"],
            ["Every day", "Early", None, 1, 2],
            ["Every day", "Night", None, 1, 1],
            ["Every day", "Early", "senior", None, 1],
        ],
        "Rules": [
            ["Rule", "How important", "How much"],
            ["Least hours of rest", "must", 11],
            ["Most days in a row", "must", 5],
            ["Least days in a row", "low", 2],
            ["Contracted hours", "low", 16],
        ],
    }


def large_sheets(people=60, days=91):
    """One whose solve does not end by itself while a test looks on."""
    content = sheets()
    content["Period"][1][1] = on(days - 1)
    content["Staff"] += [[f"Nurse{n}", None, 20 + n % 17] for n in range(5, people - 1)]
    content["Cover"][1:3] = [
        ["Every day", "Early", None, 1, 19],
        ["Every day", "Night", None, 1, 9],
    ]
    content["Rules"] += [["Fair share of nights", "medium"], ["Fair share of weekends", "high"]]
    return content


def renamed(content, names):
    return {
        title: [[names.get(cell, cell) for cell in row] for row in rows]
        for title, rows in content.items()
    }


def save(content=None, name=NAME):
    """In one step, as a spreadsheet program does."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in (content or sheets()).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(partial := Path(f"{name}.tmp"))
    return partial.replace(name)


def cells(letters):
    return [{".": OFF, "E": EARLY, "N": NIGHT}[letter] for letter in letters]


ROWS = [*map(cells, ROSTER.values())]
