"""Pauly's length-converted catch curve."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from estimators.arguments import glossary
from estimators.arguments.checks import require_confidence
from estimators.arguments.docstrings import documented
from estimators.lengths.classes import LengthClasses, check_length_range, length_classes
from estimators.lengths.ending import guessed_plus_group, unit_cautions
from estimators.lengths.sample import Growth, sampling_error
from estimators.numerics.derivatives import Numbers, jacobian
from estimators.numerics.intervals import band, critical_value, propagated, symmetric
from estimators.numerics.least_squares import Regression, fit_linear
from estimators.numerics.rates import from_total_mortality
from estimators.result import Caution, Estimate, EstimationError, Flags, Floats, Result
from estimators.samples.tally import tally


@documented(glossary.LENGTHS, estimates=glossary.TOTAL_MORTALITY)
@np.errstate(all="ignore")
def length_converted_catch_curve(
    length: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    k: float,
    linf: float,
    t0: float = 0.0,
    first_length: float | None = None,
    last_length: float | None = None,
    class_width: float | None = None,
    k_se: float = 0.0,
    linf_se: float = 0.0,
    k_linf_correlation: float = 0.0,
    plus_group: float | None = None,
    check_end: bool = True,
    guess_plus_group: bool = True,
    sample_size: float | None = None,
    resamples: int = 200,
    seed: int = 1,
    m: float | None = None,
    time_unit: str = "year",
    confidence: float = 0.95,
) -> Result:
    """ln(count/Δt) = a - Z · t, where t is the age at a class's midpoint and Δt the time to grow through it.

    By default the line runs from the class after the peak, until a class has fewer than five fish or its midpoint
    passes 95% of `linf`. The shortfall of the shorter classes from the line is the selection ogive.

    Parameters
    ----------
    t0
        The age at length 0. It shifts the ages shown, and not Z.

    Estimates
    ---------
    l50, l75, l95
        The lengths at which 50%, 75% and 95% are caught, if the catch shows them.
    """
    require_confidence(confidence)
    check_length_range(first_length, last_length)
    growth = Growth(k, linf, 0.0, k_se, linf_se, k_linf_correlation)
    catch = tally("length", length, count, haul, resamples, seed, sample_size)
    classes = length_classes(catch, class_width)
    counts, middle, cautions = classes.counts(catch.count), classes.middle, list(classes.cautions)
    age, duration = ages_and_durations(classes, np.array([k, linf]))
    possible = middle + classes.width / 2 < linf
    if not counts[possible].any():
        raise EstimationError("above_linf", f"No class lies below linf ({linf:g}). Check mm against cm.")
    if beyond := counts[~possible].sum():
        message = f"{beyond:g} fish are in classes that reach linf, and were left out."
        cautions.append(Caution("above_linf", message, "serious" if beyond > counts.sum() / 4 else None))
    if plus_group is not None:
        cautions.append(Caution("plus_group", f"Length {plus_group:g} is a plus group, and was left out."))
    else:
        cautions += unit_cautions(catch, linf)
        if guess_plus_group:
            plus_group, doubts = guessed_plus_group(catch, min(last_length or linf, linf), check_end)
            cautions += doubts
    possible &= classes.edges[1:] <= (plus_group or linf) + 1e-6 * classes.width
    fewest = 5 / catch.fish_per_count if catch.fish_per_count else 0
    used = possible & _chosen(classes, counts * possible, duration, first_length, last_length, linf, fewest)
    if zeros := int(np.sum(used & (counts == 0))):
        cautions.append(Caution("zero_counts_dropped", f"{zeros} empty classes were left out. This biases Z low."))
    used &= counts > 0
    if used.sum() < 2:
        message = "Fewer than two classes with fish lie on the falling limb. Set first_length and last_length."
        raise EstimationError("too_few_lengths", message)

    def regress(fish: Floats) -> Regression:
        rows = used & (fish > 0)
        return fit_linear(np.column_stack([np.ones(rows.sum()), -age[rows]]), np.log(fish / duration)[rows])

    def z_for(parameters: Numbers) -> Numbers:
        t, dt = (each[..., used] for each in ages_and_durations(classes, parameters))
        t = t - t.mean(axis=-1, keepdims=True)
        return np.asarray(-(t * np.log(counts[used] / dt)).sum(axis=-1) / (t * t).sum(axis=-1))

    line = regress(counts)
    z, fitted = line.parameters[1], np.exp(line.parameters[0] - line.parameters[1] * age) * duration
    error = sampling_error(
        catch,
        lambda fish: regress(classes.counts(fish)).parameters[1],
        np.sqrt(line.covariance[1, 1]),
        line.df,
        "Student's t, or normal limits from counting error if those are wider",
    )
    from_growth = growth.variance(*jacobian(z_for, np.array([k, linf])))
    # The regression takes every class as equally precise, but the last ones hold few fish and pull hardest.
    counting = line.sensitivity[1] ** 2 @ (1 / fitted[used]) / catch.fish_per_count if catch.fish_per_count else 0.0
    margin = np.maximum(critical_value(confidence, error.df) * error.se, critical_value(confidence) * np.sqrt(counting))
    margin = math.hypot(margin, critical_value(confidence) * np.sqrt(from_growth))
    estimates, rate_cautions = from_total_mortality(
        symmetric(z, np.sqrt(error.se**2 + from_growth), margin, f"1/{time_unit}"), m
    )
    margins = (
        margin
        / np.sqrt(line.covariance[1, 1])
        * propagated(np.column_stack([np.ones(age.size), -age]), line.covariance)
    )
    rising = (middle < middle[used][0]) & (counts > 0)
    ogive, selection = _selection(middle, counts / fitted, rising, confidence)
    return Result(
        estimates | ogive,
        {
            "n": counts[used].sum(),
            "first_length": middle[used][0],
            "last_length": middle[used][-1],
            "class_width": classes.usual_width,
            "r_squared": line.r_squared(np.log(counts / duration)[used]),
            **error.diagnostics,
        },
        {
            "points": {
                "length": middle,
                "age": age + t0,
                "duration": duration,
                "observed": counts,
                **band(np.where(possible, fitted, np.nan), margins, log=True),
                "selection": selection,
                "used": used,
            }
        },
        [*rate_cautions, *cautions, *error.cautions, *line.cautions()],
    )


def ages_and_durations(classes: LengthClasses, growth: Numbers) -> tuple[Numbers, Numbers]:
    """Age since t0 at each midpoint, and the time spent in each class, for `growth` = (k, linf)."""
    k, linf = growth[..., :1], growth[..., 1:]
    room, half = linf - classes.middle, classes.width / 2
    return -np.log(room / linf) / k, np.log((room + half) / (room - half)) / k


def _chosen(
    classes: LengthClasses,
    counts: Floats,
    duration: Floats,
    first: float | None,
    last: float | None,
    linf: float,
    fewest: float,
) -> Flags:
    middle = classes.middle
    if first is None:
        first = classes.after(int(np.argmax(np.nan_to_num(counts / duration))))
    if last is None:
        past_the_first_three = middle > first + 2.5 * classes.width
        ends = past_the_first_three & ((counts < max(fewest, 1e-300)) | (middle > 0.95 * linf))
        last = middle[np.argmax(ends) - 1] if ends.any() else middle[-1]
    return classes.between(first, last)


def _selection(middle: Floats, share: Floats, rising: Flags, confidence: float) -> tuple[dict[str, Estimate], Floats]:
    """A logistic curve through the share of the line's fish that were caught, taking the line as exact."""
    rows = rising & (share < 1)
    if rows.sum() >= 3:
        line = fit_linear(np.column_stack([np.ones(rows.sum()), middle[rows]]), special.logit(share[rows]))
        (a, b), estimates = line.parameters, {}
        for name, logit in (("l50", 0.0), ("l75", math.log(3)), ("l95", math.log(19))) if b > 0 else ():
            slopes = np.array([1, (logit - a) / b]) / b
            se = np.sqrt(slopes @ line.covariance @ slopes)
            estimates[name] = symmetric((logit - a) / b, se, critical_value(confidence, line.df) * se, "as length")
        if estimates:
            return estimates, special.expit(a + b * middle)
    return {}, np.where(rising, np.minimum(share, 1), np.nan)
