"""Marked animals followed one by one, with known rates."""

import numpy as np


def histories(rng, marked, survival, capture, transients=0.0):
    """`marked` new animals go out on each occasion but the last. `survival` is over each interval."""
    steps = len(survival)
    first = np.repeat(np.arange(steps), marked)
    caught = first[:, None] == np.arange(steps + 1)
    alive = rng.random(first.size) >= transients
    for step, chance in enumerate(np.broadcast_to(capture, steps)):
        out = first <= step
        alive &= ~out | (rng.random(first.size) < survival[step])
        caught[:, step + 1] |= out & alive & (rng.random(first.size) < chance)
    return ["".join(row) for row in np.where(caught, "1", "0").tolist()]


def recoveries(rng, tagged, releases, survival, recovery, first_year=2015):
    """Each year, a tagged fish is returned, survives, or dies unseen."""
    rows = []
    for release in range(releases):
        alive = tagged
        for year in range(release, len(survival)):
            returned, alive, _ = rng.multinomial(alive, [recovery[year], survival[year], 0])
            rows.append((first_year + release, first_year + year, tagged, returned))
    names = ("release_year", "recapture_year", "released", "recaptured")
    return dict(zip(names, np.array(rows).T, strict=True))
