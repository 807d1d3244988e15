import numpy as np
import pytest

import estimators as est
from tests import realistic, stocks
from tests.support import codes, numbers, severities

METHODS = [
    est.year_class_curve,
    est.poisson_glmm,
    est.chapman_robson,
    est.catch_curve,
    est.heincke,
    est.mean_age,
    est.selective_catch_curve,
]


@pytest.mark.parametrize("function", METHODS)
def test_every_age_method_finds_z_through_the_key_and_misses_it_without(function):
    rng = np.random.default_rng(1)
    exact = rng.exponential(1 / 0.6, 40_000)
    length = stocks.length_at(exact) * rng.normal(1, 0.04, exact.size)
    age = realistic.aged_by_length(exact if function is est.mean_age else np.floor(exact), length, 150, width=2)
    keyed, unkeyed = (function(age, length=length, first_age=0, use_key=each) for each in (True, False))
    assert (keyed.estimates["Z"].value, "key_applied" in codes(keyed)) == (pytest.approx(0.6, rel=0.06), True)
    assert (abs(unkeyed.estimates["Z"].value - 0.6) > 0.1, severities(unkeyed)["unaged_fish"]) == (True, "serious")
    assert "not_counts" not in codes(keyed)


def test_raised_counts_are_not_taken_for_a_sample():
    rng = np.random.default_rng(1)
    tables = (realistic.subsample(rng, sd=0) for _ in range(200))
    found = np.array(
        [numbers(est.chapman_robson(**each, first_age=4, overdispersion=False), "Z")[0] for each in tables]
    )
    assert found[:, 1].mean() == pytest.approx(found[:, 0].std(), rel=0.25)


def test_with_every_fish_aged_the_lengths_change_nothing():
    age = realistic.caught_ages(np.random.default_rng(1))
    assert est.chapman_robson(age, length=age + 20.0) == est.chapman_robson(age)


def test_aged_fish_without_lengths_make_no_key():
    age = np.append(realistic.caught_ages(np.random.default_rng(1)), [np.nan] * 100)
    fit = est.chapman_robson(age, length=np.where(np.isnan(age), 30, np.nan))
    assert (severities(fit)["unaged_fish"], "key_applied" in codes(fit)) == ("serious", False)


def test_a_missing_age_without_a_length_column_is_refused():
    with pytest.raises(est.EstimationError, match=r"age\[1\]"):
        est.chapman_robson([1, np.nan, 3])
