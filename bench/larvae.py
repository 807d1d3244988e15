"""The coverage of larval-sizes, and of larval-survey with uncertain growth: python -m bench.larvae [RUNS]"""

import sys

import numpy as np

from estimators import larval_sizes, larval_survey
from tests import stocks

SIZES = {"Z": 0.2, "growth_rate": 0.5, "G": 0.25, "M_over_G": 0.8}
SURVEY = {"beta": 2.0, "production_at_hatch": 500}
NET = {name: stocks.LARVAL_GROWTH[name] for name in ("class_edges", "retention", "hatch_age")}


def sizes(rng, step=None, first_length=None, by_tow=True, **stock):
    table = stocks.larval_lengths(rng, **stock)
    table["length"] = np.round(table["length"] / step) * step if step else table["length"]
    return larval_sizes(**table | {"tow": table["tow"] if by_tow else None}, first_length=first_length)


def survey_with_se(rng):
    growth = {"growth_rate": rng.normal(0.5, 0.05), "growth_rate_se": 0.05, "hatch_length": 3}
    return larval_survey(**stocks.larvae(rng, 100), **NET, **growth)


def survey_with_aged(rng, **options):
    return larval_survey(**stocks.larvae(rng, 100), **NET, aged=stocks.aged_larvae(rng), **options)


def survey_with_growth_as_exact(rng):
    return larval_survey(**stocks.larvae(rng, 100), **NET, growth_rate=rng.normal(0.5, 0.05), hatch_length=3)


CASES = {
    "larval-sizes, 30 tows and 60 aged": (sizes, SIZES),
    "  15 aged": (lambda rng: sizes(rng, aged=15), SIZES),
    "  10 tows and 200 aged": (lambda rng: sizes(rng, tows=10, aged=200), SIZES),
    "  1 mm classes": (lambda rng: sizes(rng, step=1), SIZES),
    "  first_length 8, no tows": (lambda rng: sizes(rng, first_length=8, by_tow=False, patchy=0), SIZES),
    "larval-survey, growth_rate_se": (survey_with_se, SURVEY),
    "  the same, taken as exact": (survey_with_growth_as_exact, SURVEY),
    "  40 aged": (survey_with_aged, SURVEY),
    "  40 aged, with hatch_length": (lambda rng: survey_with_aged(rng, hatch_length=3), SURVEY),
}


def main(runs):
    for title, (fit_one, truth) in CASES.items():
        rng = np.random.default_rng(1)
        fits = [fit_one(rng) for _ in range(runs)]
        print(f"{title:36}", end="")
        for name, true in truth.items():
            found = [fit.estimates[name] for fit in fits]
            bias = np.median([each.value for each in found]) / true - 1
            print(f"  {name} {np.mean([each.lower <= true <= each.upper for each in found]):.1%} ({bias:+.1%})", end="")
        print(f"  serious {np.mean([any(each.severity == 'serious' for each in fit.warnings) for fit in fits]):.1%}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
