import numpy as np
import pytest

import estimators as est
from tests import stocks
from tests.support import GROWTH, assert_same, codes, numbers

AGE, COUNT = np.arange(2, 8), np.array([112, 45, 22, 8, 2, 2])


@pytest.mark.parametrize("function", [est.poisson_glmm, est.chapman_robson, est.heincke])
@pytest.mark.parametrize("factor", [100, 1000, 3731.7])
def test_counts_that_were_raised_by_one_factor_give_what_the_fish_give(function, factor):
    fit = function(AGE, np.round(COUNT * factor))
    assert_same(numbers(fit), numbers(function(AGE, COUNT)), rtol=1e-3)
    assert codes(fit) == {"raised_counts"}


def test_landings_raised_by_a_different_factor_at_each_age_do_not_bias_the_mixed_model():
    rng = np.random.default_rng(1)
    samples = (stocks.ages(rng, fish=300, recruitment_sd=0.3) for _ in range(100))
    raised = (
        {**each, "count": np.round(each["count"] * rng.uniform(3000, 6000, each["age"].size))} for each in samples
    )
    assert np.mean([fit.estimates["Z"].value for fit in est.poisson_glmm.many(raised)]) == pytest.approx(0.5, rel=0.06)


def test_sample_size_is_believed_and_a_large_cut_off_sample_is_not_taken_as_raised():
    assert not codes(est.poisson_glmm(AGE, COUNT * 1000, sample_size=COUNT.sum()))
    assert codes(est.poisson_glmm(AGE, np.round(9000 * np.exp(-0.3 * AGE) * 1.7))) == {"ends_abruptly"}


def test_raised_lengths_keep_the_error_of_the_fish_measured():
    length, count = np.unique(stocks.length_classes(np.random.default_rng(1), 400), return_counts=True)
    fit = est.beverton_holt(length, count * 2500, **GROWTH)
    assert_same(numbers(fit), numbers(est.beverton_holt(length, count, **GROWTH)))
    assert "raised_counts" in codes(fit)
