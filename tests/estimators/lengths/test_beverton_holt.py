import numpy as np
import pytest

from estimators import beverton_holt
from estimators.lengths.beverton_holt import z_and_derivatives as from_mean
from tests.support import GROWTH, assert_same, central_difference, codes, numbers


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


@pytest.mark.parametrize("plus_group", [np.inf, 45])
def test_derivatives_of_the_mean_estimator(plus_group):
    def fit(x):
        return from_mean(x[0], x[1], 20, x[2], plus_group)

    assert_same(fit([0.3, 60, 31])[1:], central_difference(lambda x: fit(x)[0], [0.3, 60, 31]))
