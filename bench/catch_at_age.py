"""The time and memory of catch-at-age, against R's glmer in the same run: python -m bench.catch_at_age"""

import shutil
import sys
import time
import tracemalloc

import numpy as np

from bench.against_r import in_r, twelve_ages
from bench.common import show, timed
from estimators.stock.assessment.catch_at_age import catch_at_age
from tests.assessed_stock import simulate

MOST_GLMER_FITS = 8
KNOWN, ESTIMATED = {"m": 0.3}, {"estimate_m": True}


def row(years, ages, options, repeats, glmer, target=None):
    """With standard errors, and the default five peels."""
    table = simulate(np.random.default_rng(1), years, ages).table

    def fit():
        return catch_at_age(**table, **options, plus_age=ages, survey_time=0.5)

    began = time.process_time()
    seconds, _ = timed(fit, repeats)
    cpu = (time.process_time() - began) / (repeats + 1)
    tracemalloc.start()
    fit()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return [
        f"{years} years by {ages} ages, M {'known' if options is KNOWN else 'estimated'}",
        f"{1000 * seconds:,.0f} ms",
        f"{1000 * cpu:,.0f} ms",
        f"{peak / 2**20:.1f} MB",
        f"{seconds / glmer:.1f}",
        f"{target}{'' if seconds <= target * glmer else ', missed'}" if target else "",
    ]


def main():
    if not shutil.which("Rscript"):
        sys.exit("This needs R and lme4. On Debian: apt-get install r-cran-lme4 r-cran-jsonlite")
    glmer, _ = in_r("poisson-glmm", twelve_ages(), 30)
    rows = [
        row(52, 6, KNOWN, 15, glmer, MOST_GLMER_FITS),
        row(52, 6, ESTIMATED, 7, glmer),
        row(156, 20, KNOWN, 1, glmer),
    ]
    print(f"One glmer fit takes {1000 * glmer:.0f} ms.\n")
    show(["`catch-at-age`", "Median time", "Mean CPU", "Peak allocated", "glmer fits", "Target"], rows)


if __name__ == "__main__":
    main()
