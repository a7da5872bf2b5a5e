"""Dates as people write them, in any language of the kit."""

import re
import unicodedata
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

from dateutil import parser, tz  # type: ignore[import-untyped, unused-ignore]

from unifykit.notation.messages import LANGUAGES

EXAMPLE = "2026-03-01 23:59 Europe/Rome"

# Abbreviations that the time zone database lacks, in hours from UTC.
_OFFSETS = {"Z": 0, "AOE": -12, "WEST": 1, "BST": 1, "CEST": 2, "EEST": 3, "MSK": 3, "МСК": 3}
_OFFSETS |= {"EDT": -4, "CDT": -5, "MDT": -6, "PDT": -7, "PST": -8}
_ZONE = re.compile(
    r"(?P<name>[A-Za-z]+(?:/[A-Za-z_-]+)+)$"
    r"|(?:\b(?:UTC|GMT) ?|(?<=:\d\d) ?|(?<=\.\d{6}) ?| (?=\+))"
    r"(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?$"
    r"|(?<![^\W\d])(?P<letters>[^\W\d]{1,4})$",
    re.I,
)
_FILLERS = {"at", "by", "on", "the", "le", "a", "la", "il", "alle", "ore", "ora", "в", "до", "г"}
_FILLERS |= {"года", "entro", "pana"}
_HOURS = {
    **dict.fromkeys(["noon", "midi", "mezzogiorno", "pranz", "полдень"], "12:00"),
    **dict.fromkeys(["midnight", "minuit", "mezzanotte", "полночь"], "24:00"),
}


def read_date(text: str, language: str = "en", zone: tzinfo | None = None) -> datetime:
    """A day alone means its end. Without any zone, the time is this machine's."""
    rest, named = _without_zone(" ".join(text.replace("−", "-").split()))
    rest, weekday = _in_english(rest, language)
    rest, midnight = re.subn(r"\b24:00(:00)?\b", "", rest)
    day_first = _day_first(rest, language)
    try:
        # Whatever the text leaves out shows as a difference between two readings.
        early, late = (
            parser.parse(rest, default=default, dayfirst=day_first, tzinfos=_refuse_zone)
            for default in (datetime(2000, 1, 1), datetime(2004, 3, 2, 23))
        )
    except (ValueError, OverflowError):
        raise ValueError(f"`{text}` is not a date. Write it like {EXAMPLE}.") from None
    if early.date() != late.date():
        raise ValueError(f"`{text}` needs a day, a month and a year, like {EXAMPLE}.")
    if weekday not in (None, early.weekday()):
        raise ValueError(f"`{text}` names the wrong weekday: that date is a {early:%A}.")
    if midnight or early != late:
        early = early.replace(hour=23, minute=59, second=59)
    time: datetime = early.replace(tzinfo=named or zone)
    return time if time.tzinfo else time.astimezone()


def said(time: datetime) -> str:
    """The date so that it cannot be misread: the month in words, and the zone."""
    offset = time.isoformat()[-6:]
    place = "UTC" if offset == "+00:00" else f"UTC{offset}"
    utc = "" if place == "UTC" else f" ({time.astimezone(UTC):%H:%M} UTC)"
    return f"{time:%A} {time.day} {time:%B %Y, %H:%M} {place}{utc}"


def as_stored(time: datetime) -> datetime:
    """nbgrader keeps times in UTC, with no zone."""
    return time.astimezone(UTC).replace(tzinfo=None)


def zone_named(name: str) -> tzinfo | None:
    if name.upper() in _OFFSETS:
        return timezone(timedelta(hours=_OFFSETS[name.upper()]))
    return next(filter(None, map(tz.gettz, (name, name.upper(), name.title()))), None)


def _refuse_zone(name: str | None, offset: int | None) -> None:
    """dateutil would drop a zone that it does not know, and turn the sign of `GMT+1` round."""
    if name or offset is not None:
        raise ValueError


def _without_zone(text: str) -> tuple[str, tzinfo | None]:
    text = re.sub(r" ?\((.*)\)$", r" \1", text)
    if not (found := _ZONE.search(text)):
        return text, None
    if found["sign"]:
        offset = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        if offset > timedelta(hours=14):
            raise ValueError(f"`{found[0].strip()}` is not a time zone.")
        return text[: found.start()], timezone(-offset if found["sign"] == "-" else offset)
    zone = zone_named(found[0])
    if found["name"] and not zone:
        raise ValueError(f"`{found[0]}` is not a time zone. Name one like Europe/Rome.")
    return (text[: found.start()], zone) if zone else (text, None)


def _in_english(text: str, language: str) -> tuple[str, int | None]:
    """The text as dateutil reads it, and the weekday that it names."""
    weekdays = []

    def translated(word: re.Match[str]) -> str:
        plain = _plain(word[0])
        for tongue in (language, *LANGUAGES):
            months, days = calendar_names(tongue, _plain)
            if plain in months:
                return f" {parser.parserinfo.MONTHS[months[plain] - 1][0]} "
            if plain in days:
                weekdays.append(days[plain])
                return " "
        return " " if plain in _FILLERS else _HOURS.get(plain, word[0])

    text = re.sub(r"(?i)\b([ap])\.m\.?", r"\1m", text)
    text = re.sub(r"(?<=\d)(er\b|°|º|-го)", "", text)
    text = re.sub(r"\b(\d\d?) ?h ?(\d\d)?\b", lambda time: f"{time[1]}:{time[2] or '00'}", text)
    text = re.sub(r"(?<= )(\d\d?)\.(\d\d)(?![\d.])", r"\1:\2", text)
    text = re.sub(r"(?i)\b(alle|ore|ora|at) (\d\d?) *$", r"\2:00", text)
    text = re.sub(r"[^\W\d]+\.?", translated, text).replace(",", " ")
    return " ".join(text.split()), weekdays[0] if weekdays else None


def _day_first(text: str, language: str) -> bool:
    if re.search(r"\d{4}[-/.]\d", text):
        return False
    found = re.search(r"\b(\d\d?)[/-](\d\d?)[/-]\d", text)
    if found and language == "en":
        one, other = int(found[1]), int(found[2])
        if one != other and max(one, other) <= 12:
            raise ValueError(f"`{text}` could be day/month or month/day. Write it like {EXAMPLE}.")
    return True


@cache
def calendar_names(
    language: str, plain: Callable[[str], str]
) -> tuple[dict[str, int], dict[str, int]]:
    """The number of each month and of each weekday, by every name that it has."""
    from babel import Locale  # Few sheets have a date.

    locale = Locale(language)
    months, days = (
        {
            plain(name): number
            for context in ("format", "stand-alone")
            for width in ("wide", "abbreviated")
            for number, name in names[context][width].items()
            if not re.search(r"\d", name)
        }
        for names in (locale.months, locale.days)
    )
    return months, days


def _plain(word: str) -> str:
    letters = unicodedata.normalize("NFD", word.lower().rstrip("."))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
