"""The negative binomial likelihood, with mean μ and variance μ(1 + μ/k). An infinite k is the Poisson.

The parameters of the mean are fitted on the profile likelihood: at each trial mean, every k is first set
to its best value. That keeps the search smooth when a k passes to the Poisson limit.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.numerics.least_squares import Model
from estimators.numerics.maximise import Objective, maximise
from estimators.result import Floats, Indices

_SMALLEST_LOG_K = -25.0
_POISSON_RATIO = 1e6  # a k this many times the mean is taken as infinite


@dataclass(frozen=True)
class Counts:
    count: Floats
    weight: Floats  # the mean of a row is m · weight
    frequency: Floats  # how many times the row occurs
    size: Indices  # which m the row has
    family: Indices  # which k the row has; each family has a count above 0

    def by_family(self, values: Floats) -> Floats:
        return np.bincount(self.family, self.frequency * values).astype(float)


@dataclass(frozen=True)
class CountFit:
    parameters: Floats
    covariance: Floats  # from the observed information, allowing for the k having been estimated
    log_likelihood: float
    mean: Floats  # by row
    k: Floats  # by family


def fit_counts(rows: Counts, log_m: Model, starts: Iterable[Floats], remedy: str) -> CountFit:
    """Maximise the likelihood over the parameters of `log_m`, which gives ln m by size, and over each k."""
    best = maximise(profile_likelihood(rows, log_m), starts, remedy)
    mean = np.exp(log_m(best.parameters)[0])[rows.size] * rows.weight
    return CountFit(best.parameters, best.covariance, best.value, mean, best_k(rows, mean))


def profile_likelihood(rows: Counts, log_m: Model) -> Objective:
    def objective(parameters: Floats) -> tuple[float, Floats, Floats]:
        level, first, second = log_m(parameters)
        mean = np.exp(level)[rows.size] * rows.weight
        k = best_k(rows, mean)[rows.family]
        score, information = by_log_mean(rows.count, mean, k)
        pull = np.bincount(rows.size, rows.frequency * score, level.size)
        weight = np.bincount(rows.size, rows.frequency * information, level.size)
        hessian = np.einsum("s,spq->pq", pull, second) - (first.T * weight) @ first

        # A finite k follows the mean, which flattens the profile by cross²/curvature.
        finite = np.isfinite(k)
        curvature = rows.by_family(np.where(finite, by_log_k(rows.count, mean, k)[1], 0.0))
        mixed = score * mean / (k + mean)
        cross = np.array([rows.by_family(mixed * slope[rows.size]) for slope in first.T])
        hessian -= (cross * np.where(curvature < 0, 1 / curvature, 0.0)) @ cross.T
        return float(rows.frequency @ log_probability(rows.count, mean, k)), pull @ first, hessian

    return objective


def log_probability(count: Floats, mean: Floats, k: Floats) -> Floats:
    poisson = special.xlogy(count, mean) - mean - special.gammaln(count + 1)
    patchy = (
        -special.betaln(k, count + 1) - np.log(k + count) - k * np.log1p(mean / k) - special.xlog1py(count, k / mean)
    )
    return np.asarray(np.where(np.isinf(k), poisson, patchy))


def by_log_mean(count: Floats, mean: Floats, k: Floats) -> tuple[Floats, Floats]:
    """The first derivative of the log probability by ln μ, and minus the second."""
    inflation = 1 + mean / k
    return (count - mean) / inflation, mean * (1 + count / k) / inflation**2


def by_log_k(count: Floats, mean: Floats, k: Floats) -> tuple[Floats, Floats]:
    """The first and second derivatives of the log probability by ln k.

    By k, the first is ψ(k + x) - ψ(k) - ln(1 + μ/k) - d, with d = (x - μ)/(k + μ). Its terms nearly cancel
    when k is large, so it is written as ln(1 + d) - d + r(k) - r(k + x), with r(z) = ln z - ψ(z).
    """
    d = (count - mean) / (k + mean)
    log_ratio = np.where(np.abs(d) < 0.5, np.log1p(d), np.log((k + count) / (k + mean)))
    (r_k, slope_k), (r_total, slope_total) = _digamma_remainder(k), _digamma_remainder(k + count)
    first = k * (log_ratio - d + r_k - r_total)
    return first, first + k**2 * (d**2 / (k + count) + slope_k - slope_total)


def best_k(rows: Counts, mean: Floats) -> Floats:
    """The k of each family that makes its counts most likely, given their means."""
    excess = rows.by_family((rows.count - mean) ** 2 - rows.count)  # twice the score for 1/k at the Poisson
    ceiling = np.log(_POISSON_RATIO * np.maximum(rows.by_family(mean**2) / rows.by_family(mean), 1))
    patchy = excess > 0
    log_k = np.where(patchy, np.log(rows.by_family(mean**2) / excess), 0.0)
    if not patchy.all():
        # The Poisson is a local peak here. With very uneven weights there may be a higher one at a small k.
        trials = np.exp([np.inf, *range(-4, 9)])
        heights = [rows.by_family(log_probability(rows.count, mean, np.full(mean.size, k))) for k in trials]
        highest = trials[np.argmax(heights, axis=0)]
        log_k = np.where(patchy | np.isinf(highest), log_k, np.log(highest))
        patchy |= np.isfinite(highest)

    # Newton's method on every family at once, bisecting whenever a step would leave the bracket.
    low, high = np.full(log_k.size, _SMALLEST_LOG_K), ceiling + 1
    log_k = np.clip(log_k, low, high)
    for _ in range(200):
        first, second = map(rows.by_family, by_log_k(rows.count, mean, np.exp(log_k)[rows.family]))
        low, high = np.where(first > 0, log_k, low), np.where(first > 0, high, log_k)
        newton = log_k + np.clip(first / np.abs(second), -2, 2)
        step = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2) - log_k
        log_k = log_k + step
        if not np.any(patchy & (np.abs(step) > 1e-7)):
            return np.where(patchy & (log_k < ceiling), np.exp(log_k), np.inf)
    return np.full(log_k.size, np.nan)


def _digamma_remainder(z: Floats) -> tuple[Floats, Floats]:
    """r(z) = ln z - ψ(z) and its derivative, from the asymptotic series where subtraction would lose digits."""
    u, large = 1 / z**2, z > 30
    series = 0.5 / z + u * (1 / 12 - u * (1 / 120 - u * (1 / 252 - u / 240)))
    slope = -u / 2 - u / z * (1 / 6 - u * (1 / 30 - u * (1 / 42 - u / 30)))
    small = z[~large]
    series[~large], slope[~large] = np.log(small) - special.digamma(small), 1 / small - special.zeta(2, small)
    return series, slope
