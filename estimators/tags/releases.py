"""The likelihood that Brownie's and the Cormack-Jolly-Seber models share: a multinomial for each release.

Of the N_i animals of release i, r_ij are next seen at j, and the rest never again:

    ln L = Σ_ij r_ij · ln P_ij + Σ_i (N_i - Σ_j r_ij) · ln(1 - Σ_j P_ij)

Each chance is a product of rates x and of their complements, so a model is two tables of powers, a and b:

    ln P_ij = Σ_k a_ijk · ln x_k + b_ijk · ln(1 - x_k)
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimators.result import Flags, Floats

# How near to 0 or 1 a rate may come. One that gets there is on its boundary.
EDGE = 1e-10


@dataclass(frozen=True)
class Releases:
    released: Floats  # N_i
    seen: Floats  # r_ij
    possible: Flags  # the cells that follow their release

    @cached_property
    def never_seen(self) -> Floats:
        return np.asarray(np.maximum(self.released - self.seen.sum(axis=1), 0))


@dataclass(frozen=True)
class Model:
    releases: Releases
    powers: Floats  # a_ijk
    complement_powers: Floats  # b_ijk
    ceilings: Floats  # of each rate
    starts: tuple[Floats, ...]

    def _complements(self, rates: Floats) -> Floats:
        """1 - x; or 1 for a rate that has no complement in the model, and so may pass 1."""
        return np.where(self.ceilings < 1, 1 - rates, 1)

    def _log_chances(self, rates: Floats) -> Floats:
        return np.asarray(self.powers @ np.log(rates) + self.complement_powers @ np.log(self._complements(rates)))

    def chances(self, rates: Floats) -> Floats:
        return np.where(self.releases.possible, np.exp(self._log_chances(rates)), 0)

    def log_slopes(self, rates: Floats) -> Floats:
        """∂ ln P_ij / ∂x_k."""
        return np.asarray(self.powers / rates - self.complement_powers / self._complements(rates))

    def log_likelihood(self, rates: Floats) -> float:
        """Without the multinomial coefficients, as MARK gives it."""
        chance_never = 1 - self.chances(rates).sum(axis=1)
        if not np.all(chance_never > 0):
            return -np.inf
        of_the_seen = np.sum(self.releases.seen * self._log_chances(rates))
        return float(of_the_seen + self.releases.never_seen @ np.log(chance_never))

    def derivatives(self, rates: Floats) -> tuple[Floats, Floats]:
        """The gradient of ln L, and the observed information."""
        chances, slopes = self.chances(rates), self.log_slopes(rates)
        chance_never = 1 - chances.sum(axis=1)
        implied_release = self.releases.never_seen / chance_never
        implied_seen = implied_release[:, None] * chances
        surplus = self.releases.seen - implied_seen
        gradient = np.tensordot(surplus, slopes, 2)

        log_curvatures = self.powers / rates**2 + self.complement_powers / self._complements(rates) ** 2
        slopes_of_ever = np.einsum("ij,ijk->ik", chances, slopes)
        information = (
            np.diag(np.tensordot(surplus, log_curvatures, 2))
            + np.tensordot(implied_seen[..., None] * slopes, slopes, ((0, 1), (0, 1)))
            + (slopes_of_ever.T * implied_release / chance_never) @ slopes_of_ever
        )
        return gradient, information
