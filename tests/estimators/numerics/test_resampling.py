import numpy as np
from scipy import stats

from estimators.numerics.resampling import jackknife, one_step_shifts
from tests.support import assert_same

VALUES = np.array([3.0, 9, 4, 1, 7, 6, 30])


def test_one_step_is_exact_for_a_mean_and_gives_its_usual_standard_error():
    shifts = one_step_shifts(np.ones((7, 1)), VALUES - VALUES.mean(), np.ones(7), np.arange(7), 7)
    assert_same(shifts[:, 0], [np.delete(VALUES, at).mean() - VALUES.mean() for at in range(7)])
    se, df = jackknife(shifts)
    assert_same(se, stats.sem(VALUES))
    assert_same(df, 2 * 7 / (stats.kurtosis(VALUES, fisher=False) - 1))


def test_a_cluster_that_holds_all_the_information_gives_no_shifts():
    assert np.isnan(one_step_shifts(np.ones((2, 1)), np.zeros(2), np.array([1.0, 0]), np.arange(2), 2)).all()
