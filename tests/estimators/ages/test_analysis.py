import numpy as np
import pytest

import estimators as est
from tests import stocks
from tests.support import assert_same, codes, numbers

each_age_method = pytest.mark.parametrize(
    "function", [est.catch_curve, est.chapman_robson, est.poisson_glmm, est.heincke]
)


@each_age_method
@pytest.mark.parametrize("last_age", [None, 5])
def test_recovers_a_known_z(function, last_age):
    fit = function(**stocks.ages(np.random.default_rng(1), fish=200_000, recruitment_sd=0), last_age=last_age)
    assert fit.estimates["Z"].value == pytest.approx(0.5, rel=0.02)
    assert not {"lack_of_fit", "residual_trend"} & codes(fit)


@each_age_method
def test_the_sensitivity_table_is_the_fit_from_each_first_age(function):
    table = {"age": range(7), "count": [39, 93, 150, 65, 48, 12, 8]}
    moved = function(**table, first_age=2).tables["first_age_sensitivity"]
    assert moved["first_age"] == [1, 2, 3, 4]
    for at, first_age in enumerate(moved["first_age"]):
        assert_same(
            [moved[part][at] for part in ("Z", "se", "lower", "upper")],
            numbers(function(**table, first_age=first_age))[0],
        )


@each_age_method
def test_a_bent_catch_curve_is_flagged(function):
    age = np.arange(10)
    assert "residual_trend" in codes(function(age, np.round(2000 * np.exp(-0.1 * age - 0.05 * age**2)), first_age=0))


def test_uneven_year_classes_are_lack_of_fit_but_seldom_a_trend():
    rng = np.random.default_rng(1)
    found = [codes(est.chapman_robson(**stocks.ages(rng), first_age=1, overdispersion=False)) for _ in range(200)]
    assert np.mean(["lack_of_fit" in each for each in found]) > 0.8
    assert np.mean(["residual_trend" in each for each in found]) < 0.06
