from contextlib import suppress

import numpy as np
import pytest

import estimators as est
from tests import stocks
from tests.support import GROWTH, assert_same, numbers


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.mark.parametrize(("rates", "changes"), [((0.6,), ()), ((0.4, 0.9), (2005,)), ((0.3, 1.0, 0.4), (1998, 2009))])
def test_gedamke_hoenig_finds_the_changes(rng, rates, changes):
    fit = est.gedamke_hoenig(**stocks.mean_lengths(rng, rates, changes, 3000), **GROWTH)
    assert numbers(fit)[: len(rates), 0] == pytest.approx(rates, rel=0.05)
    assert numbers(fit)[len(rates) :, 0] == pytest.approx(changes, abs=0.5)


def test_gedamke_hoenig_with_no_change_is_beverton_holt():
    fit = est.gedamke_hoenig([1, 2, 3], [29, 31, 30], **GROWTH, changes=0, k_se=0.03)
    assert_same(numbers(fit)[0, :2], numbers(est.beverton_holt([29, 31, 30], **GROWTH, k_se=0.03))[0, :2])


def test_gedamke_hoenig_keeps_its_best_sound_optimum():
    """In noisy series the lowest sum of squares often lies on a bound. That must not cost the fit its answer."""
    rng, answered = np.random.default_rng(3), 0
    for _ in range(6):
        table = stocks.mean_lengths(rng, fish=15)
        with suppress(est.EstimationError):
            answered += bool(est.gedamke_hoenig(**table, k=0.3, linf=60, lc=20, changes=2).estimates["Z3"].value)
    assert answered == 6
