"""A smoothed age-length key: multinomial logistic regression of age on the length class's midpoint x.

    ln q(a|i) = αa + βa·xi - normaliser,    p(a) = Σ li·q(a|i)

    Cov(p) = G·I⁺·G' + Σ li·(qi - p)(qi - p)'/N

G is ∂p/∂(α, β), and I⁺ the pseudo-inverse of the information. Where two ages do not overlap in length, the coefficients
run away while p settles. That is an answer.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.numerics.maximise import no_convergence
from estimators.result import Floats

_MOST_STEPS = 300


@dataclass(frozen=True)
class SmoothedKey:
    design: Floats  # by class: 1, and the midpoint, centred and scaled
    aged: Floats  # fish by class and age
    q: Floats  # likewise

    @classmethod
    def fit(cls, midpoints: Floats, aged: Floats) -> "SmoothedKey":
        """By Newton's method, with each step halved until it gains."""
        n = aged.sum(axis=1)
        centre = np.average(midpoints, weights=n)
        scale = np.sqrt(np.average((midpoints - centre) ** 2, weights=n)) or 1.0
        design = np.column_stack([np.ones(n.size), (midpoints - centre) / scale])

        def log_likelihood(coefficients: Floats) -> float:
            return float(np.sum(aged * special.log_softmax(design @ coefficients, axis=1)))

        coefficients = np.zeros((2, aged.shape[1]))
        for _ in range(_MOST_STEPS):
            key = cls(design, aged, special.softmax(design @ coefficients, axis=1))
            score = design.T @ (aged - n[:, None] * key.q)
            step = (key._inverse_information() @ score.ravel()).reshape(score.shape)
            if np.sum(step * score) < 1e-10 * n.sum():
                return key
            before = log_likelihood(coefficients)
            while log_likelihood(coefficients + step) < before and np.abs(step).max() > 1e-12:
                step /= 2
            coefficients = coefficients + step
        raise no_convergence("Set key to observed.")

    def covariance(self, measured: Floats, fish_measured: float) -> Floats:
        shares = measured / measured.sum()
        slopes = np.hstack([self._spread(shares * column) for column in self.design.T])
        between = self.q - shares @ self.q
        return np.asarray(
            slopes @ self._inverse_information() @ slopes.T + (between.T * shares) @ between / fish_measured
        )

    def _inverse_information(self) -> Floats:
        n = self.aged.sum(axis=1)
        information = np.block([[self._spread(n * row * column) for column in self.design.T] for row in self.design.T])
        return np.asarray(np.linalg.pinv(information, 1e-13, hermitian=True))

    def _spread(self, weight: Floats) -> Floats:
        """Σ weight(i) · (diag(qi) - qi·qi')."""
        return np.asarray(np.diag(weight @ self.q) - (self.q.T * weight) @ self.q)
