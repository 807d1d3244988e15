"""Which encoding a text file has."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

from fishmort.problems import Problem, Refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_SYMBOLS = "°µ²³±×–—‘’“”„€£§©®½¼¾…·‰\u00a0"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_LINE_WITH_HIGH_BYTES = re.compile(rb"[\x80-\xff][^\r\n]{0,200}")

STRAY_BYTES = "fishmort-cp1252"  # an error handler: reads a byte that is not UTF-8 as cp1252
codecs.register_error(
    STRAY_BYTES,
    lambda error: (error.object[error.start : error.end].decode("cp1252", "replace"), error.end),  # type: ignore[union-attr]
)


@dataclass(frozen=True)
class Encoding:
    name: str
    errors: str = "strict"
    guessed: bool = False
    in_doubt: bool = False  # numbers are safe, but other text may be wrong


def detect(content: bytes, given: str | None) -> Encoding:
    if given:
        return _checked(content, given)
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if marked in ("utf-16", "utf-32"):
        return _checked(content, marked)
    even, odd = content[:4000:2], content[1:4000:2]
    if odd and max(even.count(0), odd.count(0)) > len(odd) / 2:
        return _checked(content, "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be")
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", content[:4000])) > max(3, len(content[:4000]) / 20):
        message = "The file is neither text nor a workbook."
        raise Refusal(Problem("unreadable_file", message, "Save the table as CSV or xlsx, uncompressed."))
    if content.isascii() or _decode(content, "utf-8") is not None:
        return Encoding("utf-8")
    return _legacy(content)


def _legacy(content: bytes) -> Encoding:
    """A code page leaves no mark, so choose the one that makes the words with high bytes look like words."""
    pieces = zip(range(300), _LINE_WITH_HIGH_BYTES.finditer(content), strict=False)
    sample = b"\n".join(content[max(0, match.start() - 1) : match.end()] for _, match in pieces)
    words = [word for word in _WORD.findall(sample) if not word.isascii()]
    if any(_decode(word, "utf-8") and re.search(rb"[A-Za-z]|^.{6}", word) for word in words) and all(
        _decode(word, "utf-8") or _is_latin(word.decode("utf-8", STRAY_BYTES)) for word in words
    ):
        return Encoding("utf-8", STRAY_BYTES, guessed=True)
    for name in ("cp1252", "cp1250"):
        if _decode(content, name) is not None and all(_is_latin(word.decode(name)) for word in words):
            return Encoding(name, guessed=True)

    import charset_normalizer  # slow to import, and seldom needed

    best = charset_normalizer.from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
    if best is not None and best.coherence >= 0.5 and _decode(content, best.encoding) is not None:
        return Encoding(best.encoding, guessed=True)
    if _decode(content, "cp1251") is not None and all(
        re.fullmatch("[А-ЯЁІЇЄ]?[а-яёіїє]*|[А-ЯЁІЇЄ]+|№", word.decode("cp1251")) for word in words
    ):
        return Encoding("cp1251", guessed=True)
    return Encoding("cp1252", "replace", guessed=True, in_doubt=True)


def _is_latin(word: str) -> bool:
    """Western words have few accented letters in a row, no accented capital inside, and no symbol inside."""
    if re.search(r"[^\W\d_²³½¼¾][²³½¼¾±£§©®“”„‘‰]+[^\W\d_]", word) or any(
        first.islower() and second.isupper() and not second.isascii() for first, second in pairwise(word)
    ):
        return False
    letters = "".join(" " if character in _SYMBOLS else character for character in word)
    return (
        all(character == " " or unicodedata.name(character, "").startswith("LATIN") for character in letters)
        and not re.search(r"[^\x00-\x7f]{4}", letters)
        and all(len(part) == 1 or re.search("[a-zA-Z]", part) for part in letters.split())
    )


def _decode(content: bytes, name: str) -> str | None:
    try:
        return content.decode(name)
    except UnicodeError:
        return None


def _checked(content: bytes, name: str) -> Encoding:
    try:
        content.decode(name).encode()
    except UnicodeError:
        message = f"The file is not valid {name} text."
        mend = "Save it as UTF-8, or set read.encoding to the encoding it has."
        raise Refusal(Problem("wrong_encoding", message, mend, field="read.encoding")) from None
    return Encoding(name)
