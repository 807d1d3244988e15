import numpy as np
import pytest
from scipy import stats

import estimators as est
from estimators.comparing.evidence import weigh
from tests import stocks
from tests.support import assert_same, codes, severities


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
        "poisson-glmm",
        11,
        True,
    )
    assert fit.tables["methods"]["Z"] == pytest.approx([0.6] * 11, rel=0.06)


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


def answer(z, *warnings):
    return est.Result({"Z": est.Estimate(z, 0.05, z - 0.1, z + 0.1)}, warnings=list(warnings))


def test_a_method_with_a_serious_warning_is_passed_over():
    doubt = est.Caution("first_age_empty", "")
    verdict = weigh({"a": answer(0.5, doubt), "b": answer(0.52, est.Caution("residual_trend", "")), "c": answer(0.5)})
    assert (verdict.preferred, verdict.passed_over) == ("b", ["a has a serious warning."])


def test_a_method_that_stands_apart_is_passed_over():
    verdict = weigh(dict(zip("abcde", map(answer, (0.8, 0.36, 0.3, 0.28, 0.25)), strict=True)))
    assert (verdict.preferred, verdict.apart) == ("b", {"a"})


def test_the_one_sound_method_is_preferred_but_not_trusted_if_it_stands_apart():
    doubt = est.Caution("check_units", "")
    verdict = weigh({"a": answer(0.3, doubt), "b": answer(0.31, doubt), "c": answer(0.9)})
    assert (verdict.preferred, [each.severity for each in verdict.cautions]) == ("c", ["serious"])


def test_compare_on_an_unmarked_plus_group_finds_z_with_or_without_the_check():
    age = np.arange(1, 60)
    table = {"age": np.minimum(age, 10), "count": np.round(3000 * np.exp(-0.2 * age))}
    assert est.compare(**table).estimates["Z"].value == pytest.approx(0.2, rel=0.02)
    assert "serious" in {each.severity for each in est.compare(**table, check_end=False).warnings}


def test_compare_warns_of_unaged_fish_and_prefers_lengths_with_a_given_curve():
    rng = np.random.default_rng(1)
    age = rng.exponential(1 / 0.6, 3000)
    length = stocks.length_at(age)
    chosen = rng.random(age.size) < 0.05 + 0.9 * (length > 40)
    fit = est.compare(np.where(chosen, np.floor(age), np.nan), length, k=0.3, linf=60, lc=20)
    assert (fit.diagnostics["preferred"], severities(fit)["unaged_fish"]) == ("beverton-holt", "serious")
    assert fit.estimates["Z"].value == pytest.approx(0.6, rel=0.06)


def test_an_interval_that_was_stopped_at_zero_keeps_its_width_in_the_group_test():
    other = est.Estimate(0.9, 0.1, 0.7, 1.1)
    whole, stopped = (est.differences("ab", [est.Estimate(0.2, 0.3, low, 0.8), other]) for low in (-0.4, 0))
    assert stopped["p_value"] == pytest.approx(whole["p_value"])
