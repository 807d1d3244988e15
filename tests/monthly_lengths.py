"""Monthly length samples from a simulated stock whose growth is known."""

import numpy as np

LINF, K, M, F, L50, L95, BIRTH = 40.0, 0.6, 0.9, 0.8, 14.0, 17.0, 0.3
_STEPS, _YEARS = 48, 12


def monthly_lengths(rng, recruitment_sd=0.0, fish=400, l50=L50, linf_cv=0.06):
    """Twelve samples in classes of 1 cm. Fish differ in linf, and are born over about ten weeks of each year."""
    deviate, birth = np.linspace(-3, 3, 41)[:, None, None], np.linspace(-2, 2, 9)[:, None]
    length = LINF * (1 + linf_cv * deviate[:, 0]) * (1 - np.exp(-K * np.arange(_STEPS * _YEARS + 1) / _STEPS))
    selected = 1 / (1 + np.exp(-np.log(19) * (length - l50) / (L95 - L50)))
    caught = selected * np.exp(-np.cumsum(M + F * selected, axis=1) / _STEPS)
    strength, year_class = rng.lognormal(0, recruitment_sd, _YEARS), np.arange(_YEARS)
    edges, counts = np.arange(61.0), []
    for month in range(12):
        age = (month + 0.5) / 12 - BIRTH - 0.05 * birth + year_class
        step = np.rint(np.maximum(age, 0) * _STEPS).astype(int)
        weight = caught[:, step] * (age > 0) * strength * np.exp(-(deviate**2 + birth**2) / 2)
        expected = np.histogram(length[:, step], edges, weights=weight)[0]
        counts.append(rng.multinomial(fish, expected / expected.sum()))
    dates = [f"2024-{month:02}-15" for month in range(1, 13)]
    return {"date": np.repeat(dates, 60), "length": np.tile(edges[:-1] + 0.5, 12), "count": np.ravel(counts)}
