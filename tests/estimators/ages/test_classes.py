import numpy as np
import pytest

from estimators import EstimationError, catch_curve, chapman_robson
from tests.support import assert_same, codes, numbers


def test_ages_of_single_fish_go_into_whole_years():
    ages = 1 + np.random.default_rng(1).exponential(2, 100)
    assert_same(numbers(catch_curve(ages)), numbers(catch_curve(np.floor(ages))))
    assert "ages_binned" in codes(catch_curve(ages))


def test_a_vast_span_of_ages_is_refused():
    with pytest.raises(EstimationError, match="span"):
        chapman_robson([1, 2, 3, 1e12], [50, 20, 9, 1])
