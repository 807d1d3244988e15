"""How often catch-at-age's 95% intervals hold the truth: python -m bench.catch_at_age_coverage [RUNS]

Each stock has 30 years and 8 ages, M = 0.3, an F that rises from 0.05 to 0.9 and falls to 0.15, and log SDs of 0.2 for
the catch and 0.3 for the index. A missing limit of M is taken as open. A run with no answer counts as a miss.
"""

import sys

import numpy as np

from bench.common import show
from estimators import EstimationError
from estimators.stock.assessment.catch_at_age import catch_at_age
from tests.assessed_stock import OPTIONS, simulate

TRUE_M, WEIGHT = 0.3, (0.2 / 0.3) ** 2
SCENARIOS = {
    "M known": ({}, {"m": TRUE_M, "index_weight": WEIGHT}),
    "M known, `index_weight` left at 1": ({}, {"m": TRUE_M}),
    "M estimated": ({}, {"estimate_m": True, "index_weight": WEIGHT}),
    "M estimated, q creeping up 2% a year": ({"creep": 0.02}, {"estimate_m": True, "index_weight": WEIGHT}),
}


def scenario(name, truth, options, runs):
    rng = np.random.default_rng(1)
    f_covered, m_covered, m_values, failures = np.zeros(30), 0, [], 0
    for _ in range(runs):
        stock = simulate(rng, m=TRUE_M, **truth)
        try:
            fit = catch_at_age(**stock.table, **OPTIONS, **options, peels=0)
        except EstimationError:
            failures += 1
            continue
        lower, upper = (np.array(fit.tables["by_year"][part], dtype=float) for part in ("F_lower", "F_upper"))
        f_covered += (lower <= stock.f) & (stock.f <= upper)
        if m := fit.estimates.get("M"):
            m_covered += (m.lower or 0) <= TRUE_M <= (m.upper or np.inf)
            m_values.append(m.value)
    of_m = [f"{m_covered / runs:.1%}", f"{np.median(m_values):.3f}"] if m_values else ["", ""]
    return [name, runs, failures, f"{f_covered.mean() / runs:.1%}", f"{f_covered[-1] / runs:.1%}", *of_m]


def main():
    runs = int(sys.argv[1]) if sys.argv[1:] else 300
    header = ["Scenario", "Runs", "No answer", "F covered, all years", "F covered, last year", "M covered", "Median M"]
    show(header, (scenario(name, *settings, runs) for name, settings in SCENARIOS.items()))


if __name__ == "__main__":
    main()
