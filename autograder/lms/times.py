"""A date and time as Moodle writes it, in any language. What could be two times is neither."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time

from babel import localedata

from autograder.course.dates import calendar_names
from autograder.lms.table import plain

_CLOCK = re.compile(r"(?<![\d:])(\d{1,2})[:h](\d\d)(?::(\d\d))?(?![\d:])")
_MORNING = re.compile(r"(?<![a-z])a\.? ?m\b\.?(?! ?\d)|πμ|上午|午前|" + plain("오전"))
_AFTERNOON = re.compile(r"(?<![a-z])p\.? ?m\b\.?|μμ|下午|午後|" + plain("오후"))
_LIKELIEST = ("en", "fr", "it", "ro", "ru", "de", "es", "pl", "pt")


def has_clock_time(text: str) -> bool:
    return bool(_CLOCK.search(text))


def read_time(text: str) -> datetime | None:
    """It has a zone only if the text gives one, which Moodle's never does."""
    if not has_clock_time(text):
        return None
    with suppress(ValueError):
        return datetime.fromisoformat(text.strip())
    text = plain(text)
    clocks, rest = _CLOCK.findall(text), _CLOCK.sub(" ", text)
    days = _days(rest) if len(clocks) == 1 else set()
    if len(days) != 1:
        return None
    hour, minute, second = (int(part or 0) for part in clocks[0])
    if _AFTERNOON.search(text):
        hour = hour % 12 + 12
    elif _MORNING.search(text) and hour == 12:
        hour = 0
    with suppress(ValueError):
        return datetime.combine(days.pop(), time(hour, minute, second))
    return None


def _days(text: str) -> set[date]:
    """Every day that the text may mean."""
    match [int(digits) for digits in re.findall(r"\d{1,9}", text)]:
        case [year, month, day] if year > 999:
            return _valid(year, month, day)
        case [day, month, year] if re.search(r"\d\. ?\d+\. ?\d", text):
            return _valid(year, month, day)
        case [first, second, year]:
            return _valid(year, first, second) | _valid(year, second, first)
        case [first, second]:
            return _with_named_month(max(first, second), min(first, second), _words(text))
    return set()


def _with_named_month(year: int, day: int, words: str) -> set[date]:
    """The weekday settles the language: listopad is November in Poland and October in Croatia."""
    unconfirmed: set[date] = set()
    for language in _languages():
        months, weekdays = calendar_names(language, _words)
        named = {month for name, month in months.items() if name in words}
        days = {each for month in named for each in _valid(year, month, day)}
        said = {weekday for name, weekday in weekdays.items() if name in words}
        if confirmed := {each for each in days if each.weekday() in said}:
            return confirmed
        unconfirmed |= days
    return unconfirmed


def _valid(year: int, month: int, day: int) -> set[date]:
    with suppress(ValueError):
        if 2000 <= year < 2200:  # Others have two digits, or belong to another calendar.
            return {date(year, month, day)}
    return set()


def _words(text: str) -> str:
    """With a space on both sides of each, so that `in` finds whole words."""
    return f" {' '.join(re.findall(r'[^ .,()0-9-]+', plain(text)))} "


def _languages() -> Iterator[str]:
    yield from _LIKELIEST
    yield from sorted(name for name in localedata.locale_identifiers() if len(name) == 2)
