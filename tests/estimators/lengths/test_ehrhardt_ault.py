import numpy as np
import pytest

import estimators as est
from estimators.lengths.ehrhardt_ault import z_and_derivatives
from tests import stocks
from tests.support import GROWTH, assert_same, central_difference, codes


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
