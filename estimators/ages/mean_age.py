"""Z from the mean age, for a stock that breeds all year (Hoenig, Lawing and Hoenig 1983, equations 2 to 5)."""

import math
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from estimators.ages.analysis import sensitivity_table
from estimators.ages.ending import LEAST_GAIN
from estimators.ages.sample import check_age_range
from estimators.arguments import glossary
from estimators.arguments.checks import require, require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics import truncated_exponential
from estimators.numerics.dispersion import residual_checks
from estimators.numerics.intervals import critical_value, envelope, multiplicative, symmetric
from estimators.numerics.rates import from_total_mortality, from_zero
from estimators.result import Caution, Estimate, EstimationError, Floats, Result
from estimators.samples.hauls import or_nan
from estimators.samples.tally import Tally, tally


@documented(glossary.AGES, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def mean_age(
    age: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    first_age: float,
    last_age: float | None = None,
    bias_correction: bool = True,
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
    """Z = 1/(mean age - first_age), times (n - 1)/n with `bias_correction`. Ages are exact, not classes.

    With `last_age`, Z solves mean age - first_age = 1/Z - d/(exp(Z·d) - 1), where d = last_age - first_age.

    Parameters
    ----------
    first_age
        The age from which the gear takes all fish equally.
    """
    require_confidence(confidence)
    require(not isinstance(first_age, str), "first_age must be a number: the age at which the gear takes all fish.")
    check_age_range(first_age, last_age)
    catch = tally("age", age, count, haul, resamples, seed, sample_size)
    ages, cautions, scale, unit = catch.values, catch.cautions(), catch.fish_per_count or math.nan, f"1/{time_unit}"
    if plus_group is not None:
        cautions.append(Caution("plus_group", f"Age {plus_group:g} is a plus group, so ages were cut off there."))
    elif last_age is None and _gain_from_a_cut(catch, first_age) > LEAST_GAIN:
        oldest = float(ages[catch.count > 0][-1])
        stop = f"The ages stop at {oldest:g}, while fish are still many"
        if check_end:
            last_age, plus_group = oldest, oldest if guess_plus_group else None
            message = (
                f"{stop}, so the fit assumes nothing about older fish. For the textbook fit, set check_end to false."
            )
            cautions.append(Caution("ends_abruptly", message))
        else:
            cautions.append(Caution("ends_abruptly", f"{stop}, so Z is too high. Leave check_end on.", "serious"))
    last = min(math.inf if limit is None else limit for limit in (last_age, plus_group))
    young_enough = (ages <= last) & (ages != plus_group)

    def estimate(first: float, counts: Floats) -> Estimate:
        inside = counts * (young_enough & (ages >= first))
        n = inside.sum() * scale
        if np.count_nonzero(inside) < 2 or n < 3:
            raise EstimationError("too_few_fish", "At least three fish, of two ages, must lie from first_age on.")
        excess = inside @ (ages - first) / inside.sum()
        if math.isfinite(last):
            z = truncated_exponential.rate(excess / (last - first)) / (last - first)
            se = 1 / np.sqrt(n * truncated_exponential.variance(z * (last - first))) / (last - first)
            return from_zero(symmetric(z, se, critical_value(confidence) * se, unit))
        corrected = bias_correction and n > 0
        z = ((n - 1) / n if corrected else 1) / excess
        tail = (1 - confidence) / 2  # n · excess · Z has a gamma distribution, which gives exact limits
        lower, upper = special.gammaincinv(n, [tail, 1 - tail]) / (n * excess)
        return Estimate(z, z / np.sqrt(n - corrected), lower, upper, unit)

    main, used = estimate(first_age, catch.count), young_enough & (ages >= first_age)
    z, fish = main.value or 0.0, catch.count[used].sum()
    mean = catch.count[used] @ ages[used] / fish
    diagnostics = {"n": fish * scale, "first_age": first_age, "last_age": last, "mean_age": mean}
    method = "normal limits from the likelihood" if math.isfinite(last) else "exact limits for an exponential mean"
    if catch.hauls:
        spread = catch.hauls.spread(
            map(or_nan(lambda counts: estimate(first_age, counts).value or 0.0), catch.resampled())
        )
        diagnostics, cautions = diagnostics | spread.diagnostics, cautions + spread.cautions
        if spread.se >= 0:
            margin, method = critical_value(confidence, spread.df) * spread.se, "bootstrap over hauls"
            main = (
                symmetric(z, spread.se, margin, unit)
                if math.isfinite(last)
                else multiplicative(z, spread.se, margin / z, unit)
            )
            cautions = [caution for caution in cautions if caution.code != "no_standard_error"]
    if (gap := np.diff(ages[used]).min()) > 0.1 * (mean - first_age):
        message = f"These ages look like classes {gap:g} wide, which biases this method. Use chapman-robson."
        cautions.append(Caution("ages_in_classes", message))

    # For judging the fit, the ages are sorted into classes of equal width.
    edges = np.linspace(first_age, last if math.isfinite(last) else ages[used][-1], 13)
    observed, middles = np.histogram(ages[used], edges, weights=catch.count[used])[0], (edges[1:] + edges[:-1]) / 2

    def expected(rate: float) -> Floats:
        return np.asarray(
            fish
            * (
                special.softmax(-rate * middles)
                if math.isfinite(last)
                else -np.diff(np.exp(-rate * (edges - first_age)))
            )
        )

    checks, doubts = residual_checks(middles, observed * scale, expected(z) * scale, 2)
    moved = {first_age: main}
    for first in first_age + (mean - first_age) * np.array([0.25, 0.5, 1]):
        with suppress(EstimationError):
            moved[float(first)] = estimate(first, catch.count)
    estimates, rate_cautions = from_total_mortality(main, m)
    return Result(
        estimates,
        {**diagnostics, "left_out": catch.count[~used].sum(), **checks, "interval_method": method},
        {
            "points": {
                "age": middles,
                "observed": observed.astype(float),
                **envelope(expected, main),
                "used": [True] * middles.size,
            },
            "first_age_sensitivity": sensitivity_table(list(moved), list(moved.values())),
        },
        [*rate_cautions, *cautions, *doubts],
    )


def _gain_from_a_cut(catch: Tally, first_age: float) -> float:
    """How much higher the log likelihood is if the ages were cut off at the oldest, than if they were not."""
    used = (catch.values >= first_age) & (catch.count > 0)
    if used.sum() < 3:
        return 0.0
    excess, fish = catch.values[used] - first_age, catch.count[used] * catch.likely_fish_per_count
    mean = float(np.average(excess, weights=fish) / excess[-1])
    rate = truncated_exponential.rate(mean)
    cut_off, complete = -np.log(special.exprel(-rate)) - rate * mean, -np.log(mean) - 1  # for each fish
    return float(fish.sum() * (cut_off - complete))
