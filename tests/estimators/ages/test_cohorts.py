import numpy as np
import pytest

import estimators as est


def table(years, ages, z=0.4, plus_from=lambda year: None):
    rows = []
    for year in years:
        for age in ages:
            count, plus = 5000 * (1 + (year - age) % 3) * np.exp(-z * age), plus_from(year)
            if plus is not None and age >= plus:
                count = 10_000 * np.exp(-z * age) / -np.expm1(-z) if age == plus else np.nan
            rows.append((year, age, np.round(count)))
    return dict(zip(("year", "age", "count"), np.array(rows).T, strict=True))


@pytest.mark.parametrize("function", [est.poisson_glmm, est.chapman_robson, est.heincke])
def test_a_lone_cohort_is_unknown_before_and_after_its_years(function):
    (cohort,) = est.cohorts([2000, 2001, 2002, 2003], [3, 4, 5, 6], [1000, 819, 670, 549]).values()
    fit = function(**cohort, first_age=1)
    assert (fit.estimates["Z"].value, fit.warnings) == (pytest.approx(0.2, rel=0.01), [])


def test_a_year_with_no_sample_is_no_zero_but_a_missing_row_in_a_sampled_year_is():
    cohort = est.cohorts([2000, 2002, 2003], [1, 3, 1], [80, 20, 90])[1999]
    by_age = dict(zip(cohort["age"], cohort["count"], strict=True))
    np.testing.assert_equal([by_age[age] for age in (1, 2, 3, 4)], [80, np.nan, 20, np.nan])
    assert (
        dict(zip(*list(est.cohorts([2000, 2001, 2001], [1, 1, 3], [8, 9, 2])[1999].values())[:2], strict=True))[2] == 0
    )


@pytest.mark.parametrize("plus_from", [lambda year: 8, lambda year: 5 if year < 2006 else 8], ids=["fixed", "moving"])
def test_an_unmarked_plus_group_is_in_no_cohort(plus_from):
    found = est.cohorts(**table(range(2000, 2012), range(1, 9), plus_from=plus_from))
    for hatched in (2000, 2001, 2002):
        assert est.catch_curve(**found[hatched], first_age=1).estimates["Z"].value == pytest.approx(0.4, rel=0.01)
