"""A Poisson regression with a normal random intercept on each count, by Laplace's approximation.

    count ~ Poisson(μ),    ln μ = η + b,    η = level - slope · x,    b ~ Normal(0, v)

The most likely b is v·r, with r = count - μ, and then each count adds to the log-likelihood

    count · ln μ - μ - v·r²/2 - ln(1 + v·μ)/2

Many samples are fitted at once: they lie end to end in flat arrays.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from estimators.numerics.maximise import Objectives, climb
from estimators.result import Floats, Indices


@dataclass(frozen=True)
class Samples:
    x: Floats
    count: Floats
    sizes: Indices

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, np.cumsum(self.sizes) - self.sizes, axis=-1)

    def spread(self, values: Floats) -> Floats:
        return np.repeat(values, self.sizes, axis=-1)

    def only(self, which: Indices) -> "Samples":
        if which.size == self.sizes.size:
            return self
        rows = np.repeat(np.bincount(which, minlength=self.sizes.size) > 0, self.sizes)
        return Samples(self.x[rows], self.count[rows], self.sizes[which])


class Fit(NamedTuple):
    level: float
    slope: float
    sd: float
    se: float  # of the slope, from the observed information
    reml_se: float  # of the slope, with v raised to allow for the two fitted coefficients
    log_likelihood: float
    converged: bool


def fit(samples: Samples) -> list[Fit]:
    """Each sample's x should be scaled so that its slope is of the order of 1."""
    best, value, hessian, converged = climb(log_likelihood(samples), _starts(samples))
    information = np.where(converged[:, None, None], -hessian, np.eye(3))
    columns = (
        *(best[:, 0], best[:, 1], np.abs(best[:, 2])),
        np.sqrt(np.linalg.inv(information)[:, 1, 1]),
        _reml_se(samples, best),
        value - samples.total(special.gammaln(samples.count + 1)),
        converged,
    )
    return [Fit(*each) for each in zip(*(column.tolist() for column in columns), strict=True)]


def _starts(samples: Samples) -> Floats:
    """The exponential with the sample's mean x, moved by two steps of a regression that allows for an sd of 0.5."""
    x, count, sd = samples.x, samples.count, 0.5
    slope = samples.total(count) / samples.total(x * count)
    level = np.log(samples.total(count) / samples.total(np.exp(-samples.spread(slope) * x)))
    for _ in range(2):
        mean = np.exp(samples.spread(level) - samples.spread(slope) * x)
        w, pull = np.array([mean, count - mean]) / (1 + sd**2 * mean)
        total, wx, wxx, rise, tilt = samples.total(np.array([w, w * x, w * x * x, pull, pull * x]))
        step = np.clip(np.nan_to_num((wx * rise - total * tilt) / (total * wxx - wx**2)), -slope / 2, slope / 2)
        level, slope = level + np.clip((rise + wx * step) / total, -1, 1), slope + step
    return np.column_stack([level - sd**2 / 2, slope, np.full(level.size, sd)])


def log_likelihood(every: Samples) -> Objectives:
    """In the level, the slope and the sd, whose sign does not matter, so that sd = 0 is no boundary."""

    def objectives(parameters: Floats, which: Indices) -> tuple[Floats, Floats, Floats]:
        samples, sd = every.only(which), parameters[:, 2]
        x, (_, v, log_mean, mean, r) = samples.x, _modes(samples, parameters)
        d = 1 + v * mean  # ln μ changes by 1/d with η, and by r/d with v
        w = mean / d
        u, r_d, wr = w / d, r / d, w * r
        uc = u * (2 / d - 1)  # the derivative of u by ln μ
        vu_by_v = u + v * (uc * r_d - 2 * u * w)
        by_eta, by_eta2, by_eta_v = r - v * u / 2, -w - v * uc / (2 * d), -wr - vu_by_v / 2
        sums = samples.total(
            np.array(
                [
                    samples.count * log_mean - mean - (v * r * r + np.log(d)) / 2,
                    *(by_eta, -x * by_eta, (r * r - w - v * u * r) / 2),
                    *(by_eta2, -x * by_eta2, x * x * by_eta2, by_eta_v, -x * by_eta_v),
                    -wr * r - (u * r_d - w * w + r * vu_by_v - v * u * wr) / 2,
                ]
            )
        )
        sums[9] = 2 * sums[3] + 4 * sd**2 * sums[9]  # from v to the sd
        sums[[3, 7, 8]] *= 2 * sd
        return sums[0], sums[1:4].T, sums[[4, 5, 7, 5, 6, 8, 7, 8, 9]].T.reshape(-1, 3, 3)

    return objectives


def _modes(samples: Samples, parameters: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """η, v, and at the most likely b: ln μ, μ and r. v·μ solves w·exp(w) = v·exp(η + v·count)."""
    level, slope, sd = samples.spread(parameters.T)
    eta, v = level - slope * samples.x, np.maximum(sd**2, 1e-100)
    shifted = eta + v * samples.count
    mean = np.maximum(special.wrightomega(np.log(v) + shifted) / v, 1e-200)
    log_mean = np.log(mean)
    # Subtracting μ from a large count would lose the digits of r.
    return eta, v, log_mean, mean, np.where(v * mean > 1, (log_mean - eta) / v, samples.count - mean)


def _reml_se(samples: Samples, parameters: Floats) -> Floats:
    """Restricted maximum likelihood for v, by Fisher scoring on the linear model that holds near the fit."""
    _, v, _, mean, r = _modes(samples, parameters)
    working, variance = r / mean + v * r, parameters[:, 2] ** 2
    for step in range(5):
        w = mean / (1 + samples.spread(variance) * mean)
        total = samples.total(w)
        x = samples.x - samples.spread(samples.total(w * samples.x) / total)
        squares = samples.total(w * x * x)
        if step == 4:
            break
        level, slope = samples.total(w * working) / total, samples.total(w * x * working) / squares
        weighted = w * (working - samples.spread(level) - samples.spread(slope) * x)
        free = w * (1 - w * (1 / samples.spread(total) + x * x / samples.spread(squares)))
        twice_information = samples.total(w * free)
        best = variance + samples.total(weighted**2 - free) / twice_information
        if step == 3:  # a few ages often put v at 0 by chance, so take it as no less than its standard error
            best = np.maximum(best, np.sqrt(2 / twice_information))
        variance = np.clip(np.nan_to_num(best), parameters[:, 2] ** 2, 4 * variance + 1)
    return np.asarray(1 / np.sqrt(squares))
