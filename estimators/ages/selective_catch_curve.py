"""A catch curve that fits the young ages too, through logistic selectivity (Thorson and Prager 2011)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from estimators.ages.analysis import AgeFit, Reporting, analyse
from estimators.ages.classes import age_classes
from estimators.ages.ending import with_safe_end
from estimators.ages.geometric import CodedAges
from estimators.ages.sample import AgeSample, FirstAge, age_sample
from estimators.arguments import glossary
from estimators.arguments.checks import column, require, require_choice, require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics.derivatives import Numbers, jacobian, with_derivatives
from estimators.numerics.dispersion import extra_cv
from estimators.numerics.intervals import critical_value, multiplicative, symmetric
from estimators.numerics.maximise import maximise
from estimators.result import Caution, EstimationError, Floats, Indices, Result
from estimators.samples.tally import tally

_REMEDY = "The catch may have no rising limb, or no falling one. Try poisson-glmm."


@documented(glossary.AGES, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def selective_catch_curve(
    age: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    first_age: FirstAge | None = None,
    m_at_age: Sequence[float] | None = None,
    sample: Literal["survey", "fishery"] | None = None,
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
    """The catch at age is multinomial, with selectivity s = 1/(1 + exp(-ln 19 · (age - a50)/(a95 - a50))).

    A `survey` catches s · N at each age, and Z = M + F. A `fishery` catches N · (1 - exp(-Z)) · s·F/Z, and
    Z = M + s·F; that is the default with `m_at_age`, which lists M at ages 0, 1, 2…, its last value repeating.
    The Z that is returned is F plus the mean M of the fully selected fish.

    Parameters
    ----------
    first_age
        The youngest age used: a number, peak (the age with the most fish) or peak+1. By default, all ages.
    m_at_age
        Natural mortality at ages 0, 1, 2 and so on. The last value holds for all older fish.
    sample
        In a fishery's catch, selectivity shapes F too. By default a survey, unless m_at_age is given.

    Estimates
    ---------
    a50
        The age at which half the fish are selected.
    a50_to_a95
        The time from there until 95% are.
    """
    require_confidence(confidence)
    kind = sample or ("survey" if m_at_age is None else "fishery")
    require_choice("sample", kind, ("survey", "fishery"))
    require(m is None or m_at_age is None, "Give m or m_at_age, not both.")
    require(kind == "survey" or m is not None or m_at_age is not None, "A fishery sample needs m or m_at_age.")
    natural = column("m_at_age", [m or 0.0] if m_at_age is None else m_at_age)
    catch = tally("age", age, count, haul, resamples, seed, sample_size, allow_nan=True)
    youngest = age_classes(catch, age_step).youngest_caught
    classes = age_sample(catch, youngest if first_age is None else first_age, last_age, plus_group, age_step)
    classes = with_safe_end(classes, "likelihood from all ages", check_end, guess_plus_group)

    def method(each: AgeSample) -> AgeFit:
        return _fit(each, natural, kind == "fishery", time_unit, confidence)

    if m_at_age is not None:
        m = method(classes).diagnostics["m_selected"]
    return analyse(classes, method, Reporting(m, time_unit, confidence))


@dataclass(frozen=True)
class CatchModel:
    """In classes from the first age. The parameters are F, a50 and ln(a95 - a50); a fishery has ln F."""

    m: Floats  # for each class
    support: Indices  # the classes whose catch is known
    fishery: bool

    def selectivity(self, parameters: Numbers) -> Numbers:
        lag = (parameters[..., 1:2] - np.arange(self.m.size)) / np.exp(parameters[..., 2:3])
        return np.asarray((1 - np.tanh(math.log(19) * lag / 2)) / 2 + 1e-15)

    def f(self, parameters: Numbers) -> Numbers:
        return np.exp(parameters[..., :1]) if self.fishery else parameters[..., :1]

    def log_shares(self, parameters: Numbers) -> Numbers:
        selected = self.selectivity(parameters)
        z = self.m + self.f(parameters) * (selected if self.fishery else 1)
        log_catch = np.log(selected) - (np.cumsum(z, axis=-1) - z)
        if self.fishery:
            log_catch = log_catch + np.log((1 - np.exp(-z)) / z)
        log_catch = log_catch[..., self.support]
        return np.asarray(log_catch - np.log(np.exp(log_catch).sum(axis=-1, keepdims=True)))


def _fit(sample: AgeSample, m_at_age: Floats, fishery: bool, time_unit: str, confidence: float) -> AgeFit:
    ages = CodedAges.of(sample)
    if np.count_nonzero(ages.count) < 5:
        raise EstimationError("too_few_ages", "Selectivity and Z take fish of at least five ages. Try poisson-glmm.")
    support, first, step = ages.support(3 * ages.coded[-1]), sample.age[ages.used][0], ages.step
    m = np.interp(first + step * np.arange(support[-1] + 1), np.arange(m_at_age.size), m_at_age) * step
    model, peak = CatchModel(m, support, fishery), ages.coded[ages.count.argmax()]
    n = ages.n if ages.n > 0 else 1000.0  # without a sample size, this only sets how little the prior counts
    fish = np.append(ages.count * n / ages.total, np.zeros(support.size - ages.count.size))
    # A weak prior keeps the fit finite when selection is knife-edged, or is complete before the first age.
    centre, width = np.array([0, peak - 1, np.log(1 + peak / 3)]), np.array([np.inf, 3 + peak, 1.5])

    def objective(parameters: Numbers) -> Numbers:
        return np.asarray(model.log_shares(parameters) @ fish - ((parameters - centre) ** 2 @ width**-2.0) / 2)

    slope = np.log1p(1 / max(np.average(ages.coded - peak, weights=ages.count * (ages.coded >= peak)), 0.1))
    f = np.log(max(slope - m[peak], slope / 5)) if fishery else slope - m[peak]
    best = maximise(
        with_derivatives(objective), [np.array([f, a50, centre[2]]) for a50 in (peak / 2 - 0.5, peak)], _REMEDY
    )

    shares, slopes = np.exp(model.log_shares(best.parameters)), jacobian(model.log_shares, best.parameters)
    df, known = max(1, int(np.count_nonzero(ages.count)) - 4), slice(ages.count.size)
    cv = extra_cv((fish - n * shares)[known] ** 2, n * shares[known], df)
    moves = best.covariance @ slopes.T * (cv * n * shares)  # of the parameters, with each year class's strength
    se, wide = (np.sqrt(np.diag(best.covariance + extra)) * ages.n / n for extra in (0, moves @ moves.T))
    selected = model.selectivity(best.parameters)
    m_selected = np.average(m[support], weights=shares * selected[support] ** 20 + 1e-300)
    f, t = float(model.f(best.parameters)[0]), critical_value(confidence, df)
    a50, lag = first + step * best.parameters[1], step * np.exp(best.parameters[2])

    cautions = ages.cautions(sample, 0)
    if not first <= a50 <= a50 + lag <= sample.age[ages.used][-2]:
        message = "Selectivity rises outside the ages caught, so a50 is poorly known and may be confused with Z."
        cautions.append(Caution("selectivity_uncertain", message))
    by_class = np.full(sample.age.size, np.nan)
    by_class[ages.used] = selected[ages.coded]
    return AgeFit(
        z=(f + m_selected) / step,
        se=se[0] * (f if fishery else 1) / step,
        interval_se=wide[0] * (f if fishery else 1) / step,
        df=df,
        interval_method="Student's t, from sampling error and the variation in recruitment",
        used=ages.used,
        fitted=ages.by_class(shares),
        scatter=cv,
        parameters=4,
        explains_scatter=True,
        estimates={
            "a50": symmetric(a50, step * se[1], t * step * wide[1], time_unit),
            "a50_to_a95": multiplicative(lag, lag * se[2], min(t * wide[2], 50), time_unit),
        },
        diagnostics={
            "sample": "fishery" if fishery else "survey",
            "m_selected": m_selected / step,
            "recruitment_cv": cv,
        },
        points={"selectivity": by_class},
        cautions=cautions,
    )
