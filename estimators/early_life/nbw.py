"""The negative binomial weighted (NBW) model of Bissell (1972), as Zweifel and Smith (1981) use it."""

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import column, column_or_ones, require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics.intervals import critical_value, envelope, multiplicative
from estimators.numerics.negative_binomial import CountFit, Counts, fit_counts
from estimators.result import Caution, Estimate, EstimationError, Floats, Result


@documented(glossary.TOW_COUNTS)
@np.errstate(all="ignore")
def nbw(
    count: ArrayLike, weight: ArrayLike | None = None, frequency: ArrayLike | None = None, *, confidence: float = 0.95
) -> Result:
    """A tow's count has mean m·w and variance m·w(1 + m·w/k), where w is its effective sampler size.

    m is the catch of a standard tow (w = 1), and a small k means patchy. Include the empty tows.
    `frequency` is the number of tows that a row stands for.

    Parameters
    ----------
    frequency
        The number of tows that the row stands for. By default 1.

    Estimates
    ---------
    m
        The mean catch of a tow of weight 1.
    k
        Dispersion: the smaller, the patchier.
    """
    require_confidence(confidence)
    counts = column("count", count, whole=True)
    weights = column_or_ones("weight", weight, counts.size, positive=True)
    frequencies = column_or_ones("frequency", frequency, counts.size, whole=True)
    used = frequencies > 0
    x, w, f = counts[used], weights[used], frequencies[used]
    if not x.any():
        raise no_catch()
    tows = f.sum()
    if tows < 2:
        raise EstimationError("too_few_tows", "One count cannot show how tows vary. Give at least two tows.")

    fit = _fit(x, w, f)
    m, k, t = np.exp(fit.parameters[0]), fit.k[0], critical_value(confidence, tows - 1)
    log_variance = 1 / (f @ (fit.mean / (1 + fit.mean / k)))  # from the expected information, as in R's glm.nb
    estimates = {"m": multiplicative(m, m * np.sqrt(log_variance), t * np.sqrt(np.log1p(log_variance)), "per tow")}
    cautions = []
    if np.isinf(k):
        estimates["k"] = Estimate(None, unit="dimensionless")
        message = "The counts vary no more than Poisson counts do, so k is infinite (null) and m is the Poisson mean."
        cautions.append(Caution("poisson_limit", message))
    else:
        log_se = float(1 / np.sqrt(fit.k_information[0]))
        estimates["k"] = multiplicative(k, k * log_se, t * log_se, "dimensionless")

    return Result(
        estimates,
        {
            "n": tows,
            "positive_tows": f[x > 0].sum(),
            "log_likelihood": fit.log_likelihood,
            "interval_method": "log-normal limits (Zweifel and Smith 1981), with Student's t",
        },
        {
            "points": {
                "observed": counts,
                "weight": weights,
                "frequency": frequencies,
                **envelope(lambda mean: mean * weights, estimates["m"]),
                "used": used,
            }
        },
        cautions,
    )


def _fit(count: Floats, weight: Floats, frequency: Floats) -> CountFit:
    """Fit one m and one k. The single parameter is ln m."""
    same = np.zeros(count.size, dtype=np.intp)
    # The best m at the two extremes of k: Poisson, and very patchy.
    starts = [frequency @ count / (frequency @ weight), frequency @ (count / weight) / frequency.sum()]
    if max(starts) < 1.25 * min(starts):  # m hardly depends on k, so one start will do: that for k by moments
        mean = starts[0] * weight
        patchiness = max(frequency @ ((count - mean) ** 2 - count) / (frequency @ mean**2), 0)
        share = frequency / (1 + patchiness * mean)
        starts = [share @ count / (share @ weight)]
    return fit_counts(
        Counts(count, weight, frequency, same, same),
        lambda log_m: (log_m, np.ones((1, 1)), np.zeros((1, 1, 1))),
        [np.log([m]) for m in starts],
        "Check the weights for values far from the rest.",
    )


def no_catch() -> EstimationError:
    return EstimationError("no_catch", "Every count is zero. Empty tows alone give no estimate; pool more tows.")
