"""Numbers as people write them: with a decimal comma, grouped thousands, a plus or a range."""

import re
import unicodedata
from typing import Any

MISSING = frozenset({"", "na", "n/a", "n.a.", "<na>", "#n/a", "nan", "null", "none", ".", "-", "--", "–", "—", "?"})
MISSING_CODE = -9

_GAP = "[ '’]"
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_FORMS = {
    ".": re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}((,\d{{3}})+|({_GAP}\d{{3}})+))(\.\d*)?([eE][-+]?\d+)?", re.ASCII),
    ",": re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}((\.\d{{3}})+|({_GAP}\d{{3}})+))(,\d*)?([eE][-+]?\d+)?", re.ASCII),
}
_PLUS = re.compile(r"(?:\+|>=|≥) ?([\d.,]+)|([\d.,]+) ?(?:\+|plus|\+gp)", re.IGNORECASE)
_RANGE = re.compile(r"\[?([\d.,]+) ?(?:[-–—]|to) ?([\d.,]+)[)\]]?")


def tidy(text: str) -> str:
    """Without stray spaces, and with full-width digits, no-break spaces and the minus sign made plain."""
    if not text.isascii():
        # NFKC would also turn 10² into 102.
        text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text)
        text = text.replace("−", "-").replace("\ufeff", "").replace("\u200b", "")
    return text.strip().strip("\x00\x1a").strip()


def parse(text: str, decimal: str) -> float | None:
    """The number that tidy `text` is, if `decimal` is the decimal mark."""
    if len(text) > 400:
        return None
    if decimal == "." and _PLAIN.fullmatch(text):
        return float(text)
    if not _FORMS[decimal].fullmatch(text):
        return None
    digits = re.sub(_GAP, "", text).replace("," if decimal == "." else ".", "").replace(",", ".")
    return float(digits) if _PLAIN.fullmatch(digits) else None


def readings(text: str) -> tuple[float | None, float | None]:
    """What tidy `text` is with a decimal point, and with a decimal comma."""
    if text.isascii() and text.isdigit() and len(text) < 400:
        return float(text), float(text)
    return parse(text, "."), parse(text, ",")


def is_number(cell: Any) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and readings(tidy(cell)) != (None, None))


def plus_bound(text: str) -> str | None:
    """The 10 of 10+."""
    match = _PLUS.fullmatch(text)
    return match and (match[1] or match[2])


def range_bounds(text: str) -> tuple[str, str] | None:
    """The 20 and 22 of 20-22."""
    match = _RANGE.fullmatch(text)
    return match and (match[1], match[2])


def is_class(text: str) -> bool:
    """Whether tidy `text` can be an age or length class."""
    return bool(is_number(text) or plus_bound(text) or range_bounds(text))
