"""How well the cohort analyses recover simulated stocks: python -m bench.reconstruction.

They give no intervals, so the table has errors in place of coverage.
"""

from functools import partial

import numpy as np

from bench.common import show
from estimators import EstimationError
from estimators.stock.cohort_analysis import cohort_analysis
from estimators.stock.length_cohort_analysis import length_cohort_analysis
from estimators.stock.multispecies_vpa import multispecies_vpa
from tests.estimators.stock.forward import age_stock, food_web, length_stock


def noisy(rng, table, sd):
    return table | {"count": table["count"] * rng.lognormal(-(sd**2) / 2, sd, table["count"].size)}


def by_age(rng, sd=0.0, terminal=1.0, m=1.0, method="exact", year=2010):
    table, _, f = age_stock(rng, plus=True)
    given = noisy(rng, table, sd) | {"m": m * table["m"]}
    fit = cohort_analysis(**given, terminal_f=terminal * f[-1], plus_age=8, method=method)
    return fit.estimates[f"F{year}"].value / f[year - 2001].mean()


def by_length(rng, sd=0.0, linf=80, method="exact"):
    edges = np.arange(12.0, 64, 4)
    f = 0.5 / (1 + np.exp(-(edges - 24) / 3))
    table, n = length_stock(edges, f)
    fit = length_cohort_analysis(**noisy(rng, table, sd), k=0.2, linf=linf, m=0.25, terminal_f=f[-1], method=method)
    catch = table["count"].sum()
    return fit.estimates["F"].value / (0.25 * catch / (n[0] - catch))


def by_species(rng, sd=0.0, ration=1.0):
    arguments, _, _, m2 = food_web(rng)
    meals = [row | {"fraction": row["fraction"] * rng.lognormal(-(sd**2) / 2, sd)} for row in arguments["stomachs"]]
    fit = multispecies_vpa(**noisy(rng, arguments, sd) | {"stomachs": meals, "ration": ration * arguments["ration"]})
    herring = arguments["species"][: m2.shape[1]] == "herring"
    return fit.estimates["M2_herring_2005"].value / m2[4, herring].sum(axis=1).mean()


SCENARIOS = {
    ("cohort-analysis", "F, year 10 of 20", 300): {
        "Exact inputs": by_age,
        "Pope's method": partial(by_age, method="pope"),
        "Catch log-SD 0.2": partial(by_age, sd=0.2),
        "terminal_f doubled": partial(by_age, terminal=2),
        "M half as high again": partial(by_age, m=1.5),
    },
    ("cohort-analysis", "F, year 18 of 20", 300): {"terminal_f doubled": partial(by_age, terminal=2, year=2018)},
    ("length-cohort-analysis", "F", 1): {
        "Exact inputs": by_length,
        "Jones's method": partial(by_length, method="jones"),
        "linf 10% high": partial(by_length, linf=88),
    },
    ("length-cohort-analysis", "F", 300): {"Catch log-SD 0.2": partial(by_length, sd=0.2)},
    ("multispecies-vpa", "Prey's M2, year 5 of 12", 20): {
        "Exact inputs": by_species,
        "Catch and stomach log-SD 0.2": partial(by_species, sd=0.2),
        "Rations half as high again": partial(by_species, ration=1.5),
    },
}


def errors_of(simulate, runs):
    rng, errors = np.random.default_rng(1), []
    for _ in range(runs):
        try:
            errors.append(simulate(rng) - 1)
        except EstimationError:
            errors.append(np.nan)
    return np.array(errors)


def rows():
    for (estimator, estimate, runs), scenarios in SCENARIOS.items():
        for name, simulate in scenarios.items():
            errors = errors_of(simulate, runs)
            low, median, high = np.nanquantile(errors, [0.05, 0.5, 0.95])
            answered, worst = f"{np.isfinite(errors).sum()} of {runs}", f"{100 * np.nanmax(np.abs(errors)):.2g}%"
            yield f"`{estimator}`", estimate, name, answered, f"{median:+z.1%}", f"{low:+z.1%} to {high:+z.1%}", worst


if __name__ == "__main__":
    show(["Method", "Estimate", "Scenario", "Answered", "Median error", "5% to 95%", "Worst"], rows())
