"""Matrices, plus groups, length ranges and Lowestoft files."""

import math

import pytest

from tests.support import GROWTH, codes, fit_of, problems_of, result_of

LONG = "year,age,count\n2001,1,80\n2001,2,45\n2001,3,20\n2002,1,90\n2002,2,30\n2002,3,11\n"
LOWESTOFT = "Test stock, catch numbers\n1 2\n2001\t2002\n1 4  ages\n1\n64 32 16 50\n81 -1\n9 40\n"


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


@pytest.mark.parametrize("file", ["length,n\n20-24,5\n24–28,3\n28 - 32,1\n", "year,20-24,24-28,28-32\n2001,5,3,1\n"])
def test_length_ranges_stand_for_their_midpoints(file):
    assert fit_of("beverton-holt", file, **GROWTH) == fit_of("beverton-holt", "length,n\n22,5\n26,3\n30,1\n", **GROWTH)


@pytest.mark.parametrize("plus", ["4+", "4 +", ">=4", "+4"])
@pytest.mark.parametrize(
    ("estimator", "rate"), [("catch-curve", "Z"), ("chapman-robson", "Z"), ("stage-regression", "alpha1")]
)
def test_a_plus_group_is_never_an_ordinary_age(estimator, rate, plus):
    fit = fit_of(estimator, f"age,n\n0,64\n1,32\n2,16\n3,8\n{plus},500\n")
    assert (fit["estimates"][rate]["value"], "plus_group" in codes(fit)) == (pytest.approx(math.log(2)), True)


def test_a_plus_on_every_age_is_ambiguous():
    file = "age,n\n0+,64\n1+,32\n2+,16\n"
    assert "read.plus_group" in problems_of("catch-curve", file)[0].mend
    assert fit_of("catch-curve", file, read__plus_group=False)["diagnostics"]["ages_used"] == 3


def test_a_length_plus_group_is_censored():
    fit = fit_of("median-length", "length,n\n22,5\n26,3\n30+,3\n", **GROWTH)
    assert (fit["diagnostics"]["median_length"], "plus_group" in codes(fit)) == (26, True)


def test_lowestoft_with_a_wrapped_row_a_missing_value_and_an_unmarked_plus_group():
    result = result_of("catch-curve", LOWESTOFT, group_by="year")
    assert [fit["estimates"]["Z"]["value"] for fit in result["fits"]] == pytest.approx([math.log(2), math.log(3)])
    assert all("plus_group" in codes(fit) for fit in result["fits"])
    assert result["reading"]["skipped"][-1] == {"reason": "missing_value", "column": "count", "count": 1, "rows": [7]}
    assert "plus_group" not in codes(fit_of("catch-curve", LOWESTOFT, read__plus_group=False))


@pytest.mark.parametrize(
    "file", [LOWESTOFT + "1 2 3 4\n", LOWESTOFT.removesuffix("9 40\n"), LOWESTOFT.replace("50", "50 7")]
)
def test_a_lowestoft_file_must_match_its_own_header(file):
    assert problems_of("catch-curve", file)[0].code == "ragged_row"
