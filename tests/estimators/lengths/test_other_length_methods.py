from contextlib import suppress

import numpy as np
import pytest
from scipy import optimize, stats

import estimators as est
from estimators.lengths.ehrhardt_ault import z_and_derivatives
from tests import stocks
from tests.support import GROWTH, assert_same, central_difference, codes, numbers


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def test_ehrhardt_ault_solves_its_equation_and_recovers_z(rng):
    length = stocks.lengths(rng, 100_000)
    mean, z = length[length <= 45].mean(), est.ehrhardt_ault(length, **GROWTH, lmax=45).estimates["Z"].value
    assert (15 / 40) ** (z / 0.3) == pytest.approx(
        (z * (20 - mean) + 0.3 * (60 - mean)) / (z * (45 - mean) + 0.3 * (60 - mean))
    )
    assert z == pytest.approx(0.6, rel=0.02)
    assert "not_declining" in codes(est.ehrhardt_ault([30, 40, 44], **GROWTH, lmax=45))


def test_derivatives_of_ehrhardt_ault():
    def fit(x):
        return z_and_derivatives(x[0], x[1], 20, 45, x[2])

    assert_same(fit([0.3, 60, 31])[1:], central_difference(lambda x: fit(x)[0], [0.3, 60, 31]))


def test_the_length_converted_curve_is_a_regression_on_relative_age():
    length, count = np.array([21, 23, 25, 27, 61]), np.array([90, 70, 66, 41, 1])
    age = -np.log(1 - length[:4] / 60) / 0.3
    line = stats.linregress(age, np.log(count[:4] / (np.log((61 - length[:4]) / (59 - length[:4])) / 0.3)))
    fit = est.length_converted_catch_curve(length, count, k=0.3, linf=60, first_length=21, last_length=27)
    assert_same(numbers(fit, "Z")[0, :2], [-line.slope, line.stderr])
    assert "above_linf" in codes(fit)


def test_the_length_converted_curve_recovers_z_and_the_ogive_from_single_fish(rng):
    length = 60 * -np.expm1(-0.3 * rng.exponential(1 / 0.6, 400_000))
    caught = length[rng.random(length.size) < 1 / (1 + np.exp(-(length - 15) / 1.2))]
    fit = est.length_converted_catch_curve(caught, k=0.3, linf=60)
    assert numbers(fit, "Z", "l50")[:, 0] == pytest.approx([0.6, 15], rel=0.03)
    assert "lengths_binned" in codes(fit)


def test_powell_wetherall_recovers_linf_and_z_over_k(rng):
    assert numbers(est.powell_wetherall(stocks.length_classes(rng, 200_000)))[:, 0] == pytest.approx([60, 2], rel=0.04)
    with pytest.raises(est.EstimationError, match="negative"):
        est.powell_wetherall([10, 12, 14, 16, 18, 60], [900, 400, 90, 20, 9, 30], first_length=10, last_length=18)


def test_growth_agrees_with_scipy_recovers_the_curve_and_feeds_a_length_method(rng):
    fish = stocks.aged_lengths(rng, 30_000)
    values, covariance = optimize.curve_fit(
        lambda t, linf, k, t0: linf * (1 - np.exp(-k * (t - t0))), *fish.values(), [50, 0.2, 0]
    )
    fit, se = est.growth(**fish), np.sqrt(np.diag(covariance))
    assert_same(numbers(fit)[:, :2].T, [values, se], rtol=1e-4)
    assert fit.diagnostics["k_linf_correlation"] == pytest.approx(covariance[0, 1] / se[0] / se[1], rel=1e-4)
    assert values == pytest.approx([60, 0.3, -0.5], rel=0.06)
    z = est.beverton_holt(stocks.lengths(rng, 20_000), lc=20, **fit.diagnostics["growth_options"]).estimates["Z"]
    assert z.lower < 0.6 < z.upper


def test_growth_that_never_slows_has_no_answer():
    with pytest.raises(est.EstimationError, match="level off"):
        est.growth([1, 2, 3, 4, 5], [10, 20, 31, 43, 56])


@pytest.mark.parametrize(("rates", "changes"), [((0.6,), ()), ((0.4, 0.9), (2005,)), ((0.3, 1.0, 0.4), (1998, 2009))])
def test_gedamke_hoenig_finds_the_changes(rng, rates, changes):
    fit = est.gedamke_hoenig(**stocks.mean_lengths(rng, rates, changes, 3000), **GROWTH)
    assert numbers(fit)[: len(rates), 0] == pytest.approx(rates, rel=0.05)
    assert numbers(fit)[len(rates) :, 0] == pytest.approx(changes, abs=0.5)


def test_gedamke_hoenig_with_no_change_is_beverton_holt():
    fit = est.gedamke_hoenig([1, 2, 3], [29, 31, 30], **GROWTH, changes=0, k_se=0.03)
    assert_same(numbers(fit)[0, :2], numbers(est.beverton_holt([29, 31, 30], **GROWTH, k_se=0.03))[0, :2])


def test_gedamke_hoenig_keeps_its_best_sound_optimum():
    """In noisy series the lowest sum of squares often lies on a bound. That must not cost the fit its answer."""
    rng, answered = np.random.default_rng(3), 0
    for _ in range(6):
        table = stocks.mean_lengths(rng, fish=15)
        with suppress(est.EstimationError):
            answered += bool(est.gedamke_hoenig(**table, k=0.3, linf=60, lc=20, changes=2).estimates["Z3"].value)
    assert answered == 6
