"""The Monte Carlo of Lo, Hunter and Hewitt (1989): precision, power and bias of a larval survey."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from estimators.arguments import glossary
from estimators.arguments.checks import require, require_confidence, require_not_negative
from estimators.arguments.docstrings import documented
from estimators.early_life.corrections import Points, Preset, corrections
from estimators.early_life.larval_growth import TabulatedGrowth, TwoStepGompertz
from estimators.early_life.larval_production import Analysis, estimate_production
from estimators.numerics.intervals import critical_value, multiplicative, symmetric
from estimators.planning.calcofi_1984 import POPULATION
from estimators.planning.sea import STRATUM, Sea
from estimators.result import Caution, Estimate, EstimationError, Floats, Result

MOST_RUNS, MOST_TOWS, MOST_TOWS_IN_ALL = 10_000, 5_000, 50_000_000


def check_size(tows: Sequence[int], runs: int) -> None:
    require(2 <= runs <= MOST_RUNS, f"runs must be from 2 to {MOST_RUNS:,}.")
    require(
        len(tows) > 0 and all(3 <= size <= MOST_TOWS for size in tows), f"Each of tows must be from 3 to {MOST_TOWS:,}."
    )
    require(runs * sum(tows) <= MOST_TOWS_IN_ALL, f"runs times the sum of tows must be at most {MOST_TOWS_IN_ALL:,}.")


@documented(glossary.CORRECTIONS)
@np.errstate(all="ignore")
def survey_simulation(
    *,
    tows: Sequence[int] = (50, 100, 200, 300, 400),
    runs: int = 100,
    beta: float = 1.5,
    offshore_beta: float = 0.05,
    second_beta: float | None = None,
    population: Sequence[Mapping[str, Any]] | None = None,
    regions: Sequence[str] | None = None,
    length_cv: float = 0.2,
    beta_cv: float = 0.2,
    assumed_length_cv: float = 0.0,
    oldest_age: float = 20.0,
    true_gompertz: Mapping[str, float] | None = None,
    true_growth: Points | None = None,
    preset: Preset = "northern-anchovy",
    growth_rate: float | None = None,
    hatch_length: float | None = None,
    hatch_age: float | None = None,
    growth: Points | None = None,
    gompertz: Mapping[str, float] | None = None,
    shrinkage: Points | None = None,
    retention: Points | None = None,
    avoidance: Points | None = None,
    class_edges: Sequence[float] | None = None,
    max_age: float | None = None,
    seed: int = 1,
    confidence: float = 0.95,
    progress: Callable[[float], None] | None = None,
) -> Result:
    """Survey a known population `runs` times with each number of `tows`, and analyse each as `larval_survey` does.

    `second_beta` adds the power to tell two surveys apart. `true_gompertz` or `true_growth` make the larvae grow
    otherwise than the analysis assumes. Length at age varies by `length_cv`, and beta by `beta_cv` between tows.

    Parameters
    ----------
    tows
        The sizes of survey to try.
    runs
        Surveys of each size.
    beta
        The true coefficient inshore.
    offshore_beta
        The true coefficient offshore.
    second_beta
        Another inshore coefficient. Adds the power to tell the two apart.
    population
        Your own strata. By default, California in 1984.
    regions
        Survey these regions only.
    length_cv
        The true cv of length at age.
    beta_cv
        The cv of beta between tows.
    assumed_length_cv
        The length_cv that the analysis is given.
    oldest_age
        The age of the oldest larvae, in days.
    true_gompertz
        Coefficients by which the larvae really grow.
    true_growth
        Rows of [age, live length] by which they really grow.
    progress
        Called with the fraction of the work that is done.

    Estimates
    ---------
    mean_50, se_50, cv_50, bias_50
        The mean, standard error, cv and bias of beta, over surveys of 50 tows.
    coverage_50
        The fraction of those surveys whose interval holds the truth.
    power_50
        With second_beta: the fraction of pairs of surveys that are told apart.
    """
    require_confidence(confidence)
    check_size(tows, runs)
    require_not_negative(length_cv=length_cv, beta_cv=beta_cv, assumed_length_cv=assumed_length_cv, seed=seed)
    assumed = truth = corrections(
        preset,
        gompertz=gompertz,
        growth=growth,
        growth_rate=growth_rate,
        hatch_age=hatch_age,
        hatch_length=hatch_length,
        shrinkage=shrinkage,
        retention=retention,
        avoidance=avoidance,
        class_edges=class_edges,
        max_age=max_age or oldest_age,
    )
    require(true_gompertz is None or true_growth is None, "Give true_gompertz or true_growth, not both.")
    if true_growth is not None:
        truth = replace(assumed, growth=TabulatedGrowth.of(true_growth))
    elif true_gompertz is not None:
        truth = replace(assumed, growth=TwoStepGompertz.of({**(gompertz or {}), **true_gompertz}))
    rows = [
        row
        for row in population or POPULATION
        if regions is None or str(row.get("region", STRATUM["region"])) in map(str, regions)
    ]
    require(bool(rows), "regions names no region of the population.")
    edges = assumed.hatch_length + np.arange(-1.0, 30) if assumed.class_edges is None else assumed.class_edges
    sea = Sea(*Sea.read(rows), truth, edges, oldest_age, length_cv, beta_cv)
    analysis = Analysis(length_cv=assumed_length_cv, oldest_age=oldest_age, confidence=confidence)
    populations = [sea.betas(each, offshore_beta) for each in (beta, second_beta) if each is not None]
    sizes, true_beta, done = sorted(set(tows)), sea.mean_beta(populations[0]), 0

    def surveys(size: int, which: int) -> Floats:
        """A row for each run: beta, its limits, and the positive tows."""
        nonlocal done
        rng, found = np.random.default_rng([seed, size, which]), np.full((runs, 4), np.nan)
        for run in range(runs):
            survey = sea.survey(rng, size, populations[which])
            try:
                rate = estimate_production(survey, assumed, analysis).rate
                found[run, :3] = np.array([rate.value, rate.lower, rate.upper], dtype=float)
            except EstimationError as error:
                if error.code == "bad_option":
                    raise
            found[run, 3], done = np.count_nonzero(survey.count.sum(axis=1)), done + size + 100
            if progress:
                progress(done / (len(populations) * runs * (sum(sizes) + 100 * len(sizes))))
        return found

    estimates, table = dict[str, Estimate](), dict[str, list[Any]]()
    for size in sizes:
        results = [surveys(size, which) for which in range(len(populations))]
        summary = _summarise(results, true_beta, confidence)
        estimates |= {f"{name}_{size}": estimate for name, estimate in summary.items()}
        counts = {
            "tows": size,
            "positive_tows": float(results[0][:, 3].mean()),
            "failed": int(np.isnan(results[0][:, 0]).sum()),
        }
        for name, value in (counts | {name: estimate.value for name, estimate in summary.items()}).items():
            table.setdefault(name, []).append(value)
    cautions = []
    if failed := sum(table["failed"]):
        cautions.append(
            Caution("runs_failed", f"{failed} surveys caught too little for an answer. They count as misses.")
        )
    if length_cv > assumed_length_cv:
        message = "The analysis ignores some of the spread in length at age, which biases beta. Try assumed_length_cv."
        cautions.append(Caution("spread_ignored", message))
    return Result(
        estimates,
        {"true_beta": true_beta, "runs": runs, "interval_method": "Monte Carlo error"},
        {"by_tows": table},
        cautions,
    )


def _summarise(results: list[Floats], truth: float, confidence: float) -> dict[str, Estimate]:
    value, lower, upper, _ = results[0].T
    found = value[np.isfinite(value)]
    if found.size < 2:
        raise EstimationError("no_catch", "Hardly any simulated survey caught enough for an answer. Raise tows, or m.")
    mean, sd, t = found.mean(), found.std(ddof=1), critical_value(confidence, found.size - 1)
    error, log_error = sd / np.sqrt(found.size), np.sqrt((np.mean(((found - mean) / sd) ** 4) - 1) / (4 * found.size))
    summary = {
        "mean": symmetric(mean, error, t * error, "dimensionless"),
        "se": multiplicative(sd, sd * log_error, t * log_error, "dimensionless"),
        "cv": multiplicative(sd / abs(mean), sd / abs(mean) * log_error, t * log_error, "dimensionless"),
        "bias": symmetric(mean - truth, error, t * error, "dimensionless"),
        "coverage": _share((lower <= truth) & (truth <= upper), confidence),
    }
    if len(results) == 2:  # two surveys differ when their own intervals say so
        other, low, high, _ = results[1].T
        summary["power"] = _share(np.abs(other - value) > np.hypot(upper - lower, high - low) / 2, confidence)
    return summary


def _share(hits: Any, confidence: float) -> Estimate:
    """With Jeffreys limits."""
    share, tail = hits.mean(), (1 - confidence) / 2
    lower, upper = special.betaincinv(hits.sum() + 0.5, (~hits).sum() + 0.5, [tail, 1 - tail])
    return Estimate(share, np.sqrt(share * (1 - share) / hits.size), min(lower, share), max(upper, share), "fraction")
