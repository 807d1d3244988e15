"""The catch of a fished stock, simulated on a fine grid of ages and asymptotes. Nothing here calls the estimators."""

import numpy as np
from scipy import special, stats

LIFE = {"linf": 100, "m_over_k": 1.5, "l50": 55, "l95": 62}

_AGE, _SIZE = np.arange(0.025, 40, 0.05), 1 + 0.1 * stats.truncnorm.ppf(np.arange(0.0125, 1, 0.025), -2.2, 2.2)[:, None]
_LENGTH = 100 * _SIZE * (1 - np.exp(-0.2 * _AGE))
_SELECTED = special.expit(np.log(19) * (_LENGTH - 40) / 10)


def _alive(f):
    """k = 0.2 and M = 0.3."""
    z = 0.05 * (0.3 + f * _SELECTED)
    return np.exp(z / 2 - np.cumsum(z, axis=1))


def true_spr(f=0.3):
    eggs = special.expit(np.log(19) * (_LENGTH / _SIZE - 55) / 7) * _LENGTH**3
    return (_alive(f) * eggs).sum() / (_alive(0) * eggs).sum()


def catch(rng, f=0.3, fish=1000, recruitment_sd=0.0):
    caught = (_alive(f) * _SELECTED * rng.lognormal(0, recruitment_sd, 40)[_AGE.astype(int)]).ravel()
    shares = np.bincount((_LENGTH.ravel() // 4).astype(int), caught)
    return {"length": 2 + 4 * np.arange(shares.size), "count": rng.multinomial(fish, shares / shares.sum())}
