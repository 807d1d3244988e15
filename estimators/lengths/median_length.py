"""The median-length estimator of Hoenig, Lawing and Hoenig (1983), whose equation numbers these are."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from estimators.arguments import glossary
from estimators.arguments.checks import require, require_confidence, require_positive
from estimators.arguments.docstrings import documented
from estimators.lengths.sample import Growth, length_sample
from estimators.numerics.intervals import critical_value
from estimators.numerics.rates import from_total_mortality
from estimators.result import Caution, Estimate, EstimationError, Floats, Result
from estimators.samples.tally import tally


@documented(glossary.LENGTHS, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def median_length(
    length: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    k: float,
    linf: float,
    lc: float,
    k_se: float = 0.0,
    linf_se: float = 0.0,
    k_linf_correlation: float = 0.0,
    class_width: float | None = None,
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
    """Z = k · ln 2 / ln((linf - lc)/(linf - median)), from the fish at or above `lc` (equation 20).

    With `class_width`, lengths are class midpoints and the median is interpolated within its class.

    Parameters
    ----------
    class_width
        Interpolate the median within a class of this width.
    """
    require_confidence(confidence)
    require_positive(class_width=class_width)
    growth = Growth(k, linf, lc, k_se, linf_se, k_linf_correlation)
    catch = tally("length", length, count, haul, resamples, seed, sample_size)
    sample = length_sample(catch, growth, plus_group, check_end, guess_plus_group)
    caught = sample.used & (sample.count > 0)
    lengths, counts = sample.length[caught], sample.count[caught]
    if class_width is not None and (measured := lengths[lengths < sample.plus_group]).size > 1:
        gap = np.diff(measured).min()
        require(class_width <= 1.02 * gap, f"class_width is {class_width:g}, but lengths are {gap:g} apart. Lower it.")
    median = _median(lengths, counts, class_width or 0.0)
    if lengths[-1] == sample.plus_group and 2 * counts[-1] >= counts.sum():
        raise EstimationError("plus_group", "Half the fish or more are in the plus group, so the median is unknown.")
    growth.require_between("median length", median)

    def from_counts(fish: Floats) -> float:
        rows = sample.used & (fish > 0)
        return (
            z_and_derivatives(k, linf, lc, _median(sample.length[rows], fish[rows], step))[0]
            if rows.any()
            else math.nan
        )

    z, by_k, by_linf = z_and_derivatives(k, linf, lc, median)
    # Resampled medians are always interpolated: those of rounded lengths would hardly vary.
    step = class_width or (np.diff(lengths).min() if lengths.size > 1 else 0.0)
    # Equation 21. e and v are Σ 1/i and Σ 1/i² over the top (n + 1)/2 values of i, in a form that suits any n.
    middle = (sample.n + 1) / 2
    e = special.digamma(sample.n + 1) - special.digamma(middle)
    v = special.zeta(2, middle) - special.zeta(2, sample.n + 1)
    method = "exact limits for an exponential median, widened by any uncertainty in growth"
    error = sample.error(from_counts, z * math.log(2) * np.sqrt(v / e**4 - v**2 / e**6), method)

    # The share of the stock below the sample's median is Beta(middle, middle), which gives exact limits.
    tail, from_growth = (1 - confidence) / 2, growth.variance(by_k, by_linf)
    margins = np.log(-np.log1p(-special.betaincinv(middle, middle, [tail, 1 - tail])) / math.log(2))
    if error.from_hauls:
        margins[:] = critical_value(confidence, error.df) * error.se / z
    lower, upper = z * np.exp([-1, 1] * np.hypot(margins, critical_value(confidence) * np.sqrt(from_growth) / z))
    estimate = Estimate(z, np.sqrt(error.se**2 + from_growth), lower, upper, f"1/{time_unit}")

    cautions = [*error.cautions, *sample.class_cautions(median)]
    tied = counts[lengths == median].sum() / counts.sum()
    if class_width is None and tied > max(1.5 / sample.n, 1 / np.sqrt(sample.n)):
        message = (
            f"{tied:.0%} of the fish share the median length, so rounding moves Z by more than the interval "
            "allows for. Set class_width to the step that lengths were recorded in."
        )
        cautions.append(Caution("tied_median", message))
    estimates, rate_cautions = from_total_mortality(estimate, m)
    return Result(
        estimates,
        {**sample.diagnostics(), "median_length": median, **error.diagnostics},
        {"points": sample.points(estimates["Z"])},
        [*rate_cautions, *cautions],
    )


def z_and_derivatives(k: float, linf: float, lc: float, median: float) -> tuple[float, float, float]:
    """Z, and its partial derivatives by k and linf."""
    x = np.log1p((median - lc) / (linf - median))
    z = k * math.log(2) / x
    return z, z / k, z / x * (1 / (linf - median) - 1 / (linf - lc))


def _median(lengths: Floats, counts: Floats, class_width: float) -> float:
    below = np.cumsum(counts) / counts.sum()
    at = int(np.searchsorted(below, 0.5 - 1e-13))
    if below[at] < 0.5 + 1e-13:  # half the fish lie on each side of a gap
        return float(lengths[at] + lengths[at + 1]) / 2
    share_of_class_above = (below[at] - 0.5) * counts.sum() / counts[at]
    return float(lengths[at] + class_width * (0.5 - share_of_class_above))
