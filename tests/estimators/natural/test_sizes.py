import numpy as np

import estimators as est
from tests.support import assert_same

FISH = {"k": 0.25, "linf": 100, "max_age": 20, "temperature": 10, "maturity_age": 4, "gsi": 0.1, "t0": -0.5}


def test_m_by_age_is_rescaled():
    table = est.natural_mortality(**FISH, weight_a=0.01, scale_to=0.2, scale_from=4).tables["by_size"]
    length = 100 * (1 - np.exp(-0.25 * (np.arange(1, 21) + 0.5)))
    assert_same(table["lorenzen"], 3 * (0.01 * length**3) ** -0.288)
    assert_same(table["charnov_scaled"], 0.2 * length**-1.5 / np.mean(length[3:] ** -1.5))
