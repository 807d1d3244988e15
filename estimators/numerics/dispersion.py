"""Counts that scatter more than sampling alone would make them."""

import math

import numpy as np
from scipy import optimize, special

from estimators.result import Caution, Floats


def p_in_words(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def extra_cv(squares: Floats, expected: Floats, df: float) -> float:
    """The cv, on top of Poisson error, that brings Pearson's chi-square down to its degrees of freedom.

    `squares` are squared residuals. Classes that expect less than one fish say nothing of the cv, and a stray
    fish in one would swamp the sum, so their variance is taken as that of one fish.
    """
    size = np.maximum(expected, 1.0)

    def excess(cv: float) -> float:
        return float((squares / (size + (cv * size) ** 2)).sum()) - df

    if not excess(0) > 0:
        return 0.0
    return float(optimize.brentq(excess, 0, 2 * np.sqrt((squares / size**2).sum() / df), maxiter=500))


def residual_checks(
    age: Floats, fish: Floats, expected: Floats, parameters: int
) -> tuple[dict[str, float], list[Caution]]:
    """Tests for scatter beyond sampling error, and for a bend: a quadratic term in the log residuals.

    Any level or tilt in the residuals is taken out first, so the tests judge the data and not the estimator.
    """
    enough = expected >= 2
    age, fish, expected = age[enough], fish[enough], expected[enough]
    df, scatter_p, bend_p, cautions = age.size - parameters, math.nan, math.nan, []
    if df > 0:
        total = expected.sum()
        centred_age = age - expected.dot(age) / total
        chi_square = _chi_square(centred_age, fish, expected, total)
        scatter_p = float(special.chdtrc(df, max(chi_square, 0)))
    if scatter_p < 0.001:
        message = (
            f"The counts scatter about the fit more than sampling explains ({p_in_words(scatter_p)}). "
            "Year classes may be uneven, or Z may not be constant."
        )
        cautions.append(Caution("lack_of_fit", message))
    if df > 1:
        bend_t = _bend_t(centred_age, fish, expected, max(chi_square - df, 0) / total, df)
        bend_p = float(2 * special.stdtr(df - 1, -abs(bend_t)))
        if bend_p < 0.02:
            cause = "flattens with age" if bend_t > 0 else "steepens with age: the first ages may not be fully selected"
            message = f"The residuals follow a trend ({p_in_words(bend_p)}). The curve {cause}."
            cautions.append(Caution("residual_trend", message))
    return {"lack_of_fit_p": scatter_p, "residual_trend_p": bend_p}, cautions


def _chi_square(centred_age: Floats, fish: Floats, expected: Floats, total_expected: float) -> float:
    """Pearson's, less the parts that a change of level and of slope would remove."""
    excess = fish - expected
    pearson = excess.dot(excess / expected)
    level = excess.sum() ** 2 / total_expected
    tilt = excess.dot(centred_age) ** 2 / expected.dot(centred_age * centred_age)
    return float(pearson - level - tilt)


def _bend_t(age: Floats, fish: Floats, expected: Floats, rough_cv_squared: float, df: int) -> float:
    """Student's t for age², in a weighted regression of the log residuals on age and age²."""
    counting_variance = 1.0 / expected
    weight = 1.0 / (counting_variance + rough_cv_squared)  # the inverse of a log residual's variance
    share = weight / weight.sum()
    x = age - share.dot(age)
    x_squared = x * x
    slope_share = share * x / share.dot(x_squared)

    def less_its_line(y: Floats) -> Floats:
        return np.asarray(y - share.dot(y) - slope_share.dot(y) * x)

    residual, bend = less_its_line(np.log((fish + 0.5) / (expected + 0.5))), less_its_line(x_squared)
    weighted_bend = weight * bend
    explained = weighted_bend.dot(residual) / weighted_bend.dot(bend) ** 0.5
    residual_variance = (weight.dot(residual * residual) - explained**2) / (df - 1)
    least_variance = weight.dot(counting_variance) / age.size / 4  # a quarter of what counting error alone would give
    return float(explained / max(residual_variance, least_variance) ** 0.5)
