import math
from collections import defaultdict

import numpy as np
import pytest

from estimators.lengths.elefan.curves import explained
from estimators.lengths.elefan.peaks import Peaks
from estimators.lengths.elefan.samples import samples_of
from tests.monthly_lengths import monthly_lengths


def one_hit_at_a_time(curve, samples, peaks, max_age):
    linf, k, anchor, c, ts = curve
    total, hits = 0, defaultdict(list)
    for row, t in enumerate(samples.time):
        for age in t - anchor - np.arange(1950, 2026):
            season = c * k / math.tau * (math.sin(math.tau * (t - ts)) - math.sin(math.tau * (anchor - ts)))
            if 0 < age <= (max_age or math.ceil(math.log(20) / k)):
                at = math.floor((linf * (1 - math.exp(-k * age - season)) - samples.start) / samples.width)
                if 0 <= at < samples.count.shape[1]:
                    hits[peaks.number[row, at + 1]].append(peaks.value[row, at + 1])
    for peak, values in hits.items():
        total += peaks.height[peak] if peak and len(values) > 1 else sum(values)
    return total


@pytest.mark.parametrize("max_age", [None, 2.5, 9])
def test_scoring_many_curves_agrees_with_a_plain_loop(max_age):
    rng = np.random.default_rng(1)
    samples = samples_of(**monthly_lengths(rng), class_width=None)
    peaks, curves = Peaks.of(samples.count, 7), rng.uniform([20, 0.1, 0, 0, 0], [60, 2, 1, 1, 1], (40, 5))
    expected = [one_hit_at_a_time(curve, samples, peaks, max_age) for curve in curves]
    assert explained(curves, samples, peaks, max_age) == pytest.approx(expected)
