"""The Chapman-Robson estimator. Equation numbers are those of Hoenig, Lawing and Hoenig (1983)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from estimators.ages.sample import FirstAge, age_sample, uneven_ages
from estimators.inputs import require_confidence
from estimators.numerics.intervals import critical_value, multiplicative, symmetric
from estimators.rates import from_total_mortality
from estimators.result import Caution, EstimationError, Floats, Indices, Result
from estimators.tally import tally


@dataclass(frozen=True)
class _Geometric:
    """A geometric distribution fitted to ages coded 0, 1, 2… Rates are per age class."""

    z: float
    survival: float
    variance_per_fish: float  # of z
    shares: Floats  # the expected share of the catch in each class


@np.errstate(all="ignore")
def chapman_robson(
    age: ArrayLike,
    count: ArrayLike | None = None,
    *,
    first_age: FirstAge = "peak+1",
    last_age: float | None = None,
    bias_correction: bool = True,
    overdispersion: bool = True,
    sample_size: float | None = None,
    plus_group: float | None = None,
    age_step: float | None = None,
    m: float | None = None,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """S = T/(n + T - 1), for n fish whose ages, coded from 0 at `first_age`, add up to T.

    Z is -ln S less its bias (equation 9). When `last_age` cuts off fish, Z maximises the truncated geometric
    likelihood instead. With `overdispersion`, the standard error and the interval allow for year classes of
    uneven strength. `sample_size` is the number of fish behind the whole table, for counts that were raised
    or turned into rates. Without `count`, each age is one fish. A NaN count is one that was not recorded.
    """
    require_confidence(confidence)
    catch = tally("age", age, count, sample_size, allow_nan=True)
    sample = age_sample(catch, first_age, last_age, plus_group, age_step)
    if sample.step is None:
        raise uneven_ages()
    cautions = [*sample.cautions, *catch.cautions()]

    used, truncated = sample.in_range.copy(), sample.cuts_off_fish
    if not truncated:  # a list of fish ends at the oldest one, so zeros past it must not matter
        used[np.flatnonzero(sample.count)[-1] + 1 :] = False
    observed, ages = sample.count[used], sample.age[used]
    if not observed[0]:
        message = f"No fish has the first age, {ages[0]:g}, which lowers Z. Check first_age."
        cautions.append(Caution("first_age_empty", message))

    fish = observed * (catch.fish_per_count or math.nan)
    n = float(fish.sum())
    if n < 2:
        raise EstimationError("too_few_fish", "sample_size leaves fewer than two fish in the ages used.")
    coded = np.flatnonzero(used) - np.argmax(used)
    mean = float(np.average(coded, weights=observed))
    if truncated:
        fit = _truncated(mean, coded)
    elif coded[-1] >= coded.size:  # some counts were not recorded; the empty classes past the oldest fish count
        fit = _truncated(mean, np.append(coded, coded[-1] + np.arange(1, 20 * coded[-1])))
        fit = replace(fit, shares=fit.shares[: coded.size])
    else:
        fit = _open_ended(mean, n, coded.size, bias_correction)

    expected = n * fit.shares
    dispersion = np.sum((fish - expected) ** 2 / expected) / (observed.size - 1)
    se = interval_se = np.sqrt(fit.variance_per_fish / n)
    df, cv, method = math.inf, math.nan, "normal limits from sampling error alone"
    if overdispersion and n > 0:
        se *= np.sqrt(max(1.0, dispersion))
        df = max(1, int(np.count_nonzero(observed)) - 2)
        cv = _recruitment_cv(fish, expected, df)
        # Z moves with Σ (j - mean) · count_j, and uneven recruitment adds (cv · expected_j)² to each variance.
        spread = np.sum(((coded - mean) * fit.shares) ** 2)
        interval_se = np.sqrt(interval_se**2 + (cv * fit.variance_per_fish) ** 2 * spread)
        method = "Student's t, from sampling error and the variation in recruitment"

    z, se, margin = (x / sample.step for x in (fit.z, se, critical_value(confidence, df) * interval_se))
    if truncated:  # where Z may be 0 or less
        estimate = symmetric(z, se, margin, f"1/{time_unit}")
    else:
        estimate, method = multiplicative(z, se, margin / z, f"1/{time_unit}"), f"{method}, on the log scale"
    estimates, rate_cautions = from_total_mortality(estimate, m, np.power(fit.survival, 1 / sample.step))
    if not rate_cautions and mean >= coded.mean() - 1e-12:
        message = "The catch does not fall with age. This method gives a positive Z regardless: do not rely on it."
        rate_cautions.append(Caution("not_declining", message))

    fitted = np.full(sample.age.size, np.nan)
    fitted[used] = observed.sum() * fit.shares
    return Result(
        estimates,
        {
            "n": n,
            "ages_used": used.sum(),
            "first_age": ages[0],
            "last_age": ages[-1],
            "age_step": sample.step,
            "truncated": truncated,
            "dispersion": dispersion,
            "recruitment_cv": cv,
            "interval_method": method if n > 0 else "none: the number of fish is unknown",
        },
        {"points": {"age": sample.age, "observed": sample.observed, "fitted": fitted, "used": used}},
        [*rate_cautions, *cautions],
    )


def _open_ended(mean: float, n: float, classes: int, bias_correction: bool) -> _Geometric:
    if math.isnan(n):
        survival = mean / (1 + mean)  # equation 6
        z = -np.log(survival)
    else:
        total = n * mean
        survival = total / (n + total - 1)
        z = -np.log(survival)
        if bias_correction:
            z -= (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))  # equation 9
    variance = np.expm1(-z) ** 2 / np.exp(-z)  # equation 12
    return _Geometric(z, survival, variance, (1 - survival) * survival ** np.arange(classes))


def _truncated(mean: float, coded: Indices) -> _Geometric:
    """Over these classes alone, the likelihood is highest where the expected mean age equals the sample's."""

    def excess(z: float) -> float:
        return float(special.softmax(-z * coded) @ coded) - mean

    if not excess(-700) > 0 > excess(700):
        raise EstimationError("no_convergence", "Nearly all fish have one age. Widen the range of ages.")
    z = 0.0 if abs(excess(0)) < 1e-13 * mean else optimize.brentq(excess, -700, 700, xtol=1e-15, maxiter=500)
    shares = special.softmax(-z * coded)
    return _Geometric(z, np.exp(-z), 1 / (shares @ (coded - mean) ** 2), shares)


def _recruitment_cv(fish: Floats, expected: Floats, df: float) -> float:
    """The cv of year-class strength that brings Pearson's chi-square down to its degrees of freedom.

    Classes that expect less than one fish say nothing of recruitment, and a stray fish in one would
    swamp the sum, so their variance is taken as that of one fish.
    """
    squares, size = (fish - expected) ** 2, np.maximum(expected, 1.0)

    def excess(cv: float) -> float:
        return float(np.sum(squares / (size + (cv * size) ** 2))) - df

    if not excess(0) > 0:
        return 0.0
    return float(optimize.brentq(excess, 0, 2 * np.sqrt(np.sum(squares / size**2) / df), maxiter=500))
