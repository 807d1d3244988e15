"""The peaks as lengths at age, each given to the cohort that passes nearest."""

from typing import Any

import numpy as np

from estimators.lengths.elefan.curves import K, oldest_age, youngest_cohort
from estimators.lengths.elefan.peaks import Peaks
from estimators.lengths.elefan.samples import Samples
from estimators.result import Floats


def points_of(
    samples: Samples, peaks: Peaks, curve: Floats, draws: Floats | None, max_age: float | None, t: float
) -> dict[str, Any]:
    """A row for the top of each peak. It is `used` if its cohort passes through the peak."""
    sample, top = np.nonzero((peaks.number > 0) & (peaks.value == peaks.height[peaks.number]))
    time, observed = samples.time[sample], samples.middle[top - 1]
    age, fitted = _nearest_cohort(curve, time, observed, max_age)
    hit = np.clip((fitted - samples.start) / samples.width + 1, 0, peaks.number.shape[1] - 1).astype(np.intp)
    margin = np.full(time.size, np.nan)
    if draws is not None:
        squares = sum((_nearest_cohort(draw, time, fitted, max_age)[1] - fitted) ** 2 for draw in draws)
        margin = t * np.sqrt(squares / len(draws))
    table: dict[str, Any] = {
        "age": age,
        "observed": observed,
        "fitted": fitted,
        "lower": np.maximum(fitted - margin, 0),
        "upper": fitted + margin,
        "used": peaks.number[sample, hit] == peaks.number[sample, top],
        "date": np.array(samples.dates)[sample],
    }
    return {name: values[np.argsort(age, kind="stable")] for name, values in table.items()}


def _nearest_cohort(curve: Floats, time: Floats, length: Floats, max_age: float | None) -> tuple[Floats, Floats]:
    """Its age and its length."""
    linf, k = curve[:2]
    youngest, yet_to_grow = (each[0] for each in youngest_cohort(curve[None], time))
    years_to_reach = np.log(yet_to_grow / np.maximum(1 - length / linf, 1e-200)) / k
    most_years = np.maximum(np.floor(oldest_age(curve[K], max_age) - youngest), 0)
    either_side = np.clip([np.floor(years_to_reach), np.ceil(years_to_reach)], 0, most_years)
    lengths = linf * (1 - yet_to_grow * np.exp(-k * either_side))
    nearer = np.abs(lengths - length).argmin(axis=0), np.arange(time.size)
    return youngest + either_side[nearer], lengths[nearer]
