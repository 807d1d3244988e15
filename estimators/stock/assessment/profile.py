"""The profile of M: the least RSS at each fixed M. Its limits are where that exceeds the minimum by σ²·t²."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from estimators.result import Floats
from estimators.stock.assessment.fitting import HIGHEST_M, LOWEST_M, Fit, converged, minimise, starting_values
from estimators.stock.assessment.model import Model

_GRID = (LOWEST_M, 0.05, 0.1, 0.15, 0.3, 0.4, 0.55, 0.75, 1.0, 1.4, HIGHEST_M)
_TOLERANCE = 1e-6  # enough for an RSS, though not for the parameters
_LEAST_F = 0.01


@dataclass(frozen=True)
class Profile:
    m: Floats
    rss: Floats
    threshold: float
    lower: float  # NaN if the profile does not reach the threshold
    upper: float


class Profiler:
    """Keeps its fits, and starts each new one from the nearest."""

    def __init__(self, model: Model, first: Fit) -> None:
        self._model, self._fits = model, {first.m: first}

    def best(self) -> Fit:
        """M is freed from the best point of a grid, so that a second dip is not missed."""
        (first,) = self._fits
        for m in sorted(_GRID, key=lambda m: abs(m - first)):
            self._rss(m)
        lowest = min(self._fits.values(), key=lambda fit: fit.rss)
        best = converged(minimise(self._model, lowest.parameters, free_m=True))
        self._fits[best.m] = best
        return best

    def profile(self, best: Fit, rise: float) -> Profile:
        threshold = best.rss + rise
        lower, upper = (self._limit(best, threshold, side) for side in (-1, 1))
        for limit in filter(math.isfinite, (lower, upper)):
            for part in (0.35, 0.7, 1.5):  # so that the dip can be drawn
                self._rss(float(np.clip(best.m + part * (limit - best.m), LOWEST_M, HIGHEST_M)))
        m = sorted(self._fits)
        return Profile(np.array(m), np.array([self._fits[each].rss for each in m]), threshold, lower, upper)

    def _limit(self, best: Fit, threshold: float, side: int) -> float:
        """The outermost crossing on one side."""
        outwards = sorted((m for m in self._fits if side * (m - best.m) >= 0), reverse=side < 0)
        last_inside = max(at for at, m in enumerate(outwards) if self._fits[m].rss <= threshold)
        if last_inside == len(outwards) - 1:
            return math.nan

        def excess(m: float) -> float:
            """On the scale of t, where the profile is nearly straight."""
            return math.sqrt(max(self._rss(m) - best.rss, 0)) - math.sqrt(threshold - best.rss)

        try:
            return float(optimize.brentq(excess, *outwards[last_inside : last_inside + 2], rtol=2e-4))
        except ValueError:  # a fit between the two did not converge
            return math.nan

    def _rss(self, m: float) -> float:
        if m not in self._fits:
            fit = minimise(self._model, np.append(self._start_for(m)[:-1], math.log(m)), tolerance=_TOLERANCE)
            if fit is None:
                return math.nan
            self._fits[m] = fit
        return self._fits[m].rss

    def _start_for(self, m: float) -> Floats:
        """Too high an M drives F to 0, where the RSS is level. No fit could leave that, so none starts there."""
        fished = [other for other, fit in self._fits.items() if np.median(fit.state.f) > _LEAST_F]
        if not fished:
            return starting_values(self._model)
        return self._fits[min(fished, key=lambda other: abs(other - m))].parameters
