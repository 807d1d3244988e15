import numpy as np

import estimators as est
from tests.support import assert_same, numbers


def test_heincke_by_hand():
    fit = est.heincke([1, 2, 3, 4], [40, 35, 15, 10], check_end=False)
    assert_same(numbers(fit, "S")[0, :2], [0.6, np.sqrt(0.6 * 0.4 / 100)])
