"""Lo's (1986) regressions of abundance on age, across life stages."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import column, column_or_ones, require_choice, require_confidence
from estimators.arguments.docstrings import documented
from estimators.early_life.breaks import profile_breaks
from estimators.early_life.survivorship import Hazard, check_stanzas, survivorship
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.least_squares import Model, Regression, fit_linear, fit_nonlinear, identifiable
from estimators.numerics.rates import decline_cautions, from_zero
from estimators.result import Caution, Estimate, EstimationError, Floats, Result

_REMEDY = (
    "Abundance may drop to zero within a stanza, or a stanza may have too few ages. "
    "Move or remove a break, or set errors to multiplicative."
)


@dataclass(frozen=True)
class _Curve:
    """ln(abundance) = coefficients[0] - exposure @ coefficients[1:]"""

    coefficients: Floats
    se: Floats
    margin: Floats
    regression: Regression
    covariances: list[Floats]  # each scaled by t²; a margin comes from whichever gives the wider one


@documented(glossary.STANZAS, estimates=glossary.STANZA_RATES)
@np.errstate(all="ignore")
def stage_regression(
    age: ArrayLike,
    abundance: ArrayLike,
    variance: ArrayLike | None = None,
    *,
    breaks: Sequence[float] = (),
    hazards: Sequence[Hazard] | None = None,
    start_age: float | None = None,
    model: Literal["single", "separate"] = "single",
    errors: Literal["additive", "multiplicative"] = "additive",
    estimate_breaks: bool = False,
    time_unit: str = "day",
    confidence: float = 0.95,
) -> Result:
    """abundance = P0 · S(age), with a rate for each stanza of the survivorship curve S.

    `model` is one continuous curve (Lo's SEM, equation 6) or a curve per stanza (her MEM, equation 4).
    `errors` are additive (nonlinear least squares) or multiplicative (least squares on logarithms,
    equations 5 and 7). `variance`, that of each abundance, weights the fit. With
    `estimate_breaks`, the breaks between the `hazards` are estimated too.

    Parameters
    ----------
    variance
        The variance of that abundance. It weights the fit.
    model
        One continuous curve, or one per stanza.
    errors
        Nonlinear least squares, or least squares on logarithms.

    Estimates
    ---------
    P0
        Abundance at the start of the curve.
    P1, P2, ...
        With separate curves: abundance at each break, on the curve that starts there.
    """
    require_confidence(confidence)
    require_choice("model", model, ("single", "separate"))
    require_choice("errors", errors, ("additive", "multiplicative"))
    ages = column("age", age)
    observed = column("abundance", abundance, rows=ages.size)
    variances = column_or_ones("variance", variance, ages.size, positive=True)
    order = np.lexsort((variances, observed, ages))
    ages, observed, variances = ages[order], observed[order], variances[order]
    if not observed.any():
        raise EstimationError("no_catch", "Every abundance is zero, so there is nothing to estimate from.")
    if estimate_breaks:
        kinds = check_stanzas(breaks, hazards, estimate_breaks)
        fixed = partial(
            stage_regression,
            age,
            abundance,
            variance,
            hazards=kinds,
            start_age=start_age,
            model=model,
            errors=errors,
            time_unit=time_unit,
            confidence=confidence,
        )

        def scale_of(fit: Result) -> tuple[float, float]:
            df = fit.diagnostics["df"] - len(kinds) + 1
            return (fit.diagnostics["deviance"] / df if df > 0 else np.nan), df

        return profile_breaks(lambda at: fixed(breaks=at), ages, len(kinds) - 1, scale_of, time_unit, confidence)

    survival = survivorship(breaks, hazards, start_age, ages[0])
    used, weights, cautions = ages >= survival.start, 1 / variances, []
    if errors == "multiplicative":
        if zeros := int((used & (observed == 0)).sum()):
            message = f"Zero has no logarithm, so {zeros} abundances were left out. Additive errors keep them."
            cautions.append(Caution("zero_counts_dropped", message))
        used &= observed > 0
        if variance is not None:
            weights = observed**2 / variances  # the variance of ln y is near variance/y²
    if np.any(np.diff(ages) == 0):
        message = "Some ages occur twice, and were fitted as replicates. For separate surveys, use group_by."
        cautions.append(Caution("repeated_ages", message))

    exposure, stanza, stanzas = survival.exposure(ages), survival.stanza(ages), range(len(survival.hazards))
    names, units = survival.names, survival.units(time_unit)
    rates: dict[str, Estimate] = {}
    levels: dict[str, Estimate] = {}
    (fitted, margins), slopes, summaries = np.full((2, ages.size), np.nan), [], []
    for members in [list(stanzas)] if model == "single" else [[i] for i in stanzas]:
        inside = np.isin(stanza, members) & (ages >= survival.start)
        rows, label = inside & used, " and ".join(names[i] for i in members)
        curve = _fit_curve(exposure[rows][:, members], observed[rows], weights[rows], errors, confidence, label)
        for at, i in enumerate(members, start=1):
            rates[names[i]] = from_zero(symmetric(curve.coefficients[at], curve.se[at], curve.margin[at], units[i]))
            cautions += decline_cautions(names[i], rates[names[i]])
        level = np.exp(curve.coefficients[0])
        levels[f"P{members[0]}"] = multiplicative(level, level * curve.se[0], curve.margin[0], "as abundance")
        design = np.column_stack([np.ones(inside.sum()), -exposure[inside][:, members]])
        fitted[inside] = np.exp(design @ curve.coefficients)
        margins[inside] = np.fmax(*(propagated(design, each) for each in curve.covariances))
        slopes += list(curve.coefficients[1:])
        summaries.append(curve.regression)
        cautions += [caution for caution in curve.regression.cautions() if caution not in cautions]

    diagnostics: dict[str, Any] = {
        "n": used.sum(),
        "start_age": survival.start,
        "weighted": variance is not None,
        "deviance": sum(summary.weights @ summary.residuals**2 for summary in summaries),
        "df": sum(summary.df for summary in summaries),
    }
    for i, summary in enumerate(summaries, start=1):
        diagnostics[f"residual_sd{i if model == 'separate' else ''}"] = np.sqrt(summary.residual_variance)
    diagnostics["interval_method"] = "Student's t" + (
        ", with the larger of the usual SE and one that lets scatter grow with abundance"
        if errors == "additive"
        else " on the log-linear regression"
    )
    points = {
        "age": ages,
        "observed": observed,
        **band(fitted, margins, log=True),
        **survival.table(ages, np.array(slopes)),
    }
    return Result({**rates, **levels}, diagnostics, {"points": {**points, "used": used}}, cautions)


def exponential_model(design: Floats) -> Model:
    """exp(design @ parameters)"""

    def model(parameters: Floats) -> tuple[Floats, Floats, Floats]:
        fitted = np.exp(design @ parameters)
        first = design * fitted[:, None]
        return fitted, first, first[:, :, None] * design[:, None, :]

    return model


def _fit_curve(
    exposure: Floats, observed: Floats, weights: Floats, errors: str, confidence: float, label: str
) -> _Curve:
    if not identifiable(np.column_stack([np.ones(observed.size), exposure])) or not observed.any():
        message = (
            f"Too few ages with a catch to estimate {label}: each stanza needs ages that differ within it. "
            "Move or remove a break."
        )
        raise EstimationError("too_few_ages", message)
    # Fit on exposures that run from 0 to 1, so that the units of age do not matter; `back` undoes this.
    least, span = exposure.min(axis=0), np.ptp(exposure, axis=0)
    design = np.column_stack([np.ones(observed.size), (least - exposure) / span])
    back = np.diag(np.concatenate([[1.0], 1 / span]))
    back[0, 1:] = least / span

    if errors == "multiplicative":
        regression = fit_linear(design, np.log(observed), weights)
        covariance = for_interval = regression.covariance
    else:
        curve = exponential_model(design)
        regression = fit_nonlinear(curve, observed, weights, _starts(design, observed, weights), _REMEDY)
        covariance = regression.covariance
        for_interval = _constant_cv_covariance(regression, design, observed - regression.residuals)
    se, other_se = (np.sqrt(np.diag(back @ matrix @ back.T)) for matrix in (covariance, for_interval))
    margin = critical_value(confidence, regression.df) * np.fmax(se, other_se)
    # Rounding must not give a flat stanza a tiny positive rate.
    parameters = np.where(np.abs(regression.parameters) < 1e-13, 0.0, regression.parameters)
    return _Curve(
        back @ parameters,
        se,
        margin,
        regression,
        [critical_value(confidence, regression.df) ** 2 * back @ each @ back.T for each in (covariance, for_interval)],
    )


def _starts(design: Floats, observed: Floats, weights: Floats) -> list[Floats]:
    """The log-linear fit, the same leaning on the large abundances, and a flat line."""
    floored = np.where(observed > 0, observed, observed[observed > 0].min() / 2)
    flat = np.zeros(design.shape[1])
    flat[0] = np.log(np.average(observed, weights=weights))
    leaning = np.maximum(floored / floored.max(), 1e-6) ** 2
    return [*(fit_linear(design, np.log(floored), lean).parameters for lean in (None, leaning)), flat]


def _constant_cv_covariance(regression: Regression, design: Floats, fitted: Floats) -> Floats:
    """The estimates' covariance if each abundance scatters in proportion to its size, as survey means do.

    The common cv comes from residuals relative to the curve, after the tilt that they share is taken out.
    """
    relative = regression.residuals / (fitted + regression.residuals / 2)
    cv_squared = fit_linear(design, np.nan_to_num(relative)).residual_variance
    moves = regression.sensitivity * fitted
    return np.asarray(cv_squared * moves @ moves.T)
