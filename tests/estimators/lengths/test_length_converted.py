import numpy as np
import pytest
from scipy import stats

import estimators as est
from tests.support import assert_same, codes, numbers


@pytest.fixture
def rng():
    return np.random.default_rng(1)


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
