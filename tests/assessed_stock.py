"""A fished stock, projected forward one year and one age at a time, whose F, M and recruits are known."""

import math
from dataclasses import dataclass

import numpy as np

FIRST_YEAR = 1991
OPTIONS = {"plus_age": 8, "flat_age": 4, "survey_flat_age": 3, "survey_time": 0.5, "mean_f_ages": [4, 7]}


@dataclass
class Stock:
    table: dict  # year, age, count and index
    f: np.ndarray  # on fully selected ages
    numbers: np.ndarray
    z: np.ndarray

    def index_at(self, timing):
        return self.numbers * np.exp(-timing * self.z)


def rise_and_fall(years):
    return np.interp(np.arange(years), [0, 0.6 * (years - 1), years - 1], [0.05, 0.9, 0.15])


def simulate(rng, years=30, ages=8, *, m=0.3, f=None, sds=(0.2, 0.3), creep=0.0, plus_group=True):
    """Selectivity is flat from age 4, and the mid-year survey's catchability from age 3."""
    f = rise_and_fall(years) if f is None else np.broadcast_to(f, years)
    selectivity = np.array([0.1, 0.4, 0.8, *[1.0] * ages])[:ages]
    q = np.array([0.002, 0.006, *[0.01] * ages])[:ages]
    fishing = np.outer(f, selectivity)
    z = fishing + m
    numbers = np.zeros((years, ages))
    numbers[0] = 1e5 * np.exp(-0.35 * np.arange(ages) + rng.normal(0, 0.5, ages))
    for year in range(1, years):
        numbers[year, 0] = 1e5 * rng.lognormal(0, 0.5)
        for age in range(ages if plus_group else ages - 1):
            numbers[year, min(age + 1, ages - 1)] += numbers[year - 1, age] * math.exp(-z[year - 1, age])

    catch = numbers * fishing / z * (1 - np.exp(-z))
    index = q * numbers * np.exp(-0.5 * z) * (1 + creep) ** np.arange(years)[:, None]
    table = {
        "year": np.repeat(FIRST_YEAR + np.arange(years), ages),
        "age": np.tile(1 + np.arange(ages), years),
        "count": (catch * rng.lognormal(0, sds[0], catch.shape)).ravel(),
        "index": (index * rng.lognormal(0, sds[1], index.shape)).ravel(),
    }
    return Stock(table, f, numbers, z)
