"""A Poisson regression with a normal random intercept on each count, by Laplace's approximation.

    count ~ Poisson(μ),    ln μ = η + b,    η = level - slope · x,    b ~ Normal(0, v)

The most likely b is v·r, with r = count - μ, and then each count adds to the log-likelihood

    count · ln μ - μ - v·r²/2 - ln(1 + v·μ)/2

Many samples are fitted at once: they lie end to end in flat arrays.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy import special

from estimators.numerics.maximise import Objectives, climb
from estimators.result import Floats, Indices

_ROUGH_SD = 0.5  # for starting values
_REML_STEPS = 4


@dataclass(slots=True)
class Series:
    """One sample. Its x should be scaled so that the slope is of the order of 1."""

    x: Floats
    count: Floats


class Fit(NamedTuple):
    level: float
    slope: float
    sd: float
    se: float  # of the slope, from the observed information
    reml_se: float  # of the slope, with v raised to allow for the two fitted coefficients
    log_likelihood: float
    converged: bool


@dataclass(frozen=True)
class Samples:
    x: Floats
    count: Floats
    sizes: Indices

    @classmethod
    def of(cls, series: Sequence[Series]) -> "Samples":
        xs, counts = [each.x for each in series], [each.count for each in series]
        return cls(np.concatenate(xs), np.concatenate(counts), np.array([x.size for x in xs]))

    @cached_property
    def _firsts(self) -> Indices:
        return np.asarray(self.sizes.cumsum() - self.sizes)

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self._firsts, axis=-1)

    def spread(self, values: Floats) -> Floats:
        return values.repeat(self.sizes, axis=-1)

    def only(self, which: Indices) -> "Samples":
        if which.size == self.sizes.size:
            return self
        rows = np.repeat(np.bincount(which, minlength=self.sizes.size) > 0, self.sizes)
        return Samples(self.x[rows], self.count[rows], self.sizes[which])


def fit(series: Sequence[Series]) -> list[Fit]:
    samples = Samples.of(series)
    best, value, hessian, converged = climb(log_likelihood(samples), _starts(samples))
    level, slope, sd = best.T
    information = np.where(converged[:, None, None], -hessian, np.eye(3))
    se = np.sqrt(np.linalg.inv(information)[:, 1, 1])
    log_factorials = samples.total(special.gammaln(samples.count + 1))
    columns = (level, slope, np.abs(sd), se, _reml_se(samples, best), value - log_factorials, converged)
    return list(map(Fit, *(column.tolist() for column in columns)))


def log_likelihood(every: Samples) -> Objectives:
    """In the level, the slope and the sd, whose sign does not matter, so that sd = 0 is no boundary."""
    return partial(_value_gradient_hessian, every)


def _value_gradient_hessian(every: Samples, parameters: Floats, which: Indices) -> tuple[Floats, Floats, Floats]:
    samples, sd = every.only(which), parameters[:, 2]
    x, each = samples.x, _terms(samples, parameters)
    # η changes by 1 with the level, and by -x with the slope.
    total, x_eta_eta = samples.total, x * each.eta_eta
    value, by_level, by_slope, by_v = total(each.value), total(each.by_eta), -total(x * each.by_eta), total(each.by_v)
    level_level, level_slope, slope_slope = total(each.eta_eta), -total(x_eta_eta), total(x * x_eta_eta)
    level_v, slope_v, v_v = total(each.eta_v), -total(x * each.eta_v), total(each.v_v)

    v_by_sd = 2 * sd
    level_sd, slope_sd, sd_sd = level_v * v_by_sd, slope_v * v_by_sd, 2 * by_v + 4 * sd**2 * v_v
    gradient = np.array([by_level, by_slope, by_v * v_by_sd])
    hessian = np.array(
        [[level_level, level_slope, level_sd], [level_slope, slope_slope, slope_sd], [level_sd, slope_sd, sd_sd]]
    )
    return value, gradient.T, hessian.transpose(2, 0, 1)


class _Terms(NamedTuple):
    """What each count adds to the log-likelihood, with its first and second derivatives by η and v."""

    value: Floats
    by_eta: Floats
    by_v: Floats
    eta_eta: Floats
    eta_v: Floats
    v_v: Floats


def _terms(samples: Samples, parameters: Floats) -> _Terms:
    v, log_mean, mean, r = _modes(samples, parameters)
    d = 1 + v * mean
    give = 1 / d  # ln μ changes by this with η, and by r times this with v
    w = mean * give  # so r changes by -w with η
    u = w * give  # the derivative of w by ln μ
    half_vu, r_squared = 0.5 * v * u, r * r
    by_eta = r - half_vu
    eta_eta = -w - half_vu * give * (2 * give - 1)
    at_fixed_mean = u * (give - 0.5)  # the derivative of v·u/2 by v, were μ to stay as it is
    eta_v = r * eta_eta - at_fixed_mean
    return _Terms(
        value=samples.count * log_mean - mean - 0.5 * (v * r_squared + np.log(d)),
        by_eta=by_eta,
        by_v=0.5 * (r_squared - w) - half_vu * r,
        eta_eta=eta_eta,
        eta_v=eta_v,
        v_v=r * (eta_v - at_fixed_mean) + 0.5 * w * w,
    )


def _modes(samples: Samples, parameters: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """v, and at the most likely b: ln μ, μ and r. v·μ solves w·exp(w) = v·exp(η + v·count)."""
    level, slope, sd = parameters.T
    variance = np.maximum(sd**2, 1e-100)
    level, slope, v, log_v = samples.spread(np.array([level, slope, variance, np.log(variance)]))
    eta = level - slope * samples.x
    v_mean = wright_omega(log_v + (eta + v * samples.count))
    mean = np.maximum(v_mean / v, 1e-200)
    log_mean = np.log(mean)
    # Subtracting μ from a large count would lose the digits of r.
    return v, log_mean, mean, np.where(v_mean > 1, (log_mean - eta) / v, samples.count - mean)


def wright_omega(z: Floats) -> Floats:
    """The w for which w + ln w = z. On long arrays this is several times quicker than SciPy's `wrightomega`."""
    z = np.maximum(z, -700)  # or w would underflow
    rough = np.maximum(np.log1p(np.exp(np.minimum(z, 40))), z)  # ln(1 + exp z), without overflow
    w = rough * (1 - np.log1p(rough) / (2 + rough))  # within 2%
    for _ in range(2):  # Halley's method, which cubes the error
        miss, slope = z - w - np.log(w), 1 + w
        w += w * miss / (slope - 0.5 * miss / slope)
    return np.asarray(w)


def _starts(samples: Samples) -> Floats:
    """The exponential with the sample's mean x, moved by two steps of a regression that allows for a rough sd."""
    x, count, sd = samples.x, samples.count, _ROUGH_SD
    slope = samples.total(count) / samples.total(x * count)
    level = np.log(samples.total(count) / samples.total(np.exp(-samples.spread(slope) * x)))
    for _ in range(2):
        mean = np.exp(samples.spread(level) - samples.spread(slope) * x)
        inflation = 1 + sd**2 * mean
        w, pull = mean / inflation, (count - mean) / inflation
        total, wx, wxx, rise, tilt = map(samples.total, (w, w * x, w * x * x, pull, pull * x))
        step = np.clip(np.nan_to_num((wx * rise - total * tilt) / (total * wxx - wx**2)), -slope / 2, slope / 2)
        level, slope = level + np.clip((rise + wx * step) / total, -1, 1), slope + step
    return np.column_stack([level - sd**2 / 2, slope, np.full(level.size, sd)])


def _reml_se(samples: Samples, parameters: Floats) -> Floats:
    """Restricted maximum likelihood for v, by Fisher scoring on the linear model that holds near the fit."""
    v, _, mean, r = _modes(samples, parameters)
    working = r / mean + v * r  # each count's distance from the line, on the log scale
    variance = least = parameters[:, 2] ** 2
    for step in range(1, _REML_STEPS + 1):
        twice_score, twice_information = _reml_score(samples, mean, working, variance)
        twice_information = np.where(samples.sizes > 2, twice_information, 1.0)  # two counts have none: see below
        best = variance + twice_score / twice_information
        if step == _REML_STEPS:  # a few ages often put v at 0 by chance, so take it as no less than its standard error
            best = np.maximum(best, np.sqrt(2 / twice_information))
        variance = np.clip(np.nan_to_num(best), least, 4 * variance + 1)
    # A line through two counts leaves v no score and no information. Its standard error is infinite, so it is capped.
    variance = np.where(samples.sizes > 2, variance, 4 * least + 1)
    *_, squares = _weighted_design(samples, mean, variance)
    return np.asarray(1 / np.sqrt(squares))


def _reml_score(samples: Samples, mean: Floats, working: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """Twice the restricted likelihood's score for v, and twice its information."""
    w, total, x, squares = _weighted_design(samples, mean, variance)
    level, slope = samples.total(w * working) / total, samples.total(w * x * working) / squares
    weighted_residual = w * (working - samples.spread(level) - samples.spread(slope) * x)
    leverage = w * (1 / samples.spread(total) + x * x / samples.spread(squares))
    free = w * (1 - leverage)
    return samples.total(weighted_residual**2 - free), samples.total(w * free)


def _weighted_design(samples: Samples, mean: Floats, variance: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Each log count's weight w = 1/(1/μ + v); Σ w; x less its weighted mean; and Σ w·x² of that x."""
    w = mean / (1 + samples.spread(variance) * mean)
    total = samples.total(w)
    x = samples.x - samples.spread(samples.total(w * samples.x) / total)
    return w, total, x, samples.total(w * x * x)
