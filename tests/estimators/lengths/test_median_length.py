import numpy as np
import pytest

from estimators import median_length
from estimators.lengths.median_length import z_and_derivatives as from_median
from tests.support import GROWTH, assert_same, central_difference, codes, numbers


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


def test_derivatives_of_the_median_estimator():
    assert_same(from_median(0.3, 60, 20, 31)[1:], central_difference(lambda x: from_median(*x, 20, 31)[0], [0.3, 60]))
