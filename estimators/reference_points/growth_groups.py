"""The equilibrium lengths of a fished stock whose fish differ in linf (Hordyk et al. 2016).

There are 13 groups, at z from -2 to 2, with the asymptote Lg = linf·(1 + linf_cv·z) and recruits in proportion to
exp(-z²/2). In a class from L1 to L2, with s the gear's selectivity,

    Z/K = (M/K)·(1 + (F/M)·s),    N' = N·((Lg - L2)/(Lg - L1))^(Z/K),    D = (N - N')/(Z/K)

N fish enter the class, N' leave it and D stand in it. The catch is in proportion to s·ΣD, and the eggs to
Σ D·maturity·L^fecundity_exponent. The parameters b are the logs of F/M, SL50 and SL95 - SL50.
"""

import math
from dataclasses import dataclass

import numpy as np

from estimators.numerics.derivatives import Numbers
from estimators.result import Floats

_GROUPS = 13


def logistic(length: Numbers, l50: Numbers | float, l95: Numbers | float) -> Numbers:
    return np.asarray((1 + np.tanh(math.log(19) / 2 * (length - l50) / (l95 - l50))) / 2)


@dataclass(frozen=True)
class GrowthGroups:
    middle: Floats
    width: float
    linf: float
    linf_cv: float
    m_over_k: float
    l50: float
    l95: float
    fecundity_exponent: float
    as_the_package: bool  # which takes selectivity at or below each class's lower edge

    def catch_shares(self, b: Numbers) -> Numbers:
        standing = self._standing(b, self.middle - self.as_the_package * self.width / 2, _GROUPS)
        caught = self.selectivity(b, self.middle) * standing.sum(axis=-2)
        return np.asarray(caught / caught.sum(axis=-1, keepdims=True))

    def spr(self, b: Numbers) -> Numbers:
        fine = math.ceil((4 * self.linf_cv * self.linf + 1) / self.width)
        groups = max(_GROUPS, fine) if self.as_the_package else _GROUPS
        size = 1 + self.linf_cv * np.linspace(-2, 2, groups)[:, None]
        eggs = (
            logistic(self.middle, self.l50 * size, self.l95 * size)
            * (self.middle / self.linf) ** self.fecundity_exponent
        )
        fished, unfished = (
            (self._standing(each, self.middle - self.as_the_package * self.width, groups) * eggs).sum(axis=(-2, -1))
            for each in (b, b - np.array([100, 0, 0]))
        )
        return np.asarray(fished / unfished)

    def selectivity(self, b: Numbers, length: Floats) -> Numbers:
        sl50 = np.exp(b[..., 1:2])
        return logistic(length, sl50, sl50 + np.exp(b[..., 2:3]))

    def _standing(self, b: Numbers, selected_at: Floats, groups: int) -> Numbers:
        """D, by group and class."""
        z = np.linspace(-2, 2, groups)[:, None]
        room = self.linf * (1 + self.linf_cv * z) - (self.middle - self.width / 2)
        left = np.where(room > self.width, 1 - self.width / room, 0)
        z_over_k = (self.m_over_k * (1 + np.exp(b[..., :1]) * self.selectivity(b, selected_at)))[..., None, :]
        log_survival = z_over_k * np.log(np.maximum(left, 1e-100))
        log_leaving = np.cumsum(log_survival, axis=-1)
        return np.asarray(np.exp(-(z**2) / 2) * (np.exp(log_leaving - log_survival) - np.exp(log_leaving)) / z_over_k)
