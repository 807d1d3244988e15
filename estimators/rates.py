"""What follows from total mortality Z: survival S, annual mortality A and, given M, F and E."""

import math

import numpy as np

from estimators.inputs import require_not_negative
from estimators.result import Caution, Estimate


def not_declining(name: str, rate: float) -> list[Caution]:
    if rate > 0:
        return []
    message = (
        f"The catch does not fall with age or size, so {name} is {rate:.3g}, which no mortality can be. "
        "Check that the gear fully samples the range that was used, and that the counts were read."
    )
    return [Caution("not_declining", message)]


def from_total_mortality(
    z: Estimate, m: float | None, survival: float | None = None
) -> tuple[dict[str, Estimate], list[Caution]]:
    """Z, S, A, and F and E when `m` is given, with Z's limits carried through each formula.

    `survival` replaces exp(-Z) where a method has its own estimate of S. `m` is taken as exact.
    """
    require_not_negative(m=m)
    value, se, lower, upper = (math.nan if part is None else part for part in (z.value, z.se, z.lower, z.upper))
    s = np.exp(-value) if survival is None else survival
    s_lower, s_upper = np.exp(-upper), np.exp(-lower)
    estimates = {
        "Z": z,
        "S": Estimate(s, s * se, s_lower, s_upper, "fraction"),
        "A": Estimate(1 - s, s * se, 1 - s_upper, 1 - s_lower, "fraction"),
    }
    cautions = not_declining("Z", value)
    if m is not None:
        # E = 1 - M/Z has no meaning, and no lower limit, where Z is not above 0.
        e, e_lower, e_upper = (1 - m / rate if rate > 0 else math.nan for rate in (value, lower, upper))
        estimates["F"] = Estimate(value - m, se, lower - m, upper - m, z.unit)
        estimates["E"] = (
            Estimate(e, (1 - e) * se / value, e_lower, e_upper, "fraction")
            if value > 0
            else Estimate(None, unit="fraction")
        )
        if m > value:
            message = f"m ({m:g}) is above Z ({value:.3g}), so F is negative. Check m and its time unit."
            cautions.append(Caution("m_exceeds_z", message))
    return estimates, cautions
