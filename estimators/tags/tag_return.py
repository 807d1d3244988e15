"""The instantaneous-rates model for tag returns of Hoenig et al. (1998)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments.checks import column, require, require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics.derivatives import Numbers, jacobian, with_derivatives
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.maximise import maximise
from estimators.numerics.rates import from_zero
from estimators.result import Caution, Estimate, EstimationError, Floats, Result

_MOST_YEARS = 50
_REMEDY = "Check reporting_rate: the returns may be more than it allows. M needs two years of releases and returns."


@documented()
@np.errstate(all="ignore")
def tag_return(
    release_year: ArrayLike,
    recapture_year: ArrayLike,
    released: ArrayLike,
    recaptured: ArrayLike,
    *,
    reporting_rate: float,
    tag_retention: float = 1.0,
    confidence: float = 0.95,
) -> Result:
    """A tag from year i is returned in year j with probability λφ · exp(-Σ Z over i…j-1) · (1 - exp(-Z_j)) · F_j/Z_j.

    Z_j = F_j + M, acting together all year; λ is `reporting_rate` and φ `tag_retention`. Tags go out as a year
    begins. `released` is the year's total, repeated on each of its rows. A pair of years with no row had no returns.

    Parameters
    ----------
    release_year
        The year the tags went out.
    recapture_year
        The year they came back.
    released
        All tags of that release year, on each of its rows.
    recaptured
        Those that came back in that year.
    reporting_rate
        The fraction of recaptured tags that are reported.
    tag_retention
        The fraction of fish that survive tagging and keep the tag.

    Estimates
    ---------
    M
        Natural mortality.
    F1960, F1961, ...
        Fishing mortality in each year.
    """
    require_confidence(confidence)
    require(
        0 < reporting_rate <= 1 and 0 < tag_retention <= 1,
        "reporting_rate and tag_retention must be fractions above 0.",
    )
    start = column("release_year", release_year, whole=True)
    end = column("recapture_year", recapture_year, rows=start.size, whole=True)
    out = column("released", released, rows=start.size, positive=True)
    back = column("recaptured", recaptured, rows=start.size, allow_nan=True)
    years, cohorts, tags, returns = _return_table(start, end, out, back)
    at_large = years >= cohorts[:, None]
    known = at_large & ~np.isnan(returns)
    returns = np.where(known, returns, 0)
    fished = returns.sum(axis=0) > 0  # where no tag came back, the likelihood is highest at F = 0
    df = int((known & fished).sum() - fished.sum() - 1)
    if df < 0 or not fished.any():
        raise EstimationError("too_few_years", "To tell M from F takes two years of releases, each with returns.")

    def chances(parameters: Numbers) -> Numbers:
        """Parameters are M, and ln F for each year with returns."""
        f = (np.exp(parameters[..., 1:]) @ np.eye(years.size)[fished])[..., None, :]
        z = f + parameters[..., None, :1]
        before = np.cumsum(z * at_large, axis=-1) - z * at_large
        return np.asarray(reporting_rate * tag_retention * known * np.exp(-before) * (1 - np.exp(-z)) * f / z)

    def log_likelihood(parameters: Numbers) -> Numbers:
        p = chances(parameters)
        unseen = 1 - p.sum(axis=-1)
        unseen = np.where(unseen.real > 0, unseen, np.nan)
        return np.asarray(
            np.log(p[..., returns > 0]) @ returns[returns > 0] + np.log(unseen) @ (tags - returns.sum(axis=1))
        )

    starts = [np.append(m, np.full(fished.sum(), math.log(f))) for m, f in ((0.2, 0.2), (0.7, 0.7))]
    best = maximise(with_derivatives(log_likelihood), starts, _REMEDY)
    expected = tags[:, None] * chances(best.parameters)
    dispersion = ((returns - expected) ** 2 / np.maximum(expected, 1)).sum() / df if df else math.nan
    se = np.sqrt(np.diag(best.covariance))
    margin = se * (
        critical_value(confidence, df) * np.sqrt(dispersion)
        if dispersion > 1 and df > 2
        else critical_value(confidence)
    )

    estimates = {"M": from_zero(symmetric(best.parameters[0], se[0], margin[0], "1/year"))}
    estimates |= {
        f"F{year:.0f}": Estimate(0.0 if seen else None, unit="1/year")
        for year, seen in zip(years, known.sum(axis=0), strict=True)
    }
    for at, year in enumerate(years[fished], start=1):
        f = np.exp(best.parameters[at])
        estimates[f"F{year:.0f}"] = multiplicative(f, f * se[at], margin[at], "1/year")
    cautions = []
    if best.parameters[0] <= 0:
        cautions.append(Caution("negative_estimate", "M is not above 0. reporting_rate is likely too low."))
    if not fished.all():
        message = (
            f"No tag came back in {', '.join(f'{year:.0f}' for year in years[~fished])}, so F is taken as 0 there."
        )
        cautions.append(Caution("no_returns", message))
    row, col = np.nonzero(at_large)
    slopes = (jacobian(chances, best.parameters) / chances(best.parameters)[..., None])[row, col]
    return Result(
        estimates,
        {
            "released": tags.sum(),
            "recaptured": returns.sum(),
            "dispersion": dispersion,
            "log_likelihood": best.value,
            "interval_method": "observed information, widened by any overdispersion; for F, on the log scale",
        },
        {
            "points": {
                "release_year": cohorts[row],
                "recapture_year": years[col],
                "observed": np.where(known, returns, np.nan)[row, col],
                **band(expected[row, col], margin[0] / se[0] * propagated(slopes, best.covariance), log=True),
                "used": known[row, col],
            }
        },
        cautions,
    )


def _return_table(start: Floats, end: Floats, out: Floats, back: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Every year, the years of release, the tags released in each, and their returns by year."""
    if np.any(early := (end < start) & (back > 0)):
        message = f"Tags released in {start[early][0]:.0f} cannot come back in {end[early][0]:.0f}. Check the years."
        raise EstimationError("bad_input", message)
    if not 0 <= end.max() - start.min() < _MOST_YEARS:
        raise EstimationError("too_many_years", f"Returns must follow the first release within {_MOST_YEARS} years.")
    years = np.arange(start.min(), end.max() + 1)
    cohorts, first, row = np.unique(start, return_index=True, return_inverse=True)
    returns, later = np.zeros((cohorts.size, years.size)), end >= start
    np.add.at(returns, (row[later], (end - years[0]).astype(np.intp)[later]), back[later])
    wrong = np.bincount(row, out != out[first][row]) + (np.nansum(returns, axis=1) > out[first]) > 0
    if wrong.any():
        message = f"For {cohorts[wrong][0]:.0f}, released must be the same on each row, and no less than its returns."
        raise EstimationError("bad_input", message)
    return years, cohorts, out[first], returns
