import numpy as np
import pytest
from scipy import stats

from estimators import EstimationError, catch_curve
from tests.support import assert_same, codes, numbers

AGE, COUNT = np.arange(3, 10), np.array([13, 129, 646, 954, 99, 19, 4])  # 1978, from the catch-at-age example


def test_unweighted_agrees_with_scipy_from_the_peak_on():
    line, fit = stats.linregress(AGE[3:], np.log(COUNT[3:])), catch_curve(AGE, COUNT, weighted=False)
    margin = stats.t.ppf(0.975, 2) * line.stderr
    assert_same(numbers(fit, "Z")[0], [-line.slope, line.stderr, -line.slope - margin, -line.slope + margin])
    assert fit.tables["points"]["used"] == [False] * 3 + [True] * 4
    assert "prefer_other_method" in codes(fit)


def test_a_zero_weight_costs_its_degree_of_freedom():
    age, count = np.arange(1, 8), np.array([200, 40, 11, 3, 1, 1, 1])
    weight = np.polyval(np.polyfit(age, np.log(count), 1), age)
    kept = weight > 0
    line, covariance = np.polyfit(age[kept], np.log(count[kept]), 1, w=np.sqrt(weight[kept]), cov=True)
    fit = catch_curve(age, count)
    assert_same(numbers(fit, "Z")[0, :2], [-line[0], np.sqrt(covariance[0, 0])])
    assert fit.diagnostics["df"] == kept.sum() - 2 == 3


def test_rates_that_follow_from_z():
    fit = catch_curve([1, 2, 3, 4], [80, 40, 20, 10], m=0.2)
    z = np.log(2)
    assert_same(numbers(fit, "Z", "S", "A", "F", "E")[:, 0], [z, 0.5, 0.5, z - 0.2, 1 - 0.2 / z])
    assert "m_exceeds_z" in codes(catch_curve([1, 2, 3, 4], [80, 40, 20, 10], m=0.9))


def test_each_rate_has_its_delta_method_error_and_lies_within_its_limits():
    (z, se, _, _), *others = numbers(catch_curve(AGE, COUNT, m=0.2))
    assert_same([row[1] for row in others], np.array([np.exp(-z), np.exp(-z), 1, 0.2 / z**2]) * se)
    assert all(lower < value < upper for value, _, lower, upper in others)


@pytest.mark.parametrize(("count", "z"), [([5, 10, 20, 40], -np.log(2)), ([7, 7, 7, 7], 0)])
def test_catches_that_do_not_fall_keep_their_sign(count, z):
    fit = catch_curve([1, 2, 3, 4], count, first_age=1)
    assert fit.estimates["Z"].value == pytest.approx(z)
    assert "not_declining" in codes(fit)


def test_an_age_with_no_row_is_a_zero_that_was_dropped():
    assert "zero_counts_dropped" in codes(catch_curve([1, 2, 4], [80, 40, 10]))


def test_two_ages_give_no_standard_error():
    fit = catch_curve([1, 2], [80, 40])
    assert (fit.estimates["Z"].se, "no_standard_error" in codes(fit)) == (None, True)


def test_sample_size_puts_the_weights_on_the_scale_of_fish():
    assert_same(numbers(catch_curve(AGE, COUNT / 77, sample_size=COUNT.sum())), numbers(catch_curve(AGE, COUNT)))


def test_rates_below_one_cannot_be_weighted():
    with pytest.raises(EstimationError, match="weighted"):
        catch_curve([1, 2, 3], [0.8, 0.4, 0.2])
