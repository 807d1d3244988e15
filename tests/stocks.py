"""Simulated samples with a known truth, shared by the tests and by bench/coverage.py.

Nothing here calls the estimators: fish are born, grow and die one at a time, or cohort by cohort.
"""

from itertools import product

import numpy as np
from scipy import special

# Z, fish aged, and the log-sd of recruitment.
SOUND_SCENARIOS = list(product((0.2, 0.5, 1.0), (200, 1000), (0.35, 0.67, 1.17)))


def ages(rng, z=0.5, fish=500, recruitment_sd=0.5):
    age = np.arange(1, int(14 / z))
    stock = np.exp(-z * age + rng.normal(0, recruitment_sd, age.size))
    return {"age": age, "count": rng.multinomial(fish, stock / stock.sum())}


def selected_ages(rng, fish=1000, recruitment_sd=0.3, m=None):
    """a50 = 3, a95 = 4.5. Without `m`, a survey of a stock with Z = 0.5; with it, a fishery's catch at F = 0.3."""
    age = np.arange(40)
    selected = 1 / (1 + np.exp(-np.log(19) * (age - 3) / 1.5))
    z = np.full(age.size, 0.5) if m is None else np.append(m, [m[-1]] * (age.size - len(m))) + 0.3 * selected
    alive = np.cumprod(np.append(1, np.exp(-z[:-1]))) * rng.lognormal(0, recruitment_sd, age.size)
    catch = alive * selected * (1 if m is None else (1 - np.exp(-z)) / z)
    return {"age": age, "count": rng.multinomial(fish, catch / catch.sum())}


def length_at(years_past_lc):
    """k = 0.3, linf = 60, lc = 20."""
    return 60 - 40 * np.exp(-0.3 * years_past_lc)


def lengths(rng, fish=300, z=0.6):
    return length_at(rng.exponential(1 / z, fish))


def length_classes(rng, fish=2000):
    return 2 * np.floor(lengths(rng, fish) / 2) + 1


def schools(rng, hauls=20, fish=40):
    """Ages past recruitment at Z = 0.6, and their hauls. Each haul takes a school of similar age, yet each fish's
    age is still exponential."""
    haul = np.repeat(np.arange(hauls), 1 + rng.poisson(fish * rng.gamma(3, 1 / 3, hauls)))
    score = 0.6 * rng.normal(size=hauls)[haul] + 0.8 * rng.normal(size=haul.size)
    return -special.log_ndtr(score) / 0.6, haul


def aged_lengths(rng, fish=200):
    age = rng.uniform(0.5, 10, fish)
    return {"age": age, "length": 60 * (1 - np.exp(-0.3 * (age + 0.5))) * rng.normal(1, 0.08, fish)}


def mean_lengths(rng, rates=(0.4, 0.9), changes=(2005,), fish=100):
    """Yearly means from 1990 to 2019, by sampling fish from a fine grid of cohorts."""
    years, since, means = np.arange(1990, 2020), np.arange(0.005, 40, 0.01), []
    for year in years:
        alive = np.exp(-0.01 * np.cumsum(np.array(rates)[np.searchsorted(changes, year - since)]))
        means.append(length_at(rng.choice(since, fish, p=alive / alive.sum())).mean())
    return {"year": years, "mean_length": np.array(means), "count": np.full(years.size, fish)}


def survey_index(rng, scale=1000, noise=0.15):
    """Z is 0.4 from 2001 to 2002, and 0.1 more each year after."""
    stock, rows = scale * rng.lognormal(0, 0.5, 8) * np.exp(-0.5 * np.arange(8)), []
    for year in range(2001, 2007):
        rows += [(year, age + 1, rng.poisson(n * rng.lognormal(0, noise))) for age, n in enumerate(stock)]
        stock = np.append(scale * rng.lognormal(0, 0.5), stock[:-1] * np.exp(-0.4 - 0.1 * (year - 2001)))
    return dict(zip(("year", "age", "count"), np.array(rows).T, strict=True))


def tags(rng, released=1000):
    """M = 0.2, F as below from 2001, and 60% of tags reported."""
    fishing, rows = [0.3, 0.5, 0.2, 0.4, 0.3], []
    for start in range(4):
        alive = released
        for year in range(start, 5):
            dead = rng.binomial(alive, 1 - np.exp(-fishing[year] - 0.2))
            rows.append(
                (2001 + start, 2001 + year, released, rng.binomial(dead, 0.6 * fishing[year] / (fishing[year] + 0.2)))
            )
            alive -= dead
    return dict(zip(("release_year", "recapture_year", "released", "recaptured"), np.array(rows).T, strict=True))


def eggs(rng, tows=60):
    """P0 = 40 and Z = 0.45. A tow's three daily cohorts share one patch."""
    tow = np.repeat(np.arange(tows), 3)
    age = rng.uniform(0.1, 1, tows)[tow] + np.tile([0, 1, 2], tows)
    patch = rng.gamma(1, 1, tows)[tow] * rng.gamma(3, 1 / 3, tow.size)
    return {"age": age, "density": rng.poisson(40 * np.exp(-0.45 * age) * patch), "tow": tow}


LARVAL_GROWTH = {
    "growth_rate": 0.5,
    "hatch_length": 3,
    "hatch_age": 3,
    "class_edges": range(3, 12),
    "retention": [[3.5, 0.5], [5.5, 1]],
}


def larvae(rng, tows, beta=2.0, length_cv=0.0, at_hatch=500):
    """A row for each larva caught, and one for each tow. Daily production under 10 m² is at_hatch · (age/3)^-beta."""
    haul_factor, age = rng.uniform(3, 7, tows), np.arange(3.005, 70, 0.01)
    standing = at_hatch * (age / 3) ** -beta * 0.01
    tow = np.repeat(np.arange(tows), rng.poisson(standing.sum() / haul_factor * rng.gamma(1, 1, tows)))
    length = (3 + 0.5 * (rng.choice(age, tow.size, p=standing / standing.sum()) - 3)) * rng.normal(
        1, length_cv, tow.size
    )
    kept = (
        (length >= 3) & (length < 11) & (rng.random(tow.size) < np.interp(np.floor(length) + 0.5, [3.5, 5.5], [0.5, 1]))
    )
    tow = np.append(tow[kept], np.arange(tows))
    return {
        "tow": tow,
        "length": np.append(length[kept], np.full(tows, np.nan)),
        "count": np.append(np.ones(kept.sum()), np.zeros(tows)),
        "haul_factor": haul_factor[tow],
    }


def larval_lengths(rng, tows=30, per_tow=40, aged=60, z=0.2, scatter=1.0, patchy=0.25):
    """Length is 4 + 0.5 · age, and ln weight is -2 + 0.25 · age, with scatter. The net keeps half of the 6 mm larvae.

    Tows differ in their larvae's ages. The aged larvae are a random sample of the sea's.
    """
    tow = np.repeat(np.arange(tows), rng.poisson(4 * per_tow * rng.gamma(2, 0.5, tows)))
    age = rng.exponential(1 / z, tow.size)
    length = 4 + 0.5 * age + rng.normal(0, scatter, tow.size)
    tilt = rng.uniform(-patchy, patchy, tows)[tow] * np.tanh((length - 9) / 3)
    kept = rng.random(tow.size) < (1 + 2 * tilt) / 1.5 / (1 + np.exp(-(length - 6) / 0.4))
    otolith = np.round(rng.exponential(1 / z, aged)) + 2
    error = rng.normal(0, scatter, aged) * (0.6 + otolith / 20)
    weight = np.exp(-2 + 0.25 * otolith + 0.4 * error + rng.normal(0, 0.15, aged))
    table = {"age": otolith, "length": np.maximum(4 + 0.5 * otolith + error, 1), "weight": weight}
    return {"length": length[kept].round(2), "tow": tow[kept], "aged": table}


def aged_larvae(rng, larvae=40):
    """Days since hatching and lengths, on the line of LARVAL_GROWTH."""
    age = rng.integers(1, 16, larvae).astype(float)
    return {"age": age, "length": (3 + 0.5 * age) * rng.normal(1, 0.12, larvae)}
