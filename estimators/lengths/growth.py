"""The von Bertalanffy growth curve, from aged fish."""

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import column, column_or_ones, require_confidence
from estimators.arguments.docstrings import documented
from estimators.numerics.derivatives import Numbers, with_derivatives
from estimators.numerics.intervals import band, critical_value, multiplicative, propagated, symmetric
from estimators.numerics.least_squares import Regression, fit_linear, fit_nonlinear
from estimators.numerics.maximise import no_convergence
from estimators.result import Caution, EstimationError, Floats, Result
from estimators.samples.hauls import Hauls

_REMEDY = "Length must level off with age for linf to have an answer. Add older fish."


@documented(glossary.LENGTHS)
@np.errstate(all="ignore")
def growth(
    age: ArrayLike,
    length: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    resamples: int = 200,
    seed: int = 1,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """length = linf · (1 - exp(-k · (age - t0))), by least squares.

    `diagnostics["growth_options"]` holds the options that pass this curve, and its errors, to a length method.

    Parameters
    ----------
    age
        The fish's age.
    count
        Fish of that age and length. Without this column, each row is one fish.

    Estimates
    ---------
    linf
        The asymptotic length.
    k
        The growth coefficient.
    t0
        The age at length 0.
    """
    require_confidence(confidence)
    ages = column("age", age)
    lengths, counts = column("length", length, rows=ages.size), column_or_ones("count", count, ages.size, whole=True)
    distinct, index = np.unique(ages, return_inverse=True)
    fish, n = np.bincount(index, counts), counts.sum()
    if np.count_nonzero(fish) < 3 or n < 4 or not lengths @ counts:
        raise EstimationError("too_few_ages", "A growth curve takes at least four fish, of three ages or more.")
    youngest, span, scale = distinct[0], np.ptp(distinct), lengths.max()
    x = (distinct - youngest) / span

    def curve(b: Numbers) -> Numbers:
        """In the length at the youngest age, its gain over the span of ages, and ln(k · span): well conditioned."""
        rate = np.exp(b[..., 2:])
        return np.asarray(b[..., :1] + b[..., 1:2] * (1 - np.exp(-rate * x)) / (1 - np.exp(-rate)))

    def linf_k_t0(b: Numbers) -> Numbers:
        rate = np.exp(b[..., 2])
        room = b[..., 1] / (1 - np.exp(-rate))
        return np.stack(
            [scale * (b[..., 0] + room), rate / span, youngest + np.log(room / (b[..., 0] + room)) * span / rate], -1
        )

    def fit(weights: Floats, starts: list[Floats]) -> Regression:
        """Least squares on each age's mean length, weighted by its fish, is least squares on the fish."""
        total = np.bincount(index, weights).astype(float)
        means = np.nan_to_num(np.bincount(index, weights * lengths) / total) / scale
        if not starts:
            for rate in np.log([0.5, 2, 8]):
                design = np.column_stack([np.ones(x.size), curve(np.array([0, 1, rate]))])
                starts.append(np.append(fit_linear(design, means, total + 1e-9).parameters, rate))
        return fit_nonlinear(with_derivatives(curve), means, total + 1e-30, starts, _REMEDY)

    line = fit(counts, [])
    values, slopes, _ = with_derivatives(linf_k_t0)(line.parameters)
    if not (line.parameters[1] > 0 and np.isfinite(values).all() and abs(line.parameters[2]) < 6):
        raise no_convergence(_REMEDY)
    fitted = scale * curve(line.parameters)
    squares, df = counts * (lengths - fitted[index]) ** 2, n - 3
    moves = (slopes @ line.sensitivity / line.weights / scale)[:, index]  # with the length of one fish
    covariance = squares.sum() / df * (moves * counts) @ moves.T
    # Old fish vary more in length than young ones, which the usual covariance ignores.
    leverage = (line.leverage / line.weights)[index]
    robust = np.sqrt(moves**2 @ (squares / np.maximum(1 - leverage, 0.05) ** 2))
    method, cautions, diagnostics = "Student's t, with the larger of the usual and the sandwich SE", [], {}

    if haul is not None:
        hauls, draws = Hauls.of(haul, counts, resamples, seed), []
        for weights in hauls.counts():
            try:
                draws.append(linf_k_t0(fit(weights, [line.parameters]).parameters))
            except EstimationError:
                draws.append(np.full(3, np.nan))
        spread = hauls.spread(draw.sum() for draw in draws)
        cautions, diagnostics = spread.cautions, spread.diagnostics
        if spread.se >= 0:
            covariance = np.cov(np.array([draw for draw in draws if np.isfinite(draw).all()]).T)
            robust, df, method = np.zeros(3), spread.df, "bootstrap over hauls"
    se = np.sqrt(np.diag(covariance))
    margin, correlation = critical_value(confidence, df) * np.maximum(se, robust), covariance / np.outer(se, se)
    if fitted[-1] < 0.8 * values[0]:
        message = "The oldest fish reach less than 80% of linf, so linf and k rest on extrapolation."
        cautions.append(Caution("linf_extrapolated", message))
    names, (linf, k, t0) = ("linf", "k", "t0"), values.tolist()
    left = np.exp(-k * (distinct - t0))
    by_parameter = np.column_stack([1 - left, linf * (distinct - t0) * left, -linf * k * left])
    passed_on = {"k": k, "linf": linf, "k_se": float(se[1]), "linf_se": float(se[0])}
    return Result(
        {
            "linf": multiplicative(linf, se[0], margin[0] / linf, "as length"),
            "k": multiplicative(k, se[1], margin[1] / k, f"1/{time_unit}"),
            "t0": symmetric(t0, se[2], margin[2], time_unit),
        },
        {
            "n": n,
            "residual_sd": np.sqrt(squares.sum() / (n - 3)),
            "k_linf_correlation": correlation[0, 1],
            "growth_options": {
                **passed_on,
                "k_linf_correlation": float(np.clip(np.nan_to_num(correlation[0, 1]), -1, 1)),
            },
            **diagnostics,
            "interval_method": method,
        },
        {
            "points": {
                "age": distinct,
                "count": fish,
                "observed": np.bincount(index, counts * lengths) / fish,
                **band(fitted, critical_value(confidence, df) * propagated(by_parameter, covariance), log=False),
                "used": fish > 0,
            },
            "correlation": {"estimate": list(names), **dict(zip(names, correlation, strict=True))},
        },
        cautions,
    )
