import numpy as np
import pytest
from scipy import special

from estimators.numerics.poisson_lognormal import Samples, Series, fit, log_likelihood, wright_omega
from tests.support import assert_derivatives

AGE, COUNT = np.arange(2, 8), np.array([140, 40, 61, 9, 0, 3])


@pytest.mark.parametrize("sd", [0.02, 0.6, -1.5])
def test_derivatives(sd):
    objectives = log_likelihood(Samples(AGE / 7, COUNT * 1.0, np.array([6])))
    assert_derivatives(lambda x: tuple(part[0] for part in objectives(x[None], np.arange(1))), [6, 5, sd])


def test_wright_omega_agrees_with_scipy():
    z = np.concatenate([np.linspace(-690, 50, 5000), np.logspace(0, 30, 100)])
    np.testing.assert_allclose(wright_omega(z), special.wrightomega(z), rtol=1e-13)


def test_two_counts_give_the_capped_variance_whatever_the_rounding():
    """The slope is a difference of two log counts, each with variance 1/count + v, and v's cap is 1."""
    counts = np.random.default_rng(1).integers(5, 3000, (40, 2)).astype(float)
    fits = fit([Series(np.array([0.0, 1.0]), pair) for pair in counts])
    np.testing.assert_allclose([each.reml_se for each in fits], np.sqrt((1 / counts + 1).sum(axis=1)), rtol=1e-6)


def test_a_sample_has_the_same_fit_alone_and_among_many():
    rng, x = np.random.default_rng(2), np.linspace(0, 1, 10)
    noise = rng.normal(0, 1, (60, 10)) * rng.choice([0, 0.3, 1], (60, 1))
    series = [Series(x, count * 1.0) for count in rng.poisson(300 * np.exp(-4 * x + noise))]
    np.testing.assert_allclose(fit(series), [fit([each])[0] for each in series], rtol=1e-7, atol=1e-7)
