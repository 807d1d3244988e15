"""Newton's method, for objectives that supply their own gradient and Hessian.

Convergence is judged by the size of the Newton step at a point where the objective curves downward in every
direction. A test on the gradient alone would also pass a parameter that is running off to infinity.
Callers scale their parameters so that a change of 1 is large and a change of 1e-7 is negligible.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from estimators.result import EstimationError, Floats

Objective = Callable[[Floats], tuple[float, Floats, Floats]]

_ITERATIONS = 100
_HALVINGS = 30
_LONGEST_STEP = 3.0
_TRUSTED_STEP = 1e-4  # a step this short gains less than the objective's rounding error can show
_FINAL_STEP = 1e-7
_LEAST_CURVATURE = 1e-11


@dataclass(frozen=True)
class Maximum:
    parameters: Floats
    value: float
    hessian: Floats
    converged: bool

    @property
    def covariance(self) -> Floats:
        """The inverse of the observed information, when the objective is a log-likelihood."""
        return np.linalg.inv(-self.hessian).astype(float)


def maximise(objective: Objective, starts: Iterable[Floats], remedy: str) -> Maximum:
    """The highest maximum reached from `starts`. Raises, suggesting `remedy`, if there is none."""
    climbs = [_climb(objective, start) for start in starts]
    best = max((climb for climb in climbs if climb.converged), key=lambda climb: climb.value, default=None)
    # A climb that passed the best peak without finding one of its own shows that peak to be only local.
    if best is None or any(climb.value > best.value + 1e-8 * (1 + abs(best.value)) for climb in climbs):
        raise EstimationError("no_convergence", f"The fit did not converge. {remedy}")
    return best


def _climb(objective: Objective, start: Floats) -> Maximum:
    point = start
    value, gradient, hessian = objective(point)
    if not _finite(value, gradient, hessian):
        return Maximum(point, -np.inf, hessian, converged=False)
    for _ in range(_ITERATIONS):
        step, concave = _uphill(gradient, hessian)
        length = np.abs(step).max()
        if not np.isfinite(length) or (length < _FINAL_STEP and not concave):
            break
        if length > _LONGEST_STEP:
            step *= _LONGEST_STEP / length
        for _ in range(_HALVINGS):
            trial = objective(point + step)
            if _finite(*trial) and (trial[0] >= value or (concave and length < _TRUSTED_STEP)):
                break
            step /= 2
        else:
            break
        point = point + step
        value, gradient, hessian = trial
        if length < _FINAL_STEP:
            return Maximum(point, value, hessian, converged=True)
    return Maximum(point, value, hessian, converged=False)


def _uphill(gradient: Floats, hessian: Floats) -> tuple[Floats, bool]:
    """The Newton step, turned uphill along any direction that curves upward; and whether none does."""
    scale = np.sqrt(np.maximum(np.abs(np.diag(hessian)), 1e-100))
    curvature, axes = np.linalg.eigh(-hessian / np.outer(scale, scale))
    along_axes = axes.T @ (gradient / scale) / np.maximum(np.abs(curvature), _LEAST_CURVATURE)
    return axes @ along_axes / scale, bool(curvature[0] > _LEAST_CURVATURE)


def _finite(value: float, gradient: Floats, hessian: Floats) -> bool:
    return bool(np.isfinite(value + gradient.sum()) and np.abs(hessian).max() < 1e150)
