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
        centred_age = age - expected @ age / expected.sum()
        chi_square = _chi_square(centred_age, fish, expected)
        scatter_p = float(special.chdtrc(df, max(chi_square, 0)))
    if scatter_p < 0.001:
        message = (
            f"The counts scatter about the fit more than sampling explains ({p_in_words(scatter_p)}). "
            "Year classes may be uneven, or Z may not be constant."
        )
        cautions.append(Caution("lack_of_fit", message))
    if df > 1:
        bend_t = _bend_t(centred_age, fish, expected, chi_square, df)
        bend_p = float(2 * special.stdtr(df - 1, -abs(bend_t)))
        if bend_p < 0.02:
            cause = "flattens with age" if bend_t > 0 else "steepens with age: the first ages may not be fully selected"
            message = f"The residuals follow a trend ({p_in_words(bend_p)}). The curve {cause}."
            cautions.append(Caution("residual_trend", message))
    return {"lack_of_fit_p": scatter_p, "residual_trend_p": bend_p}, cautions


def _chi_square(centred_age: Floats, fish: Floats, expected: Floats) -> float:
    """Pearson's, less the parts that a change of level and of slope would remove."""
    excess = fish - expected
    pearson = excess @ (excess / expected)
    level = excess.sum() ** 2 / expected.sum()
    tilt = (excess @ centred_age) ** 2 / (expected @ centred_age**2)
    return float(pearson - level - tilt)


def _bend_t(age: Floats, fish: Floats, expected: Floats, chi_square: float, df: int) -> float:
    """Student's t for age², in a weighted regression of the log residuals on age and age²."""
    rough_cv_squared = max(chi_square - df, 0) / expected.sum()
    weight = expected / (1 + rough_cv_squared * expected)  # a log residual has variance 1/expected + cv²
    x = age - weight @ age / weight.sum()
    residual = _less_its_line(np.log((fish + 0.5) / (expected + 0.5)), x, weight)
    bend = _less_its_line(x**2, x, weight)
    explained = (weight * bend) @ residual / np.sqrt(weight @ bend**2)
    residual_variance = (weight @ residual**2 - explained**2) / (df - 1)
    least_variance = (weight / expected).sum() / age.size / 4  # a quarter of what counting error alone would give
    return float(explained / np.sqrt(max(residual_variance, least_variance)))


def _less_its_line(y: Floats, x: Floats, weight: Floats) -> Floats:
    """The residuals of a weighted regression on `x`, whose weighted mean is 0."""
    mean, slope = weight @ y / weight.sum(), (weight * x / (weight @ x**2)) @ y
    return np.asarray(y - mean - slope * x)
