"""Program MARK's .inp files of live captures: a history, a frequency for each group, any covariates, and a semicolon.

    /* tag 17 */ 0110 1 0 23.5;

A negative frequency counts animals that were not released after their last capture.
"""

import re
from collections.abc import Iterable, Iterator

from estimators.result import Caution
from fishmort import limits
from fishmort.problems import Problem, Refusal, quote, too_large
from fishmort.tables.cells import Line, Sheet
from fishmort.tables.options import ReadOptions
from fishmort.tables.report import Reading

Statement = tuple[int, list[str]]  # the line that it starts on, and its words

WHOLE = re.compile(r"[-+]?[0-9]{1,15}")
_FIRST_RECORD = re.compile(r"\s*[01.]{3,}(\s+[-+.0-9eE]+)+\s*;")


def uncommented(start: list[str]) -> str:
    return re.sub(r"/\*.*?(\*/|\Z)", " ", "".join(start)[:200_000], flags=re.DOTALL)


def recognises(start: list[str]) -> bool:
    text = uncommented(start)
    return bool(_FIRST_RECORD.match(text)) or (not text.strip() and start[0].lstrip().startswith("/*"))


def fault(number: int, wrong: str, mend: str) -> Refusal:
    return Refusal(Problem("bad_row", f"Row {number} {wrong}.", mend, row=number))


def statements(lines: Iterable[str]) -> Iterator[Statement]:
    """What stands before each semicolon. Statements and comments may both run over several lines."""
    words: list[str] = []
    began = comment_began = 0
    for number, line in enumerate(lines, start=1):
        if number > limits.ROWS:
            raise too_large(f"The file has more than {limits.ROWS:,} rows.")
        for word in line.replace("/*", " /* ").replace("*/", " */ ").replace(";", " ; ").replace("\x1a", "").split():
            if comment_began or word == "/*":
                comment_began = 0 if word == "*/" else comment_began or number
            elif word != ";":
                began = began if words else number
                words.append(word)
            elif words:
                yield began, words
                words = []
    if comment_began:
        raise fault(comment_began, "opens a comment that is never closed", "Close it with */.")
    if words:
        raise fault(began, "does not end with a semicolon", "Add one.")


def as_sheet(lines: Iterable[str], read: ReadOptions, reading: Reading) -> Sheet:
    records = list(statements(lines))
    if not records:
        return Sheet(iter(()), reading)
    width = min((len(words) for _, words in records if len(words) > 1), default=2)
    for number, words in records:
        if len(words) != width:
            mend = "Give every record a history and as many numbers, and end it with a semicolon."
            raise fault(number, f"has {len(words)} items, and another has {width}", mend)
        if not re.fullmatch("[01]+", words[0]):
            mend = "Write a 1 or a 0 for each occasion. Dots and the codes of other models cannot be used."
            raise fault(number, f"has the history {quote(words[0])}", mend)
    groups = read.inp_groups or _groups(records)
    if groups >= width:
        message = f"read.inp_groups is {groups}, and the records have only {width - 1} numbers."
        raise Refusal(Problem("bad_field", message, "Lower it.", field="read.inp_groups"))
    cautions = [] if read.inp_groups or width == 2 else [_how_split(groups, width - 1 - groups)]
    return Sheet(_rows(records, groups), reading, cautions=cautions)


def _groups(records: list[Statement]) -> int:
    """The file does not say where its frequencies end and its covariates begin.

    If each record is one animal, they end once every record has had its 1. Otherwise they are the whole numbers.
    """
    ones = [next(((at, word) for at, word in enumerate(words) if at and word != "0"), None) for _, words in records]
    if all(one is None or one[1] in ("1", "-1") for one in ones):
        groups = max((one[0] for one in ones if one), default=1)
        if all(words[1 : groups + 1].count("0") >= groups - 1 for _, words in records):
            return groups
    whole = [all(WHOLE.fullmatch(words[at]) for _, words in records) for at in range(1, len(records[0][1]))]
    return max([*whole, False].index(False), 1)


def _how_split(groups: int, covariates: int) -> Caution:
    message = (
        f"Of the numbers after each history, {groups} were taken as groups' frequencies, and {covariates} as "
        "covariates, which are not used. If that is wrong, set read.inp_groups."
    )
    return Caution("inp_groups_guessed", message)


def _rows(records: list[Statement], groups: int) -> Iterator[Line]:
    width = 3 + (groups > 1)
    yield 0, ["history", "count", "removed", "group"][:width]
    for number, (history, *frequencies) in records:
        for group, text in enumerate(frequencies[:groups], start=1):
            if not WHOLE.fullmatch(text):
                raise fault(number, f"has the frequency {quote(text)}", "Make it a whole number.")
            if frequency := int(text):
                yield number, [history, abs(frequency), int(frequency < 0), f"group {group}"][:width]
