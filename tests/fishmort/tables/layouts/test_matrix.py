import datetime

import pytest

from tests.fishmort.tables.samples import LENGTHS, MEAN, layout_and_mean, rows
from tests.support import GROWTH, fit_of, problems_of, result_of
from tests.workbooks import xlsx


@pytest.mark.parametrize(
    ("top", "across", "labels"),
    [
        ("2021-01-15,2021-04-15", "date", ["2021-01-15", "2021-04-15"]),
        ("15/01/2021,15/04/2021", "date", ["2021-01-15", "2021-04-15"]),
        ("1/15/21,4/15/21", "date", ["2021-01-15", "2021-04-15"]),
        ("01.02.2021,01.04.2021", "date", ["01.02.2021", "01.04.2021"]),
        ("X2021.01.15,X2021.04.15", "date", ["2021-01-15", "2021-04-15"]),
        ("15-Jan-2021,15 Apr 2021", "date", ["2021-01-15", "2021-04-15"]),
        ("2021-01,2021-04", "date", ["2021-01", "2021-04"]),
        ("20210115,20210415", "date", ["2021-01-15", "2021-04-15"]),
        ("Jan-21,Apr-21", "date", ["Apr-21", "Jan-21"]),
        ("Nov,February", "month", ["February", "Nov"]),
        ("enero,août", "month", ["août", "enero"]),
    ],
)
def test_dates_and_months_across_the_top(top, across, labels):
    file = f"length,{top}\n" + rows("{0},{1},{1}")
    assert layout_and_mean(file) == ("matrix", pytest.approx(MEAN))
    assert [
        fit["group"][across] for fit in result_of("beverton-holt", file, group_by=across, **GROWTH)["fits"]
    ] == labels


def test_cell_dates_across_the_top_can_be_grouped_by_year():
    top = ["Length", datetime.date(2020, 11, 3), datetime.datetime(2021, 2, 3), datetime.date(2021, 5, 3)]
    book = xlsx({"Data": [top, *([length, count, count, count] for length, count in LENGTHS.items())]})
    fits = result_of("beverton-holt", book, group_by="year", **GROWTH)["fits"]
    assert [(fit["group"]["year"], fit["diagnostics"]["n"]) for fit in fits] == [(2020, 268), (2021, 536)]


def test_named_samples_across_the_top_need_read_across():
    file = "length,males,females\n" + rows("{0},{1},{1}")
    assert "read.across" in problems_of("beverton-holt", file, **GROWTH)[0].mend
    assert layout_and_mean(file, read__across="sex") == ("matrix", pytest.approx(MEAN))


def test_json_rows_may_be_a_matrix():
    assert layout_and_mean({"data": [{"year": 2020, **{str(length): n for length, n in LENGTHS.items()}}]}) == (
        "matrix",
        pytest.approx(MEAN),
    )


LONG = "year,age,count\n2001,1,80\n2001,2,45\n2001,3,20\n2002,1,90\n2002,2,30\n2002,3,11\n"


@pytest.mark.parametrize(
    "file",
    [
        "year,1,2,3\n2001,80,45,20\n2002,90,30,11\n",
        ",1,2,3\n2001,80,45,20\n2002,90,30,11\n",
        "Year,n,X1,X2,X3\n2001,145,80,45,20\n2002,131,90,30,11\n",
        "age,2001,2002\n1,80,90\n2,45,30\n3,20,11\n",
        ",2001,2002\n1,80,90\n2,45,30\n3,20,11\n",
        "Catch at age in numbers\nyear 1 2 3\n2001 80 45 20\n2002 90 30 11\n",
    ],
)
def test_a_matrix_gives_what_long_rows_give(file):
    assert (
        result_of("catch-curve", file, group_by="year")["fits"]
        == result_of("catch-curve", LONG, group_by="year")["fits"]
    )


def test_lengths_across_the_top_are_not_taken_for_ages():
    assert problems_of("catch-curve", "year,20 cm,22 cm,24 cm\n2001,80,45,20\n")[0].column == "age"


def test_an_empty_cell_is_missing_unless_said_to_be_zero():
    file = "year,1,2,3,4\n2001,80,,20,9\n"
    for query, count in (({}, None), ({"read__empty_is_zero": True}, 0)):
        assert fit_of("chapman-robson", file, first_age=1, **query)["tables"]["points"][1]["observed"] == count
