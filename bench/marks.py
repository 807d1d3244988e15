"""Coverage of survival in mark-recapture and brownie, from animals simulated forward. Run: python -m bench.marks"""

import numpy as np

from bench.common import show
from estimators.tags.brownie import brownie
from estimators.tags.mark_recapture import mark_recapture
from tests.marked import histories, recoveries

RUNS = 400
STEADY, VARYING = np.full(6, 0.6), np.array([0.7, 0.5, 0.65, 0.45, 0.6, 0.55])
CAPTURE, RECOVERY = np.array([0.5, 0.35, 0.45, 0.55, 0.4, 0.5]), np.array([0.1, 0.14, 0.08, 0.12, 0.1, 0.09])
INTERVALS = np.array([0.5, 1, 2, 0.25, 1, 1.5])
BY_TIME = {"survival": "time", "capture": "time"}

# Each has its true survival, and one fit to new data.
SCENARIOS = {
    "mark-recapture: constant, 100 marked an occasion": (
        STEADY,
        lambda rng: mark_recapture(histories(rng, 100, STEADY, 0.45)),
    ),
    "mark-recapture: constant, 15 marked": (STEADY, lambda rng: mark_recapture(histories(rng, 15, STEADY, 0.45))),
    "mark-recapture: constant, 100 marked, uneven intervals": (
        STEADY,
        lambda rng: mark_recapture(histories(rng, 100, STEADY**INTERVALS, 0.45), intervals=INTERVALS),
    ),
    "mark-recapture: both by time, 200 marked": (
        VARYING,
        lambda rng: mark_recapture(histories(rng, 200, VARYING, CAPTURE), **BY_TIME),
    ),
    "mark-recapture: both by time, 30 marked": (
        VARYING,
        lambda rng: mark_recapture(histories(rng, 30, VARYING, CAPTURE), **BY_TIME),
    ),
    "mark-recapture: constant, 100 marked, 30% transients (model wrong)": (
        STEADY,
        lambda rng: mark_recapture(histories(rng, 100, STEADY, 0.45, transients=0.3)),
    ),
    "brownie: both by time, 1,000 tags a year": (
        VARYING,
        lambda rng: brownie(**recoveries(rng, 1000, 5, VARYING, RECOVERY)),
    ),
    "brownie: both by time, 150 tags": (VARYING, lambda rng: brownie(**recoveries(rng, 150, 5, VARYING, RECOVERY))),
    "brownie: constant survival, 1,000 tags": (
        STEADY,
        lambda rng: brownie(**recoveries(rng, 1000, 5, STEADY, RECOVERY), survival="constant"),
    ),
}


def summary(name, truth, one_fit):
    """A survival with no limits, as on a boundary, counts as a miss."""
    rng = np.random.default_rng(1)
    fits = [one_fit(rng) for _ in range(RUNS)]
    value, lower, upper = (
        np.array([fit.tables["survival"][part] for fit in fits], dtype=float) for part in ("value", "lower", "upper")
    )
    truth = truth[: value.shape[1]]
    warned = [{warning.code for warning in fit.warnings} for fit in fits]
    shares = (
        np.mean((lower <= truth) & (truth <= upper)),
        np.isnan(lower).mean(),
        *(np.mean([code in codes for codes in warned]) for code in ("poor_fit", "transients")),
    )
    return name, RUNS, f"{np.nanmean(value / truth) - 1:+.1%}", *(f"{share:.1%}" for share in shares)


if __name__ == "__main__":
    show(
        ["Scenario", "Runs", "Bias", "95% limits cover", "No limits", "`poor_fit`", "`transients`"],
        (summary(name, *scenario) for name, scenario in SCENARIOS.items()),
    )
