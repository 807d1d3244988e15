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
        excess = fish - expected
        in_all = expected.sum()
        x = age - expected @ age / in_all
        chi_square = excess @ (excess / expected) - excess.sum() ** 2 / in_all - (excess @ x) ** 2 / (expected @ x**2)
        scatter_p = float(special.chdtrc(df, max(chi_square, 0)))
    if scatter_p < 0.001:
        message = (
            f"The counts scatter about the fit more than sampling explains ({p_in_words(scatter_p)}). "
            "Year classes may be uneven, or Z may not be constant."
        )
        cautions.append(Caution("lack_of_fit", message))
    if df > 1:
        # Each log residual has variance 1/expected + cv², with a rough cv from the chi-square.
        weight = expected / (1 + max(chi_square - df, 0) / in_all * expected)
        residual, total = np.log((fish + 0.5) / (expected + 0.5)), weight.sum()
        x = x - weight @ x / total
        along, bend = weight * x / (weight @ x**2), x**2
        residual, bend = (each - weight @ each / total - (along @ each) * x for each in (residual, bend))
        explained = (weight * bend) @ residual / np.sqrt(weight @ bend**2)
        left = max((weight @ residual**2 - explained**2) / (df - 1), (weight / expected).sum() / age.size / 4)
        bend_p = float(2 * special.stdtr(df - 1, -abs(explained) / np.sqrt(left)))
        if bend_p < 0.02:
            cause = (
                "flattens with age" if explained > 0 else "steepens with age: the first ages may not be fully selected"
            )
            cautions.append(
                Caution("residual_trend", f"The residuals follow a trend ({p_in_words(bend_p)}). The curve {cause}.")
            )
    return {"lack_of_fit_p": scatter_p, "residual_trend_p": bend_p}, cautions
