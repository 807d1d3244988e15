"""Growth curves through the samples, and the peaks that they explain.

A cohort is born each year at t_anchor. At time t and age a, its length is

    linf · (1 - exp(-k · (a + S(t) - S(t_anchor)))),  where S(t) = c / 2π · sin 2π(t - ts)

Many curves are scored at once: each is a row of the values in NAMES.
"""

import numpy as np

from estimators.lengths.elefan.peaks import Peaks
from estimators.lengths.elefan.samples import Samples
from estimators.result import Floats

NAMES = ("linf", "k", "t_anchor", "c", "ts")
LINF, K, T_ANCHOR, C, TS = range(5)
MAX_AGE = 300
MIN_K = 0.01  # at which fish take MAX_AGE years to reach 95% of linf
_HITS_AT_ONCE = 30_000  # few enough to stay in the processor's cache


def oldest_age(k: Floats, max_age: float | None) -> Floats:
    """By default, the whole years that fish take to reach 95% of linf."""
    return np.ceil(np.log(20) / k) if max_age is None else np.full(np.shape(k), float(max_age))


def youngest_cohort(curves: Floats, time: Floats) -> tuple[Floats, Floats]:
    """For each curve and time: the youngest cohort's age, and the share of linf that it has yet to grow."""
    _, k, t_anchor, c, ts = curves.T[:, :, None]
    season = time % 1
    age = season - t_anchor
    age += age <= 0
    growing_time = age
    if c.any():
        now, turn = 2 * np.pi * season, 2 * np.pi * ts
        sine_now = np.sin(now) * np.cos(turn) - np.cos(now) * np.sin(turn)  # far fewer sines than sin(now - turn)
        growing_time = age + c / (2 * np.pi) * (sine_now - np.sin(2 * np.pi * t_anchor - turn))
    return age, np.exp(-k * growing_time)


def explained(curves: Floats, samples: Samples, peaks: Peaks, max_age: float | None) -> Floats:
    """ESP, the explained sum of peaks, of each curve."""
    hits = np.ceil(oldest_age(curves[:, K], max_age)).sum() * samples.time.size
    batches = np.array_split(curves, min(len(curves), 1 + int(hits // _HITS_AT_ONCE)))
    return np.concatenate([_explained(batch, samples, peaks, max_age) for batch in batches])


def _explained(curves: Floats, samples: Samples, peaks: Peaks, max_age: float | None) -> Floats:
    # A row for each cohort of each curve, youngest first, and a column for each sample.
    cohorts = np.ceil(oldest_age(curves[:, K], max_age)).astype(np.intp)
    first_row = np.cumsum(cohorts) - cohorts
    curve = np.repeat(np.arange(len(curves)), cohorts)
    years_older = (np.arange(curve.size) - first_row[curve])[:, None]
    linf, k = curves[curve, LINF, None] / samples.width, curves[curve, K, None]  # linf in classes
    age, yet_to_grow = youngest_cohort(curves, samples.time)

    # The class that each cohort hits. The empty ones at the ends take whatever misses.
    place = yet_to_grow[curve]
    place *= -linf * np.exp(-k * years_older)
    place += linf - samples.start / samples.width + 1
    if max_age is not None and max_age % 1:
        place[age[curve] + years_older > max_age] = 0
    classes = peaks.value.shape[1]
    cell = np.clip(place, 0, classes - 1, out=place).astype(np.intp)
    cell += classes * np.arange(samples.time.size)
    value, peak = peaks.value.take(cell), peaks.number.take(cell)

    # Cohorts that share a peak are neighbours. The youngest takes its maximum, and the others nothing.
    shares_with_younger = (peak[1:] == peak[:-1]) & (peak[1:] > 0) & (years_older[1:] > 0)
    younger = np.flatnonzero(shares_with_younger)
    value.put(younger, peaks.height[peak.take(younger)])
    value.put(younger + samples.time.size, 0)
    return np.add.reduceat(value.ravel(), first_row * samples.time.size)


def score_of(esp: float, asp: float) -> float:
    """Rn, which is 1 when every peak is hit at its top and no trough is."""
    return float(10 ** (esp / asp) / 10)
