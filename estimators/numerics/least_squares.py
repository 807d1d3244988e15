"""Weighted least squares, with the covariance scaled by the residual variance as in R's lm and nls."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimators.numerics.maximise import Objective, maximise
from estimators.result import Caution, EstimationError, Floats

# Parameters in; out come the fitted values (n), their first derivatives (n, p) and their second (n, p, p).
Model = Callable[[Floats], tuple[Floats, Floats, Floats]]


@dataclass(frozen=True)
class Regression:
    parameters: Floats
    sensitivity: Floats  # (p, n): how far each parameter moves with each observation
    residuals: Floats
    weights: Floats
    leverage: Floats

    @property
    def df(self) -> int:
        return self.residuals.size - self.parameters.size

    @cached_property
    def residual_variance(self) -> float:
        return float(self.weights @ self.residuals**2 / self.df) if self.df else math.nan

    @property
    def covariance(self) -> Floats:
        return self.residual_variance * (self.sensitivity / self.weights) @ self.sensitivity.T

    def r_squared(self, observed: Floats) -> float:
        total = self.weights @ (observed - self.weights @ observed / self.weights.sum()) ** 2
        return float(1 - self.weights @ self.residuals**2 / total)

    def cautions(self) -> list[Caution]:
        if self.df:
            return []
        message = "The curve has as many parameters as points, so it has no standard error. Add points."
        return [Caution("no_standard_error", message)]


def identifiable(design: Floats) -> bool:
    return _pseudoinverse(design) is not None


def fit_linear(design: Floats, observed: Floats, weights: Floats | None = None) -> Regression:
    """Minimise Σ weight · (observed - design @ parameters)². Every weight is above 0."""
    weights = np.ones(observed.size) if weights is None else weights
    sensitivity = _sensitivity(design, weights)
    parameters = sensitivity @ observed
    leverage = np.einsum("np,pn->n", design, sensitivity)
    return Regression(parameters, sensitivity, observed - design @ parameters, weights, leverage)


def fit_nonlinear(model: Model, observed: Floats, weights: Floats, starts: Iterable[Floats], remedy: str) -> Regression:
    """Minimise Σ weight · (observed - model(parameters))², from each start."""
    parameters = maximise(minus_half_squares(model, observed, weights), starts, remedy).parameters
    fitted, jacobian, _ = model(parameters)
    sensitivity = _sensitivity(jacobian, weights)
    leverage = np.einsum("np,pn->n", jacobian, sensitivity)
    return Regression(parameters, sensitivity, observed - fitted, weights, leverage)


def minus_half_squares(model: Model, observed: Floats, weights: Floats) -> Objective:
    """-Σ weight · residual² / 2, as a share of the observations' own sum of squares."""
    shares = weights / (weights @ observed**2 or 1.0)

    def objective(parameters: Floats) -> tuple[float, Floats, Floats]:
        fitted, first, second = model(parameters)
        pull = shares * (observed - fitted)
        hessian = np.einsum("n,npq->pq", pull, second) - (first.T * shares) @ first
        return -float(pull @ (observed - fitted)) / 2, pull @ first, hessian

    return objective


def _sensitivity(design: Floats, weights: Floats) -> Floats:
    root = np.sqrt(weights)
    inverse = _pseudoinverse(design * root[:, None])
    if inverse is None:
        raise EstimationError("not_identifiable", "These points cannot tell the curve's parameters apart.")
    return inverse * root


def _pseudoinverse(design: Floats) -> Floats | None:
    """None unless the columns are independent. They are first scaled alike, so that their units do not matter."""
    norms = np.sqrt((design * design).sum(axis=0))
    if design.shape[0] < design.shape[1] or not 0 < norms.min() <= norms.max() < math.inf:
        return None
    left, singular, right = np.linalg.svd(design / norms, full_matrices=False)
    return (right.T / singular / norms[:, None]) @ left.T if singular[-1] > 1e-9 else None
