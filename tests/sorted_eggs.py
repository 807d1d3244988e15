"""Simulated egg surveys, sorted by stage. Eggs are spawned, die and are staged one at a time."""

import numpy as np

CURVE = {"development_a": 60, "development_b": 0.1, "development_c": 1.1, "development_gives": "end"}
STAGES = 6
ADULTS = {"female_weight": 0.02, "sex_ratio": 0.5, "spawning_fraction": 0.15, "batch_fecundity": 9000}


def staged(rng, tows=60, p0=20, z=0.4, patchiness=1.0):
    """A row for each tow and stage. A tow's stages share a patch with cv² of `patchiness`, and each has its own too."""
    temperature = rng.uniform(11, 16, tows).round(1)
    ends = 60 * np.exp(-0.1 * temperature[:, None]) * np.arange(1, STAGES + 1) ** 1.1 / 24
    starts = np.hstack([np.zeros((tows, 1)), ends[:, :-1]])
    patch = rng.gamma(1 / patchiness, patchiness, (tows, 1)) * rng.gamma(3, 1 / 3, ends.shape)
    row = np.repeat(np.arange(ends.size), rng.poisson(p0 * patch * (ends - starts)).ravel())
    alive = rng.exponential(1 / z, row.size) > rng.uniform(starts.ravel()[row], ends.ravel()[row])
    return {
        "tow": np.repeat(np.arange(1, tows + 1), STAGES),
        "stage": np.tile(np.arange(1, STAGES + 1), tows),
        "temperature": np.repeat(temperature, STAGES),
        "density": np.bincount(row[alive], minlength=ends.size),
    }


def without_zeros(eggs):
    """An empty tow keeps its first row."""
    empty = np.bincount(eggs["tow"], eggs["density"])[eggs["tow"]] == 0
    keep = (eggs["density"] > 0) | (empty & (eggs["stage"] == 1))
    return {name: values[keep] for name, values in eggs.items()}


def adults(rng, trawls=30):
    """The means of `ADULTS` over trawls, with their SEs. Heavier females have larger batches."""
    weight = rng.gamma(25, 0.02 / 25, trawls)
    by_trawl = {
        "female_weight": weight,
        "sex_ratio": rng.beta(5, 5, trawls),
        "spawning_fraction": rng.binomial(25, rng.beta(1.5, 8.5, trawls)) / 25,
        "batch_fecundity": 9000 * weight / 0.02 * rng.gamma(25, 1 / 25, trawls),
    }
    errors = {f"{name}_se": values.std(ddof=1) / trawls**0.5 for name, values in by_trawl.items()}
    return {name: values.mean() for name, values in by_trawl.items()} | errors
