import pytest

import estimators as est
from tests.estimators.lengths.steady_state import classes
from tests.support import codes


@pytest.mark.parametrize(
    "edges", [[20, 22, 24, 26, 28, 30, 35, 40, 45, 50], [20, 21, 22, 23, 24, 29, 34, 39, 44], [20, 22, 24, 28, 36, 48]]
)
def test_classes_may_differ_in_width(edges):
    fit = est.length_converted_catch_curve(*classes(edges)[:2], k=0.3, linf=60)
    assert (fit.estimates["Z"].value, "uneven_classes" in codes(fit)) == (pytest.approx(0.6, rel=0.04), True)


def test_even_classes_with_a_sparse_tail_are_not_taken_as_wide():
    fit = est.length_converted_catch_curve([21, 23, 25, 27, 31, 37, 43], [90, 60, 40, 25, 2, 1, 1], k=0.3, linf=60)
    assert "uneven_classes" not in codes(fit)
