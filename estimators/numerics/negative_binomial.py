"""The negative binomial likelihood, with mean μ and variance μ(1 + μ/k). An infinite k is the Poisson.

The parameters of the mean are fitted on the profile likelihood: at each trial mean, every k is first set
to its best value. That keeps the search smooth when a k passes to the Poisson limit.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from estimators.numerics.least_squares import Model
from estimators.numerics.maximise import Objective, climb, maximise, no_convergence
from estimators.result import Flags, Floats, Indices

_SMALLEST_LOG_K = -25.0
_POISSON_RATIO = 1e6  # a k this many times the mean is taken as infinite
_TRIAL_K = np.exp([np.inf, *range(-4, 9)])


@dataclass(frozen=True)
class Counts:
    count: Floats
    weight: Floats  # the mean of a row is m · weight
    frequency: Floats  # how many times the row occurs
    size: Indices  # which m the row has
    family: Indices  # which k the row has; each family has a count above 0

    def by_family(self, values: Floats) -> Floats:
        return np.bincount(self.family, self._repeated(values))  # type: ignore[return-value]

    def by_size(self, values: Floats) -> Floats:
        return np.bincount(self.size, self._repeated(values))  # type: ignore[return-value]

    def _repeated(self, values: Floats) -> Floats:
        return values if self._each_once else self.frequency * values

    @cached_property
    def _each_once(self) -> bool:
        return not np.count_nonzero(self.frequency != 1.0)


@dataclass(frozen=True)
class CountFit:
    parameters: Floats
    covariance: Floats  # from the observed information, allowing for the k having been estimated
    log_likelihood: float
    mean: Floats  # by row
    k: Floats  # by family
    k_information: Floats  # observed, for ln k at the fitted means


def fit_counts(rows: Counts, log_m: Model, starts: Iterable[Floats], remedy: str) -> CountFit:
    """Maximise the likelihood over the parameters of `log_m`, which gives ln m by size, and over each k."""
    profile = Profile(rows)
    best = maximise(profile.objective(log_m), starts, remedy)
    mean = np.exp(log_m(best.parameters)[0])[rows.size] * rows.weight
    k, curvature = profile.best_k(mean)
    return CountFit(best.parameters, best.covariance, best.value, mean, k, -curvature)


def fit_cells(rows: Counts) -> tuple[Floats, Floats]:
    """m and k for each family on its own, all at once. Each row's size is its family."""
    profile = Profile(rows)
    level = np.log(rows.by_family(rows.count / rows.weight) / np.bincount(rows.family, rows.frequency))

    def objectives(points: Floats, which: Indices) -> tuple[Floats, Floats, Floats]:
        level[which] = points[:, 0]
        value, pull, weight, cross, give = profile.terms(level, np.ones((level.size, 1)))
        return value[which], pull[which, None], (cross[0] ** 2 * give - weight)[which, None, None]

    points, _, _, converged = climb(objectives, level[:, None].copy())
    if not converged.all():
        raise no_convergence("Check the weights for values far from the rest.")
    m = np.exp(points[:, 0])
    return m, profile.best_k(m[rows.size] * rows.weight)[0]


class Profile:
    """The likelihood with each k at its best. It remembers the last k, from which the next is a step or two."""

    def __init__(self, rows: Counts) -> None:
        self._rows, self._log_k = rows, np.full(rows.family.max() + 1, np.nan)

    def objective(self, log_m: Model) -> Objective:
        def objective(parameters: Floats) -> tuple[float, Floats, Floats]:
            level, first, second = log_m(parameters)
            value, pull, weight, cross, give = self.terms(level, first)
            hessian = second.T @ pull - (first.T * weight) @ first + (cross * give) @ cross.T
            return float(value.sum()), pull @ first, hessian

        return objective

    def terms(self, level: Floats, first: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """At ln m = `level`: the log-likelihood by family; the score and information for ln m by size; and by
        family the terms with which a finite k, following the mean, flattens the profile by cross² · give."""
        rows = self._rows
        mean = np.exp(level)[rows.size] * rows.weight
        k, curvature = self.best_k(mean)
        k = k[rows.family]
        score, information = by_log_mean(rows.count, mean, k)
        mixed = score * mean / (k + mean)
        return (
            rows.by_family(log_probability(rows.count, mean, k)),
            rows.by_size(score),
            rows.by_size(information),
            np.array([rows.by_family(mixed * slope[rows.size]) for slope in first.T]),
            np.where(curvature < 0.0, -1.0 / curvature, 0.0),
        )

    def best_k(self, mean: Floats) -> tuple[Floats, Floats]:
        """The k of each family that makes its counts most likely, and the likelihood's curvature in ln k there."""
        rows = self._rows
        log_k, ceiling, patchy = self._starting_k(mean)

        # Newton's method on every family at once, bisecting whenever a step would leave the bracket.
        low, high = np.full(log_k.size, _SMALLEST_LOG_K), ceiling + 1.0
        log_k = np.minimum(np.maximum(log_k, low), high)
        for _ in range(200):
            first, second = map(rows.by_family, by_log_k(rows.count, mean, np.exp(log_k), rows.family))
            rising = first > 0.0
            low, high = np.where(rising, log_k, low), np.where(rising, high, log_k)
            newton = log_k + first / np.maximum(np.abs(second), 0.5 * np.abs(first))
            inside = (low <= newton) & (newton <= high)
            unsettled = np.abs(newton - log_k) > 1e-4  # after a Newton step of 1e-4, the error is about 1e-8
            log_k = newton
            if np.count_nonzero(inside) < inside.size:
                unsettled = np.where(inside, unsettled, high - low > 1e-8)
                log_k = np.where(inside, newton, (low + high) / 2)
            if not np.count_nonzero(unsettled & patchy):
                finite = patchy & (log_k < ceiling)
                self._log_k = np.where(finite, log_k, np.inf)
                return np.exp(self._log_k), second * finite
        return np.full(log_k.size, np.nan), np.full(log_k.size, np.nan)

    def _starting_k(self, mean: Floats) -> tuple[Floats, Floats, Flags]:
        """By family: a first ln k, the ln k above which it is Poisson, and whether a finite k is worth seeking."""
        rows = self._rows
        excess = rows.by_family((rows.count - mean) ** 2 - rows.count)  # twice the score for 1/k at the Poisson
        squares = rows.by_family(mean**2)
        ceiling, patchy = np.log(_POISSON_RATIO * np.maximum(squares / rows.by_family(mean), 1.0)), excess > 0.0
        by_moments = np.log(squares / excess)
        log_k = np.where(self._log_k < ceiling, self._log_k, by_moments)
        if np.count_nonzero(patchy) < patchy.size:
            # The Poisson is a local peak here. With very uneven weights there may be a higher one at a small k.
            even = ~patchy[rows.family]
            terms = rows.frequency[even] * log_probability(rows.count[even], mean[even], _TRIAL_K[:, None])
            highest = _TRIAL_K[np.argmax([np.bincount(rows.family[even], each, patchy.size) for each in terms], axis=0)]
            log_k = np.where(patchy, log_k, np.log(highest))
            patchy |= np.isfinite(highest)
        return log_k, ceiling, patchy


def log_probability(count: Floats, mean: Floats, k: Floats) -> Floats:
    patchy = (
        -special.betaln(k, count + 1.0) - np.log(k + count) - k * np.log1p(mean / k) - special.xlog1py(count, k / mean)
    )
    if not np.count_nonzero(limit := np.isinf(k)):
        return np.asarray(patchy)
    return np.asarray(np.where(limit, special.xlogy(count, mean) - mean - special.gammaln(count + 1), patchy))


def by_log_mean(count: Floats, mean: Floats, k: Floats) -> tuple[Floats, Floats]:
    """The first derivative of the log probability by ln μ, and minus the second."""
    inflation = 1.0 + mean / k
    return (count - mean) / inflation, mean * (1.0 + count / k) / inflation**2


def by_log_k(count: Floats, mean: Floats, family_k: Floats, family: Indices) -> tuple[Floats, Floats]:
    """The first and second derivatives of the log probability by ln k.

    By k, the first is ψ(k + x) - ψ(k) - ln(1 + μ/k) - d, with d = (x - μ)/(k + μ). Its terms nearly cancel
    when k is large, so it is written as ln(1 + d) - d + r(k) - r(k + x), with r(z) = ln z - ψ(z).
    """
    k = family_k[family]
    total, expected = k + count, k + mean
    d = (count - mean) / expected
    log_ratio = np.where(d > -0.5, np.log1p(d), np.log(total / expected))
    r, slope = _digamma_remainder(np.concatenate([family_k, total]))
    first = k * (log_ratio - d + r[family] - r[family_k.size :])
    return first, first + k * k * (d * d / total + slope[family] - slope[family_k.size :])


_SHIFTS = np.arange(10.0)[:, None]
# In powers of 1/z, the asymptotic series of r, and of its derivative times z.
_POWERS = np.array([1, 2, 4, 6, 8, 10])
_SERIES = np.array([1 / 2, 1 / 12, -1 / 120, 1 / 252, -1 / 240, 1 / 132]) * [np.ones(6), -_POWERS]


def _digamma_remainder(z: Floats) -> tuple[Floats, Floats]:
    """r(z) = ln z - ψ(z) and its derivative. A small z is first raised by 10, through ψ(z + 1) = ψ(z) + 1/z."""
    small = z < 10.0
    w = 1.0 / np.where(small, z + 10.0, z)
    u = w * w
    u2 = u * u
    u4 = u2 * u2
    r, slope = _SERIES @ np.array([w, u, u2, u2 * u, u4, u4 * u])
    slope *= w
    (raised,) = small.nonzero()
    z = z[raised]
    steps = 1.0 / (z + _SHIFTS)
    r[raised] += steps.sum(axis=0) - np.log1p(10.0 / z)
    slope[raised] += steps[0] - w[raised] - (steps * steps).sum(axis=0)
    return r, slope
