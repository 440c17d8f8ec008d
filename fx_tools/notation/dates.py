"""A date as a spreadsheet shows it, in English, German, French or Spanish."""

import re
from calendar import monthrange
from datetime import date, timedelta
from typing import Literal, NamedTuple

from fx_tools.notation.numbers import tidy
from fx_tools.notation.words import folded

DateOrder = Literal["DMY", "MDY"]

_MONTH_NAMES = (
    "january jan januar janner jaen janvier janv enero ene",
    "february feb februar fevrier fevr fev febrero",
    "march mar marz maerz mrz mars marzo",
    "april apr avril avr abril abr",
    "may mai mayo",
    "june jun juni juin junio",
    "july jul juli juillet juil julio",
    "august aug aout agosto ago",
    "september sep sept septembre septiembre setiembre",
    "october oct oktober okt octobre octubre",
    "november nov novembre noviembre",
    "december dec dezember dez decembre diciembre dic",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_FILLERS = (
    "st nd rd th er de del of the le den monday tuesday wednesday thursday friday saturday sunday "
    "mon tue tues wed thu thur thurs fri sat sun montag dienstag mittwoch donnerstag freitag "
    "samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles "
    "jueves viernes sabado domingo"
)
_IGNORED = frozenset(_FILLERS.split())
_TIME = re.compile(
    r"(?:T|,? )\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[AP]M)? ?(?:Z|UTC|GMT|[-+]\d\d:?(?:\d\d)?)?$",
    re.I,
)
_PARTS = re.compile(r"[0-9]+|[^\W0-9]+")
_SERIAL = re.compile(r"[2-7][0-9]{4}(?:[.,][0-9]+)?")
_EXCEL_EPOCH = date(1899, 12, 30)
_CENTURY_PIVOT = 70


class WrittenDate(NamedTuple):
    """What a date can be with the day first, and with the month first. Mostly they agree."""

    day_first: date | None
    month_first: date | None

    def value(self, order: DateOrder) -> date | None:
        return self.day_first if order == "DMY" else self.month_first


def _date(year: str, month: int, day: int | None) -> date | None:
    """A month with no day stands for its last one."""
    if len(year) not in (2, 4):
        return None
    full = int(year) + (0 if len(year) == 4 else 2000 if int(year) < _CENTURY_PIVOT else 1900)
    try:
        return date(full, month, monthrange(full, month)[1] if day is None else day)
    except ValueError:
        return None


def split_date(text: str) -> WrittenDate:
    words = _TIME.sub("", tidy(text))
    if _SERIAL.fullmatch(words):
        day = _EXCEL_EPOCH + timedelta(days=int(words[:5]))
        return WrittenDate(day, day)
    parts = [part for part in _PARTS.findall(folded(words)) if part not in _IGNORED]
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    numbers = [part for part in parts if part.isascii() and part.isdigit() and len(part) <= 4]
    months = [_MONTHS[part] for part in parts if part in _MONTHS]
    if len(numbers) + len(months) != len(parts) or len(months) > 1:
        return WrittenDate(None, None)
    if len(numbers) == 3 and not months and len(numbers[0]) <= 2:
        one, other, year = int(numbers[0]), int(numbers[1]), numbers[2]
        return WrittenDate(_date(year, other, one), _date(year, one, other))
    only = _unambiguous(numbers, months)
    return WrittenDate(only, only)


def _unambiguous(numbers: list[str], months: list[int]) -> date | None:
    if len(numbers) + len(months) not in (2, 3):
        return None
    year_first = len(numbers[0]) == 4
    year = numbers[0] if year_first else numbers[-1]
    month, *day = months + [int(part) for part in (numbers[1:] if year_first else numbers[:-1])]
    if not day and len(year) != 4:
        return None
    return _date(year, month, day[0] if day else None)
