"""Bias and coverage of ELEFAN's k and linf on simulated stocks: python -m bench.elefan_coverage [RUNS]"""

import sys

import numpy as np

from bench.common import show
from estimators.lengths.elefan.fit import elefan
from tests.monthly_lengths import LINF, K, monthly_lengths

RECRUITMENT_SD = {"Even": 0.0, "Uneven (log SD 0.6)": 0.6}


def rows(runs):
    for name, sd in RECRUITMENT_SD.items():
        fits = [elefan(**monthly_lengths(np.random.default_rng(run), sd), seed=run) for run in range(runs)]
        for estimate, truth in (("k", K), ("linf", LINF)):
            found = [fit.estimates[estimate] for fit in fits]
            errors = np.array([each.value / truth - 1 for each in found])
            covered = sum(each.lower <= truth <= each.upper for each in found)
            sizes = f"{errors.mean():+.0%}", f"{np.sqrt(np.mean(errors**2)):.0%}"
            yield [name, estimate, *sizes, f"{covered} of {runs} ({covered / runs:.0%})"]


if __name__ == "__main__":
    header = ["Recruitment", "Estimate", "Bias", "Root mean square error", "95% limits cover"]
    show(header, rows(int(sys.argv[1]) if len(sys.argv) > 1 else 20))
