"""A simulated population of larvae, and a survey of it, larva by larva (Lo, Hunter and Hewitt 1989)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimators.arguments.checks import column, numbered, require
from estimators.early_life.corrections import Corrections
from estimators.early_life.larval_production import Tows
from estimators.result import Floats, Indices

HAUL_FACTOR_MEAN, HAUL_FACTOR_SD = 4.96, 0.567
_TRIALS = 50  # a tow's own extrusion and avoidance are the mean of this many draws

# What a stratum has unless it says otherwise. It must give m.
STRATUM: dict[str, Any] = {
    "region": "1",
    "month": 1,
    "temperature": 15,
    "share": 1,
    "positive": 1,
    "k": None,
    "area": 1,
    "offshore": False,
    "gap_shape": 1,
    "gap_scale": 10,
    "gap_minimum": 2,
}


@dataclass(frozen=True)
class Sea:
    strata: dict[str, Floats]
    region: Indices  # of each stratum
    truth: Corrections
    edges: Floats
    oldest_age: float
    length_cv: float
    beta_cv: float

    @staticmethod
    def read(population: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Floats], Indices]:
        require(
            all("m" in row and row.keys() <= {"m", *STRATUM} for row in population),
            f"Each row of population has m, and any of {', '.join(STRATUM)}.",
        )
        rows = [{**STRATUM, **row} for row in population]
        strata = {
            name: column(name, [row[name] for row in rows], signed=name == "temperature", allow_nan=name == "k")
            for name in ("m", *STRATUM)
            if name != "region"
        }
        require(bool(strata["share"] @ (strata["positive"] * strata["m"]) > 0), "The population has no larvae.")
        return strata, numbered("region", [str(row["region"]) for row in rows], len(rows))[1]

    def betas(self, beta: float, offshore_beta: float) -> Floats:
        return np.where(self.strata["offshore"] > 0, offshore_beta, beta)

    def mean_beta(self, betas: Floats) -> float:
        """Weighted by each stratum's share of all the larvae in the sea."""
        share, area, positive, m = (self.strata[name] for name in ("share", "area", "positive", "m"))
        return float(
            np.average(
                betas, weights=np.nan_to_num(area * share / np.bincount(self.region, share)[self.region]) * positive * m
            )
        )

    def survey(self, rng: np.random.Generator, tows: int, betas: Floats) -> Tows:
        at = np.sort(rng.choice(self.region.size, tows, p=self.strata["share"] / self.strata["share"].sum()))
        each = {name: values[at] for name, values in self.strata.items()}
        hour = (
            rng.uniform(0, 24) + np.cumsum(each["gap_minimum"] + rng.gamma(each["gap_shape"], each["gap_scale"]))
        ) % 24
        haul_factor = np.maximum(rng.normal(HAUL_FACTOR_MEAN, HAUL_FACTOR_SD, tows), 1.0)
        k = np.where(each["k"] > 0, each["k"], 1e12)
        expected = (
            (rng.random(tows) < each["positive"]) * each["m"] * rng.gamma(k, 1 / k) * HAUL_FACTOR_MEAN / haul_factor
        )
        tow = np.repeat(np.arange(tows), rng.poisson(expected))

        # Ages follow the Pareto curve from hatching to the oldest age (the paper's appendix).
        hatch = self.truth.growth.age(np.array([self.truth.hatch_length]), each["temperature"], each["month"])
        require(
            bool(np.all((hatch > 0) & (hatch < self.oldest_age))), "Larvae must hatch between age 0 and oldest_age."
        )
        power = 1 - betas[at] * rng.normal(1, self.beta_cv, tows)
        power = np.where(np.abs(power) < 1e-9, 1e-9, power)
        reach = np.expm1(power * np.log(self.oldest_age / hatch))
        age = hatch[tow] * np.exp(np.log1p(rng.random(tow.size) * reach[tow]) / power[tow])
        length = self.truth.growth.length(age, each["temperature"][tow], each["month"][tow]) * rng.normal(
            1, self.length_cv, tow.size
        )

        columns = self.edges.size + 1  # with one for those too short, and one for those too long
        cell = tow * columns + np.searchsorted(self.truth.live(self.edges), length, side="right")
        in_path = np.bincount(cell, minlength=tows * columns).reshape(tows, columns)[:, 1:-1]
        middle = (self.edges[1:] + self.edges[:-1]) / 2
        retained = rng.binomial(_TRIALS, self.truth.retained(middle), in_path.shape) / _TRIALS
        caught = rng.binomial(
            in_path, retained * rng.binomial(_TRIALS, np.minimum(self.truth.not_avoided(hour, middle), 1)) / _TRIALS
        )
        areas = np.bincount(self.region, self.strata["area"]) / np.bincount(self.region)
        return Tows(
            caught.astype(float),
            self.edges,
            haul_factor,
            hour,
            each["temperature"],
            each["month"],
            np.ones((tows, 1)),
            self.region[at],
            areas,
        )
