import pickle

import numpy as np

from estimators import EstimationError, poisson_glmm
from estimators.numerics.batches import carry_out, together
from tests import stocks
from tests.support import codes

AGE, COUNT = np.arange(2, 8), np.array([140, 40, 61, 9, 0, 3])


def test_many_at_once_gives_what_each_gives_alone():
    calls = [{"age": AGE, "count": COUNT}, {"age": [1], "count": [4]}, stocks.ages(np.random.default_rng(1))]
    first, hopeless, third = poisson_glmm.many(calls)
    assert (first, third) == (poisson_glmm(**calls[0]), poisson_glmm(**calls[2]))
    assert isinstance(hopeless, EstimationError)
    assert pickle.loads(pickle.dumps(poisson_glmm)) is poisson_glmm


def test_tasks_that_ask_different_numbers_of_times_share_each_round():
    def doubled(value, times):
        for _ in range(times):
            (value,) = yield [value]
        if value < 0:
            raise EstimationError("negative", "")
        return value

    def solve(problems):
        rounds.append(problems)
        return [2 * each for each in problems]

    rounds = []
    twice, never, failed, once = carry_out(together(map(doubled, [1, 5, -1, 3], [2, 0, 1, 1])), solve)
    assert (twice, never, failed.code, once) == (4, 5, "negative", 6)
    assert rounds == [[1, -1, 3], [2]]


def test_a_table_that_was_cut_off_is_found_among_others():
    cut = {"age": AGE, "count": np.round(3000 * np.exp(-0.3 * AGE))}
    calls = [cut, {"age": AGE, "count": COUNT}, cut | {"check_end": False}]
    fits = poisson_glmm.many(calls)
    assert fits == [poisson_glmm(**call) for call in calls]
    assert ["ends_abruptly" in codes(fit) for fit in fits] == [True, False, True]
