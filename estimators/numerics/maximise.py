"""Newton's method, for objectives that supply their own gradient and Hessian, on many problems at once.

Convergence is judged by the size of the Newton step at a point where the objective curves downward in every
direction. A test on the gradient alone would also pass a parameter that is running off to infinity.
Callers scale their parameters so that a change of 1 is large and a change of 1e-7 is negligible.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from estimators.result import EstimationError, Flags, Floats, Indices

Objective = Callable[[Floats], tuple[float, Floats, Floats]]
# A row of parameters for each of the problems that are named; values, gradients and Hessians in the same order.
Objectives = Callable[[Floats, Indices], tuple[Floats, Floats, Floats]]

_EVALUATIONS = 200
_LONGEST_STEP = 3.0
_TRUSTED_STEP = 1e-4  # a step this short gains less than the objective's rounding error can show
_FINAL_STEP = 1e-7
_LEAST_CURVATURE = 1e-11
_PLAIN_CURVATURE = 1e-6
_MANY_PROBLEMS = 20  # from which elimination is quicker than finding each one's axes


@dataclass(frozen=True)
class Maximum:
    parameters: Floats
    value: float
    hessian: Floats

    @property
    def covariance(self) -> Floats:
        """The inverse of the observed information, when the objective is a log-likelihood."""
        return np.linalg.inv(-self.hessian).astype(float)


def no_convergence(remedy: str) -> EstimationError:
    return EstimationError("no_convergence", f"The fit did not converge. {remedy}")


def maximise(objective: Objective, starts: Iterable[Floats], remedy: str) -> Maximum:
    """The highest maximum reached from `starts`. Raises, suggesting `remedy`, if there is none."""

    def each(points: Floats, _: Indices) -> tuple[Floats, Floats, Floats]:
        values, gradients, hessians = zip(*map(objective, points), strict=True)
        return np.array(values), np.array(gradients), np.array(hessians)

    points, values, hessians, converged = climb(each, np.array(list(starts), dtype=float))
    best = int(np.argmax(np.where(converged, values, -np.inf)))
    # A climb that passed the best peak without finding one of its own shows that peak to be only local.
    if not converged[best] or np.any(values > values[best] + 1e-8 * (1 + abs(values[best]))):
        raise no_convergence(remedy)
    return Maximum(points[best], float(values[best]), hessians[best])


def climb(objectives: Objectives, starts: Floats) -> tuple[Floats, Floats, Floats, Flags]:
    """From each row of `starts`: where it ended, the value and Hessian there, and whether that is a maximum."""
    points, active = starts.copy(), np.arange(len(starts))
    values, gradients, hessians = objectives(points, active)
    usable = _finite(values, gradients, hessians)
    values, active = np.where(usable, values, -np.inf), active[usable]
    converged, reach = np.zeros(len(starts), dtype=bool), np.full(len(starts), _LONGEST_STEP)
    for _ in range(_EVALUATIONS):
        if not active.size:
            break
        step, concave = _uphill(gradients[active], hessians[active])
        length = np.abs(step).max(axis=1)
        stride = np.minimum(length, reach[active])
        ended = ~(stride > _FINAL_STEP)
        if np.count_nonzero(ended):  # the last step is too short to change the value or the Hessian
            peak = concave & (length <= _FINAL_STEP)
            converged[active[peak]] = True
            points[active[peak]] += step[peak]
            active, step, concave, length, stride = (each[~ended] for each in (active, step, concave, length, stride))
            if not active.size:
                break
        trials = points[active] + step * (stride / length)[:, None]
        value, gradient, hessian = objectives(trials, active)
        better = _finite(value, gradient, hessian) & ((value >= values[active]) | (concave & (length < _TRUSTED_STEP)))
        moved = active[better]
        points[moved], values[moved] = trials[better], value[better]
        gradients[moved], hessians[moved] = gradient[better], hessian[better]
        reach[active] = np.where(better, _LONGEST_STEP, stride / 2)
    return points, values, hessians, converged


def _uphill(gradients: Floats, hessians: Floats) -> tuple[Floats, Flags]:
    """The Newton step, turned uphill along any direction that curves upward; and whether none does."""
    scale = np.sqrt(np.maximum(np.abs(hessians.diagonal(axis1=1, axis2=2)), 1e-100))
    curvatures, slopes = -hessians / (scale[:, :, None] * scale[:, None, :]), gradients / scale
    if slopes.shape[1] == 1:  # one parameter is its own axis
        curvature = curvatures[:, 0]
        return slopes / scale / np.maximum(np.abs(curvature), _LEAST_CURVATURE), curvature[:, 0] > _LEAST_CURVATURE
    if len(slopes) < _MANY_PROBLEMS:
        step, concave = _along_axes(curvatures, slopes)
        return step / scale, concave
    step, concave = _eliminate(curvatures, slopes)
    if np.count_nonzero(doubtful := ~concave):
        step[doubtful], concave[doubtful] = _along_axes(curvatures[doubtful], slopes[doubtful])
    return step / scale, concave


@np.errstate(all="ignore")
def _eliminate(curvatures: Floats, slopes: Floats) -> tuple[Floats, Flags]:
    """The Newton step by Gauss-Jordan elimination, and whether the objective is plainly concave, as that needs.

    With a diagonal of ones and positive pivots, the least curvature is above a third of the pivots' product.
    """
    rows = np.concatenate([curvatures.T, slopes.T[:, None]], axis=1)  # by row, column and problem
    product = np.ones(len(slopes))
    for at in range(len(rows)):
        pivot = np.maximum(rows[at, at], 0)
        product *= pivot
        row = rows[at] / pivot
        rows -= rows[:, at, None] * row
        rows[at] = row
    return rows[:, -1].T, product > _PLAIN_CURVATURE


def _along_axes(curvatures: Floats, slopes: Floats) -> tuple[Floats, Flags]:
    curvature, axes = np.linalg.eigh(curvatures)
    along_axes = np.einsum("bpq,bp->bq", axes, slopes) / np.maximum(np.abs(curvature), _LEAST_CURVATURE)
    return np.einsum("bpq,bq->bp", axes, along_axes), curvature[:, 0] > _LEAST_CURVATURE


def _finite(values: Floats, gradients: Floats, hessians: Floats) -> Flags:
    return np.asarray(np.isfinite(values + gradients.sum(axis=1)) & (np.abs(hessians).max(axis=(1, 2)) < 1e150))
