"""Lo's (1986) maximum likelihood estimator from deaths grouped by age."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from estimators.arguments import glossary
from estimators.arguments.checks import column, require_confidence, require_positive
from estimators.arguments.docstrings import documented
from estimators.early_life.breaks import profile_breaks
from estimators.early_life.survivorship import Hazard, check_stanzas, survivorship
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated
from estimators.numerics.least_squares import identifiable
from estimators.numerics.maximise import Objective, maximise, no_convergence
from estimators.result import Caution, EstimationError, Floats, Result

_REMEDY = (
    "The drops in abundance do not shrink with age as a positive rate in every stanza would make them. "
    "Move or remove a break, or use stage-regression."
)


@documented(glossary.STANZAS, estimates=glossary.STANZA_RATES)
@np.errstate(all="ignore")
def grouped_mle(
    age: ArrayLike,
    abundance: ArrayLike,
    *,
    breaks: Sequence[float] = (),
    hazards: Sequence[Hazard] | None = None,
    start_age: float | None = None,
    max_age: float | None = None,
    tows: float | None = None,
    estimate_breaks: bool = False,
    time_unit: str = "day",
    confidence: float = 0.95,
) -> Result:
    """Maximise Σ deaths_i · ln P_i, with P_i = (S(t_i-1) - S(t_i))/(S(t_1) - S(max_age)) (equation 10).

    Deaths are `tows` times each drop in mean abundance, after rises have been pooled. An interval that
    straddles a break uses the true S, which equation 9 does not. Standard errors need `tows`. With
    `estimate_breaks`, the breaks between the `hazards` are estimated too.

    Parameters
    ----------
    max_age
        The age up to which deaths are counted. By default, the last age.
    tows
        The number of tows behind each mean. Standard errors need it.
    """
    require_confidence(confidence)
    require_positive(max_age=max_age, tows=tows)
    given = column("age", age)
    ages, index, repeats = np.unique(given, return_inverse=True, return_counts=True)
    observed = np.bincount(index, column("abundance", abundance, rows=given.size)) / repeats
    if estimate_breaks:
        kinds = check_stanzas(breaks, hazards, estimate_breaks)
        fixed = partial(
            grouped_mle,
            age,
            abundance,
            hazards=kinds,
            start_age=start_age,
            max_age=max_age,
            tows=tows,
            time_unit=time_unit,
            confidence=confidence,
        )

        def scale_of(fit: Result) -> tuple[float, float]:
            df = fit.diagnostics["df"] - len(kinds) + 1
            spread = fit.diagnostics["deviance"] / df if df > 0 else 0.0
            return (math.nan, 1) if tows is None else (spread, df) if spread > 1 else (1, math.inf)

        return profile_breaks(lambda at: fixed(breaks=at), ages, len(kinds) - 1, scale_of, time_unit, confidence)
    survival = survivorship(breaks, hazards, start_age, ages[0])
    used = (ages >= survival.start) & (ages <= (max_age or math.inf))
    t, y = pool_rises(ages[used], observed[used])

    cautions = []
    if repeats.max() > 1:
        message = "Some ages occur twice, and their abundances were averaged. For separate surveys, use group_by."
        cautions.append(Caution("repeated_ages", message))
    if t.size < used.sum():
        message = f"Abundance rises in places, so {used.sum()} ages were pooled into {t.size} that decline."
        cautions.append(Caution("ages_pooled", message))
    drops = np.maximum(-np.diff(y), 0)
    if used.sum() > 1 and not drops.any():
        raise EstimationError("not_declining", "Abundance does not fall with age, so there are no deaths to fit.")
    last = max_age or (t[-1] if t.size else math.nan)
    exposure = survival.exposure(np.append(t, last))
    if drops.size <= len(survival.hazards) or not identifiable(np.diff(exposure[:-1], axis=0)):
        message = (
            f"Fitting {len(survival.hazards)} rates takes at least {len(survival.hazards) + 2} ages that reach "
            f"into every stanza; after pooling there are {t.size}. Move or remove a break, or add ages."
        )
        raise EstimationError("too_few_ages", message)
    if last > t[-1]:
        message = f"The fit counts no deaths from age {t[-1]:g} to max_age ({last:g}), which raises the rates."
        cautions.append(Caution("max_age_beyond_data", message))

    span = exposure[-1] - exposure[0]
    scaled = (exposure - exposure[0]) / span
    starts = [np.full(span.size, math.log(decline)) for decline in (0.3, 1.0, 4.0)]
    best = maximise(log_likelihood(scaled, drops / drops.sum()), starts, _REMEDY)
    if np.linalg.eigvalsh(-best.hessian)[0] < 1e-9:  # flat to within rounding: a rate at 0 or infinity
        raise no_convergence(_REMEDY)
    rates = np.exp(best.parameters) / span

    surviving = np.exp(-scaled @ np.exp(best.parameters))
    cohort = drops.sum() / (1 - surviving[-1])  # the abundance at t_1 that the deaths imply
    expected, scale = -cohort * np.diff(surviving[:-1]), tows or math.nan
    df = drops.size - 1 - rates.size
    dispersion = scale * np.nansum((drops - expected) ** 2 / expected) / df if df else math.nan
    log_se = np.sqrt(np.diag(best.covariance) / (scale * drops.sum()))
    if dispersion > 1:
        margins = critical_value(confidence, df) * np.sqrt(dispersion) * log_se
        method = "Student's t on the log scale, widened by the deaths' scatter about the fit"
    else:
        margins, method = critical_value(confidence) * log_se, "observed information, on the log scale"
    if tows is None:
        method = "none: tows was not given"
        cautions.append(Caution("no_standard_error", "For standard errors, give tows: the number behind each mean."))
    else:
        message = "Standard errors assume one cohort followed through time. For survey means they are optimistic."
        cautions.append(Caution("optimistic_se", message))

    met = (survival.exposure(ages) - exposure[0]) * rates
    fitted = np.where(used, cohort * np.exp(-met.sum(axis=1)), np.nan)
    slopes = -met - surviving[-1] / (1 - surviving[-1]) * span * rates  # of ln(fitted), by the log rates
    widths = propagated(slopes, best.covariance) * margins[0] / np.sqrt(best.covariance[0, 0])
    return Result(
        {
            name: multiplicative(rate, rate * se, margin, unit)
            for name, rate, se, margin, unit in zip(
                survival.names, rates, log_se, margins, survival.units(time_unit), strict=True
            )
        },
        {
            "n": t.size,
            "deaths": scale * drops.sum(),
            "start_age": survival.start,
            "max_age": last,
            "log_likelihood": scale * drops.sum() * best.value,
            "deviance": 2 * (tows or 1) * special.rel_entr(drops, expected).sum(),
            "df": df,
            "dispersion": dispersion,
            "interval_method": method,
        },
        {
            "points": {
                "age": ages,
                "observed": observed,
                **band(fitted, widths, log=True),
                **survival.table(ages, rates),
                "used": used,
            },
            "pooled": {
                "age": t,
                "abundance": y,
                "drop": np.append(np.nan, drops),
                "fitted_drop": np.append(np.nan, expected),
            },
        },
        cautions,
    )


def pool_rises(age: Floats, abundance: Floats) -> tuple[Floats, Floats]:
    """Pool adjacent violators, averaging age and abundance. Ties stay apart, as in Lo's table 1."""
    blocks: list[tuple[float, float, int]] = []  # sum of ages, sum of abundances, points
    for ages, total in zip(age.tolist(), abundance.tolist(), strict=True):
        points = 1
        while blocks and total / points > blocks[-1][1] / blocks[-1][2] * (1 + 1e-12):
            earlier = blocks.pop()
            ages, total, points = ages + earlier[0], total + earlier[1], points + earlier[2]
        blocks.append((ages, total, points))
    sums = np.array(blocks).reshape(-1, 3)
    return sums[:, 0] / sums[:, 2], sums[:, 1] / sums[:, 2]


def log_likelihood(exposure: Floats, shares: Floats) -> Objective:
    """The log-likelihood per death, in the logarithms of the rates.

    `exposure` has a row for each age and a last one for max_age, and is 0 at the first age. Each term is
    ln(S(a) - S(b)) = -exposure(a) @ rates + ln(1 - exp(-h)), with h the hazard met from a to b. The
    denominator is one more such term, from the first age to max_age, with weight -1.
    """
    weight = np.append(shares, -1.0)
    within = np.vstack([np.diff(exposure[:-1], axis=0), exposure[-1]])
    before = shares @ exposure[:-2]

    def objective(log_rates: Floats) -> tuple[float, Floats, Floats]:
        rates = np.exp(log_rates)
        h = within @ rates
        odds = 1 / np.expm1(h)
        value = weight @ np.log(-np.expm1(-h)) - before @ rates
        gradient = ((weight * odds) @ within - before) * rates
        by_rates = -(within.T * weight * odds * (1 + odds)) @ within
        return float(value), gradient, by_rates * np.outer(rates, rates) + np.diag(gradient)

    return objective
