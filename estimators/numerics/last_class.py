"""Whether the last class of a table holds more fish than the classes before it lead one to expect."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.result import Floats

_LEAST_CV = 0.1  # of the counts about a curve, beyond counting error


@dataclass(frozen=True)
class Excess:
    ratio: float  # of the fish in the last class to those expected
    p: float  # of a ratio so large
    survival: float  # from one class to the next

    def is_heap(self, least_ratio: float) -> bool:
        return self.ratio >= least_ratio and self.p < 0.01

    @property
    def may_be_a_plus_group(self) -> bool:
        """A plus group holds 1/(1 - survival) times an ordinary class. Keeping one costs far more than dropping an
        ordinary class does, so a quarter of the way there, on the log scale, is enough."""
        return self.ratio**4 * (1 - min(self.survival, 0.9)) > 1


def last_class_excess(x: Floats, fish: Floats, width: Floats | None = None) -> Excess:
    """From a line through the log density of the other classes, of which there are at least two."""
    log_density = np.log((fish + 0.5) / (1 if width is None else width))
    counting_variance = 1 / (fish + 0.5)
    distance, y, others = (x[:-1] - x[-1]) / (x[-1] - x[-2]), log_density[:-1], x.size - 1

    alike = np.ones(others)
    height, slope, _ = _line(distance, y, alike)
    residuals = y - height - slope * distance
    mean_counting_variance = alike.dot(counting_variance[:-1]) / others
    scatter = max(residuals.dot(residuals) / max(others - 2, 1) - mean_counting_variance, _LEAST_CV**2)
    expected, slope, variance = _line(distance, y, 1 / (counting_variance[:-1] + scatter))

    excess = float(log_density[-1] - expected)
    se = math.sqrt(variance + scatter + counting_variance[-1])
    return Excess(float(np.exp(excess)), float(special.stdtr(others, -excess / se)), float(np.exp(slope)))


def _line(x: Floats, y: Floats, weight: Floats) -> tuple[float, float, float]:
    """A weighted regression's height at x = 0, its slope, and that height's variance if each y has 1/weight."""
    total = weight.sum()
    mean_x, mean_y = weight.dot(x) / total, weight.dot(y) / total
    centred = x - mean_x
    weighted = weight * centred
    squares = weighted.dot(centred)
    slope = weighted.dot(y) / squares
    return mean_y - slope * mean_x, slope, 1 / total + mean_x**2 / squares
