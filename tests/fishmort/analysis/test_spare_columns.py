"""Every column is used, is plainly beside the point, or is mentioned."""

import math

import numpy as np
import pytest

from tests.support import codes, fit_of, problems_of, result_of, severities

HALVING = [(age, 160 >> age) for age in range(5)]


def tally(header, *forms):
    return header + "\n" + "".join(form.format(*row) + "\n" for form in forms for row in HALVING)


def single_fish(header, cells):
    ages = np.repeat(*np.array(HALVING).T)
    return f"age,{header}\n" + "".join(f"{age},{cell}\n" for age, cell in zip(ages, cells(ages), strict=True))


@pytest.mark.parametrize(
    "file",
    [
        tally("age,carcasses", "{},{}"),
        tally("age,mean weight,Anzahl", "{0},{0}.5,{1}"),
        tally("river,age,fish", "Lee,{},{}", "Dee,{},{}"),
        tally("pond,age,fish", "1,{},{}", "2,{},{}"),
        tally("age,cpue,index of rain", "{0},{1},-{0}"),
    ],
)
def test_the_one_spare_number_beside_classes_is_the_count(file):
    fit = fit_of("catch-curve", file)
    assert (fit["estimates"]["Z"]["value"], severities(fit)["column_chosen"]) == (pytest.approx(math.log(2)), "note")


def test_several_spare_numbers_are_listed():
    (problem,) = problems_of("catch-curve", tally("age,spring,fall", "{0},{1},{1}"))
    assert ("'spring', 'fall'" in problem.message, "columns.count" in problem.mend) == (True, True)


def test_classes_with_no_count_at_all_are_serious():
    file = tally("age,weight", "{},{}")
    assert severities(fit_of("catch-curve", file, weighted=False))["count_column_not_found"] == "serious"


def test_a_rare_name_yields_to_a_usual_one():
    assert (
        result_of("catch-curve", tally("age,abundance,catch", "{0},7{0},{1}"))["reading"]["columns"]["count"] == "catch"
    )


@pytest.mark.parametrize(
    ("header", "values", "severity"),
    [
        ("Species", ("perch", "pike"), "serious"),
        ("SpecCode", (164712, 164744), "serious"),
        ("gear", ("fyke", "gill net"), "serious"),
        ("lake", ("Erie", "Huron"), "caution"),
        ("Jahrgang", (2019, 2020), "caution"),
        ("treatment", (1, 2), "caution"),
        ("month", (5, 9), "note"),
    ],
)
def test_a_column_that_splits_the_rows_is_named_with_its_values(header, values, severity):
    file = tally(f"{header},age,count", *(f"{value},{{}},{{}}" for value in values))
    (warning,) = (each for each in fit_of("poisson-glmm", file)["warnings"] if each["code"] == "groups_pooled")
    assert (warning["severity"], all(str(each) in warning["message"] for each in (header, *values))) == (severity, True)
    assert not any("groups_pooled" in codes(fit) for fit in result_of("poisson-glmm", file, group_by=header)["fits"])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("weight", lambda ages: 10 + ages),
        ("fish id", lambda ages: [f"F{at}" for at in range(ages.size)]),
        ("station", lambda ages: np.arange(ages.size) % 4),
        ("life phase", lambda ages: np.where(ages < 2, "young", "adult")),
        ("lake", lambda ages: ["Erie"] * ages.size),
    ],
)
def test_weights_ids_hauls_and_names_for_the_ages_pool_nothing(header, cells):
    assert codes(fit_of("catch-curve", single_fish(header, cells))) == {"prefer_other_method"}


@pytest.mark.parametrize("estimator", ["poisson-glmm", "growth", "compare"])
@pytest.mark.parametrize(("unaged", "severity"), [(200, "serious"), (3, "caution")])
def test_lengths_beside_missing_ages(estimator, unaged, severity):
    file = (
        single_fish("TL", lambda ages: (60 - 45 * np.exp(-0.4 * ages) + np.arange(ages.size) % 3).round())
        + "NA,18\n" * unaged
    )
    assert severities(fit_of(estimator, file))["unaged_fish"] == severity
