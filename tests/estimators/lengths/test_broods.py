import numpy as np
import pytest

import estimators as est
from tests import realistic
from tests.support import numbers

ABOVE_LC = {**realistic.GROWTH, "lc": 40}


@pytest.mark.parametrize(
    ("function", "options", "name", "truth"),
    [
        (est.beverton_holt, ABOVE_LC, "Z", 0.5),
        (est.median_length, {**ABOVE_LC, "class_width": 2}, "Z", 0.5),
        (est.ehrhardt_ault, {**ABOVE_LC, "lmax": 84}, "Z", 0.5),
        (est.length_converted_catch_curve, realistic.GROWTH, "Z", 0.5),
        (est.powell_wetherall, {}, "Z_over_k", 2.5),
    ],
)
def test_the_limits_hold_with_uneven_broods_and_nothing_else_moves(function, options, name, truth):
    rng = np.random.default_rng(1)
    tables = [realistic.lengths(rng, runs=0, spread=0) for _ in range(100)]
    usual, steady = (
        np.array([numbers(function(each, **options, recruitment_sd=sd), name)[0] for each in tables]) for sd in (0.6, 0)
    )
    covers, covered = (np.mean((each[:, 2] < truth) & (each[:, 3] > truth)) for each in (usual, steady))
    assert (usual[:, :2].tolist(), covers >= 0.85, covered < 0.8) == (steady[:, :2].tolist(), True, True)


def test_the_added_variance_by_hand():
    """The mean 56 gives Z = 0.55. The brood that passed lc a years ago holds the fish from a to a + 1 years past it."""
    a = np.arange(60)
    share = np.exp(-0.55 * a) * -np.expm1(-0.55)
    shortfall = 60 * 0.55 / 0.75 * np.exp(-0.75 * a) * -np.expm1(-0.75)
    by_mean, pull = 0.2 * 60 / 16**2, 44 * share - shortfall
    for years in (1, 3):
        z = est.beverton_holt(**ABOVE_LC, mean_length=56, sd=1e-6, n=1000, pooled_years=years).estimates["Z"]
        sd_of_mean = 0.6 * np.linalg.norm(np.convolve(pull, np.ones(years) / years))
        assert np.log(z.upper / 0.55) == pytest.approx(1.96 * by_mean * sd_of_mean / 0.55, rel=0.01)


def test_a_series_of_mean_lengths_allows_for_broods_that_last_several_years():
    rng = np.random.default_rng(1)
    tables = [realistic.mean_lengths(rng) for _ in range(100)]
    fits = [
        [est.gedamke_hoenig(**each, **ABOVE_LC, changes=0, recruitment_sd=sd).estimates["Z1"] for each in tables]
        for sd in (0.6, 0)
    ]
    usual, steady = (np.array([z.upper - z.lower for z in each]) for each in fits)
    assert (np.all(usual >= steady), np.mean([z.lower < 0.5 < z.upper for z in fits[0]]) >= 0.9) == (True, True)
