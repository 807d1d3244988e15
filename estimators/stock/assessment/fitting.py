"""Least squares by Levenberg and Marquardt's method, and the covariance σ²(J'J)⁻¹."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from estimators.numerics.intervals import propagated
from estimators.result import EstimationError, Flags, Floats
from estimators.stock.assessment.model import Model, State

LOWEST_M, HIGHEST_M = 0.01, 2.0  # the range in which M is sought
FIRST_M = 0.2

_LOG_M_RANGE = math.log(LOWEST_M), math.log(HIGHEST_M)
_MOST_STEPS = 300
_LONGEST_STEP = 2.0
_LEAST_DAMPING, _MOST_DAMPING = 1e-9, 1e9
_EXACT = 1e-20  # an RSS that is only rounding error
_FLAT = 1e-12  # an eigenvalue of J'J, over the largest, that is as good as 0


@dataclass(frozen=True)
class Fit:
    parameters: Floats
    state: State
    residuals: Floats
    rss: float

    @classmethod
    def at(cls, model: Model, parameters: Floats) -> "Fit":
        state = model.state(parameters)
        residuals = model.residuals(parameters, state)
        return cls(parameters, state, residuals, float(residuals @ residuals))

    @property
    def m(self) -> float:
        """M, when it is estimated."""
        return math.exp(self.parameters[-1])


def starting_values(model: Model) -> Floats:
    """f 0.3, s 0.5, each N four times its age's mean catch, and each q matched on average."""
    at, start = model.layout, np.zeros(model.size)
    log_n = np.log(4 * np.nanmean(np.where(model.caught, model.catch, np.nan), axis=0))
    start[at.recruits], start[at.first_year] = log_n.max(), log_n[1:]
    start[at.f], start[at.selectivity] = math.log(0.3), math.log(0.5)
    start[at.m] = math.log(FIRST_M) if model.estimates_m else 0
    log_ratios = np.log(model.index[model.indexed]) - model.log_index(start, model.state(start))
    which = model.q_of[model.indexed.fleet, model.indexed.age]
    start[at.q] = np.bincount(which, log_ratios) / np.bincount(which)
    return start


def minimise(model: Model, start: Floats, *, free_m: bool = False, tolerance: float = 1e-11) -> Fit | None:
    """Ends when a full step promises less than `tolerance` of the RSS. None if that never comes."""
    fit, damping = Fit.at(model, start), 1e-2
    for _ in range(_MOST_STEPS):
        jacobian = model.jacobian(fit.state)
        if not free_m or _presses_on_a_bound(fit, jacobian):
            jacobian[:, -1] = 0
        information, downhill = jacobian.T @ jacobian, jacobian.T @ fit.residuals
        if downhill @ _solved(information, downhill, _LEAST_DAMPING) <= tolerance * fit.rss + _EXACT:
            return fit
        while True:
            step = _solved(information, downhill, damping)
            step /= max(1, np.abs(step).max() / _LONGEST_STEP)
            trial = Fit.at(model, _within_bounds(fit.parameters + step, free_m))
            if trial.rss < fit.rss:
                break
            if (damping := damping * 10) > _MOST_DAMPING:
                return fit if np.isfinite(trial.rss) else None  # no step, however short, goes down
        gain, promised = fit.rss - trial.rss, step @ (2 * downhill - information @ step)
        damping = max(damping / 10, _LEAST_DAMPING) if gain > promised / 2 else damping * 3
        if gain <= tolerance * fit.rss / 10 and damping < 1:  # a valley that levels out, as when F runs to 0
            return trial
        fit = trial
    return None


def converged(fit: Fit | None) -> Fit:
    if fit is None:
        mend = "Try a lower flat_age or plus_age, or set survey_flat_age; and check that the survey is of this stock."
        raise EstimationError("no_convergence", f"The model did not settle on an answer. {mend}")
    return fit


def _solved(information: Floats, downhill: Floats, damping: float) -> Floats:
    _, step, failed = lapack.dposv(information + damping * np.eye(downhill.size), downhill)
    return np.full(downhill.size, np.nan) if failed else np.asarray(step)


def _presses_on_a_bound(fit: Fit, jacobian: Floats) -> bool:
    wants_more = jacobian[:, -1] @ fit.residuals > 0
    return bool(fit.parameters[-1] >= _LOG_M_RANGE[1] if wants_more else fit.parameters[-1] <= _LOG_M_RANGE[0])


def _within_bounds(parameters: Floats, free_m: bool) -> Floats:
    return np.append(parameters[:-1], np.clip(parameters[-1], *_LOG_M_RANGE)) if free_m else parameters


@dataclass(frozen=True)
class Precision:
    sigma: float
    df: int
    covariance: Floats
    blind: Floats  # its columns are the changes of parameters that no observation would show
    leverage: Floats

    def se(self, slopes: Floats) -> Floats:
        """Of the quantities whose derivatives are the rows of `slopes`. NaN for one that the data do not fix."""
        return np.where(self.undetermined(slopes), np.nan, propagated(slopes, self.covariance))

    def undetermined(self, slopes: Floats) -> Flags:
        return np.asarray(np.abs(slopes @ self.blind).max(axis=-1, initial=0) > 1e-3)


def precision_of(model: Model, fit: Fit) -> Precision:
    jacobian = model.jacobian(fit.state)
    if not model.estimates_m:
        jacobian[:, -1] = 0
    values, vectors = np.linalg.eigh(jacobian.T @ jacobian)
    seen = values > _FLAT * values[-1]
    root = vectors[:, seen] / np.sqrt(values[seen])
    blind = vectors[:, ~seen]
    if not model.estimates_m:
        blind[-1] = 0
    df = fit.residuals.size - int(seen.sum())
    variance = fit.rss / df if df else math.nan
    return Precision(math.sqrt(variance), df, variance * root @ root.T, blind, ((jacobian @ root) ** 2).sum(axis=1))


def spare_cells(model: Model) -> int:
    """Observations less parameters."""
    return int(model.caught.sum()) + model.indexed.age.size - (model.size - (not model.estimates_m))
