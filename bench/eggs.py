"""Bias and coverage of egg production and spawning biomass on patchy tows: python -m bench.eggs [RUNS]"""

import sys

import numpy as np

from bench.common import show
from estimators import egg_production, egg_production_shared_z, spawning_biomass
from tests import stocks
from tests.sorted_eggs import CURVE, adults, staged, without_zeros

AREA = 1e10
BIOMASS_PER_P0 = AREA * 0.02 / (0.5 * 0.15 * 9000)


def one_survey(rng, family="quasi-poisson", **survey):
    found = egg_production(**without_zeros(staged(rng, **survey)), **CURVE, family=family).estimates
    return {"P0": (found["P0"], survey.get("p0", 20)), "Z": (found["Z"], 0.4)}


def shared(rng, tows):
    surveys = [without_zeros(staged(rng, tows, p0)) for p0 in (4, 10, 20, 50)]
    poorest, *_, richest = (fit.estimates for fit in egg_production_shared_z(surveys, **CURVE))
    return {"lowest P0": (poorest["P0"], 4), "highest P0": (richest["P0"], 50), "Z": (richest["Z"], 0.4)}


def given_z(rng, passed_on=True):
    fit = egg_production(**staged(rng), **CURVE, z=abs(rng.normal(0.4, 0.1)), z_se=0.1 * passed_on)
    return {"P0": (fit.estimates["P0"], 20)}


def biomass(rng, fit, true_p0, jackknife=True):
    p0 = fit.estimates["P0"]
    se = max(p0.se, jackknife * fit.diagnostics.get("P0_jackknife_se", 0))
    found = spawning_biomass(p0=p0.value, p0_se=se, area=AREA, **adults(rng)).estimates["biomass"]
    return {"biomass": (found, true_p0 * BIOMASS_PER_P0)}


CASES = {
    "Staged, 60 tows": one_survey,
    "Staged, 25 tows": lambda rng: one_survey(rng, tows=25),
    "Staged, few eggs (P0 = 2)": lambda rng: one_survey(rng, p0=2),
    "Staged, 100 very patchy tows (cv 2)": lambda rng: one_survey(rng, tows=100, patchiness=4),
    "Staged, tweedie": lambda rng: one_survey(rng, "tweedie"),
    "Staged, negative binomial": lambda rng: one_survey(rng, "negative-binomial"),
    "Shared Z, 4 surveys of 40 tows": lambda rng: shared(rng, 40),
    "Shared Z, 4 surveys of 15 tows": lambda rng: shared(rng, 15),
    "Fixed Z, off by an SD of 0.1, with `z_se`": given_z,
    "The same without `z_se`": lambda rng: given_z(rng, False),
    "From staged eggs": lambda rng: biomass(rng, egg_production(**staged(rng), **CURVE), 20),
    "From aged eggs": lambda rng: biomass(rng, egg_production(**stocks.eggs(rng)), 40),
    "From aged eggs and an exact Z": lambda rng: biomass(rng, egg_production(**stocks.eggs(rng), z=0.45), 40),
    "The same with the regression's SE": lambda rng: biomass(
        rng, egg_production(**stocks.eggs(rng), z=0.45), 40, False
    ),
}


def rows(runs):
    for case, simulate in CASES.items():
        rng = np.random.default_rng(1)
        found = [simulate(rng) for _ in range(runs)]
        for name, (_, truth) in found[0].items():
            estimates = [each[name][0] for each in found]
            covered = np.mean([each.complete and each.lower <= truth <= each.upper for each in estimates])
            yield [case, name, f"{np.mean([each.value for each in estimates]) / truth - 1:+.1%}", f"{covered:.1%}"]


if __name__ == "__main__":
    show(["Survey", "Estimate", "Bias", "Coverage"], rows(int(sys.argv[1]) if len(sys.argv) > 1 else 1000))
