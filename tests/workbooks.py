"""Workbooks for tests. Each function takes rows by sheet name, and returns the file."""

import io

import openpyxl
import xlwt
from odf import opendocument, table, text


def xlsx(sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    return _saved(book.save)


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    return _saved(book.save)


def ods(sheets, spans=(), hidden=()):
    """`spans` has the height of each merged cell by its row and column, and `hidden` the rows that a filter hides."""
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for r, row in enumerate(rows):
            sheet.addElement(line := table.TableRow(visibility="filter" if r in hidden else "visible"))
            for c, value in enumerate(row or [None]):
                kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
                kind |= {"numberrowsspanned": spans[r, c]} if (r, c) in spans else {}
                line.addElement(cell := table.TableCell(**({} if value is None else kind)))
                if value is not None:
                    cell.addElement(text.P(text=str(value)))
    return _saved(book.write)


def _saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()
