import numpy as np
import pytest
from scipy import stats

import estimators as est
from tests import stocks
from tests.support import assert_same, codes


def test_compare_runs_what_the_table_allows_and_prefers_the_mixed_model():
    table = stocks.ages(np.random.default_rng(1))
    fit = est.compare(**table, first_age=1)
    assert fit.tables["methods"]["method"] == [
        "poisson-glmm",
        "chapman-robson",
        "selective-catch-curve",
        "catch-curve",
        "heincke",
    ]
    assert (fit.diagnostics["preferred"], fit.estimates["Z"]) == (
        "poisson-glmm",
        est.poisson_glmm(**table, first_age=1).estimates["Z"],
    )
    assert dict(zip(*fit.tables["not_run"].values(), strict=True))["beverton-holt"] == "It needs lengths."


def test_compare_fits_growth_from_the_aged_fish_and_every_method_finds_z():
    rng = np.random.default_rng(1)
    age = rng.exponential(1 / 0.6, 40_000)
    aged = np.where(np.arange(age.size) % 2, age, np.nan)
    fit = est.compare(aged, stocks.length_at(age) + rng.normal(0, 0.01, age.size), first_age=0, lc=20, lmax=50)
    assert (fit.diagnostics["preferred"], len(fit.tables["methods"]["Z"]), "growth_fitted" in codes(fit)) == (
        "mean-age",
        6,
        True,
    )
    assert fit.tables["methods"]["Z"] == pytest.approx([0.6] * 6, rel=0.06)


def test_compare_with_no_answer_says_why():
    with pytest.raises(est.EstimationError, match="beverton-holt: It needs k and linf and lc"):
        est.compare(length=[20, 30])


def test_two_symmetric_intervals_give_the_usual_z_test():
    z = stats.norm.ppf(0.975)
    test = est.differences(
        "ab", [est.Estimate(value, se, value - z * se, value + z * se) for value, se in ((0.5, 0.03), (0.6, 0.04))]
    )
    (pair,) = test["pairs"]
    assert_same([test["p_value"], pair["p_value"]], [2 * stats.norm.sf(2)] * 2)
    assert_same([pair["difference"], pair["lower"], pair["upper"]], [0.1, 0.1 - z * 0.05, 0.1 + z * 0.05])


@pytest.mark.parametrize("function", [est.chapman_robson, est.poisson_glmm])
def test_the_group_test_keeps_its_size_when_recruitment_varies_and_has_power(function):
    rng = np.random.default_rng(1)

    def rejections(rates, runs, recruitment_sd):
        samples = (
            [function(**stocks.ages(rng, z, 500, recruitment_sd), first_age=1).estimates["Z"] for z in rates]
            for _ in range(runs)
        )
        return np.mean([est.differences("abc", estimates)["p_value"] < 0.05 for estimates in samples])

    assert rejections([0.5, 0.5, 0.5], 200, 0.5) <= 0.07
    assert rejections([0.3, 0.3, 1.0], 30, 0.3) >= 0.8
