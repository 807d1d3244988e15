import numpy as np
import pytest

import estimators as est
from tests import stocks
from tests.support import assert_same, codes, numbers

FISH = {"k": 0.25, "linf": 100, "max_age": 20, "temperature": 10, "maturity_age": 4, "gsi": 0.1, "t0": -0.5}
SIZE = {"length": 25, "weight": 160, "dry_weight": 16, "age": 1.5}
BY_HAND = {
    "hamel_cope": 0.27,
    "then_tmax": 0.3150,
    "hoenig_fish": 0.2089,
    "hoenig_all": 0.2227,
    "alverson_carney": 0.1319,
    "then_growth": 0.3275,
    "pauly": 0.3198,
    "jensen": 0.375,
    "jensen_maturity": 0.4125,
    "roff": 0.4365,
    "rikhter_efanov": 0.4056,
    "gunderson_dygert": 0.198,
    "lorenzen": 0.6956,
    "peterson_wroblewski": 0.96,
    "gislason": 1.842,
    "charnov": 2,
    "chen_watanabe": 0.6354,
}


def test_every_formula_by_hand():
    fit = est.natural_mortality(**FISH, **SIZE)
    assert {name: each.value for name, each in fit.estimates.items()} == pytest.approx(BY_HAND, rel=1e-3)
    assert "check_units" not in codes(fit)
    assert all(fit.tables["formulas"]["source"] + fit.tables["formulas"]["valid_for"])


def test_only_the_formulas_that_the_inputs_allow_and_never_a_default():
    assert list(est.natural_mortality(k=0.2).estimates) == ["jensen"]
    with pytest.raises(est.EstimationError, match="max_age"):
        est.natural_mortality(temperature=12)


def test_the_oldest_of_a_few_hundred_fish_gives_m():
    rng = np.random.default_rng(1)
    fits = [
        est.natural_mortality(max_age=rng.exponential(1 / 0.3, 150).max()).estimates["hamel_cope"] for _ in range(200)
    ]
    assert np.median([m.value for m in fits]) == pytest.approx(0.3, rel=0.05)
    assert np.mean([m.lower < 0.3 < m.upper for m in fits]) > 0.95


@pytest.mark.parametrize(
    "wrong", [{"linf": 1000}, {"length": 250}, {"weight": 0.16}, {"temperature": 50}, {"max_age": 240}, {"gsi": 10}]
)
def test_likely_wrong_units_are_flagged(wrong):
    assert "check_units" in codes(est.natural_mortality(**{**FISH, **SIZE, **wrong}))


def test_a_formula_outside_its_range_is_null():
    fit = est.natural_mortality(**{**FISH, "temperature": -1})
    assert (fit.estimates["pauly"].value, "outside_range" in codes(fit)) == (None, True)


def test_m_by_age_is_rescaled():
    table = est.natural_mortality(**FISH, weight_a=0.01, scale_to=0.2, scale_from=4).tables["by_size"]
    length = 100 * (1 - np.exp(-0.25 * (np.arange(1, 21) + 0.5)))
    assert_same(table["lorenzen"], 3 * (0.01 * length**3) ** -0.288)
    assert_same(table["charnov_scaled"], 0.2 * length**-1.5 / np.mean(length[3:] ** -1.5))


def test_z_on_effort_recovers_m_and_q():
    effort = np.linspace(1, 9, 200)
    fit = est.z_on_effort(effort, 0.2 + 0.1 * effort + np.random.default_rng(1).normal(0, 0.02, 200))
    assert numbers(fit)[:, 0] == pytest.approx([0.2, 0.1], rel=0.03)
    assert "negative_estimate" in codes(est.z_on_effort([1, 2, 3], [0.9, 0.5, 0.2]))


def test_abundance_ratio_recovers_each_years_z_despite_uneven_recruitment():
    fit = est.abundance_ratio(**stocks.survey_index(np.random.default_rng(1), 1e6, 0), first_age=1)
    assert numbers(fit, *(f"Z{year}" for year in range(2001, 2006)), "Z")[:, 0] == pytest.approx(
        [0.4, 0.5, 0.6, 0.7, 0.8, 0.6], abs=0.01
    )


def test_abundance_ratio_pairs_only_known_counts_in_years_that_follow():
    fit = est.abundance_ratio([1, 1, 1, 2, 2, 2, 4], [1, 2, 3, 1, 2, 3, 2], [80, 50, 9, 70, 20, np.nan, 5])
    assert (fit.estimates["Z1"].value, "Z2" in fit.estimates) == (pytest.approx(np.log(4)), False)


def test_tag_returns_recover_m_and_each_f():
    fit = est.tag_return(**stocks.tags(np.random.default_rng(1), 500_000), reporting_rate=0.6)
    assert list(fit.estimates) == ["M", "F2001", "F2002", "F2003", "F2004", "F2005"]
    assert numbers(fit)[:, 0] == pytest.approx([0.2, 0.3, 0.5, 0.2, 0.4, 0.3], rel=0.03)


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (([1, 1], [1, 2], [100, 100], [9, 4]), "two years of releases"),
        (([1, 1, 2], [1, 2, 2], [100, 90, 100], [9, 4, 7]), "released must be the same"),
        (([1, 2, 2], [1, 1, 2], [100] * 3, [9, 4, 7]), "cannot come back"),
    ],
)
def test_tag_tables_with_no_answer(table, said):
    with pytest.raises(est.EstimationError, match=said):
        est.tag_return(*table, reporting_rate=0.5)
