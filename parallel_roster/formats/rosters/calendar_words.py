"""The names of weekdays and months in the languages that rosters are commonly headed in."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_WEEKDAYS = [
    names.split()
    for names in (
        "monday tuesday wednesday thursday friday saturday sunday",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "lunes martes miercoles jueves viernes sabado domingo",
        "l m x j v s d",
        "lunedi martedi mercoledi giovedi venerdi sabato domenica",
        "segunda terca quarta quinta sexta sabado domingo",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
        "mandag tisdag onsdag torsdag fredag lordag sondag",
        "mandag tirsdag onsdag torsdag fredag lørdag søndag",
        "pn wt sr cz pt sb nd",
        "пн вт ср чт пт сб вс",  # noqa: RUF001
        "понедельник вторник среда четверг пятница суббота воскресенье",
        "δευτερα τριτη τεταρτη πεμπτη παρασκευη σαββατο κυριακη",
        "月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日",
        "一 二 三 四 五 六 日",
        "周一 周二 周三 周四 周五 周六 周日",
        "週一 週二 週三 週四 週五 週六 週日",
        "星期一 星期二 星期三 星期四 星期五 星期六 星期日",
        "월요일 화요일 수요일 목요일 금요일 토요일 일요일",
    )
]
_MONTHS = (
    "january jan januar janvier enero gennaio janeiro januari",
    "february feb februar fevrier febrero febbraio fevereiro februari",
    "march mar marz maerz mrz mars marzo marco maart marts",
    "april apr avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june jun juni juin junio giugno junho",
    "july jul juli juillet julio luglio julho",
    "august aug aout agosto augustus augusti",
    "september sep sept septembre septiembre settembre setembro",
    "october oct oktober okt octobre octubre ottobre outubro",
    "november nov novembre noviembre novembro",
    "december dec dezember dez decembre diciembre dicembre dezembro desember",
)
_MONTH_OF = {name: month for month, names in enumerate(_MONTHS, start=1) for name in names.split()}


def weekdays_in_order(texts: Iterable[str]) -> tuple[int, frozenset[int]]:
    """How many of the first texts are weekdays in order, and which the very first could be."""
    fitting: frozenset[tuple[int, int]] = frozenset()
    seen: list[str] = []
    for day, text in enumerate(map(_plain, texts)):
        firsts = frozenset((language, (weekday - day) % 7) for language, weekday in _meanings(text))
        firsts = firsts & fitting if day else firsts
        # After "Sun", an "M" is more likely a column that counts morning shifts.
        if not firsts or (day >= 7 and text != seen[day - 7]):
            break
        fitting = firsts
        seen.append(text)
    return len(seen), frozenset(weekday for _, weekday in fitting)


def months_in(texts: Iterable[str]) -> frozenset[int]:
    """The months, from 1, that the texts name, as "March", "2027-03" and "03/2027" do."""
    text = " ".join(map(_plain, texts))
    named = {_MONTH_OF.get(word, 0) for word in re.findall(r"[^\W\d_]+", text)}
    figures = re.findall(r"\b20[0-9]{2}-([0-9]{2})\b|\b([0-9]{1,2})[./]20[0-9]{2}\b", text)
    return frozenset(named | {int(a or b) for a, b in figures}) & frozenset(range(1, 13))


@lru_cache(maxsize=1024)
def _meanings(word: str) -> list[tuple[int, int]]:
    return [
        (language, weekday)
        for language, names in enumerate(_WEEKDAYS)
        for weekday, name in enumerate(names)
        if word and _plain(name).startswith(word)
    ]


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFD", text[:200].casefold())
    return re.sub(r"[\u0300-\u036f]", "", letters).rstrip(".").strip("()\uff08\uff09")
