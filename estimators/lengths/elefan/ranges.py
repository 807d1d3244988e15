"""Where the search looks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from estimators.arguments.checks import LARGEST, require
from estimators.lengths.elefan.curves import LINF, MIN_K, NAMES, T_ANCHOR, TS, K
from estimators.lengths.elefan.samples import Samples
from estimators.result import Flags, Floats

MAX_K = 50
_NEAR = np.array([0.2, 0.5, 0.15, 0.4, 0.2])  # in the order of NAMES; linf and k on a log scale
_LIMITS = {"linf": (1e-9, LARGEST), "k": (MIN_K, MAX_K), "t_anchor": (0, 1), "c": (0, 1), "ts": (0, 1)}


@dataclass(frozen=True)
class Ranges:
    """The least and greatest of each value in NAMES. They are equal for one that was given."""

    low: Floats
    high: Floats
    usual_length: float

    @property
    def free(self) -> Flags:
        return self.high > self.low

    @property
    def circular(self) -> Flags:
        """Which of the free values are times of year, whose two ends meet."""
        return np.isin(np.flatnonzero(self.free), (T_ANCHOR, TS))

    @property
    def neighbourhood(self) -> Floats:
        """For each free value, the share of its range within which rival curves usually lie."""
        extent = self.high - self.low
        extent[[LINF, K]] = np.log(self.high[[LINF, K]] / self.low[[LINF, K]])
        return np.asarray(np.minimum(_NEAR[self.free] / extent[self.free], 1))

    def curves_at(self, points: Floats) -> Floats:
        """From points with a coordinate of 0 to 1 for each free value. linf and k are spread on a log scale."""
        share = np.zeros((len(points), len(NAMES)))
        share[:, self.free] = points
        curves = self.low + share * (self.high - self.low)
        for at in (LINF, K):
            curves[:, at] = self.low[at] * np.exp(share[:, at] * np.log(self.high[at] / self.low[at]))
        if self.free[T_ANCHOR]:
            curves[:, T_ANCHOR] = self._anchor(curves, phase=share[:, T_ANCHOR])
        return curves

    def _anchor(self, curves: Floats, phase: Floats) -> Floats:
        """The search sets about when cohorts pass the usual length, not when they are born. So a change to another
        value turns the curve about the fish, and does not lift it off their peaks."""
        linf, k, _, c, ts = curves.T
        usual_age = -np.log(1 - np.minimum(self.usual_length / linf, 0.8)) / k
        anchor = without_seasons = phase - usual_age
        for _ in range(3 if c.any() else 0):
            anchor = without_seasons - c / (2 * np.pi) * np.sin(2 * np.pi * (anchor - ts))
        return np.asarray(anchor % 1)


def check_ranges(given: Mapping[str, float | None], ranges: Mapping[str, Sequence[float] | None]) -> None:
    for name, value in given.items():
        least, most = _LIMITS[name]
        require(value is None or least <= value <= most, f"{name} is {value}; give {least:g} to {most:g}.")
    for name, ends in ranges.items():
        if ends is not None:
            least, most = _LIMITS[name]
            require(given[name] is None, f"Give {name} or {name}_range, not both.")
            require(
                np.shape(ends) == (2,) and least <= ends[0] < ends[1] <= most,
                f"{name}_range must be two numbers from {least:g} to {most:g}, the smaller first.",
            )


def ranges_for(
    samples: Samples, given: Mapping[str, float | None], ranges: Mapping[str, Sequence[float] | None], seasonal: bool
) -> Ranges:
    check_ranges(given, ranges)
    seasonal = seasonal or bool(given["c"])
    require(seasonal or given["ts"] is None or given["c"] == 0, "ts needs seasonal growth. Set seasonal, or give c.")
    season = (0.0, float(seasonal))
    ends: dict[str, Sequence[float]] = {**_from_data(samples), "t_anchor": (0.0, 1.0), "c": season, "ts": season}
    if given["c"] == 0:
        ends["ts"] = (0.0, 0.0)
    ends |= {name: each for name, each in ranges.items() if each is not None}
    ends |= {name: (value, value) for name, value in given.items() if value is not None}
    low, high = np.array([ends[name] for name in NAMES], dtype=float).T
    return Ranges(low, high, samples.length_reached_by(0.5))


def _from_data(samples: Samples) -> dict[str, Sequence[float]]:
    """linf lies about the large fish. k runs from growth too slow to part the cohorts, to growth too fast to follow."""
    large = samples.length_reached_by(0.99)
    a_class_a_year_at_half_size = 2 * samples.width / large
    usual_gap = np.median(np.diff(samples.time)) if samples.time.size > 1 else 1.0
    grown_in_two_gaps = np.log(20) / (2 * usual_gap)
    return {
        "linf": (0.7 * large, 1.5 * large),
        "k": (float(np.clip(a_class_a_year_at_half_size, 0.05, 0.2)), float(np.clip(grown_in_two_gaps, 1.5, 5))),
    }
