"""Beverton and Holt's mean-length estimator. Equation numbers are those of Hoenig, Lawing and Hoenig (1983)."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from estimators.arguments import glossary
from estimators.arguments.checks import require, require_confidence, require_positive
from estimators.arguments.docstrings import documented
from estimators.lengths.ending import far_below_linf
from estimators.lengths.sample import Growth, SamplingError, length_sample
from estimators.numerics.intervals import critical_value, multiplicative
from estimators.numerics.rates import from_total_mortality
from estimators.result import Caution, EstimationError, Result
from estimators.samples.tally import tally


@documented(glossary.LENGTHS, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def beverton_holt(
    length: ArrayLike | None = None,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    k: float,
    linf: float,
    lc: float,
    k_se: float = 0.0,
    linf_se: float = 0.0,
    k_linf_correlation: float = 0.0,
    mean_length: float | None = None,
    sd: float | None = None,
    n: float | None = None,
    plus_group: float | None = None,
    check_end: bool = True,
    guess_plus_group: bool = True,
    sample_size: float | None = None,
    resamples: int = 200,
    seed: int = 1,
    m: float | None = None,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """Z = k · (linf - mean)/(mean - lc), from the mean length of the fish at or above `lc` (equation 14).

    Give `length` (with `count` if tallied), or else that mean as `mean_length`, with `sd` and `n` for a
    standard error. The standard error is equation 15.

    Parameters
    ----------
    mean_length
        In place of a table: the mean length at or above lc.
    sd
        With mean_length: the standard deviation of those lengths.
    n
        With mean_length: the number of fish.
    """
    require_confidence(confidence)
    growth = Growth(k, linf, lc, k_se, linf_se, k_linf_correlation)
    method, sample = "delta method on the log scale, with Student's t", None
    if length is not None:
        require(mean_length is None and sd is None and n is None, "Give lengths, or mean_length, sd and n; not both.")
        catch = tally("length", length, count, haul, resamples, seed, sample_size)
        sample = length_sample(catch, growth, plus_group, check_end, guess_plus_group)
        mean, spread, fish = sample.mean(sample.count), sample.sd(), sample.n
    else:
        require(mean_length is not None, "Give a table of lengths, or mean_length with sd and n.")
        require(n is None or n >= 2, "n must be at least 2.")
        require_positive(mean_length=mean_length, sd=sd)
        mean, spread, fish = np.array([mean_length, sd, n], dtype=float)

    def solve(mean: float) -> tuple[float, float, float, float]:
        growth.require_between("mean length", mean)
        return z_and_derivatives(k, linf, lc, mean, sample.plus_group if sample else math.inf)

    z, by_k, by_linf, by_mean = solve(mean)
    sampling = abs(by_mean) * spread / np.sqrt(fish)
    if sample:
        error = sample.error(lambda counts: solve(sample.mean(counts))[0], sampling, method)
        cautions = [*error.cautions, *sample.class_cautions(mean)]
    else:
        error = SamplingError(sampling, fish - 1, {"interval_method": method}, [], False)
        message = "For a standard error, give sd and n with mean_length."
        cautions = [Caution("no_standard_error", message)] if math.isnan(sampling) else []
        cautions += far_below_linf("mean length", mean, linf, 0.15)
    se = np.sqrt(growth.variance(by_k, by_linf) + error.se**2)
    estimate = multiplicative(z, se, critical_value(confidence, error.df) * se / z, f"1/{time_unit}")
    estimates, rate_cautions = from_total_mortality(estimate, m)
    return Result(
        estimates,
        {**(sample.diagnostics() if sample else {"n": fish}), "mean_length": mean, "sd": spread, **error.diagnostics},
        {
            "points": sample.points(estimates["Z"])
            if sample
            else {"length": [], "observed": [], "fitted": [], "used": []}
        },
        [*rate_cautions, *cautions],
    )


def z_and_derivatives(
    k: float, linf: float, lc: float, mean: float, plus_group: float = math.inf
) -> tuple[float, float, float, float]:
    """Z, and its partial derivatives by k, linf and the mean length.

    With lengths capped at `plus_group`, and r = Z/k + 1, the expected mean is lc + (linf - lc)(1 - q^r)/r,
    where q = (linf - plus_group)/(linf - lc). Without a cap q is 0, and this solves to equation 14.
    """
    above, room = mean - lc, linf - lc
    if plus_group >= linf:
        return k * (linf - mean) / above, (linf - mean) / above, k / above, -k * room / above**2
    log_q = np.log((linf - plus_group) / room)

    def excess(r: float) -> float:
        return float(-room * np.expm1(r * log_q) / r - above)

    if not excess(1) > 1e-12 * above:
        raise EstimationError("plus_group", "Every fish is in the plus group, so Z has no answer.")
    r = optimize.brentq(excess, 1, 2 * room / above, xtol=1e-14, maxiter=500)
    capped = np.exp(r * log_q)
    mean_by_r = -(above + room * capped * log_q) / r
    mean_by_linf = above / room - capped * (plus_group - lc) / (linf - plus_group)
    return k * (r - 1), r - 1, -k * mean_by_linf / mean_by_r, k / mean_by_r
