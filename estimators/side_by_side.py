"""Every method for total mortality that a table of ages or lengths allows, side by side."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from estimators.ages.catch_curve import catch_curve
from estimators.ages.chapman_robson import chapman_robson
from estimators.ages.heincke import heincke
from estimators.ages.mean_age import mean_age
from estimators.ages.poisson_glmm import poisson_glmm
from estimators.ages.sample import FirstAge
from estimators.ages.selective_catch_curve import selective_catch_curve
from estimators.inputs import column, column_or_ones, require
from estimators.lengths.beverton_holt import beverton_holt
from estimators.lengths.ehrhardt_ault import ehrhardt_ault
from estimators.lengths.growth import growth
from estimators.lengths.length_converted import length_converted_catch_curve
from estimators.lengths.median_length import median_length
from estimators.lengths.powell_wetherall import powell_wetherall
from estimators.rates import from_total_mortality
from estimators.result import Caution, Estimate, EstimationError, Floats, Result

# In order of preference, each with the reason to choose it when those before it have no sound answer.
_METHODS: dict[str, tuple[str, Callable[..., Result], str]] = {
    "poisson-glmm": ("age", poisson_glmm, "It allows for uneven year classes, and has the least error in simulation."),
    "chapman-robson": ("age", chapman_robson, "It uses every fish, and its interval allows for uneven year classes."),
    "mean-age": ("age", mean_age, "The ages are exact, not classes, which is what it is made for."),
    "selective-catch-curve": ("age", selective_catch_curve, "It needs no choice of first age."),
    "catch-curve": ("age", catch_curve, "It is the only age method with an answer, though it tends to run low."),
    "ehrhardt-ault": ("length", ehrhardt_ault, "Ages gave no answer, and it allows for the largest length caught."),
    "beverton-holt": ("length", beverton_holt, "Ages gave no answer, and the mean is the most precise use of lengths."),
    "median-length": ("length", median_length, "Ages gave no answer, and very long fish do not move the median."),
    "length-converted-catch-curve": (
        "length",
        length_converted_catch_curve,
        "Ages gave no answer, and it needs no lc.",
    ),
    "heincke": ("age", heincke, "It is the only method with an answer, though one year class decides it."),
    "powell-wetherall": ("length", powell_wetherall, "It is the only method with an answer, and needs no linf."),
}
_UNSOUND = {"not_declining", "ages_in_classes", "first_age_empty", "uneven_ages"}


@np.errstate(all="ignore")
def compare(
    age: ArrayLike | None = None,
    length: ArrayLike | None = None,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    first_age: FirstAge | None = None,
    last_age: float | None = None,
    k: float | None = None,
    linf: float | None = None,
    lc: float | None = None,
    lmax: float | None = None,
    k_se: float = 0.0,
    linf_se: float = 0.0,
    k_linf_correlation: float = 0.0,
    class_width: float | None = None,
    plus_group: float | None = None,
    length_plus_group: float | None = None,
    sample_size: float | None = None,
    resamples: int = 200,
    seed: int = 1,
    m: float | None = None,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """Z by each method under its id, and as `Z` by the preferred one. A fish may lack its age or its length (NaN).

    With ages and lengths but no `k` and `linf`, the growth curve is fitted to the same fish.
    """
    options = {name: value for name, value in locals().items() if value is not None}
    given: dict[str, Floats] = {
        name: column(name, options.pop(name), allow_nan=True) for name in ("age", "length") if name in options
    }
    require(bool(given), "Give a column of ages, of lengths, or both.")
    rows = next(iter(given.values())).size
    require(all(values.size == rows for values in given.values()), "age and length must have the same number of rows.")
    counts, cautions = column_or_ones("count", count, rows, allow_nan=True), []

    def run(function: Callable[..., Result], *axes: str, **changes: Any) -> Result:
        keep = np.all([~np.isnan(given[axis]) for axis in axes], axis=0)
        if "length" in axes or function is mean_age:
            keep &= ~np.isnan(counts)
        table = {**{axis: given[axis][keep] for axis in axes}, "count": counts[keep]}
        arguments = {**options, **changes, **table, "haul": None if haul is None else np.asarray(haul)[keep]}
        parameters = inspect.signature(function).parameters
        if lacking := [
            name for name, each in parameters.items() if each.default is each.empty and name not in arguments
        ]:
            raise EstimationError("missing_option", f"It needs {' and '.join(lacking)}.")
        return function(
            **{name: value for name, value in arguments.items() if name in parameters and value is not None}
        )

    if len(given) == 2 and k is None and linf is None and plus_group is None and length_plus_group is None:
        try:
            options |= run(growth, "age", "length").diagnostics["growth_options"]
            message = f"k ({options['k']:.3g}) and linf ({options['linf']:.4g}) were fitted to these same fish."
        except EstimationError as error:
            message = f"k and linf could not be fitted to these fish. {error}"
        cautions.append(Caution("growth_fitted", message))

    fits: dict[str, Result] = {}
    skipped = {}
    for name, (axis, function, _) in _METHODS.items():
        changes: dict[str, Any] = {"plus_group": length_plus_group} if axis == "length" else {}
        try:
            require(axis in given, f"It needs {axis}s.")
            fit = run(function, axis, **changes, **({"first_age": None} if function is selective_catch_curve else {}))
            require("ages_in_classes" not in _codes(fit), "It needs exact ages, not classes.")
            if "Z" not in fit.estimates:
                require("k" in options, "It needs k, to turn Z/k into Z.")
                fit.estimates["Z"] = _times(fit.estimates["Z_over_k"], options["k"], f"1/{time_unit}")
            fits[name] = fit
        except EstimationError as error:
            skipped[name] = error.message
    if not fits:
        reasons = " ".join(f"{name}: {why}" for name, why in skipped.items() if _METHODS[name][0] in given)
        raise EstimationError("no_method", f"No method has an answer. {reasons}")

    preferred = min(
        fits, key=lambda name: (bool(_codes(fits[name]) & _UNSOUND), not fits[name].estimates["Z"].complete)
    )
    by_method = {name: fit.estimates["Z"] for name, fit in fits.items()}
    chosen = by_method[preferred]
    if apart := [name for name, z in by_method.items() if _apart(z, chosen)]:
        message = f"The interval of {preferred} does not meet that of {', '.join(apart)}: an assumption fails."
        cautions.append(Caution("methods_disagree", message))
    derived, _ = from_total_mortality(chosen, m)
    return Result(
        derived | {name: fits[preferred].estimates.get(name, derived[name]) for name in ("S", "A")} | by_method,
        {
            "preferred": preferred,
            "reason": _METHODS[preferred][2],
            "interval_method": fits[preferred].diagnostics["interval_method"],
        },
        {
            "methods": {
                "method": list(fits),
                "Z": [z.value for z in by_method.values()],
                **{part: [getattr(z, part) for z in by_method.values()] for part in ("se", "lower", "upper")},
                "preferred": [name == preferred for name in fits],
                "warnings": [" ".join(sorted(_codes(fit))) for fit in fits.values()],
            },
            "not_run": {"method": list(skipped), "reason": list(skipped.values())},
            "points": fits[preferred].tables["points"],
        },
        [*fits[preferred].warnings, *cautions],
    )


def _codes(fit: Result) -> set[str]:
    return {warning.code for warning in fit.warnings}


def _times(estimate: Estimate, factor: float, unit: str) -> Estimate:
    value, se, lower, upper = (
        np.array([estimate.value, estimate.se, estimate.lower, estimate.upper], dtype=float) * factor
    )
    return Estimate(value, se, lower, upper, unit)


def _apart(first: Estimate, second: Estimate) -> bool:
    limits = np.array([[first.lower, first.upper], [second.lower, second.upper]], dtype=float)
    return bool(limits[:, 0].max() > limits[:, 1].min())
