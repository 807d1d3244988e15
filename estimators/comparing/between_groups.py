"""Whether independent estimates of a rate differ."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from scipy import special

from estimators.numerics.intervals import critical_value
from estimators.result import Estimate

MOST_FOR_PAIRS = 10


@np.errstate(all="ignore")
def differences(
    labels: Sequence[Any], estimates: Sequence[Estimate], confidence: float = 0.95
) -> dict[str, Any] | None:
    """Cochran's Q over the estimates that have intervals and, for a few, each pair's difference.

    Both work from the intervals, not the literature's standard errors, so they allow for all that the intervals
    do. A pair's limits add the two sides' margins in quadrature (Zou and Donner's method); its p-value is
    Holm-adjusted for the number of pairs. None if fewer than two estimates have intervals.
    """
    table = np.array([(each.value, each.lower, each.upper) for each in estimates], dtype=float).reshape(-1, 3)
    known = np.flatnonzero(table[:, 2] > table[:, 1])
    if known.size < 2:
        return None
    value, lower, upper = table[known].T
    lower = np.where(lower == 0, np.minimum(0, 2 * value - upper), lower)  # an interval that was stopped at 0
    # Intervals that were made on the log scale are compared on it.
    on_logs = bool(np.all(lower > 0) and np.median((upper - value) / (value - lower)) > 1.001)
    centre, low, high = np.log(table[known].T) if on_logs else (value, lower, upper)
    variance = np.maximum((high - low) / (2 * critical_value(confidence)), 1e-9 * np.abs(centre).max() + 1e-100) ** 2
    q = float(np.sum((centre - np.average(centre, weights=1 / variance)) ** 2 / variance))

    pairs = list(combinations(range(known.size), 2)) if known.size <= MOST_FOR_PAIRS else []
    raw = np.array([special.chdtrc(1, (centre[a] - centre[b]) ** 2 / (variance[a] + variance[b])) for a, b in pairs])
    order, adjusted = np.argsort(raw), np.empty(raw.size)
    adjusted[order] = np.minimum(np.maximum.accumulate(raw[order] * np.arange(raw.size, 0, -1)), 1)
    return {
        "groups": int(known.size),
        "statistic": q,
        "df": int(known.size - 1),
        "p_value": float(special.chdtrc(known.size - 1, q)),
        "method": f"Cochran's Q from the intervals{', on the log scale' if on_logs else ''}",
        "pairs": [
            {
                "first": labels[known[a]],
                "second": labels[known[b]],
                "difference": float(value[b] - value[a]),
                "lower": float(value[b] - value[a] - np.hypot(value[b] - lower[b], upper[a] - value[a])),
                "upper": float(value[b] - value[a] + np.hypot(upper[b] - value[b], value[a] - lower[a])),
                "p_value": float(p),
            }
            for (a, b), p in zip(pairs, adjusted, strict=True)
        ],
    }
