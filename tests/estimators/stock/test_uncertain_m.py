import numpy as np
import pytest

import estimators as est
from tests.estimators.stock.forward import length_stock

YEAR, AGE = [2001] * 3 + [2002] * 3 + [2003] * 3, [1, 2, 3] * 3


def test_in_a_steady_stock_f_falls_by_as_much_as_m_rises():
    """Z is ln 2 whatever M is, so F = Z - M has M's error."""
    f = est.catch_at_age(YEAR, AGE, [200, 100, 50] * 3, [8, 4, 2] * 3, m=0.2, m_se=0.01).estimates["F2003"]
    assert (f.se, f.upper - f.lower) == pytest.approx((0.01, 2 * 1.96 * 0.01), rel=0.03)


@pytest.mark.parametrize(
    ("function", "name", "arguments"),
    [
        (
            est.cohort_analysis,
            "F1",
            {"year": [2001] * 5, "age": range(5), "count": [80, 40, 20, 10, 5], "terminal_f": 0.4},
        ),
        (
            est.length_cohort_analysis,
            "F",
            {**length_stock(np.arange(10.0, 65, 5), np.full(11, 0.5))[0], "k": 0.2, "linf": 80, "terminal_f": 0.5},
        ),
    ],
)
def test_the_error_of_f_matches_that_over_draws_of_m(function, name, arguments):
    draws = [function(**arguments, m=m).estimates[name].value for m in np.random.default_rng(1).normal(0.25, 0.03, 200)]
    assert function(**arguments, m=0.25, m_se=0.03).estimates[name].se == pytest.approx(np.std(draws), rel=0.15)
