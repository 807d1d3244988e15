"""ELEFAN's seasonal search against R's glmer, in one run: python -m bench.elefan FILE

FILE holds TropFishR's synLFQ4 as rows of date, length and count. On Debian: apt-get install r-cran-lme4
"""

import csv
import resource
import shutil
import sys
import time
from pathlib import Path

from bench.against_r import in_r, twelve_ages
from bench.common import show
from estimators.lengths.elefan.fit import elefan

RANGES = {"linf 70 to 90, k 0.25 to 0.7": {"linf_range": (70, 90), "k_range": (0.25, 0.7)}, "From the data": {}}
LEAST_SCORE, MOST_FITS = 0.53, 40


def glmer_seconds(repeats=40):
    """CPU time for one fit. A second, short run takes out the cost of starting R."""
    table, spent = twelve_ages(), []
    for fits in (2, 2 + repeats):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        in_r("poisson-glmm", table, fits)
        spent.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return (spent[1] - spent[0]) / repeats


def searches(table, glmer):
    for name, ranges in RANGES.items():
        for seed in range(1, 6):
            began = time.process_time()
            fit = elefan(**table, **ranges, seasonal=True, window=11, resamples=0, seed=seed)
            seconds = time.process_time() - began
            score, linf, k = (fit.estimates[each].value for each in ("score", "linf", "k"))
            target = "met" if score >= LEAST_SCORE and seconds <= MOST_FITS * glmer else "missed"
            figures = f"{score:.4f}", f"{linf:.1f}", f"{k:.3f}", f"{seconds:.2f} s", f"{seconds / glmer:.0f}"
            yield [name, seed, *figures, target]


def main():
    if len(sys.argv) != 2 or not shutil.which("Rscript"):
        sys.exit(__doc__)
    with Path(sys.argv[1]).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    table = {name: [row[name] for row in rows] for name in ("date", "length", "count")}
    glmer = glmer_seconds()
    print(f"A glmer fit takes {1000 * glmer:.0f} ms of CPU. Target: {LEAST_SCORE} in the time of {MOST_FITS}.\n")
    show(["Ranges", "Seed", "Score", "linf", "k", "CPU", "In glmer fits", "Target"], searches(table, glmer))


if __name__ == "__main__":
    main()
