"""Heincke's estimator."""

import numpy as np
from numpy.typing import ArrayLike

from estimators.ages.analysis import AgeFit, Reporting, analyse
from estimators.ages.ending import with_safe_end
from estimators.ages.geometric import CodedAges, solve_rate
from estimators.ages.sample import AgeSample, FirstAge, age_sample
from estimators.arguments import glossary
from estimators.arguments.checks import require_confidence
from estimators.arguments.docstrings import documented
from estimators.result import EstimationError, Result
from estimators.samples.tally import tally


@documented(glossary.AGES, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def heincke(
    age: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    first_age: FirstAge = "peak",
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
    """S = 1 - (fish of the first age)/n, so the older fish need not be aged exactly.

    When old fish are cut off, S is the survival that gives the first age its share of the ages that remain.
    """
    require_confidence(confidence)
    catch = tally("age", age, count, haul, resamples, seed, sample_size, allow_nan=True)
    sample = age_sample(catch, first_age, last_age, plus_group, age_step)
    sample = with_safe_end(sample, "likelihood", check_end, guess_plus_group)
    return analyse(sample, _fit, Reporting(m, time_unit, confidence))


def _fit(sample: AgeSample) -> AgeFit:
    ages = CodedAges.of(sample)
    first, support = ages.count[0] / ages.total, ages.support(20 * ages.coded[-1])
    if not first:
        raise EstimationError("first_age_empty", "No fish has the first age, so there is no answer. Change first_age.")
    if ages.open_ended:
        z, shares, mean = -np.log1p(-first), first * (1 - first) ** support, (1 - first) / first
    else:
        z, shares = solve_rate(support, (support == 0).astype(float), first)
        mean = shares @ support

    # The first age's share changes with Z by share · mean age. It is binomial, and moves with recruitment too.
    sampling = first * (1 - first) / ages.n
    cv = ages.recruitment_cv(solve_rate(support, support.astype(float), ages.mean)[1]) if ages.n > 0 else np.nan
    recruitment = (cv * first) ** 2 * ((1 - first) ** 2 + shares[1:] @ shares[1:])
    return AgeFit(
        z=z / ages.step,
        se=np.sqrt(sampling) / (first * mean * ages.step),
        interval_se=np.sqrt(sampling + recruitment) / (first * mean * ages.step),
        df=ages.df,
        interval_method="Student's t, from sampling error and the variation in recruitment",
        used=ages.used,
        fitted=ages.by_class(shares),
        scatter=cv,
        explains_scatter=ages.n > 0,
        logit_step=None if ages.truncated else ages.step,
        diagnostics={"truncated": ages.truncated, "recruitment_cv": cv},
        cautions=ages.cautions(sample, z),
    )
