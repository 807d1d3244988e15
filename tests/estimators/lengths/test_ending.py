import numpy as np
import pytest

import estimators as est
from tests.estimators.lengths.steady_state import classes
from tests.support import GROWTH, codes, severities

LENGTH, COUNT, BEYOND = classes(range(20, 44, 2))
HEAPED = np.append(COUNT[:-1], COUNT[-1] + BEYOND)
METHODS = [
    (est.beverton_holt, GROWTH),
    (est.ehrhardt_ault, {**GROWTH, "lmax": 50}),
    (est.length_converted_catch_curve, {"k": 0.3, "linf": 60, "first_length": 21}),
]


@pytest.mark.parametrize(("function", "options"), METHODS)
def test_an_unmarked_plus_group_does_not_move_z(function, options):
    fit = function(LENGTH, HEAPED, **options)
    assert (fit.estimates["Z"].value, severities(fit)["ends_abruptly"]) == (pytest.approx(0.6, rel=0.02), "caution")
    assert severities(function(LENGTH, HEAPED, **options, check_end=False))["ends_abruptly"] == "serious"


def test_a_table_that_stops_early_is_serious_for_the_methods_that_need_the_tail():
    assert severities(est.beverton_holt(LENGTH, COUNT, **GROWTH))["ends_abruptly"] == "serious"
    assert not codes(est.ehrhardt_ault(LENGTH, COUNT, **GROWTH, lmax=42, recruitment_sd=0))
    assert not codes(est.beverton_holt(*classes(range(20, 61, 2))[:2], **GROWTH))


@pytest.mark.parametrize("options", [{"k": 0.3, "linf": 600, "lc": 20}, {"k": 0.3, "linf": 60, "lc": 2}])
def test_units_that_cannot_be_right(options):
    assert severities(est.beverton_holt(*classes(range(20, 61, 2))[:2], **options))["check_units"] == "serious"
