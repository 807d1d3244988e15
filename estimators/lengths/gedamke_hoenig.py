"""Gedamke and Hoenig's (2006) mean-length estimator, for a Z that has changed."""

import math
from dataclasses import dataclass
from itertools import repeat

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from estimators.arguments import glossary
from estimators.arguments.checks import column, column_or_ones, require, require_confidence
from estimators.arguments.docstrings import documented
from estimators.lengths.ending import far_below_linf
from estimators.lengths.sample import Growth
from estimators.numerics.derivatives import Numbers, jacobian
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.least_squares import identifiable
from estimators.numerics.maximise import no_convergence
from estimators.result import Caution, EstimationError, Floats, Result

MOST_CHANGES = 3
_TRIAL_YEARS = 8


@dataclass(frozen=True)
class _Fit:
    parameters: Floats  # ln(Z/k) for each period, then the years of change
    squares: float
    aic: float
    sound: bool  # it converged inside its bounds, and its parameters can be told apart


@documented(glossary.LENGTHS)
@np.errstate(all="ignore")
def gedamke_hoenig(
    year: ArrayLike,
    mean_length: ArrayLike,
    count: ArrayLike | None = None,
    *,
    k: float,
    linf: float,
    lc: float,
    changes: int | None = None,
    k_se: float = 0.0,
    linf_se: float = 0.0,
    k_linf_correlation: float = 0.0,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """Fits each year's mean length above `lc`, weighted by its `count`, to a Z that changes in steps.

    After a change the mean length moves only gradually to its new level; `expected_mean_length` gives the path.
    By default the number of `changes` is the smallest whose small-sample AIC is within 2 of the best.

    Parameters
    ----------
    year
        The year of the sample.
    mean_length
        The mean length of the fish above lc.
    count
        The number of fish behind that mean. It weights the fit.
    changes
        How many times Z changed. By default, chosen by AIC.

    Estimates
    ---------
    Z1, Z2, ...
        Total mortality in each period.
    change1, change2, ...
        The year each change came.
    """
    require_confidence(confidence)
    growth = Growth(k, linf, lc, k_se, linf_se, k_linf_correlation)
    require(changes in (None, *range(MOST_CHANGES + 1)), f"changes must be a whole number from 0 to {MOST_CHANGES}.")
    given = column("year", year)
    lengths, counts = column("mean_length", mean_length, rows=given.size), column_or_ones("count", count, given.size)
    years, index = np.unique(given, return_inverse=True)
    fish = np.bincount(index, counts)
    means, used = np.bincount(index, counts * lengths) / fish, fish > 0
    most = min(MOST_CHANGES, (int(used.sum()) - 3) // 2)
    if most < (changes or 0):
        message = f"That takes mean lengths for at least {2 * (changes or 0) + 3} years; there are {used.sum()}."
        raise EstimationError("too_few_years", message)
    growth.require_between("mean length", np.average(means[used], weights=fish[used]))
    origin, root = years[used][0], np.sqrt(fish[used] / fish.sum())
    elapsed = years[used] - origin

    def residuals(parameters: Numbers, curve: Numbers | None = None) -> Numbers:
        k_linf = np.array([k, linf]) if curve is None else curve
        return np.asarray(root * (expected_mean_length(elapsed, parameters, k_linf, lc) - means[used]) / (linf - lc))

    def best_of(starts: list[Floats]) -> _Fit:
        steps = starts[0].size // 2
        bounds = np.array([[-6.0] * (steps + 1) + [0.0] * steps, [6.0] * (steps + 1) + [elapsed[-1]] * steps])
        found = [
            optimize.least_squares(
                residuals,
                np.clip(start, *bounds),
                lambda p: jacobian(residuals, p),
                bounds,
                x_scale="jac",
                xtol=1e-12,
                ftol=1e-12,
                gtol=1e-14,
                max_nfev=150,
            )
            for start in starts
        ]
        return min(map(judged, found, repeat(bounds)), key=lambda fit: (not fit.sound, fit.squares))

    def judged(found: optimize.OptimizeResult, bounds: Floats) -> _Fit:
        years_of_change = found.x[found.x.size // 2 + 1 :]
        inside = np.abs(found.x - bounds).min() > 1e-3 and np.all(np.diff(years_of_change) > 0.5)
        fitted, n = found.x.size + 1, elapsed.size  # the variance is a parameter too
        aic = n * math.log(max(2 * found.cost, 1e-16)) + 2 * fitted * n / max(n - fitted - 1, 0.1)
        return _Fit(found.x, 2 * found.cost, aic, bool(found.success and inside and identifiable(found.jac)))

    overall = np.average(means[used], weights=fish[used])
    fits = [best_of([np.log([(linf - overall) / (overall - lc)])])]
    for _ in range(most if changes is None else changes):
        fits.append(best_of(_with_one_more_change(fits[-1].parameters, elapsed[-1])))
    sound = [fit for fit in (fits if changes is None else fits[-1:]) if fit.sound]
    if not sound:
        raise no_convergence("These mean lengths do not show that many changes in Z. Ask for fewer.")
    fit = next(fit for fit in sound if fit.aic <= min(each.aic for each in sound) + 2)

    steps, df = fit.parameters.size // 2, elapsed.size - fit.parameters.size
    inverse = np.linalg.pinv(jacobian(residuals, fit.parameters))
    by_growth = -inverse @ jacobian(lambda curve: residuals(fit.parameters, curve), np.array([k, linf]))
    by_growth[: steps + 1, 0] += 1 / k  # from ln(Z/k) to ln Z
    se = np.sqrt(fit.squares / df * (inverse**2).sum(axis=1) + [growth.variance(*row) for row in by_growth])
    t, rates = critical_value(confidence, df), k * np.exp(fit.parameters[: steps + 1])
    estimates = {f"Z{i + 1}": multiplicative(z, z * se[i], t * se[i], f"1/{time_unit}") for i, z in enumerate(rates)}
    for i in range(1, steps + 1):
        estimates[f"change{i}"] = symmetric(
            origin + fit.parameters[steps + i], se[steps + i], t * se[steps + i], time_unit
        )
    covariance = fit.squares / df * inverse @ inverse.T

    def path(parameters: Numbers) -> Numbers:
        return expected_mean_length(years - origin, parameters, np.array([k, linf]), lc)

    cautions = far_below_linf("mean length", overall, linf, 0.15)
    if steps and elapsed[-1] - fit.parameters[-1] < 1 / (rates[-1] + k) + 1:
        message = "The last change is so recent that the mean length has hardly answered it, so the last Z is unsure."
        cautions.append(Caution("recent_change", message))
    if steps and changes is None:
        message = f"AIC chose {steps} changes. The intervals take that number as known, and AIC can add one by chance."
        cautions.append(Caution("changes_chosen", message))
    return Result(
        estimates,
        {"n": elapsed.size, "changes": steps, "df": df, "interval_method": "Student's t; for Z, on the log scale"},
        {
            "points": {
                "year": years,
                "count": fish,
                "observed": means,
                **band(path(fit.parameters), t * propagated(jacobian(path, fit.parameters), covariance), log=False),
                "Z": rates[np.searchsorted(origin + fit.parameters[steps + 1 :], years)],
                "used": used,
            },
            "models": {
                "changes": list(range(len(fits))),
                "delta_aic": [each.aic - fit.aic for each in fits],
                "converged": [each.sound for each in fits],
            },
        },
        cautions,
    )


def expected_mean_length(years: Floats, parameters: Numbers, k_linf: Numbers, lc: float) -> Numbers:
    """linf - (linf - lc) · ∫N(a)·exp(-k·a) da / ∫N(a) da, where N(a) is the share that has survived the a years
    since it reached lc. The integrals are summed period by period, going back from each year."""
    steps, k, linf = parameters.shape[-1] // 2, k_linf[..., :1], k_linf[..., 1:]
    numbers = shortfall = hazard = since = np.zeros(years.size)
    for period in range(steps, -1, -1):
        z = k * np.exp(parameters[..., period : period + 1])
        lasted = years - parameters[..., steps + period : steps + period + 1] - since if period else 0 * since
        lasted = np.where(lasted.real > 0, lasted, 0)
        ends = period > 0  # the first period reaches back for ever
        numbers = numbers + np.exp(-hazard) * (1 - ends * np.exp(-z * lasted)) / z
        shortfall = shortfall + np.exp(-hazard - k * since) * (1 - ends * np.exp(-(z + k) * lasted)) / (z + k)
        hazard, since = hazard + z * lasted, since + lasted
    return np.asarray(linf - (linf - lc) * shortfall / numbers)


def _with_one_more_change(parameters: Floats, span: float) -> list[Floats]:
    """Starting values: the simpler fit with a change added in each of several years, and evenly spaced changes."""
    steps = parameters.size // 2
    rates, years = parameters[: steps + 1], parameters[steps + 1 :]
    starts = [
        np.append(
            np.full(steps + 2, np.median(rates)) + 0.1 * (-1) ** np.arange(steps + 2),
            np.linspace(0, span, steps + 3)[1:-1],
        )
    ]
    for year in span * (np.arange(_TRIAL_YEARS) + 0.45) / _TRIAL_YEARS:
        at = int(np.searchsorted(years, year))
        starts.append(np.append(np.insert(rates, at, rates[at] + 0.1), np.insert(years, at, year)))
    return starts
