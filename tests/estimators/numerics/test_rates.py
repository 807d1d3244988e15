import numpy as np
import pytest

import estimators as est
from estimators.numerics.rates import from_total_mortality
from tests.support import codes


def test_no_limit_is_impossible_when_z_is_positive():
    estimates, cautions = from_total_mortality(est.Estimate(0.5, 0.4, -0.3, 1.3), m=0.2)
    limits = {name: (each.lower, each.upper) for name, each in estimates.items()}
    expected = {"Z": (0, 1.3), "S": (np.exp(-1.3), 1), "A": (0, 1 - np.exp(-1.3)), "F": (0, 1.1), "E": (0, 1.1 / 1.3)}
    assert limits == {name: pytest.approx(ends) for name, ends in expected.items()}
    assert [each.code for each in cautions] == ["decline_not_established"]


@pytest.mark.parametrize("function", [est.poisson_glmm, est.catch_curve])
def test_few_ages_establish_no_decline(function):
    fit = function([2, 3, 4], [34, 4, 7])
    assert (fit.estimates["Z"].lower, "decline_not_established" in codes(fit)) == (0, True)
    assert min(fit.tables["first_age_sensitivity"]["lower"]) == 0
