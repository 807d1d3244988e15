"""What a mortality rate can be, and what follows from total mortality Z: S, A and, given M, F and E."""

import math
from dataclasses import replace

import numpy as np

from estimators.arguments.checks import require_not_negative
from estimators.result import Caution, Estimate


def from_zero(rate: Estimate) -> Estimate:
    """A positive rate's interval stops at 0. That costs no coverage, because no true rate lies below it."""
    if rate.value is not None and rate.lower is not None and rate.lower < 0 < rate.value:
        return replace(rate, lower=0.0)
    return rate


def decline_cautions(name: str, rate: Estimate) -> list[Caution]:
    """Whether the catch falls at all, and whether it surely does."""
    if rate.value is None or rate.value <= 0:
        message = (
            f"The catch does not fall with age or size, so {name} is {rate.value or 0:.3g}, which no mortality can "
            "be. Check that the gear fully samples the range that was used, and that the counts were read."
        )
        return [Caution("not_declining", message)]
    if rate.lower is not None and rate.lower <= 0:
        message = f"The interval for {name} reaches 0, so these data do not establish a decline."
        return [Caution("decline_not_established", message)]
    return []


def from_total_mortality(
    z: Estimate, m: float | None, survival: float | None = None
) -> tuple[dict[str, Estimate], list[Caution]]:
    """Z, S, A, and F and E when `m` is given, with Z's limits carried through each formula.

    `survival` replaces exp(-Z) where a method has its own estimate of S. `m` is taken as exact.
    """
    require_not_negative(m=m)
    z = from_zero(z)
    value, se, lower, upper = (math.nan if part is None else part for part in (z.value, z.se, z.lower, z.upper))
    s = np.exp(-value) if survival is None else survival
    s_lower, s_upper = np.exp(-upper), np.exp(-lower)
    estimates = {
        "Z": z,
        "S": Estimate(s, s * se, s_lower, s_upper, "fraction"),
        "A": Estimate(1 - s, s * se, 1 - s_upper, 1 - s_lower, "fraction"),
    }
    cautions = decline_cautions("Z", z)
    if m is not None:
        estimates["F"] = from_zero(Estimate(value - m, se, lower - m, upper - m, z.unit))
        estimates["E"] = _exploitation(value, se, lower, upper, m)
        if m > value:
            message = f"m ({m:g}) is above Z ({value:.3g}), so F is negative. Check m and its time unit."
            cautions.append(Caution("m_exceeds_z", message))
    return estimates, cautions


def _exploitation(z: float, se: float, lower: float, upper: float, m: float) -> Estimate:
    """E = 1 - M/Z, which has no meaning where Z is not above 0."""
    if not z > 0:
        return Estimate(None, unit="fraction")
    e = 1 - m / z
    least = 1 - m / lower if lower > 0 else math.nan
    return Estimate(e, (1 - e) * se / z, 0.0 if e > 0 and lower <= m else least, 1 - m / upper, "fraction")
