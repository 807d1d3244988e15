"""Curves for the standard catch m by size (Zweifel and Smith 1981, the text and footnote 6).

    exponential   m = theta1 · exp(-theta2 · size)                                  hazard theta2
    pareto        m = theta1 · (size/start)^-theta2                                 hazard theta2/size
    gompertz      m = theta1 · exp(theta2/theta3 · (exp(-theta3 · size) - 1))       hazard theta2·exp(-theta3·size)

They are fitted as ln m = b0 - b1 · u, or b0 - b1 · (1 - exp(-b2 · u))/b2, where u is the size (its logarithm
for pareto) moved and scaled to run from -1 to 1.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from estimators.numerics.least_squares import Model, fit_linear
from estimators.result import Floats

SizeHazard = Literal["exponential", "pareto", "gompertz"]


@dataclass(frozen=True)
class SizeCurve:
    hazard: SizeHazard
    smallest: float
    largest: float
    start: float  # the size at which m = theta1

    def model(self, size: Floats) -> Model:
        """ln m at each size, with its derivatives by b."""
        u = self._scaled(size)

        def log_m(b: Floats) -> tuple[Floats, Floats, Floats]:
            first, second = np.ones((u.size, b.size)), np.zeros((u.size, b.size, b.size))
            if self.hazard != "gompertz":
                first[:, 1] = -u
                return b[0] - b[1] * u, first, second
            # (1 - exp(-b2·u))/b2 and its derivatives by b2, in a form that holds at b2 = 0.
            bent, slope, curvature = (
                u * (-u) ** n * special.hyp1f1(n + 1, n + 2, np.clip(-b[2] * u, -700, 700)) / (n + 1) for n in range(3)
            )
            first[:, 1], first[:, 2] = -bent, -b[1] * slope
            second[:, 1, 2] = second[:, 2, 1] = -slope
            second[:, 2, 2] = -b[1] * curvature
            return b[0] - b[1] * bent, first, second

        return log_m

    def start_from(self, size: Floats, log_m: Floats, weights: Floats | None = None) -> Floats:
        """Starting values: the straight line through `log_m`."""
        line = fit_linear(np.column_stack([np.ones(size.size), -self._scaled(size)]), log_m, weights).parameters
        return np.append(line, 0.0) if self.hazard == "gompertz" else line

    def thetas(self, b: Floats) -> tuple[Floats, Floats]:
        """ln theta1, theta2 and any theta3, with their derivatives by b."""
        at_start = np.array([self.start])
        level, first, _ = self.model(at_start)(b)
        if self.hazard != "gompertz":
            return np.array([level[0], b[1] / self._half_range]), np.array([first[0], [0, 1 / self._half_range]])
        u = self._scaled(at_start)[0]
        fade = np.exp(-b[2] * u) / self._half_range
        return (
            np.array([level[0], b[1] * fade, b[2] / self._half_range]),
            np.array([first[0], [0, fade, -u * b[1] * fade], [0, 0, 1 / self._half_range]]),
        )

    def hazard_at(self, size: Floats, b: Floats) -> Floats:
        if self.hazard == "gompertz":
            return np.asarray(b[1] * np.exp(-b[2] * self._scaled(size)) / self._half_range)
        return np.asarray(b[1] / self._half_range / (size if self.hazard == "pareto" else np.ones(size.size)))

    @property
    def _half_range(self) -> float:
        return (
            float(np.log(self.largest / self.smallest) if self.hazard == "pareto" else self.largest - self.smallest) / 2
        )

    def _scaled(self, size: Floats) -> Floats:
        distance = np.log(size / self.smallest) if self.hazard == "pareto" else size - self.smallest
        return np.asarray(distance / self._half_range - 1)
