"""Every method for total mortality that a table of ages or lengths allows, side by side."""

from collections.abc import Callable
from dataclasses import dataclass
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
from estimators.ages.unaged import unaged_cautions
from estimators.arguments import glossary
from estimators.arguments.checks import column, column_or_ones, require
from estimators.arguments.docstrings import documented
from estimators.comparing.evidence import weigh
from estimators.lengths.beverton_holt import beverton_holt
from estimators.lengths.ehrhardt_ault import ehrhardt_ault
from estimators.lengths.growth import growth
from estimators.lengths.length_converted import length_converted_catch_curve
from estimators.lengths.median_length import median_length
from estimators.lengths.powell_wetherall import powell_wetherall
from estimators.numerics.rates import from_total_mortality
from estimators.result import Caution, Estimate, EstimationError, Floats, Result

# In order of preference, each with what speaks for it.
_REASONS = {
    "poisson-glmm": "It allows for uneven year classes, and has the least error in simulation.",
    "chapman-robson": "It uses every fish, and its interval allows for uneven year classes.",
    "mean-age": "The ages are exact, not classes, which is what it is made for.",
    "selective-catch-curve": "It needs no choice of first age.",
    "catch-curve": "It assumes nothing about the oldest fish, though it tends to run low.",
    "ehrhardt-ault": "It allows for the largest length caught.",
    "beverton-holt": "The mean is the most precise use of lengths.",
    "median-length": "Very long fish do not move the median.",
    "length-converted-catch-curve": "It needs no lc.",
    "heincke": "It needs no exact ages of old fish, though one year class decides it.",
    "powell-wetherall": "It needs no linf.",
}

Run = Callable[[], Result]
Arguments = dict[str, Any]


@documented(glossary.AGES, glossary.LENGTHS, estimates=glossary.TOTAL_MORTALITY)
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
    check_end: bool = True,
    guess_plus_group: bool = True,
    sample_size: float | None = None,
    resamples: int = 200,
    seed: int = 1,
    m: float | None = None,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """Z by each method under its id, and as `Z` by the preferred one. A fish may lack its age or its length (NaN).

    With ages and lengths but no `k` and `linf`, the growth curve is fitted to the same fish.

    Parameters
    ----------
    first_age
        The youngest age used: a number, peak (the age with the most fish) or peak+1. By default, each method's own.
    class_width
        The width of the length classes.
    length_plus_group
        The length from which fish were counted, not measured.

    Estimates
    ---------
    Z
        By the preferred method.
    poisson-glmm, ...
        Z by each method, under its id.
    """
    fish = _Fish.of(age, length, count, haul)
    resampling: Arguments = {"resamples": resamples, "seed": seed, "confidence": confidence}
    shared: Arguments = {**resampling, "sample_size": sample_size, "guess_plus_group": guess_plus_group}
    for_z: Arguments = {**shared, "check_end": check_end, "m": m, "time_unit": time_unit}
    curve: Arguments = {
        "k": k,
        "linf": linf,
        "k_se": k_se,
        "linf_se": linf_se,
        "k_linf_correlation": k_linf_correlation,
    }

    about_ages, about_growth, cautions = fish.unaged_cautions(), [], []
    both = fish.age is not None and fish.length is not None
    if both and k is None and linf is None and plus_group is None and length_plus_group is None:
        fitted, said = _fitted_growth(fish, time_unit, resampling)
        curve, about_growth, cautions = curve | fitted, about_ages, [said]

    runs: dict[str, tuple[Run, list[Caution]]] = {}
    if fish.age is not None:
        by_age = _age_methods(fish, first_age, {**for_z, "last_age": last_age, "plus_group": plus_group})
        runs |= {name: (run, about_ages) for name, run in by_age.items()}
    if fish.length is not None:
        by_length = _length_methods(fish, curve, lc, lmax, class_width, length_plus_group, shared, for_z)
        runs |= {name: (run, about_growth) for name, run in by_length.items()}
    fits, skipped = _attempt(runs, "lengths" if fish.length is None else "ages")
    return _side_by_side(fits, skipped, m, [*about_ages, *cautions])


@dataclass(frozen=True)
class _Fish:
    age: Floats | None
    length: Floats | None
    count: Floats
    haul: Any

    @classmethod
    def of(
        cls, age: ArrayLike | None, length: ArrayLike | None, count: ArrayLike | None, haul: ArrayLike | None
    ) -> "_Fish":
        ages = None if age is None else column("age", age, allow_nan=True)
        lengths = None if length is None else column("length", length, allow_nan=True)
        rows = {values.size for values in (ages, lengths) if values is not None}
        require(bool(rows), "Give a column of ages, of lengths, or both.")
        require(len(rows) == 1, "age and length must have the same number of rows.")
        counts = column_or_ones("count", count, rows.pop(), allow_nan=True)
        return cls(ages, lengths, counts, None if haul is None else np.asarray(haul))

    def having(self, *names: str, unrecorded: bool = False) -> Arguments:
        """These columns with count and haul, in the rows that have them. `unrecorded` keeps unknown counts."""
        columns = {name: getattr(self, name) for name in names}
        keep = ~np.isnan(sum(columns.values())) & (unrecorded | ~np.isnan(self.count))
        require(bool(keep.any()), f"No fish has its {' and '.join(names)}.")
        columns |= {"count": self.count, "haul": self.haul}
        return {name: values[keep] for name, values in columns.items() if values is not None}

    def unaged_cautions(self) -> list[Caution]:
        if self.age is None or self.length is None or np.isnan(self.age).all():
            return []
        measured = np.nan_to_num(self.count) * ~np.isnan(self.length)
        return unaged_cautions(measured[np.isnan(self.age)].sum(), measured.sum())


def _fitted_growth(fish: _Fish, time_unit: str, resampling: Arguments) -> tuple[Arguments, Caution]:
    try:
        curve = growth(**fish.having("age", "length"), time_unit=time_unit, **resampling).diagnostics["growth_options"]
    except EstimationError as error:
        return {}, Caution("growth_fitted", f"k and linf could not be fitted to these fish. {error}")
    if curve["linf"] > 2 * np.nanmax(fish.having("length")["length"]):
        return {}, Caution("growth_fitted", "k and linf could not be fitted to these fish: length does not level off.")
    message = f"k ({curve['k']:.3g}) and linf ({curve['linf']:.4g}) were fitted to these same fish."
    return curve, Caution("growth_fitted", message)


def _age_methods(fish: _Fish, first_age: FirstAge | None, options: Arguments) -> dict[str, Run]:
    first: Arguments = {} if first_age is None else {"first_age": first_age}

    def classes() -> Arguments:
        return fish.having("age", unrecorded=True) | options

    def from_exact_ages() -> Result:
        fit = mean_age(**fish.having("age"), **_needs(first_age=first_age), **options)
        require("ages_in_classes" not in _codes(fit), "It needs exact ages, not classes.")
        return fit

    return {
        "poisson-glmm": lambda: poisson_glmm(**classes(), **first),
        "chapman-robson": lambda: chapman_robson(**classes(), **first),
        "mean-age": from_exact_ages,
        "selective-catch-curve": lambda: selective_catch_curve(**classes()),
        "catch-curve": lambda: catch_curve(**classes(), **first),
        "heincke": lambda: heincke(**classes(), **first),
    }


def _length_methods(
    fish: _Fish,
    curve: Arguments,
    lc: float | None,
    lmax: float | None,
    class_width: float | None,
    plus_group: float | None,
    shared: Arguments,
    for_z: Arguments,
) -> dict[str, Run]:
    def lengths(**more: float | None) -> Arguments:
        needed = _needs(k=curve["k"], linf=curve["linf"], **more)
        return fish.having("length") | curve | needed | for_z | {"plus_group": plus_group}

    def from_z_over_k() -> Result:
        fit = powell_wetherall(**fish.having("length"), class_width=class_width, plus_group=plus_group, **shared)
        require(curve["k"] is not None, "It needs k, to turn Z/k into Z.")
        fit.estimates["Z"] = _times(fit.estimates["Z_over_k"], curve["k"], f"1/{for_z['time_unit']}")
        return fit

    return {
        "ehrhardt-ault": lambda: ehrhardt_ault(**lengths(lc=lc, lmax=lmax)),
        "beverton-holt": lambda: beverton_holt(**lengths(lc=lc)),
        "median-length": lambda: median_length(**lengths(lc=lc), class_width=class_width),
        "length-converted-catch-curve": lambda: length_converted_catch_curve(**lengths(), class_width=class_width),
        "powell-wetherall": from_z_over_k,
    }


def _needs(**options: Any) -> Arguments:
    lacking = [name for name, value in options.items() if value is None]
    require(not lacking, f"It needs {' and '.join(lacking)}.")
    return options


def _attempt(runs: dict[str, tuple[Run, list[Caution]]], lacking: str) -> tuple[dict[str, Result], dict[str, str]]:
    """The fits, each with the doubts about its data; and why each other method has none."""
    fits, skipped = {}, {}
    for name in _REASONS:
        try:
            require(name in runs, f"It needs {lacking}.")
            run, doubts = runs[name]
            fits[name] = run()
            fits[name].warnings += doubts
        except EstimationError as error:
            skipped[name] = error.message
    if not fits:
        reasons = " ".join(f"{name}: {why}" for name, why in skipped.items() if name in runs)
        raise EstimationError("no_method", f"No method has an answer. {reasons}")
    return fits, skipped


def _side_by_side(fits: dict[str, Result], skipped: dict[str, str], m: float | None, cautions: list[Caution]) -> Result:
    verdict = weigh(fits)
    best, by_method = fits[verdict.preferred], {name: fit.estimates["Z"] for name, fit in fits.items()}
    derived, _ = from_total_mortality(best.estimates["Z"], m)
    return Result(
        derived | {name: best.estimates.get(name, derived[name]) for name in ("S", "A")} | by_method,
        {
            "preferred": verdict.preferred,
            "reason": " ".join([_REASONS[verdict.preferred], *verdict.passed_over]),
            "interval_method": best.diagnostics["interval_method"],
        },
        {
            "methods": {
                "method": list(fits),
                "Z": [z.value for z in by_method.values()],
                **{part: [getattr(z, part) for z in by_method.values()] for part in ("se", "lower", "upper")},
                "preferred": [name == verdict.preferred for name in fits],
                "warnings": [" ".join(sorted(_codes(fit))) for fit in fits.values()],
                "serious": [name in verdict.serious for name in fits],
                "stands_apart": [name in verdict.apart for name in fits],
            },
            "not_run": {"method": list(skipped), "reason": list(skipped.values())},
            "points": best.tables["points"],
        },
        list(dict.fromkeys([*best.warnings, *cautions, *verdict.cautions])),
    )


def _codes(fit: Result) -> set[str]:
    return {warning.code for warning in fit.warnings}


def _times(estimate: Estimate, factor: float, unit: str) -> Estimate:
    value, se, lower, upper = np.array([estimate.value, estimate.se, estimate.lower, estimate.upper], float) * factor
    return Estimate(value, se, lower, upper, unit)
