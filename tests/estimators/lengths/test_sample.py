import numpy as np
import pytest

from estimators import EstimationError, beverton_holt, median_length
from tests.support import GROWTH, codes, numbers

both = pytest.mark.parametrize("function", [beverton_holt, median_length])


def steady_stock(rng, fish, z=0.6):
    return 60 - 40 * np.exp(-0.3 * rng.exponential(1 / z, fish))


@both
@pytest.mark.parametrize("plus_group", [None, 38])
def test_recovers_a_known_z(function, plus_group):
    fit = function(steady_stock(np.random.default_rng(1), 50_000), **GROWTH, plus_group=plus_group)
    assert fit.estimates["Z"].value == pytest.approx(0.6, rel=0.02)
    assert sum(fit.tables["points"]["fitted"]) == pytest.approx(50_000)


@both
def test_standard_errors_and_intervals_match_simulation(function):
    rng = np.random.default_rng(2)
    value, se, lower, upper = np.array(
        [numbers(function(steady_stock(rng, 101), **GROWTH, recruitment_sd=0))[0] for _ in range(800)]
    ).T
    assert se.mean() == pytest.approx(value.std(), rel=0.1)
    assert np.mean((lower <= 0.6) & (upper >= 0.6)) == pytest.approx(0.95, abs=0.025)


@both
@pytest.mark.parametrize("length", [[250, 310, 280], [2.5, 3.1, 2.8]])
def test_lengths_in_the_wrong_unit_have_no_answer(function, length):
    with pytest.raises(EstimationError, match="mm against cm"):
        function(length, **GROWTH)


@both
def test_lc_on_a_class_midpoint_is_flagged(function):
    assert "lc_inside_class" in codes(function([20, 24, 28, 32], [30, 50, 20, 5], **GROWTH))
