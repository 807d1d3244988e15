import numpy as np
import pytest

from estimators import EstimationError
from estimators.numerics.maximise import maximise


def one_dimensional(value, slope, curvature):
    return lambda x: (value(x[0]), np.array([slope(x[0])]), np.array([[curvature(x[0])]]))


def test_climbs_out_of_a_region_that_curves_upward():
    best = maximise(one_dimensional(np.cos, lambda x: -np.sin(x), lambda x: -np.cos(x)), [np.array([2.5])], "")
    assert best.parameters[0] == pytest.approx(0, abs=1e-10)
    assert best.covariance[0, 0] == pytest.approx(1)


def test_a_maximum_at_infinity_is_an_error_although_the_gradient_vanishes():
    fading = one_dimensional(lambda x: -np.exp(-x), lambda x: np.exp(-x), lambda x: -np.exp(-x))
    with pytest.raises(EstimationError, match=r"did not converge\. Try this"):
        maximise(fading, [np.array([0.0])], "Try this")


def test_a_local_peak_is_refused_when_another_start_climbs_higher():
    cubic = one_dimensional(lambda x: x**3 - 3 * x, lambda x: 3 * x**2 - 3, lambda x: 6 * x)
    assert maximise(cubic, [np.array([-2.0])], "").parameters[0] == pytest.approx(-1)
    with pytest.raises(EstimationError):
        maximise(cubic, [np.array([-2.0]), np.array([2.0])], "")
