import numpy as np
import pytest

import estimators as est
from tests.support import GROWTH, codes, severities


def classes(edges, z=0.6, fish=7000):
    """A steady state's exact numbers between these edges."""
    edges = np.array(edges, dtype=float)
    longer = ((60 - edges) / 40) ** (z / 0.3)
    return (edges[1:] + edges[:-1]) / 2, np.round(-fish * np.diff(longer)), np.round(fish * longer[-1])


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
    assert not codes(est.ehrhardt_ault(LENGTH, COUNT, **GROWTH, lmax=42))
    assert not codes(est.beverton_holt(*classes(range(20, 61, 2))[:2], **GROWTH))


@pytest.mark.parametrize(
    "edges", [[20, 22, 24, 26, 28, 30, 35, 40, 45, 50], [20, 21, 22, 23, 24, 29, 34, 39, 44], [20, 22, 24, 28, 36, 48]]
)
def test_classes_may_differ_in_width(edges):
    fit = est.length_converted_catch_curve(*classes(edges)[:2], k=0.3, linf=60)
    assert (fit.estimates["Z"].value, "uneven_classes" in codes(fit)) == (pytest.approx(0.6, rel=0.04), True)


def test_even_classes_with_a_sparse_tail_are_not_taken_as_wide():
    fit = est.length_converted_catch_curve([21, 23, 25, 27, 31, 37, 43], [90, 60, 40, 25, 2, 1, 1], k=0.3, linf=60)
    assert "uneven_classes" not in codes(fit)


@pytest.mark.parametrize("options", [{"k": 0.3, "linf": 600, "lc": 20}, {"k": 0.3, "linf": 60, "lc": 2}])
def test_units_that_cannot_be_right(options):
    assert severities(est.beverton_holt(*classes(range(20, 61, 2))[:2], **options))["check_units"] == "serious"


def test_powell_wetherall_warns_when_linf_is_far_beyond_the_longest_fish():
    length = np.arange(10.5, 40)
    far = est.powell_wetherall(length, np.round(1e6 * ((200 - length) / 190) ** 70))
    assert severities(far)["linf_extrapolated"] == "serious"
    assert "linf_extrapolated" not in codes(est.powell_wetherall(*classes(range(20, 61, 2))[:2]))
