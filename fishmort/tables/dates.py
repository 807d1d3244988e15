"""Headers that are dates or months, in the usual spellings."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

# English, French, German, Spanish, Portuguese and Dutch. Any start of a name, of three letters or more, will do.
_MONTHS = (
    "january janvier januar enero janeiro januari",
    "february fevrier februar febrero fevereiro februari",
    "march mars marz marzo marco maart mrt",
    "april avril abril",
    "may mai mayo maio mei",
    "june juin juni junio junho",
    "july juillet juli julio julho",
    "august aout agosto augustus",
    "september septembre septiembre setembro",
    "october octobre oktober octubre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro",
)
_TIME = re.compile(r"[ T]\d\d?:\d\d.*$")
_PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)?")

Parts = tuple[int | None, int, int | None]  # year, month, day


def is_date(text: str) -> bool:
    return any(_parts(text, day_first) for day_first in (True, False))


def is_month_alone(text: str) -> bool:
    return _month(text.strip(". ")) is not None


def as_iso(texts: Sequence[str]) -> list[str]:
    """2021-01-15 or 2021-01 for each. If the day and the month cannot be told apart, they stay as written."""
    readings = {
        tuple(_iso(text, parts) for text, parts in zip(texts, found, strict=True) if parts)
        for day_first in (True, False)
        if all(found := [_parts(text, day_first) for text in texts])
    }
    return list(readings.pop()) if len(readings) == 1 else list(texts)


def year_of(text: str) -> int | None:
    parts = _parts(text, True) or _parts(text, False)
    return parts[0] if parts else None


def _iso(text: str, parts: Parts) -> str:
    year, month, day = parts
    return text if year is None else f"{year}-{month:02}" + (f"-{day:02}" if day else "")


def _month(word: str) -> int | None:
    plain = unicodedata.normalize("NFKD", word.casefold()).encode("ascii", "ignore").decode()
    fits = (at for at, names in enumerate(_MONTHS, start=1) if any(name.startswith(plain) for name in names.split()))
    return next(fits, None) if len(plain) >= 3 else None


def _parts(text: str, day_first: bool) -> Parts | None:
    text = _TIME.sub("", re.sub(r"^X(?=\d)", "", text[:40]))  # R puts an X before a header that starts with a digit
    if packed := _PACKED.fullmatch(text):
        return _checked(packed[1], packed[2], packed[3])
    if not re.fullmatch(r"[\w ./,'-]+", text):
        return None
    digits, words = re.findall(r"[0-9]+", text), re.findall(r"[^\W\d_]+", text)
    words = [word for word in words if word not in ("st", "nd", "rd", "th", "de")]
    if len(words) == 1 and (month := _month(words[0])):
        return _with_month_named(str(month), digits)
    if words or len(digits) not in (2, 3) or " " in text or "," in text:
        return None
    if len(digits) == 2:
        year, month_number = digits if len(digits[0]) == 4 else digits[::-1]
        return _checked(year, month_number, None) if len(year) == 4 else None
    if len(digits[0]) == 4:
        return _checked(*digits)
    day, month_number = digits[:2] if day_first else digits[1::-1]
    return _checked(digits[2], month_number, day)


def _with_month_named(month: str, digits: list[str]) -> Parts | None:
    if len(digits) == 2:
        year, day = digits if len(digits[0]) == 4 else digits[::-1]
        return _checked(year, month, day)
    if len(digits) == 1 and len(digits[0]) == 4:
        return _checked(digits[0], month, None)
    return (None, int(month), None) if len(digits) < 2 else None  # Jan 21 may be a year or a day


def _checked(year: str, month: str, day: str | None) -> Parts | None:
    full = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 50 else 1900)
    with suppress(ValueError, OverflowError):
        date(full, int(month), int(day or 1))
        return (full, int(month), int(day) if day else None) if 1800 <= full < 2200 else None
    return None
