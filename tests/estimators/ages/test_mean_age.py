import numpy as np
import pytest
from scipy import optimize, stats

import estimators as est
from tests.support import assert_same, codes, numbers


def test_mean_age_equations_2_to_5_by_hand():
    ages = [0.5, 1.25, 2, 3.5, 5.25]  # from age 1, four fish with a mean excess of 2
    assert_same(numbers(est.mean_age(ages, first_age=1), "Z")[0, :2], [3 / 4 / 2, np.sqrt(3 / 16 / 4)])
    assert est.mean_age(ages, first_age=1, bias_correction=False).estimates["Z"].value == 0.5


def test_truncated_mean_age_maximises_the_likelihood_and_recovers_z():
    ages = np.random.default_rng(1).exponential(2, 50_000)
    kept = ages[ages <= 3]
    best = optimize.minimize_scalar(lambda z: -stats.truncexpon.logpdf(kept, 3 * z, scale=1 / z).sum(), (0.3, 0.6)).x
    fit = est.mean_age(ages, first_age=0, last_age=3)
    assert_same(
        numbers(fit, "Z")[0, :2], [best, 1 / np.sqrt(kept.size * stats.truncexpon.var(3 * best, scale=1 / best))]
    )
    assert (best, est.mean_age(ages, first_age=0).estimates["Z"].value) == pytest.approx([0.5, 0.5], rel=0.03)
    assert "ages_in_classes" in codes(est.mean_age(np.floor(ages), first_age=0))
