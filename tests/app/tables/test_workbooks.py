import datetime

import pytest

from app import limits
from tests.app.workbooks import ods, xls, xlsx
from tests.support import fit_of, problems_of, result_of

ROWS = [["Age", "Catch"], [1, 80], [2, 45], [3, 20.5]]
CLEAN = "age,count\n1,80\n2,45\n3,20.5\n"
NOTES = [["Notes"], ["Ages were read twice"]]

each_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@each_format
def test_the_sheet_with_the_table_is_found(write):
    offset = [[], [None, "Spring survey"], *([None, *row] for row in ROWS), [None, "Total", 145.5]]
    result = result_of("catch-curve", write({"About": NOTES, "Data": offset}))
    assert result["fits"] == [fit_of("catch-curve", CLEAN)]
    assert [result["reading"][key] for key in ("format", "sheet", "header_row")] == [write.__name__, "Data", 3]


@each_format
def test_two_sheets_with_tables_need_a_choice(write):
    book = write({"2001": ROWS[:3], "Spring": ROWS})
    (problem,) = problems_of("catch-curve", book)
    assert ("'2001', 'Spring'" in problem.message, problem.field) == (True, "read.sheet")
    for sheet, rows in (("spring", 3), (2, 3), (2001, 2)):
        assert result_of("catch-curve", book, read__sheet=sheet)["reading"]["rows_used"] == rows
    assert problems_of("catch-curve", book, read__sheet="Autumn")[0].code == "unknown_sheet"


@each_format
def test_errors_give_the_sheets_own_row_numbers(write):
    problems = problems_of("catch-curve", write({"Data": [[], [], *ROWS, [4, -2], [5, "few"]]}))
    assert [problem.row for problem in problems] == [7, 8]


def test_numbers_stored_as_text_and_a_matrix():
    for rows in (
        [[str(cell).replace(".", ",") for cell in row] for row in ROWS],
        [["Year", 1, 2, 3], [2001, 80, 45, 20.5]],
    ):
        assert fit_of("catch-curve", xlsx({"Data": rows})) == fit_of("catch-curve", CLEAN)


def test_a_date_or_a_tick_is_not_a_number():
    problems = problems_of("catch-curve", xlsx({"Data": [*ROWS, [datetime.date(2020, 10, 12), 4], [5, True]]}))
    assert [(problem.row, problem.code) for problem in problems] == [(5, "not_a_number"), (6, "not_a_number")]


def test_a_name_merged_down_a_column_belongs_to_each_row():
    rows = [[lake, *row] for lake, row in zip(["Lake", "Erie", None, None], ROWS, strict=True)]
    book = xlsx({"Data": rows}, lambda book: book["Data"].merge_cells("A2:A4"))
    assert fit_of("catch-curve", book, group_by="lake")["diagnostics"]["ages_used"] == 3


@each_format
def test_a_damaged_workbook_is_refused(write):
    assert problems_of("catch-curve", write({"Data": ROWS})[:600])[0].code == "unreadable_file"


def test_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 1000)
    assert problems_of("catch-curve", xlsx({"Data": ROWS}))[0].code == "too_large"
