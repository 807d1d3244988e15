"""How often the 95% intervals hold a known truth, on simulated surveys: python -m bench.coverage [RUNS [NAME]]"""

import re
import sys

import numpy as np

import estimators as est
from tests import stocks

ANCHOVY_AGES = np.array([0.42, 0.92, 1.42, 1.92, 2.42, 3.05, 5.6, 9.06, 11.4, 13.98, 16, 18.63])
ANCHOVY = np.exp(-0.3 * np.minimum(ANCHOVY_AGES, 4.5)) * (np.maximum(ANCHOVY_AGES, 4.5) / 4.5) ** -1.6
STANZAS = {"breaks": [4.5], "hazards": ["exponential", "pareto"]}
RATES = {"alpha1": 0.3, "beta2": 1.6}
SIZES = np.linspace(3, 12, 10)
GROWTH = {"k": 0.3, "linf": 60, "lc": 20}
STEADY = {"recruitment_sd": 0}


def ages(function, **options):
    def run(rng):
        z, fish, spread = stocks.SOUND_SCENARIOS[rng.integers(len(stocks.SOUND_SCENARIOS))]
        return function(**stocks.ages(rng, z, fish, spread), first_age=1, **options), {"Z": z}

    return run


def lengths(function, fish, uncertain=False, **options):
    options |= STEADY

    def run(rng):
        length = stocks.lengths(rng, fish)
        growth = GROWTH
        if uncertain:
            a, b = rng.multivariate_normal([0, 0], [[1, -0.8], [-0.8, 1]])
            errors = {"k_se": 0.03, "linf_se": 2, "k_linf_correlation": -0.8}
            growth = {"k": 0.3 + 0.03 * a, "linf": 60 + 2 * b, "lc": 20, **errors}
        return function(length, **growth, **options), {"Z": 0.6}

    return run


def schooled(function, convert, with_haul=True, truth=None, **options):
    def run(rng):
        age, haul = stocks.schools(rng)
        return function(convert(age), haul=haul if with_haul else None, **options), truth or {"Z": 0.6}

    return run


def in_classes(age):
    return 2 * np.floor(stocks.length_at(age) / 2) + 1


def effort(rng):
    level = np.linspace(1, 10, 10)
    return est.z_on_effort(level, 0.2 + 0.1 * level + rng.normal(0, 0.1, 10)), {"M": 0.2, "q": 0.1}


def survey_means(rng):
    return ANCHOVY * rng.lognormal(-0.02, 0.2, ANCHOVY.size)


def stages(weighted=False, **options):
    def run(rng):
        variance = (0.2 * ANCHOVY) ** 2 if weighted else None
        return est.stage_regression(ANCHOVY_AGES, survey_means(rng), variance, **STANZAS, **options), RATES | (
            {"break1": 4.5} if "estimate_breaks" in options else {}
        )

    return run


def deaths(cohort):
    def run(rng):
        if cohort:
            dying = rng.multinomial(1000, -np.diff(ANCHOVY, append=0) / ANCHOVY[0])
            abundance = dying[::-1].cumsum()[::-1] / 1000
        else:
            abundance = survey_means(rng)
        return est.grouped_mle(ANCHOVY_AGES, abundance, tows=1000, **STANZAS), RATES

    return run


def one_size(tows):
    def run(rng):
        weight = rng.lognormal(0, 0.3, tows)
        return est.nbw(rng.poisson(50 * weight * rng.gamma(0.4, 1 / 0.4, tows)), weight), {"m": 50, "k": 0.4}

    return run


def by_size(hazard="exponential", with_tow=True, **options):
    log_m, truth = {
        "exponential": (-0.47 * SIZES, {"theta2": 0.47}),
        "pareto": (-1.5 - 2 * np.log(SIZES / 3), {"theta2": 2}),
        "gompertz": (0.9 / 0.1 * np.expm1(-0.1 * SIZES), {"theta2": 0.9, "theta3": 0.1}),
    }[hazard]

    def run(rng):
        shape, tilt = (60, SIZES.size), 0.1 * (SIZES - SIZES.mean())
        patch = rng.gamma(0.5, 2, (60, 1)) * np.exp(rng.normal(size=(60, 1)) * tilt - tilt**2 / 2)
        weight = rng.lognormal(0, 0.3, shape)
        count = rng.poisson(1800 * np.exp(log_m) * weight * patch * rng.gamma(4, 0.25, shape))
        tow = np.repeat(np.arange(60), SIZES.size) if with_tow else None
        fit = est.nbw_mortality(np.tile(SIZES, 60), count.ravel(), weight.ravel(), tow, hazard=hazard, **options)
        return fit, truth

    return run


CASES = {
    "catch-curve, weighted": ages(est.catch_curve),
    "catch-curve, unweighted": ages(est.catch_curve, weighted=False),
    "chapman-robson": ages(est.chapman_robson),
    "chapman-robson, last_age 6": ages(est.chapman_robson, last_age=6),
    "chapman-robson, overdispersion off": ages(est.chapman_robson, overdispersion=False),
    "poisson-glmm": ages(est.poisson_glmm),
    "year-class-curve": ages(est.year_class_curve),
    "heincke": ages(est.heincke),
    "selective-catch-curve": lambda rng: (est.selective_catch_curve(**stocks.selected_ages(rng)), {"Z": 0.5, "a50": 3}),
    "mean-age, 30 fish": lambda rng: (est.mean_age(rng.exponential(2, 30), first_age=0), {"Z": 0.5}),
    "mean-age, 300 fish, last_age 4": lambda rng: (
        est.mean_age(rng.exponential(2, 300), first_age=0, last_age=4),
        {"Z": 0.5},
    ),
    "beverton-holt, 30 fish": lengths(est.beverton_holt, 30),
    "beverton-holt, 300 fish, uncertain growth": lengths(est.beverton_holt, 300, uncertain=True),
    "median-length, 30 fish": lengths(est.median_length, 30),
    "median-length, 300 fish, uncertain growth": lengths(est.median_length, 300, uncertain=True),
    "ehrhardt-ault, 300 fish, uncertain growth": lengths(est.ehrhardt_ault, 300, uncertain=True, lmax=48),
    "length-converted-catch-curve": lambda rng: (
        est.length_converted_catch_curve(stocks.length_classes(rng), k=0.3, linf=60, **STEADY),
        {"Z": 0.6},
    ),
    "powell-wetherall": lambda rng: (
        est.powell_wetherall(stocks.length_classes(rng), **STEADY),
        {"linf": 60, "Z_over_k": 2},
    ),
    "growth": lambda rng: (est.growth(**stocks.aged_lengths(rng)), {"linf": 60, "k": 0.3, "t0": -0.5}),
    "gedamke-hoenig, one change": lambda rng: (
        est.gedamke_hoenig(**stocks.mean_lengths(rng), **GROWTH, **STEADY, changes=1),
        {"Z1": 0.4, "Z2": 0.9, "change1": 2005},
    ),
    "z-on-effort": effort,
    "abundance-ratio": lambda rng: (est.abundance_ratio(**stocks.survey_index(rng), first_age=1), {"Z2003": 0.6}),
    "tag-return": lambda rng: (est.tag_return(**stocks.tags(rng), reporting_rate=0.6), {"M": 0.2, "F2002": 0.5}),
    "stage-regression, single, additive": stages(),
    "stage-regression, single, weighted": stages(weighted=True),
    "stage-regression, single, multiplicative": stages(errors="multiplicative"),
    "stage-regression, separate, additive": stages(model="separate"),
    "grouped-mle, one cohort": deaths(cohort=True),
    "grouped-mle, survey means": deaths(cohort=False),
    "stage-regression, estimated break": stages(errors="multiplicative", estimate_breaks=True),
    "egg-production": lambda rng: (est.egg_production(**stocks.eggs(rng)), {"P0": 40, "Z": 0.45}),
    "larval-survey, 60 tows": lambda rng: (
        est.larval_survey(**stocks.larvae(rng, 60), **stocks.LARVAL_GROWTH),
        {"beta": 2, "production_at_hatch": 500},
    ),
    "nbw, 60 tows": one_size(60),
    "nbw, 15 tows": one_size(15),
    "nbw-mortality, joint": by_size(),
    "nbw-mortality, joint, no tow column": by_size(with_tow=False),
    "nbw-mortality, two-step": by_size(method="two-step"),
    "nbw-mortality, pareto": by_size("pareto"),
    "nbw-mortality, gompertz": by_size("gompertz"),
}
for name, function, convert, options in (
    *(
        (f.__name__, f, np.floor, {"first_age": 0})
        for f in (est.year_class_curve, est.catch_curve, est.chapman_robson, est.poisson_glmm, est.heincke)
    ),
    ("mean_age", est.mean_age, np.asarray, {"first_age": 0}),
    *((f.__name__, f, stocks.length_at, GROWTH | STEADY) for f in (est.beverton_holt, est.median_length)),
    ("ehrhardt_ault", est.ehrhardt_ault, stocks.length_at, {**GROWTH, **STEADY, "lmax": 50}),
    ("length_converted_catch_curve", est.length_converted_catch_curve, in_classes, {"k": 0.3, "linf": 60, **STEADY}),
    ("powell_wetherall", est.powell_wetherall, in_classes, {"truth": {"Z_over_k": 2}, **STEADY}),
):
    CASES[f"{name.replace('_', '-')}, schools, no haul column"] = schooled(function, convert, False, **options)
    CASES[f"{name.replace('_', '-')}, schools, with haul"] = schooled(function, convert, **options)


def main(runs=1000, only=""):
    print("| Case | Coverage | No answer |\n| --- | --- | --- |")
    for name, run in CASES.items():
        if not re.search(only, name):
            continue
        rng, hits, refused = np.random.default_rng(1), {}, 0
        for _ in range(runs):
            try:
                fit, truths = run(rng)
            except est.EstimationError:
                refused += 1
                continue
            for estimate, truth in truths.items():
                got = fit.estimates[estimate]
                hits.setdefault(estimate, []).append(got.complete and got.lower <= truth <= got.upper)
        coverage = ", ".join(f"{estimate} {np.mean(hit):.1%}" for estimate, hit in hits.items())
        print(f"| {name} | {coverage} | {refused} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:3])
