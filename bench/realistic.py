"""Coverage and error on stocks that break the textbook's assumptions: python -m bench.realistic [RUNS]"""

import sys
from functools import partial

import numpy as np

import estimators as est
from bench.common import show
from tests import realistic
from tests.realistic import GROWTH, HARD

AGE_STOCKS = {
    "Ordinary": (0.4, realistic.one_year),
    "Hard": (0.4, partial(realistic.one_year, **HARD)),
    "Hard, Z 0.8": (0.8, partial(realistic.one_year, **HARD)),
    "Hard, long-lived": (0.08, partial(realistic.one_year, **{**HARD, "a50": 8, "a95": 14}, fish=500)),
    **{
        f"Hard, {gear} gear": (0.4, partial(realistic.one_year, **HARD, gear=gear))
        for gear in list(realistic.GEARS)[1:]
    },
    "Short-lived, 100 fish": (1.2, partial(realistic.one_year, a50=0.7, a95=1.5, fish=100)),
    "60 fish": (0.4, partial(realistic.one_year, fish=60)),
    "Plus group at 10": (0.2, partial(realistic.one_year, plus_group=10)),
    "Ten aged in each length class": (0.4, realistic.subsample),
    "3 years": (0.4, partial(realistic.survey, years=3)),
    "10 years": (0.4, partial(realistic.survey, years=10)),
}


def summary(estimates, truth):
    """Coverage, where no answer is a miss; and the root mean square of the relative error."""
    found = [each for each in estimates if each and each.complete]
    coverage = sum(each.lower <= truth <= each.upper for each in found) / len(estimates)
    return f"{coverage:.0%}, {np.sqrt(np.mean([(each.value / truth - 1) ** 2 for each in found])):.0%}"


def attempt(function, name="Z", **arguments):
    try:
        return function(**arguments).estimates[name]
    except est.EstimationError:
        return None


def age_rows(runs):
    for name, (z, sample) in AGE_STOCKS.items():
        rng = np.random.default_rng(1)
        tables = [sample(rng, z=z) for _ in range(runs)]
        pooled = [{column: values for column, values in table.items() if column != "year"} for table in tables]
        methods = ((est.year_class_curve, tables), (est.poisson_glmm, pooled), (est.chapman_robson, pooled))
        yield [name, *(summary([attempt(function, **each) for each in given], z) for function, given in methods)]


def length_rows(runs):
    rng = np.random.default_rng(1)
    tables = [{"length": realistic.lengths(rng)} for _ in range(runs)]
    alike = [{"length": realistic.lengths(rng, spread=0)} for _ in range(runs)]
    means, above_lc = [realistic.mean_lengths(rng) for _ in range(runs)], {**GROWTH, "lc": 40}
    for function, name, truth, given, options in (
        (est.beverton_holt, "Z", 0.5, tables, above_lc),
        (est.median_length, "Z", 0.5, tables, {**above_lc, "class_width": 2}),
        (est.ehrhardt_ault, "Z", 0.5, tables, {**above_lc, "lmax": 84}),
        (est.length_converted_catch_curve, "Z", 0.5, tables, GROWTH),
        (est.powell_wetherall, "Z_over_k", 2.5, tables, {}),
        (est.powell_wetherall, "Z_over_k", 2.5, alike, {}),
        (est.gedamke_hoenig, "Z1", 0.5, means, {**above_lc, "changes": 0}),
    ):
        found = ([attempt(function, name, **each, **options, recruitment_sd=sd) for each in given] for sd in (0.6, 0))
        label = f"`{function.__name__.replace('_', '-')}`" + (", one linf" if given is alike else "")
        yield [label, *(summary(each, truth) for each in found)]


def key_rows(runs):
    rng = np.random.default_rng(1)
    tables = [realistic.subsample(rng, a50=0.3, a95=0.8) for _ in range(runs)]
    for label, function, name, truth, options in (
        ("`age-length-key`, observed", est.age_length_key, "Z", 0.4, {"class_width": 5}),
        ("`age-length-key`, smoothed", est.age_length_key, "Z", 0.4, {"class_width": 5, "key": "smoothed"}),
        ("`chapman-robson`, `use_key: false`", est.chapman_robson, "Z", 0.4, {"use_key": False}),
        ("`growth`, uncorrected", est.growth, "linf", 100, {}),
        ("`growth`, weights", est.growth, "linf", 100, {"class_width": 5}),
        ("`growth`, likelihood", est.growth, "linf", 100, {"class_width": 5, "correction": "likelihood"}),
    ):
        yield [label, name, summary([attempt(function, name, **each, **options) for each in tables], truth)]


def false_differences(function, runs):
    """How often five hard stocks with one Z are found to differ, at the 5% level."""
    rng, lakes = np.random.default_rng(1), [{"lake": lake} for lake in range(5)]
    fits = ([attempt(function, **realistic.one_year(rng, **HARD)) for _ in lakes] for _ in range(runs))
    return f"{np.mean([est.differences(lakes, each)['p_value'] < 0.05 for each in fits if all(each)]):.1%}"


def main(runs=500):
    show(["Stock", "`year-class-curve`", "`poisson-glmm`", "`chapman-robson`"], list(age_rows(runs)))
    show(["Method", "`recruitment_sd` 0.6", "0"], list(length_rows(runs)))
    show(["Method", "Estimate", "Coverage and error"], list(key_rows(runs)))
    methods = (est.year_class_curve, est.poisson_glmm)
    show(["Method", "False differences"], [[each.__name__, false_differences(each, runs)] for each in methods])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
