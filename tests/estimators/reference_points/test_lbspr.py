import numpy as np
import pytest

from estimators import EstimationError, lbspr
from tests.catch_lengths import LIFE, catch, true_spr
from tests.support import numbers, severities


@pytest.mark.parametrize("f", [0.15, 0.6])
def test_a_large_sample_gives_the_truth(f):
    fit = lbspr(**catch(np.random.default_rng(1), f, fish=50_000), **LIFE)
    assert numbers(fit)[:, 0] == pytest.approx([true_spr(f), f / 0.3, 40, 50], rel=0.08)


def test_the_error_matches_simulation_and_the_limits_hold_with_uneven_broods():
    rng = np.random.default_rng(1)
    even, uneven = (
        np.array([numbers(lbspr(**catch(rng, recruitment_sd=sd), **LIFE))[0] for _ in range(40)]) for sd in (0, 0.6)
    )
    assert even[:, 1].mean() == pytest.approx(even[:, 0].std(), rel=0.3)
    assert np.mean((uneven[:, 2] < true_spr()) & (uneven[:, 3] > true_spr())) >= 0.85


def test_errors_of_life_history_widen_the_limits_alone():
    table = {**catch(np.random.default_rng(1)), **LIFE, "m_over_k": None, "m": 0.3, "k": 0.2}
    exact, unsure = (numbers(lbspr(**table, **errors), "SPR")[0] for errors in ({}, {"linf_se": 5, "m_se": 0.1}))
    assert (unsure[:2].tolist(), unsure[2] < exact[2], unsure[3] > exact[3]) == (exact[:2].tolist(), True, True)


def test_a_linf_that_cannot_be_right_is_serious_or_refused():
    table = catch(np.random.default_rng(1))
    assert "serious" in severities(lbspr(**table, **LIFE | {"linf": 62})).values()
    with pytest.raises(EstimationError, match="share a unit"):
        lbspr(**table, **LIFE | {"linf": 1000})
