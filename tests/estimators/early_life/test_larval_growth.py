import numpy as np
import pytest

from estimators.early_life.larval_growth import TwoStepGompertz
from tests.support import assert_same


def test_the_growth_curve_is_continuous_and_reaches_4_1_mm_at_6_4_days():
    growth, at = TwoStepGompertz(), (np.array([15.0]), np.array([2.0]))
    assert growth.age(np.array([4.1]), *at) == pytest.approx([6.43], abs=0.01)
    lengths = np.array([1, 4.0999, 4.1001, 9, 20])
    assert_same(growth.length(growth.age(lengths, *at), *at), lengths)
    assert growth.length(np.array([16.43]), *at) == pytest.approx([27 * (4.1 / 27) ** np.exp(-10 / 20.82)], rel=1e-3)
