"""Stocks run forwards in time from a known truth. Nothing here uses the code under test."""

import numpy as np


def caught(n, f, m):
    return n * f / (f + m) * (1 - np.exp(-f - m))


def aged(n, z, recruits, plus):
    survivors = n * np.exp(-z)
    following = np.append(recruits, survivors[:-1])
    following[-1] += plus * survivors[-1]
    return following


def effort(years):
    return np.interp(np.linspace(0, 1, years), [0, 0.6, 1], [0.2, 0.8, 0.3])


def age_stock(rng, years=20, selection=(0.2, 0.6, 1, 1, 1, 1, 1, 1), m=0.2, plus=False, first_age=1):
    """Columns for cohort_analysis, and the true N and F."""
    f = np.outer(effort(years), selection)
    m = np.broadcast_to(m, f.shape)
    n = [1e5 * np.exp(-0.4 * np.arange(len(selection)))]
    for z in (f + m)[:-1]:
        n.append(aged(n[-1], z, 1e5 * rng.lognormal(0, 0.5), plus))
    year, age = np.indices(f.shape).reshape(2, -1)
    table = {"year": 2001 + year, "age": first_age + age, "count": caught(np.array(n), f, m).ravel(), "m": m.ravel()}
    return table, np.array(n), f


def length_stock(edges, f, k=0.2, linf=80, m=0.25):
    """One cohort's catch in the classes that start at these edges, the last of them open; and the true N."""
    age = np.append(-np.log(1 - edges / linf) / k, np.inf)
    n = 1e6 * np.append(1, np.exp(-np.cumsum((f + m) * np.diff(age))))
    middle = edges + np.append(np.diff(edges), edges[-1] - edges[-2]) / 2
    return {"length": middle, "count": -np.diff(n) * f / (f + m)}, n[:-1]


SPECIES = np.repeat(["cod", "herring", "whiting"], [7, 6, 6])
AGE = np.concatenate([np.arange(7), np.arange(6), np.arange(6)])
WEIGHT = np.concatenate(
    [[0.02, 0.3, 1, 2.2, 3.8, 5.5, 7], [0.01, 0.04, 0.09, 0.13, 0.16, 0.18], [0.015, 0.1, 0.22, 0.35, 0.48, 0.6]]
)
RATION = np.where((SPECIES != "herring") & (AGE > 0), np.round(3 * WEIGHT**0.8, 2), 0)
RECRUITS = {"cod": 4e5, "herring": 2e7, "whiting": 2e6}


def _preference():
    """By prey and predator: best for prey a fortieth of the predator's weight, and none above an eighth."""
    ratio = WEIGHT[:, None] / WEIGHT
    return np.where((ratio < 1 / 8) & (RATION > 0), np.exp(-(np.log(40 * ratio) ** 2) / 2), 0)


def _predation(n, f, other_food):
    """M2 by prey and predator, and the diets, in a year that starts with n."""
    m2, preference = np.zeros(n.size), _preference()
    for _ in range(200):
        z = f + 0.2 + m2
        mean = n * (1 - np.exp(-z)) / z
        food = preference * (mean * WEIGHT)[:, None]
        other = 4e5 if other_food == "constant" else 19 * food.sum(axis=0) + 1e-300
        diet = food / (food.sum(axis=0) + other)
        by_predator = diet * mean * RATION / (mean * WEIGHT)[:, None]
        if np.abs(by_predator.sum(axis=1) - m2).max() < 1e-13:
            break
        m2 = by_predator.sum(axis=1)
    return by_predator, diet


def food_web(rng, years=12, other_food="constant", plus=False, stomach_year=2008):
    """Arguments for multispecies_vpa; and the true N and F by year and group, and M2 by year, prey and predator."""
    f = np.outer(effort(years), np.minimum(0.1 + 0.45 * AGE, 1) * np.where(SPECIES == "herring", 0.7, 1))
    n, m2, diets = [np.array([RECRUITS[name] for name in SPECIES]) * np.exp(-0.8 * AGE)], [], []
    for year in range(years):
        by_predator, diet = _predation(n[-1], f[year], other_food)
        m2.append(by_predator)
        diets.append(diet)
        z = f[year] + 0.2 + by_predator.sum(axis=1)
        parts = [
            aged(n[-1][name == SPECIES], z[name == SPECIES], mean * rng.lognormal(0, 0.4), plus)
            for name, mean in RECRUITS.items()
        ]
        n.append(np.concatenate(parts))
    n, m2, diet = np.array(n[:-1]), np.array(m2), diets[stomach_year - 2001]
    year, group = np.indices(f.shape).reshape(2, -1)
    stomachs = [
        {"predator": str(SPECIES[j]), "predator_age": int(AGE[j]), "prey": str(SPECIES[i]), "prey_age": int(AGE[i])}
        | {"fraction": float(diet[i, j])}
        for j, i in np.argwhere(diet.T > 0)
    ]
    arguments = {
        **{"species": SPECIES[group], "year": 2001 + year, "age": AGE[group]},
        **{"count": caught(n, f, 0.2 + m2.sum(axis=2)).ravel(), "weight": WEIGHT[group], "m": np.full(f.size, 0.2)},
        **{"ration": RATION[group], "terminal_f": np.where(year == years - 1, f.ravel(), np.nan)},
        **{"stomachs": stomachs, "stomach_year": stomach_year, "other_food": other_food, "plus_group": plus},
    }
    return arguments | {"oldest_ages": 2 if plus else 3}, n, f, m2
