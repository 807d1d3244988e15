import math

import pytest

from estimators.lengths.elefan.fit import elefan


def test_each_peak_goes_to_the_nearest_cohort():
    fit = elefan([2024.5] * 5, [10, 20, 30, 40, 50], [1, 9, 1, 9, 1], window=3, linf=64, k=math.log(2), t_anchor=0)
    points = fit.tables["points"]
    assert (points["age"], points["observed"], points["used"]) == ([0.5, 1.5], [20, 40], [True, True])
    assert points["fitted"] == pytest.approx([64 * (1 - 2**-0.5), 64 * (1 - 2**-1.5)])
