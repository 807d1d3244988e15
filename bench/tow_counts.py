"""Coverage and bias of the methods for counts from tows, and whether planned tows give their cv.

python -m bench.tow_counts [range | larvae | makeham | prediction | planning | errors] [--runs 1000]
"""

import argparse

import numpy as np

import estimators as est
from bench.common import show

SIZES = np.arange(3.0, 19)
AGES = np.array([0.42, 0.92, 1.42, 1.92, 2.42, 3.05, 5.6, 9.06, 11.4, 13.98, 16, 18.63])
ANCHOVY = 1.7 * np.exp(-0.3 * np.minimum(AGES, 4.5)) * (np.maximum(AGES, 4.5) / 4.5) ** -1.5
STANZAS = {"breaks": [4.5], "hazards": ["exponential", "pareto"]}
METHODS = ("joint", "two-step")


def patches(rng, sizes, tows):
    """By tow and size. The sizes in a tow share a patch, which leans towards small or large larvae."""
    tilt = 0.1 * (sizes - sizes.mean())
    return rng.gamma(0.5, 2, (tows, 1)) * np.exp(rng.normal(size=(tows, 1)) * tilt - tilt**2 / 2)


def survey(rng, sizes, m, patch):
    weight = rng.lognormal(0, 0.3, patch.shape)
    count = rng.poisson(m * weight * patch * rng.gamma(4, 0.25, patch.shape))
    tow, size = np.meshgrid(np.arange(len(patch)), sizes, indexing="ij")
    return {"size": size.ravel(), "count": count.ravel(), "weight": weight.ravel(), "tow": tow.ravel()}


def repeated(runs, fit_one):
    """The fits that have an answer."""
    rng, fits = np.random.default_rng(1), []
    for _ in range(runs):
        try:
            fits.append(fit_one(rng))
        except est.EstimationError:
            continue
    return fits


def covered(fits, name, truth):
    """Among the fits that give limits."""
    given = [fit.estimates[name] for fit in fits if fit.estimates[name].complete]
    return f"{np.mean([each.lower <= truth <= each.upper for each in given]):.1%}" if given else "none"


def mean_of(fits, name):
    return f"{np.mean([fit.estimates[name].value for fit in fits]):.3f}"


def warned(fits, code):
    return f"{np.mean([any(each.code == code for each in fit.warnings) for fit in fits]):.0%}"


def size_range(runs):
    """The mesh loses most larvae below 5 mm, and those above 13 mm dodge the net."""
    m = 1800 * np.exp(-0.47 * SIZES) * np.where((SIZES < 5) | (SIZES > 13), 0.3, 1)

    def row(method):
        def fit_one(rng):
            table = survey(rng, SIZES, m, patches(rng, SIZES, 60))
            return est.nbw_mortality(**table, method=method, first_size=5, last_size=13)

        fits = repeated(runs, fit_one)
        return method, len(fits), mean_of(fits, "theta2"), covered(fits, "theta2", 0.47), covered(fits, "theta1", 1800)

    show(["Method", "Fits", "theta2 (0.47)", "Covered", "theta1 covered"], map(row, METHODS))


def larvae(runs):
    """A row for each larva, measured to 0.1 mm, from 60 tows that average 10 larvae."""
    sizes = np.arange(3.05, 20, 0.1)
    m = 10 * np.exp(-0.47 * sizes) / np.exp(-0.47 * sizes).sum()

    def row(options):
        def fit_one(rng):
            count = rng.poisson(m * rng.gamma(0.5, 2, (60, 1)))
            tow, size = np.nonzero(count)
            empty, each = np.flatnonzero(~count.any(axis=1)), count[tow, size]
            size = np.append(sizes[size].repeat(each), np.full(empty.size, np.nan))
            return est.nbw_mortality(size, tow=np.append(tow.repeat(each), empty), **options)

        fits = repeated(runs, fit_one)
        return options, len(fits), mean_of(fits, "theta2"), covered(fits, "theta2", 0.47), warned(fits, "sparse_sizes")

    choices = [{}, {"class_width": 1}, {"class_width": 1, "last_size": 12}]
    show(["Options", "Fits", "theta2 (0.47)", "Covered", "sparse_sizes"], map(row, choices))


def makeham(runs):
    """Sixteen sizes with a clear bend, and ten with a faint one."""

    def row(sizes, thetas, method):
        m = thetas[0] * np.exp(thetas[1] / thetas[2] * np.expm1(-thetas[2] * sizes) - thetas[3] * sizes)

        def fit_one(rng):
            return est.nbw_mortality(**survey(rng, sizes, m, patches(rng, sizes, 60)), hazard="makeham", method=method)

        fits = repeated(runs, fit_one)
        coverage = [covered(fits, f"theta{at}", truth) for at, truth in enumerate(thetas, start=1)]
        return thetas, method, len(fits), warned(fits, "hazard_not_separated"), *coverage

    curves = [(SIZES, (2e5, 2.5, 0.4, 0.25)), (SIZES[:10], (8000, 0.8, 0.2, 0.2))]
    header = ["Thetas", "Method", "Fits", "Without limits", "theta1", "theta2", "theta3", "theta4"]
    show(header, (row(*curve, method) for curve in curves for method in METHODS))


def prediction(runs):
    """Whether the limits hold each size's m from a second catch of the same patches."""

    def row(sizes):
        m = 1800 * np.exp(-0.47 * sizes)

        def inside(rng):
            patch = patches(rng, sizes, 60)
            first, second = (
                est.nbw_mortality(**survey(rng, sizes, m, patch), method="two-step").tables["points"] for _ in range(2)
            )
            new = np.array(second["m"], dtype=float)
            return (first["prediction_lower"] <= new) & (new <= first["prediction_upper"])

        by_size = np.mean(repeated(runs, inside), axis=0)
        return sizes.size, *(f"{each:.1%}" for each in (by_size.mean(), by_size[0], by_size[-1]))

    show(["Sizes", "Covered", "At the smallest", "At the largest"], map(row, (SIZES[:10], SIZES)))


def planning(runs):
    """The cv that the planned tows give, when 0.1 was asked for."""
    rng = np.random.default_rng(1)
    tows = est.sample_size(question="abundance", m=2, k=0.4, cv=0.1).estimates["tows"].value
    means = rng.negative_binomial(0.4, 0.4 / 2.4, (20 * runs, tows)).mean(axis=1)
    rows = [("sample-size, m 2 and k 0.4", tows, f"{means.std() / 2:.3f}")]

    tows = est.grouped_mle(AGES, ANCHOVY, cv=0.1, **STANZAS).estimates["tows_needed"].value

    def cohort(rng):
        dying = rng.multinomial(round(tows * ANCHOVY[0]), -np.diff(ANCHOVY, append=0) / ANCHOVY[0])
        return dying[::-1].cumsum()[::-1] / tows

    def patchy(rng):
        return rng.poisson(ANCHOVY * rng.gamma(0.4 * tows, 1 / 0.4, AGES.size)) / tows

    for name, draw in (("one cohort", cohort), ("each age caught apart, k 0.4", patchy)):
        fits = repeated(runs, lambda rng, draw=draw: est.grouped_mle(AGES, draw(rng), **STANZAS))
        cv = np.std([fit.estimates["beta2"].value for fit in fits]) / 1.5
        rows.append((f"grouped-mle, {name}", tows, f"{cv:.3f}"))
    show(["Plan", "Tows", "cv"], rows)


def errors(runs):
    """The width of beta's interval, when each abundance has a cv of 0.2."""

    def row(kind):
        def fit_one(rng):
            return est.stage_regression(AGES, ANCHOVY * rng.lognormal(-0.02, 0.2, AGES.size), errors=kind, **STANZAS)

        fits = repeated(runs, fit_one)
        width = np.median([fit.estimates["beta2"].upper - fit.estimates["beta2"].lower for fit in fits])
        return kind, f"{width:.2f}", covered(fits, "beta2", 1.5), warned(fits, "wide_abundance_range")

    show(["Errors", "Median width", "Covered", "Warned"], map(row, ("additive", "multiplicative")))


if __name__ == "__main__":
    parts = {"range": size_range} | {each.__name__: each for each in (larvae, makeham, prediction, planning, errors)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    parser.add_argument("--runs", type=int, default=1000)
    arguments = parser.parse_args()
    for part in [parts[arguments.part]] if arguments.part else parts.values():
        part(arguments.runs)
