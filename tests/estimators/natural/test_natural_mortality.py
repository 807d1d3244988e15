import numpy as np
import pytest

import estimators as est
from tests.support import codes

FISH = {"k": 0.25, "linf": 100, "max_age": 20, "temperature": 10, "maturity_age": 4, "gsi": 0.1, "t0": -0.5}


def test_only_the_formulas_that_the_inputs_allow_and_never_a_default():
    assert list(est.natural_mortality(k=0.2).estimates) == ["M", "jensen", "hamel_cope_k"]
    with pytest.raises(est.EstimationError, match="max_age"):
        est.natural_mortality(temperature=12)


def test_the_oldest_of_a_few_hundred_fish_gives_m():
    rng = np.random.default_rng(1)
    fits = [
        est.natural_mortality(max_age=rng.exponential(1 / 0.3, 150).max()).estimates["hamel_cope"] for _ in range(200)
    ]
    assert np.median([m.value for m in fits]) == pytest.approx(0.3, rel=0.05)
    assert np.mean([m.lower < 0.3 < m.upper for m in fits]) > 0.95


def test_a_formula_outside_its_range_is_null():
    fit = est.natural_mortality(**{**FISH, "temperature": -1})
    assert (fit.estimates["pauly"].value, "outside_range" in codes(fit)) == (None, True)
