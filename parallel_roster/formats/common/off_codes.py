"""The usual codes for rest, leave and sickness, in the common languages."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

_MARKS = re.compile(r"[-\u2010-\u2015\u2212_./]*|off|\(+(?:leave|study|absent)\)+", re.IGNORECASE)

# Letter case, accents, spaces and punctuation do not matter, so DO is also D/O and d.o.
_USUAL = {
    "English": "DO, day off, off day, off duty, RD, RDO, ADO, rest, rest day, free, WO, week off, "
    "AL, leave, on leave, annual leave, holiday, holidays, hol, hols, vacation, vac, PTO, BH, PH, "
    "bank holiday, public holiday, TOIL, LOA, ML, mat, mat leave, maternity, maternity leave, "
    "paternity leave, parental leave, unpaid leave, absent, abs, SL, sick, sickness, sick leave, "
    "off sick, ill",
    "German": "frei, dienstfrei, Ruhe, Ruhetag, Wunschfrei, WF, FZA, ZA, Url, Urlaub, EU, Ferien, "
    "Sonderurlaub, Feiertag, Elternzeit, Mutterschutz, krank, Kr, Krankheit, Krankenstand, AU",
    "French": "repos, RH, RTT, congé, congés, congé annuel, congé payé, congés payés, CA, CP, "
    "vacances, férié, récup, maladie, malade, arrêt, arrêt maladie, congé maladie",
    "Spanish": "libre, libranza, descanso, franco, vacaciones, permiso, festivo, baja, IT, enfermo",
    "Portuguese": "folga, férias, licença, feriado, baixa, doente, doença, atestado",
    "Italian": "riposo, rip, libero, ferie, permesso, congedo, malattia, mal",
    "Dutch": "vrij, roostervrij, rust, verlof, vakantie, vak, ADV, ziek",
    "Nordic": "fri, ledig, semester, sem, sjuk, syk, syg, vapaa, loma, sairas, sairasloma",
    "Polish": "wolne, urlop, UW, L4, chory, chorobowe",
    "Czech": "volno, dovolená, dov, nemoc",
    "Hungarian": "pihenő, szabadság, szabi, beteg",
    "Romanian": "liber, concediu",
    "Turkish": "izin, izinli, tatil, rapor, raporlu",
    "Russian": "выходной, вых, отпуск, отп, больничный",
    "Greek": "ρεπό, άδεια",
    "Chinese and Japanese": "休, 休息, 休假, 年假, 病假, 休み, 公休, 有休, 有給, 年休, 病欠",
    "Korean": "휴무, 연차, 휴가, 병가",
}


def is_mark(text: str) -> bool:
    """Whether the cell is empty, or says no more than that, as a dash or an `absence_mark` does."""
    return bool(_MARKS.fullmatch(text))


def absence_mark(kind: str, taken: Iterable[str]) -> str:
    """Such as "(leave)". Brackets keep it apart from the names of shifts and codes, `taken`."""
    mark, names = f"({kind})", {name.casefold() for name in taken}
    while mark in names:
        mark = f"({mark})"
    return mark


def is_usual_code(text: str) -> bool:
    """Whether the text is widely used for a day without work."""
    return is_mark(text) or _plain(text) in _usual_codes()


@cache
def _usual_codes() -> frozenset[str]:
    return frozenset(_plain(code) for codes in _USUAL.values() for code in codes.split(", "))


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text[:80].casefold())
    return re.sub(r"[\s./_()\-\u0300-\u036f]", "", letters)
