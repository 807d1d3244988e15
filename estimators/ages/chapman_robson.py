"""The Chapman-Robson estimator. Equation numbers are those of Hoenig, Lawing and Hoenig (1983)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from estimators.ages.analysis import AgeFit, Reporting, analyse
from estimators.ages.ending import with_safe_end
from estimators.ages.geometric import CodedAges, solve_rate
from estimators.ages.sample import AgeSample, FirstAge, age_sample
from estimators.arguments import glossary
from estimators.arguments.checks import require_confidence
from estimators.arguments.docstrings import documented
from estimators.result import Result
from estimators.samples.tally import tally


@documented(glossary.AGES, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def chapman_robson(
    age: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    first_age: FirstAge = "peak+1",
    bias_correction: bool = True,
    overdispersion: bool = True,
    sample_size: float | None = None,
    last_age: float | None = None,
    plus_group: float | None = None,
    age_step: float | None = None,
    check_end: bool = True,
    guess_plus_group: bool = True,
    resamples: int = 200,
    seed: int = 1,
    m: float | None = None,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """S = T/(n + T - 1), for n fish whose ages, coded from 0 at `first_age`, add up to T.

    Z is -ln S less its bias (equation 9). With `last_age`, or ages that end abruptly, Z maximises the truncated
    geometric likelihood instead. With `overdispersion`, the standard error and the interval allow for year classes of
    uneven strength. `sample_size` is the number of fish behind the whole table, for counts that were raised
    or turned into rates. Without `count`, each age is one fish. A NaN count was not recorded.

    Parameters
    ----------
    overdispersion
        Allow for year classes of uneven strength.
    """
    require_confidence(confidence)
    catch = tally("age", age, count, haul, resamples, seed, sample_size, allow_nan=True)
    sample = age_sample(catch, first_age, last_age, plus_group, age_step)
    sample = with_safe_end(sample, "likelihood", check_end, guess_plus_group)
    return analyse(
        sample, lambda each: _fit(each, bias_correction, overdispersion), Reporting(m, time_unit, confidence)
    )


def _fit(sample: AgeSample, bias_correction: bool, overdispersion: bool) -> AgeFit:
    ages = CodedAges.of(sample)
    n, mean = ages.n, ages.mean
    if ages.open_ended:
        total = n * mean
        survival = mean / (1 + mean) if math.isnan(n) else total / (n + total - 1)  # without n, equation 6
        z = -np.log(survival)
        if bias_correction and n > 0:
            z -= (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))  # equation 9
        variance_per_fish = np.expm1(-z) ** 2 / np.exp(-z)  # equation 12
        shares = (1 - survival) * survival**ages.coded
    else:  # the likelihood is highest where the expected mean age equals the sample's
        support = ages.support(20 * ages.coded[-1])
        z, shares = solve_rate(support, support.astype(float), mean)
        survival, variance_per_fish = np.exp(-z), 1 / (shares @ (support - mean) ** 2)
        shares = shares[: ages.coded.size]

    dispersion = np.sum((ages.fish - n * shares) ** 2 / (n * shares)) / (ages.coded.size - 1)
    se = interval_se = np.sqrt(variance_per_fish / n)
    df, cv, method = math.inf, math.nan, "normal limits from sampling error alone"
    if overdispersion and n > 0:
        se *= np.sqrt(max(1.0, dispersion))
        df, cv = ages.df, ages.recruitment_cv(shares)
        # Z moves with Σ (j - mean) · count_j, and uneven recruitment adds (cv · expected_j)² to each variance.
        spread = np.sum(((ages.coded - mean) * shares) ** 2)
        interval_se = np.sqrt(interval_se**2 + (cv * variance_per_fish) ** 2 * spread)
        method = "Student's t, from sampling error and the variation in recruitment"
    return AgeFit(
        z=z / ages.step,
        se=se / ages.step,
        interval_se=interval_se / ages.step,
        df=df,
        interval_method=method + ("" if ages.truncated else ", on the logit of S") if n > 0 else "none: no sample size",
        used=ages.used,
        fitted=ages.by_class(shares),
        scatter=cv,
        explains_scatter=overdispersion,
        logit_step=None if ages.truncated else ages.step,
        survival=np.power(survival, 1 / ages.step),
        diagnostics={
            "age_step": ages.step,
            "truncated": ages.truncated,
            "dispersion": dispersion,
            "recruitment_cv": cv,
        },
        cautions=ages.cautions(sample, z),
    )
