import numpy as np
import pytest

from estimators.numerics.poisson_lognormal import Samples, log_likelihood
from tests.support import assert_derivatives

AGE, COUNT = np.arange(2, 8), np.array([140, 40, 61, 9, 0, 3])


@pytest.mark.parametrize("sd", [0.02, 0.6, -1.5])
def test_derivatives(sd):
    objectives = log_likelihood(Samples(AGE / 7, COUNT * 1.0, np.array([6])))
    assert_derivatives(lambda x: tuple(part[0] for part in objectives(x[None], np.arange(1))), [6, 5, sd])
