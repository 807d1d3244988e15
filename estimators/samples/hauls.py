"""Uncertainty from resampling hauls, because fish that are caught together are alike."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments.checks import numbered, require
from estimators.result import Caution, EstimationError, Floats, Indices

MAX_RESAMPLES = 10_000


@dataclass(frozen=True)
class Spread:
    se: float
    df: float
    diagnostics: dict[str, float]
    cautions: list[Caution]


@dataclass(frozen=True)
class Hauls:
    """A bootstrap over hauls. It draws one haul fewer than there are, which removes the bootstrap's
    small-sample bias in a variance (Rao and Wu's rescaling)."""

    haul: Indices  # by row
    count: Floats  # by row
    resamples: int
    seed: int

    @classmethod
    def of(cls, haul: ArrayLike, count: Floats, resamples: int, seed: int) -> "Hauls":
        require(20 <= resamples <= MAX_RESAMPLES, f"resamples must be from 20 to {MAX_RESAMPLES:,}.")
        require(seed >= 0, "seed must be a whole number of 0 or more.")
        return cls(numbered("haul", haul, count.size)[1], count, resamples, seed)

    @property
    def catches(self) -> Floats:
        totals = np.bincount(self.haul, self.count)
        return totals[totals > 0].astype(float)

    @property
    def enough(self) -> bool:
        return self.catches.size >= 3

    def counts(self) -> Iterator[Floats]:
        """Each row's count in each resample; none if there are too few hauls."""
        rng, hauls = np.random.default_rng(self.seed), int(self.haul.max()) + 1
        for _ in range(self.resamples if self.enough else 0):
            times = np.bincount(rng.integers(hauls, size=hauls - 1), minlength=hauls)
            yield self.count * times[self.haul] * (hauls / (hauls - 1))

    def spread(self, values: Iterable[float]) -> Spread:
        """From the estimate in each resample, NaN where there was none. `se` is NaN if they are too few."""
        estimates, catches, cautions = np.fromiter(values, float), self.catches, []
        found = estimates[np.isfinite(estimates)]
        se = float(found.std(ddof=1)) if found.size >= max(10, self.resamples / 2) else math.nan
        if math.isnan(se):
            message = "Too few hauls hold these fish to resample them, so the interval takes the fish as independent."
            cautions.append(Caution("few_hauls", message))
        elif catches.size < 8:
            cautions.append(Caution("few_hauls", f"With only {catches.size} hauls, the interval is itself uncertain."))
        if 0 < found.size < 0.9 * estimates.size:
            message = f"{estimates.size - found.size} resamples of the hauls had no answer: a few hauls decide the fit."
            cautions.append(Caution("unstable_resamples", message))
        effective = catches.sum() ** 2 / (catches @ catches)  # fewer than there are, when a few are large
        return Spread(se, max(2.0, effective - 1), {"hauls": catches.size, "resamples_used": found.size}, cautions)


def or_nan(statistic: Callable[[Floats], float]) -> Callable[[Floats], float]:
    """`statistic`, giving NaN for a resample that has no answer."""

    def guarded(count: Floats) -> float:
        try:
            return statistic(count)
        except EstimationError:
            return math.nan

    return guarded
