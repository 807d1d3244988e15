"""What every method on age classes does around its own fit.

It fits the sample, the same sample from other first ages, and any resamples of its hauls; then it checks the
residuals, and puts the result together.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from estimators.ages.sample import AgeSample, pooled_gaps
from estimators.numerics.dispersion import residual_checks
from estimators.numerics.intervals import band, critical_value, symmetric
from estimators.numerics.rates import from_total_mortality, from_zero
from estimators.result import Caution, Estimate, EstimationError, Flags, Floats, Result


@dataclass(frozen=True)
class AgeFit:
    z: float
    se: float  # as the literature gives it
    interval_se: float
    df: float
    interval_method: str
    used: Flags
    fitted: Floats  # by class, on the scale of the counts
    scatter: float  # the cv of the counts about the curve, beyond sampling error
    logit_step: float | None = None  # the class width, if limits are made on the logit of survival over one class
    survival: float | None = None
    parameters: int = 2
    explains_scatter: bool = False  # the model allows for the counts' scatter, so that is no lack of fit
    estimates: dict[str, Estimate] = field(default_factory=dict)
    diagnostics: dict[str, Any] = field(default_factory=dict)
    points: dict[str, Floats] = field(default_factory=dict)
    cautions: list[Caution] = field(default_factory=list)


Outcome = AgeFit | EstimationError


@dataclass(frozen=True)
class Reporting:
    m: float | None
    time_unit: str
    confidence: float

    def margin(self, se: float, df: float) -> float:
        return critical_value(self.confidence, df) * se

    def estimate(self, fit: AgeFit, se: float, margin: float) -> Estimate:
        unit = f"1/{self.time_unit}"
        if (step := fit.logit_step) is None:
            return from_zero(symmetric(fit.z, se, margin, unit))
        # That is the log of the mean coded age. It keeps Z positive, without the log of Z's long upper tail.
        dying = -np.expm1(-fit.z * step)
        lower, upper = np.logaddexp(0, np.log(dying) + fit.z * step + np.array([-1, 1]) * margin * step / dying) / step
        return Estimate(fit.z, se, lower, upper, unit)


def analyse(sample: AgeSample, method: Callable[[AgeSample], AgeFit], reporting: Reporting) -> Result:
    def attempt(variant: AgeSample) -> Outcome:
        try:
            return method(variant)
        except EstimationError as error:
            return error

    main = method(sample)
    return conclude(
        sample, main, list(map(attempt, sample.other_first_ages())), list(map(attempt, sample.resamples())), reporting
    )


def conclude(
    sample: AgeSample, fit: AgeFit, others: Sequence[Outcome], resampled: Sequence[Outcome], reporting: Reporting
) -> Result:
    ages, counts, scale = sample.age[fit.used], sample.count[fit.used], sample.catch.fish_per_count
    se, margin, method = fit.se, reporting.margin(fit.interval_se, fit.df), fit.interval_method
    diagnostics = {
        "n": counts.sum() * (scale or math.nan),
        "ages_used": ages.size,
        "first_age": ages[0],
        "last_age": ages[-1],
    }
    cautions = [*fit.cautions, *sample.cautions, *pooled_gaps(sample)]
    if hauls := sample.catch.hauls:
        spread = hauls.spread(each.z if isinstance(each, AgeFit) else math.nan for each in resampled)
        diagnostics, cautions = diagnostics | spread.diagnostics, cautions + spread.cautions
        if spread.se >= 0:
            # Uneven recruitment is the same in every haul, so resampling cannot see it. It is the part of the
            # pooled fit's interval that random sampling of this many fish does not explain.
            variance_of_age = np.average((ages - np.average(ages, weights=counts)) ** 2, weights=counts)
            sampling = reporting.margin(1, fit.df) ** 2 / (diagnostics["n"] * variance_of_age)
            se = spread.se
            margin = math.sqrt(reporting.margin(se, spread.df) ** 2 + np.fmax(0, margin**2 - sampling))
            method = "bootstrap over hauls, plus the variation in recruitment"
            cautions = [caution for caution in cautions if caution.code != "no_standard_error"]

    checks, doubts = residual_checks(
        ages, counts * (scale or math.nan), fit.fitted[fit.used] * (scale or math.nan), fit.parameters
    )
    if fit.explains_scatter:
        doubts = [doubt for doubt in doubts if doubt.code != "lack_of_fit"]
    estimates, rate_cautions = from_total_mortality(reporting.estimate(fit, se, margin), reporting.m, fit.survival)
    fits = sorted((each for each in (fit, *others) if isinstance(each, AgeFit)), key=lambda each: each.used.argmax())
    moved = [
        estimates["Z"]
        if each is fit
        else reporting.estimate(each, each.se, reporting.margin(each.interval_se, each.df))
        for each in fits
    ]
    return Result(
        estimates | fit.estimates,
        {**diagnostics, **fit.diagnostics, **checks, "interval_method": method},
        {
            "points": {
                "age": sample.age,
                "observed": sample.observed,
                **_band(sample, fit, margin, reporting),
                **fit.points,
                "used": fit.used,
            },
            "first_age_sensitivity": sensitivity_table([float(sample.age[each.used.argmax()]) for each in fits], moved),
        },
        [*rate_cautions, *cautions, *doubts],
    )


def _band(sample: AgeSample, fit: AgeFit, margin: float, reporting: Reporting) -> dict[str, Floats]:
    """The line pivots, by Z's margin, about the age at which its height is best known."""
    expected = fit.fitted[fit.used] * (sample.catch.fish_per_count or 1e9)
    weight = expected / (1 + (fit.scatter if fit.scatter > 0 else 0) ** 2 * expected)
    total = weight.sum()
    tilt = margin * (sample.age - weight @ sample.age[fit.used] / total)
    return band(fit.fitted, np.hypot(tilt, reporting.margin(total**-0.5, fit.df)), log=True)


def sensitivity_table(first_ages: list[float], estimates: list[Estimate]) -> dict[str, list[Any]]:
    parts = {"Z": "value", "se": "se", "lower": "lower", "upper": "upper"}
    return {"first_age": first_ages} | {
        name: [getattr(each, part) for each in estimates] for name, part in parts.items()
    }
