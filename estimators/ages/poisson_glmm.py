"""Millar's (2015) Poisson mixed model for a catch curve."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from estimators.ages.analysis import AgeFit, Outcome, Reporting, conclude
from estimators.ages.ending import with_safe_end, zeros_after
from estimators.ages.geometric import CodedAges
from estimators.ages.sample import AgeSample, FirstAge, age_sample
from estimators.arguments import glossary
from estimators.arguments.checks import require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics import poisson_lognormal
from estimators.numerics.batches import Steps, batched
from estimators.numerics.maximise import no_convergence
from estimators.result import EstimationError
from estimators.samples.tally import tally


def _fit_all(samples: Sequence[AgeSample]) -> list[Outcome]:
    outcomes: list[Outcome] = [no_convergence("Use fewer ages, or chapman-robson.")] * len(samples)
    coded: dict[int, CodedAges] = {}
    xs, counts = [], []
    for at, sample in enumerate(samples):
        try:
            coded[at] = ages = CodedAges.of(sample)
        except EstimationError as error:
            outcomes[at] = error
            continue
        last, oldest = int(ages.coded[-1]), float(sample.age[ages.used][-1])
        support = ages.support(last + zeros_after(oldest, sample.end, ages.step))
        xs.append(support / last)
        counts.append(np.zeros(support.size))
        counts[-1][: ages.count.size] = ages.count * _fish_per_count(sample)
    if not coded:
        return outcomes

    sizes = np.array([x.size for x in xs])
    fits = poisson_lognormal.fit(poisson_lognormal.Samples(np.concatenate(xs), np.concatenate(counts), sizes))
    for (at, ages), x, fit in zip(coded.items(), xs, fits, strict=True):
        if not fit.converged:
            continue
        span, scale = int(ages.coded[-1]) * ages.step, samples[at].catch.fish_per_count
        z, sd = fit.slope / span, fit.sd if fit.sd > 1e-6 else 0.0
        outcomes[at] = AgeFit(
            z=z if abs(fit.slope) > 1e-9 else 0.0,
            se=fit.se / span if scale else math.nan,
            interval_se=fit.reml_se / span if scale else math.nan,
            df=ages.df,
            interval_method="Student's t, with the recruitment variance by restricted maximum likelihood",
            used=ages.used,
            fitted=ages.by_class(
                np.exp(fit.level - math.log(ages.total * _fish_per_count(samples[at])) - fit.slope * x)
            ),
            scatter=sd,
            explains_scatter=sd < 2,
            diagnostics={
                "recruitment_sd": sd,
                "zeros_appended": x.size - ages.coded.size,
                "log_likelihood": fit.log_likelihood,
            },
            cautions=ages.cautions(samples[at], z),
        )
    return outcomes


def _fish_per_count(sample: AgeSample) -> float:
    """The appended zeros pull harder the larger the counts are, so of unknown samples the least is taken."""
    if sample.catch.guess and math.isinf(sample.end):
        return sample.catch.guess.least
    return sample.catch.likely_fish_per_count


@documented(glossary.AGES, estimates=glossary.TOTAL_MORTALITY)
@batched(_fit_all)
def poisson_glmm(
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
) -> Steps[AgeSample, Outcome]:
    """count ~ Poisson(exp(a - Z · age + b)), with a normal random intercept b for each age: its recruitment.

    The likelihood is Laplace's approximation. Zeros are appended up to three times the oldest age, because
    finding no older fish is evidence too; none are past `last_age`, a plus group or an abrupt end.
    """
    require_confidence(confidence)
    catch = tally("age", age, count, haul, resamples, seed, sample_size, allow_nan=True)
    sample = age_sample(catch, first_age, last_age, plus_group, age_step)
    sample = with_safe_end(sample, "likelihood", check_end, guess_plus_group)
    others = sample.other_first_ages()
    main, *rest = yield [sample, *others, *sample.resamples()]
    if isinstance(main, EstimationError):
        raise main
    return conclude(sample, main, rest[: len(others)], rest[len(others) :], Reporting(m, time_unit, confidence))
