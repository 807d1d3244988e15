"""What calamine does not tell of a workbook: the rows that are hidden and, in ods, the cells that are merged."""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat

Corner = tuple[int, int]  # a row and a column, from 0

_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')


@dataclass
class Marks:
    hidden: list[int] = field(default_factory=list)  # row numbers, from 1
    merged: list[tuple[Corner, Corner]] = field(default_factory=list)


def xlsx_marks(book: zipfile.ZipFile, sheet: str) -> Marks:
    try:
        tabs = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
        link = next(
            value for tab in tabs if tab.get("name") == sheet for name, value in tab.items() if name.endswith("}id")
        )
        target = next(each.get("Target", "") for each in links if each.get("Id") == link)
        content = book.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))
    except (KeyError, StopIteration, ElementTree.ParseError):  # xlsb, or parts under other names
        return Marks()
    return Marks([int(number) for number in _HIDDEN_ROW.findall(content)] if b'hidden="' in content else [])


def ods_marks(book: zipfile.ZipFile, sheet: str) -> Marks:
    content, walk = book.read("content.xml"), _OdsWalk(sheet)
    if b"-spanned" in content or b"visibility" in content:
        parser = expat.ParserCreate()
        parser.StartElementHandler = walk.start
        parser.Parse(content, True)
    return walk.marks


class _OdsWalk:
    def __init__(self, sheet: str) -> None:
        self.marks, self._sheet, self._inside = Marks(), sheet, False
        self._row = self._next_row = self._column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        def number(name: str) -> int:
            return int(attributes.get(f"table:number-{name}", 1))

        if tag == "table:table":
            self._inside, self._next_row = attributes.get("table:name") == self._sheet, 0
        elif self._inside and tag == "table:table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += number("rows-repeated")
            if attributes.get("table:visibility") in ("filter", "collapse"):
                self.marks.hidden += range(self._row + 1, min(self._next_row, self._row + 10_000) + 1)
        elif self._inside and tag in ("table:table-cell", "table:covered-table-cell"):
            last = (self._row + number("rows-spanned") - 1, self._column + number("columns-spanned") - 1)
            if last != (self._row, self._column):
                self.marks.merged.append(((self._row, self._column), last))
            self._column += number("columns-repeated")
