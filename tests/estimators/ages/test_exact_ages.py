import numpy as np
import pytest

import estimators as est
from tests.support import codes


def z_of(fit):
    return fit.estimates["Z"].value


def test_exact_ages_that_were_cut_off():
    ages = np.random.default_rng(1).exponential(2, 20_000)
    for table in (ages[ages < 3], np.minimum(ages, 3)):
        fit = est.mean_age(table, first_age=0)
        assert (z_of(fit), "ends_abruptly" in codes(fit)) == (pytest.approx(0.5, rel=0.05), True)
    assert "ends_abruptly" not in codes(est.mean_age(ages, first_age=0))
