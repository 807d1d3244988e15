"""Bias and coverage of lbspr's SPR on simulated stocks: python -m bench.lbspr_coverage [RUNS]"""

import sys

import numpy as np

from bench.common import show
from estimators import lbspr
from tests.catch_lengths import LIFE, catch, true_spr


def rows(runs):
    for name, f, sd, linf_cv in (
        ("Even recruitment", 0.3, 0, 0),
        ("Uneven (log-sd 0.6)", 0.3, 0.6, 0),
        ("Uneven, and F three times M", 0.9, 0.6, 0),
        ("Uneven, and linf off by 5%, with no `linf_se`", 0.3, 0.6, 0.05),
    ):
        rng, truth = np.random.default_rng(1), true_spr(f)
        tables = (
            {**catch(rng, f, recruitment_sd=sd), **LIFE, "linf": rng.normal(100, 100 * linf_cv)} for _ in range(runs)
        )
        found = [lbspr(**each).estimates["SPR"] for each in tables]
        covered = np.mean([each.complete and each.lower <= truth <= each.upper for each in found])
        yield [name, f"{truth:.2f}", f"{np.mean([each.value for each in found]) / truth - 1:+.0%}", f"{covered:.0%}"]


if __name__ == "__main__":
    show(["Stock", "True SPR", "Bias", "Coverage"], list(rows(int(sys.argv[1]) if len(sys.argv) > 1 else 200)))
