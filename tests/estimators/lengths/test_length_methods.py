import numpy as np
import pytest

from estimators import EstimationError, beverton_holt, median_length
from estimators.lengths.beverton_holt import z_and_derivatives as from_mean
from estimators.lengths.median_length import z_and_derivatives as from_median
from tests.support import GROWTH, assert_same, central_difference, codes, numbers

both = pytest.mark.parametrize("function", [beverton_holt, median_length])


def steady_stock(rng, fish, z=0.6):
    return 60 - 40 * np.exp(-0.3 * rng.exponential(1 / z, fish))


def test_equations_14_and_15_by_hand():
    # The mean of 24, 30 and 36 is 30, and its variance 36/3.
    fit = beverton_holt([10, 24, 30, 36], **GROWTH, k_se=0.05, linf_se=2, k_linf_correlation=-0.5)
    variance = 3**2 * 0.05**2 + 0.03**2 * 2**2 + 0.3**2 * 40**2 / 10**4 * 12 + 2 * 3 * 0.03 * (-0.5 * 0.05 * 2)
    assert_same(numbers(fit, "Z")[0, :2], [0.9, np.sqrt(variance)])
    assert fit.diagnostics["below_lc"] == 1


def test_a_summary_gives_what_its_table_gives():
    assert_same(
        numbers(beverton_holt(mean_length=30, sd=6, n=3, **GROWTH)), numbers(beverton_holt([24, 30, 36], **GROWTH))
    )
    assert "no_standard_error" in codes(beverton_holt(mean_length=30, **GROWTH))


def test_equations_20_and_21_by_hand():
    z, e, v = 0.3 * np.log(2) / np.log(40 / 30), 1 / 5 + 1 / 4 + 1 / 3, 1 / 25 + 1 / 16 + 1 / 9
    fit = median_length([21, 25, 30, 41, 70], **GROWTH)
    assert_same(numbers(fit, "Z")[0, :2], [z, z * np.log(2) * np.sqrt(v / e**4 - v**2 / e**6)])
    assert "above_linf" in codes(fit)


def test_the_median_is_interpolated_within_its_class():
    table = [22, 26, 30], [30, 50, 20]
    assert median_length(*table, **GROWTH, class_width=4).diagnostics["median_length"] == pytest.approx(
        24 + 4 * 20 / 50
    )
    assert "tied_median" in codes(median_length(*table, **GROWTH))
    assert median_length([22, 26, 30, 50], **GROWTH).diagnostics["median_length"] == 28


@pytest.mark.parametrize("plus_group", [np.inf, 45])
def test_derivatives_of_the_mean_estimator(plus_group):
    def fit(x):
        return from_mean(x[0], x[1], 20, x[2], plus_group)

    assert_same(fit([0.3, 60, 31])[1:], central_difference(lambda x: fit(x)[0], [0.3, 60, 31]))


def test_derivatives_of_the_median_estimator():
    assert_same(from_median(0.3, 60, 20, 31)[1:], central_difference(lambda x: from_median(*x, 20, 31)[0], [0.3, 60]))


@both
@pytest.mark.parametrize("plus_group", [None, 38])
def test_recovers_a_known_z(function, plus_group):
    fit = function(steady_stock(np.random.default_rng(1), 50_000), **GROWTH, plus_group=plus_group)
    assert fit.estimates["Z"].value == pytest.approx(0.6, rel=0.02)
    assert sum(fit.tables["points"]["fitted"]) == pytest.approx(50_000)


@both
def test_standard_errors_and_intervals_match_simulation(function):
    rng = np.random.default_rng(2)
    value, se, lower, upper = np.array([numbers(function(steady_stock(rng, 101), **GROWTH))[0] for _ in range(800)]).T
    assert se.mean() == pytest.approx(value.std(), rel=0.1)
    assert np.mean((lower <= 0.6) & (upper >= 0.6)) == pytest.approx(0.95, abs=0.025)


@both
@pytest.mark.parametrize("length", [[250, 310, 280], [2.5, 3.1, 2.8]])
def test_lengths_in_the_wrong_unit_have_no_answer(function, length):
    with pytest.raises(EstimationError, match="mm against cm"):
        function(length, **GROWTH)


@both
def test_lc_on_a_class_midpoint_is_flagged(function):
    assert "lc_inside_class" in codes(function([20, 24, 28, 32], [30, 50, 20, 5], **GROWTH))
