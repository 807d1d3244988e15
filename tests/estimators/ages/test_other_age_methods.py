import numpy as np
import pytest
from scipy import optimize, stats

import estimators as est
from estimators.ages.selective_catch_curve import CatchModel
from estimators.numerics.derivatives import with_derivatives
from tests import stocks
from tests.support import assert_derivatives, assert_same, codes, numbers

each_age_method = pytest.mark.parametrize(
    "function", [est.catch_curve, est.chapman_robson, est.poisson_glmm, est.heincke]
)


@each_age_method
@pytest.mark.parametrize("last_age", [None, 5])
def test_recovers_a_known_z(function, last_age):
    fit = function(**stocks.ages(np.random.default_rng(1), fish=200_000, recruitment_sd=0), last_age=last_age)
    assert fit.estimates["Z"].value == pytest.approx(0.5, rel=0.02)
    assert not {"lack_of_fit", "residual_trend"} & codes(fit)


def test_heincke_by_hand():
    fit = est.heincke([1, 2, 3, 4], [40, 35, 15, 10], check_end=False)
    assert_same(numbers(fit, "S")[0, :2], [0.6, np.sqrt(0.6 * 0.4 / 100)])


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


def test_mean_age_equations_2_to_5_by_hand():
    ages = [0.5, 1.25, 2, 3.5, 5.25]  # from age 1, four fish with a mean excess of 2
    assert_same(numbers(est.mean_age(ages, first_age=1), "Z")[0, :2], [3 / 4 / 2, np.sqrt(3 / 16 / 4)])
    assert est.mean_age(ages, first_age=1, bias_correction=False).estimates["Z"].value == 0.5


def test_truncated_mean_age_maximises_the_likelihood_and_recovers_z():
    ages = np.random.default_rng(1).exponential(2, 50_000)
    kept = ages[ages <= 3]
    best = optimize.minimize_scalar(lambda z: -stats.truncexpon.logpdf(kept, 3 * z, scale=1 / z).sum(), (0.3, 0.6)).x
    fit = est.mean_age(ages, first_age=0, last_age=3)
    assert_same(
        numbers(fit, "Z")[0, :2], [best, 1 / np.sqrt(kept.size * stats.truncexpon.var(3 * best, scale=1 / best))]
    )
    assert (best, est.mean_age(ages, first_age=0).estimates["Z"].value) == pytest.approx([0.5, 0.5], rel=0.03)
    assert "ages_in_classes" in codes(est.mean_age(np.floor(ages), first_age=0))


@pytest.mark.parametrize(("m", "rate", "truth"), [(None, "Z", 0.5), ([0.9, 0.6, 0.4, 0.3, 0.2], "F", 0.3)])
def test_the_selective_catch_curve_recovers_its_truth(m, rate, truth):
    fit = est.selective_catch_curve(**stocks.selected_ages(np.random.default_rng(1), 500_000, 0, m), m_at_age=m)
    assert numbers(fit, rate, "a50", "a50_to_a95")[:, 0] == pytest.approx([truth, 3, 1.5], rel=0.02)


def test_knife_edged_selection_still_has_an_answer():
    fit = est.selective_catch_curve(range(1, 13), [2**n for n in range(11, -1, -1)])
    assert (fit.estimates["Z"].value, "selectivity_uncertain" in codes(fit)) == (
        pytest.approx(np.log(2), rel=0.03),
        True,
    )


def test_complex_step_derivatives_agree_with_differences():
    assert_derivatives(with_derivatives(CatchModel(np.full(8, 0.2), np.arange(8), True).log_shares), [-1, 2, 0.3])
