"""Total mortality by year, from the same cohorts a year apart."""

import math

import numpy as np
from numpy.typing import ArrayLike

from estimators.ages.cohorts import moving_plus_groups
from estimators.ages.ending import with_safe_end
from estimators.ages.sample import FirstAge, age_sample
from estimators.arguments import glossary
from estimators.arguments.checks import column, column_or_ones, require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics.dispersion import extra_cv
from estimators.numerics.intervals import band, critical_value, symmetric
from estimators.numerics.rates import from_total_mortality, from_zero
from estimators.result import Caution, EstimationError, Result
from estimators.samples.tally import tally

_MOST_YEARS = 500


@documented(glossary.AGES, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def abundance_ratio(
    year: ArrayLike,
    age: ArrayLike,
    count: ArrayLike | None = None,
    *,
    first_age: FirstAge = "peak",
    last_age: float | None = None,
    plus_group: float | None = None,
    check_end: bool = True,
    guess_plus_group: bool = True,
    m: float | None = None,
    confidence: float = 0.95,
) -> Result:
    """Z in year y = ln(Σ count(y, a) / Σ count(y + 1, a + 1)), over the ages from `first_age` to `last_age`.

    Counts must be comparable between years, as a survey's catch per tow is. `Z` is the mean over the years.

    Parameters
    ----------
    year
        The year of the survey.
    age
        The age class, in years.
    count
        Abundance, or catch per unit of effort, on the same scale in every year.
    m
        Natural mortality, per year. Adds F and E.

    Estimates
    ---------
    Z
        The mean over the years.
    Z1978, Z1979, ...
        Total mortality from that year's survey to the next.
    """
    require_confidence(confidence)
    ages = column("age", age)
    given, counts = (
        column("year", year, rows=ages.size, whole=True),
        column_or_ones("count", count, ages.size, allow_nan=True),
    )
    catch = tally("age", ages, counts, allow_nan=True)
    sample = age_sample(catch, first_age, last_age, plus_group, 1.0)
    sample = with_safe_end(sample, "regression", check_end, guess_plus_group)
    ages = sample.catch.values[sample.catch.index]  # in whole years
    moving = (
        moving_plus_groups(given, ages, counts)
        & check_end
        & guess_plus_group
        & (ages <= sample.age[sample.in_range][-1])
    )
    counts = np.where(moving, np.nan, counts)
    years, row = np.unique(given, return_inverse=True)
    if years.size > _MOST_YEARS:
        raise EstimationError("too_many_years", f"There are more than {_MOST_YEARS} years. Check the year column.")
    table = np.zeros((years.size, sample.age.size))
    np.add.at(table, (row, np.round(ages - sample.age[0]).astype(np.intp)), counts)
    table[:, ~sample.in_range | (sample.age < ages.min())] = np.nan  # a survey says nothing of ages it does not list
    if not catch.whole:  # an index, with no counting error to speak of
        table *= 1e9 / np.nanmax(table)

    paired = np.isfinite(table[:-1, :-1] + table[1:, 1:]) & (np.diff(years) == 1)[:, None]
    before, after = np.where(paired, table[:-1, :-1], 0), np.where(paired, table[1:, 1:], 0)
    rates = np.log(before.sum(axis=1) / after.sum(axis=1))
    found = np.isfinite(rates)
    if not found.any():
        raise EstimationError("too_few_years", "No cohort was caught in two years running, from first_age on.")

    # Given a cohort's total over both years, the later share is binomial, with extra scatter between cohorts.
    later = (1 / (1 + np.exp(rates)))[:, None]
    size, squares = (before + after) * later * (1 - later), (after - (before + after) * later) ** 2
    informative = found[:, None] & (size > 0)
    df = int(informative.sum() - found.sum())
    cv = extra_cv(squares[informative], size[informative], df) if df else 0.0 if catch.whole else math.nan
    se = np.sqrt(size.sum(axis=1) + cv**2 * (size**2).sum(axis=1)) / size.sum(axis=1)
    t = critical_value(confidence, df or math.inf)
    by_year = {
        f"Z{y:.0f}": from_zero(symmetric(z, s, t * s, "1/year"))
        for y, z, s in zip(years[:-1][found], rates[found], se[found], strict=True)
    }

    mean_se, mean_t = (
        (se[found][0], t)
        if found.sum() == 1
        else (rates[found].std(ddof=1) / np.sqrt(found.sum()), critical_value(confidence, found.sum() - 1))
    )
    estimates, cautions = from_total_mortality(symmetric(rates[found].mean(), mean_se, mean_t * mean_se, "1/year"), m)
    if not found.all():
        missed = ", ".join(f"{y:.0f}" for y in years[:-1][~found][:10])
        cautions.append(
            Caution("years_skipped", f"There is no Z for {missed}: its cohorts were not caught in both years.")
        )
    if moving.any():
        message = (
            f"In {np.unique(given[moving]).size} years the last recorded age looks like a plus group, and was left out."
        )
        cautions.append(Caution("ends_abruptly", message))
    if rising := ", ".join(f"{y:.0f}" for y in years[:-1][found & (rates <= 0)][:10]):
        message = f"The cohorts did not decline from {rising} to the next year. Catchability may have changed."
        cautions.append(Caution("not_declining", message, "caution"))
    message = "A year's interval does not allow for catchability that changed for all ages at once."
    scale = 1.0 if catch.whole else math.nan
    return Result(
        estimates | by_year,
        {
            "years": found.sum(),
            "first_age": sample.age[sample.in_range][0],
            "last_age": sample.age[sample.in_range][-1],
            "cohort_cv": cv,
            "interval_method": "Student's t: for a year, from the scatter between cohorts; for Z, between years",
        },
        {
            "points": {
                "year": years[:-1],
                "fish_before": before.sum(axis=1) * scale,
                "fish_after": after.sum(axis=1) * scale,
                "observed": rates,
                "observed_lower": rates - t * se,
                "observed_upper": rates + t * se,
                **band(np.full(rates.size, rates[found].mean()), np.full(rates.size, mean_t * mean_se), log=False),
                "used": found,
            }
        },
        [*cautions, *sample.cautions, Caution("year_effects", message)],
    )
