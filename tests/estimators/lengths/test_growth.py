import numpy as np
import pytest
from scipy import optimize

import estimators as est
from tests import stocks
from tests.support import assert_same, numbers


@pytest.fixture
def rng():
    return np.random.default_rng(1)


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
