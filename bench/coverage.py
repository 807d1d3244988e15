"""How often the 95% intervals hold a known truth, on simulated surveys: python bench/coverage.py [RUNS]"""

import sys
from itertools import product

import numpy as np

import estimators as est

ANCHOVY_AGES = np.array([0.42, 0.92, 1.42, 1.92, 2.42, 3.05, 5.6, 9.06, 11.4, 13.98, 16, 18.63])
ANCHOVY = np.exp(-0.3 * np.minimum(ANCHOVY_AGES, 4.5)) * (np.maximum(ANCHOVY_AGES, 4.5) / 4.5) ** -1.6
STANZAS = {"breaks": [4.5], "hazards": ["exponential", "pareto"]}
RATES = {"alpha1": 0.3, "beta2": 1.6}
SIZES = np.linspace(3, 12, 10)
STOCKS = list(product((0.2, 0.5, 1.0), (200, 1000), (0.35, 0.67, 1.17)))  # Z, fish aged, log-sd of recruitment
GROWTH = {"k": 0.3, "linf": 60, "lc": 20}


def ages(function, **options):
    def run(rng):
        z, fish, spread = STOCKS[rng.integers(len(STOCKS))]
        age = np.arange(1, int(14 / z))
        stock = np.exp(-z * age + rng.normal(0, spread, age.size))
        return function(age, rng.multinomial(fish, stock / stock.sum()), first_age=1, **options), {"Z": z}

    return run


def lengths(function, fish, uncertain=False):
    def run(rng):
        length = 60 - 40 * np.exp(-0.3 * rng.exponential(1 / 0.6, fish))
        growth = GROWTH
        if uncertain:
            a, b = rng.multivariate_normal([0, 0], [[1, -0.8], [-0.8, 1]])
            errors = {"k_se": 0.03, "linf_se": 2, "k_linf_correlation": -0.8}
            growth = {"k": 0.3 + 0.03 * a, "linf": 60 + 2 * b, "lc": 20, **errors}
        return function(length, **growth), {"Z": 0.6}

    return run


def survey_means(rng):
    return ANCHOVY * rng.lognormal(-0.02, 0.2, ANCHOVY.size)


def stages(weighted=False, **options):
    def run(rng):
        variance = (0.2 * ANCHOVY) ** 2 if weighted else None
        return est.stage_regression(ANCHOVY_AGES, survey_means(rng), variance, **STANZAS, **options), RATES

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
    "beverton-holt, 30 fish": lengths(est.beverton_holt, 30),
    "beverton-holt, 300 fish, uncertain growth": lengths(est.beverton_holt, 300, uncertain=True),
    "median-length, 30 fish": lengths(est.median_length, 30),
    "median-length, 300 fish, uncertain growth": lengths(est.median_length, 300, uncertain=True),
    "stage-regression, single, additive": stages(),
    "stage-regression, single, weighted": stages(weighted=True),
    "stage-regression, single, multiplicative": stages(errors="multiplicative"),
    "stage-regression, separate, additive": stages(model="separate"),
    "grouped-mle, one cohort": deaths(cohort=True),
    "grouped-mle, survey means": deaths(cohort=False),
    "nbw, 60 tows": one_size(60),
    "nbw, 15 tows": one_size(15),
    "nbw-mortality, joint": by_size(),
    "nbw-mortality, joint, no tow column": by_size(with_tow=False),
    "nbw-mortality, two-step": by_size(method="two-step"),
    "nbw-mortality, pareto": by_size("pareto"),
    "nbw-mortality, gompertz": by_size("gompertz"),
}


def main(runs):
    print("| Case | Coverage | No answer |\n| --- | --- | --- |")
    for name, run in CASES.items():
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
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
