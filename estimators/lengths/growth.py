"""The von Bertalanffy growth curve, from aged fish.

    length = linf · (1 - exp(-k · (age - t0)))

It is fitted by least squares, in parameters that are better conditioned. With x running from 0 at the youngest age to
1 at the oldest, and rate = k · (the span of ages), the same curve is

    length = start + gain · (1 - exp(-rate · x))/(1 - exp(-rate))

The standard errors are the usual ones. They ignore that old fish vary more in length than young ones, so an interval
takes the sandwich error where that is larger.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import column, column_or_ones, require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics.derivatives import Numbers, with_derivatives
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.least_squares import Regression, fit_linear, fit_nonlinear
from estimators.numerics.maximise import no_convergence
from estimators.result import Caution, EstimationError, Floats, Indices, Result
from estimators.samples.hauls import Hauls, SamplingError, bootstrap

_REMEDY = "Length must level off with age for linf to have an answer. Add older fish."
_METHOD = "Student's t, with the larger of the usual and the sandwich SE"
_NAMES = ("linf", "k", "t0")


@dataclass(frozen=True)
class _AgedFish:
    """The parameters b are the start and the gain, as shares of the longest fish's length, and ln(rate)."""

    age: Floats  # distinct and rising
    index: Indices  # of each row, into `age`
    length: Floats  # by row
    count: Floats  # by row

    def curve(self, b: Numbers) -> Numbers:
        start, gain, rate = b[..., :1], b[..., 1:2], np.exp(b[..., 2:])
        return np.asarray(start + gain * (1 - np.exp(-rate * self.x)) / (1 - np.exp(-rate)))

    def linf_k_t0(self, b: Numbers) -> Numbers:
        start, gain, rate = b[..., 0], b[..., 1], np.exp(b[..., 2])
        room = gain / (1 - np.exp(-rate))  # from the start up to linf
        linf, k = self.longest * (start + room), rate / self.span
        t0 = self.age[0] + np.log(room / (start + room)) * self.span / rate
        return np.stack([linf, k, t0], -1)

    def fit(self, count: Floats, start: Floats | None = None) -> Regression:
        """Least squares on each age's mean length, weighted by its fish, is least squares on the fish."""
        fish = np.bincount(self.index, count).astype(float)
        means = np.nan_to_num(np.bincount(self.index, count * self.length) / fish) / self.longest
        starts = [self._start(each, means, fish) for each in np.log([0.5, 2, 8])] if start is None else [start]
        return fit_nonlinear(with_derivatives(self.curve), means, fish + 1e-30, starts, _REMEDY)

    def _start(self, log_rate: float, means: Floats, fish: Floats) -> Floats:
        """At a given rate, the curve is linear in the other two parameters."""
        design = np.column_stack([np.ones(self.age.size), self.curve(np.array([0, 1, log_rate]))])
        return np.append(fit_linear(design, means, fish + 1e-9).parameters, log_rate)

    @cached_property
    def x(self) -> Floats:
        return np.asarray((self.age - self.age[0]) / self.span)

    @cached_property
    def span(self) -> float:
        return float(np.ptp(self.age))

    @cached_property
    def longest(self) -> float:
        return float(self.length.max())


@documented(glossary.LENGTHS)
@np.errstate(all="ignore")
def growth(
    age: ArrayLike,
    length: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    resamples: int = 200,
    seed: int = 1,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """linf, k and t0, from the ages and lengths of fish.

    Parameters
    ----------
    age
        The fish's age.
    count
        Fish of that age and length. Without this column, each row is one fish.

    Returns
    -------
    Result
        Tables `points` and `correlation`. Diagnostics include `n`, `residual_sd`, `k_linf_correlation`, and
        `growth_options`: the options that pass this curve, and its errors, to a length method.

    Estimates
    ---------
    linf
        The asymptotic length.
    k
        The growth coefficient.
    t0
        The age at length 0.

    Examples
    --------
    Each year the fish grow half of the way to 64, so k is ln 2.

    >>> fit = growth(age=[1, 2, 3, 4, 5], length=[32, 48, 56, 60, 62])
    >>> round(fit.estimates["linf"].value, 3), round(fit.estimates["k"].value, 3)
    (64.0, 0.693)
    """
    require_confidence(confidence)
    fish = _aged_fish(age, length, count)
    line = fish.fit(fish.count)
    values, slopes, _ = with_derivatives(fish.linf_k_t0)(line.parameters)
    if not (line.parameters[1] > 0 and np.isfinite(values).all() and abs(line.parameters[2]) < 6):
        raise no_convergence(_REMEDY)
    fitted, n = fish.longest * fish.curve(line.parameters), fish.count.sum()
    squares = fish.count * (fish.length - fitted[fish.index]) ** 2

    covariance, sandwich_se = _errors_of_independent_fish(fish, line, slopes, squares)
    hauls = None if haul is None else Hauls.of(haul, fish.count, resamples, seed)
    error = bootstrap(
        hauls,
        lambda counts: fish.linf_k_t0(fish.fit(counts, line.parameters).parameters),
        hauls.counts() if hauls else (),
        method="bootstrap over hauls",
        otherwise=SamplingError(np.sqrt(covariance[0, 0]), n - 3, _METHOD, []),
    )
    if error.draws is not None:
        covariance, sandwich_se = np.cov(error.draws.T), np.zeros(3)
    se, t = np.sqrt(np.diag(covariance)), critical_value(confidence, error.df)
    margin, correlation = t * np.maximum(se, sandwich_se), covariance / np.outer(se, se)

    linf, k, t0 = values.tolist()
    return Result(
        {
            "linf": multiplicative(linf, se[0], margin[0] / linf, "as length"),
            "k": multiplicative(k, se[1], margin[1] / k, f"1/{time_unit}"),
            "t0": symmetric(t0, se[2], margin[2], time_unit),
        },
        {
            "n": n,
            "residual_sd": np.sqrt(squares.sum() / (n - 3)),
            "k_linf_correlation": correlation[0, 1],
            "growth_options": _growth_options(k, linf, se, correlation[0, 1]),
            **error.diagnostics,
            "interval_method": error.method,
        },
        {
            "points": _points(fish, fitted, t * propagated(_length_by_parameter(fish.age, linf, k, t0), covariance)),
            "correlation": {"estimate": list(_NAMES), **dict(zip(_NAMES, correlation, strict=True))},
        },
        [*error.cautions, *_extrapolation_cautions(fitted[-1], linf)],
    )


def _aged_fish(age: ArrayLike, length: ArrayLike, count: ArrayLike | None) -> _AgedFish:
    ages = column("age", age)
    lengths, counts = column("length", length, rows=ages.size), column_or_ones("count", count, ages.size, whole=True)
    distinct, index = np.unique(ages, return_inverse=True)
    if np.count_nonzero(np.bincount(index, counts)) < 3 or counts.sum() < 4 or not lengths @ counts:
        raise EstimationError("too_few_ages", "A growth curve takes at least four fish, of three ages or more.")
    return _AgedFish(distinct, index, lengths, counts)


def _errors_of_independent_fish(
    fish: _AgedFish, line: Regression, slopes: Floats, squares: Floats
) -> tuple[Floats, Floats]:
    """The usual covariance of linf, k and t0, and their sandwich errors. `slopes` are their derivatives by b."""
    moves = (slopes @ line.sensitivity / line.weights / fish.longest)[:, fish.index]  # with the length of one fish
    residual_variance = squares.sum() / (fish.count.sum() - 3)
    covariance = residual_variance * (moves * fish.count) @ moves.T
    leverage = (line.leverage / line.weights)[fish.index]
    return covariance, np.sqrt(moves**2 @ (squares / np.maximum(1 - leverage, 0.05) ** 2))


def _length_by_parameter(age: Floats, linf: float, k: float, t0: float) -> Floats:
    """The derivatives of the length at each age by linf, k and t0."""
    left = np.exp(-k * (age - t0))
    return np.column_stack([1 - left, linf * (age - t0) * left, -linf * k * left])


def _growth_options(k: float, linf: float, se: Floats, correlation: float) -> dict[str, float]:
    bounded = float(np.clip(np.nan_to_num(correlation), -1, 1))
    return {"k": k, "linf": linf, "k_se": float(se[1]), "linf_se": float(se[0]), "k_linf_correlation": bounded}


def _points(fish: _AgedFish, fitted: Floats, margins: Floats) -> dict[str, Any]:
    count = np.bincount(fish.index, fish.count)
    means = np.bincount(fish.index, fish.count * fish.length) / count
    return {"age": fish.age, "count": count, "observed": means, **band(fitted, margins, log=False), "used": count > 0}


def _extrapolation_cautions(oldest_length: float, linf: float) -> list[Caution]:
    message = "The oldest fish reach less than 80% of linf, so linf and k rest on extrapolation."
    return [Caution("linf_extrapolated", message)] if oldest_length < 0.8 * linf else []
