"""The Powell-Wetherall plot."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments import glossary
from estimators.arguments.checks import require_confidence
from estimators.arguments.docstrings import documented
from estimators.lengths.classes import check_length_range, length_classes
from estimators.lengths.ending import cut_off_cautions, unmarked_plus_group
from estimators.lengths.sample import sampling_error
from estimators.numerics.derivatives import Numbers, Smooth, jacobian
from estimators.numerics.intervals import band, critical_value, multiplicative
from estimators.result import Caution, EstimationError, Floats, Result
from estimators.samples.tally import Tally, tally


@documented(glossary.LENGTHS)
@np.errstate(all="ignore")
def powell_wetherall(
    length: ArrayLike,
    count: ArrayLike | None = None,
    haul: ArrayLike | None = None,
    *,
    first_length: float | None = None,
    last_length: float | None = None,
    class_width: float | None = None,
    plus_group: float | None = None,
    guess_plus_group: bool = True,
    sample_size: float | None = None,
    resamples: int = 200,
    seed: int = 1,
    confidence: float = 0.95,
) -> Result:
    """(mean length above L') - L' = a + b·L', over cut-off lengths L'. Then linf = -a/b and Z/k = -(1 + b)/b.

    Each cut-off is the lower edge of a class. By default they run from the class after the peak to the last
    with ten fish above it.

    Estimates
    ---------
    linf
        The asymptotic length.
    Z_over_k
        Total mortality over the growth coefficient.
    """
    require_confidence(confidence)
    check_length_range(first_length, last_length)
    if plus_group is not None:
        raise EstimationError("plus_group", "This method needs the lengths of the longest fish, not a plus group.")
    catch = tally("length", length, count, haul, resamples, seed, sample_size)
    classes = length_classes(catch, class_width)
    counts, middle = classes.counts(catch.count), classes.middle
    cutoff, above = middle - classes.width / 2, _from_the_top(counts)
    plenty = (
        (above >= min(10 / (catch.fish_per_count or 1e9), above[0] / 20)) & (above > counts) & (above > above[0] / 1000)
    )
    first = classes.after(int(np.argmax(counts / classes.width))) if first_length is None else first_length
    used = (above > 0) & classes.between(first, middle[plenty].max(initial=0) if last_length is None else last_length)
    if used.sum() < 3:
        message = "Fewer than three classes lie on the falling limb. Set first_length and last_length."
        raise EstimationError("too_few_lengths", message)

    def excess(fish: Numbers) -> Numbers:
        return np.asarray(_from_the_top(fish * middle) / _from_the_top(fish) - cutoff)

    def linf_and_ratio(fish: Numbers) -> Numbers:
        x, y = cutoff[used] - cutoff[used].mean(), excess(fish)[..., used]
        b = y @ x / (x @ x)
        return np.stack([cutoff[used].mean() - y.mean(axis=-1) / b, -(1 + b) / b], axis=-1)

    def counting_error(statistic: Smooth) -> Floats:
        return np.asarray(np.sqrt(jacobian(statistic, counts) ** 2 @ counts / (catch.fish_per_count or np.nan)))

    values = linf_and_ratio(counts)
    if not np.all((values > 0) & np.isfinite(values)):
        message = (
            f"The line gives linf {values[0]:.3g} and Z/k {values[1]:.3g}, and neither can be negative. "
            "The stock may not be in a steady state; try other first_length and last_length."
        )
        raise EstimationError("negative_estimate", message)
    # The points share their fish, so the regression's own errors would be far too small. These come from the counts.
    se = counting_error(linf_and_ratio)

    def logarithm(at: int, fish: Floats) -> float:
        return float(np.log(linf_and_ratio(classes.counts(fish))[at]))

    estimates = {}
    for at, (name, unit) in enumerate((("linf", "as length"), ("Z_over_k", "dimensionless"))):
        error = sampling_error(
            catch, partial(logarithm, at), se[at] / values[at], np.inf, "delta method from the counts"
        )
        estimates[name] = multiplicative(
            values[at], values[at] * error.se, critical_value(confidence, error.df) * error.se, unit
        )
    cautions = [
        *classes.cautions,
        *error.cautions,
        *_doubts(catch, values[0], middle[counts > 0][-1], guess_plus_group),
    ]

    def line(fish: Numbers) -> Numbers:
        both = linf_and_ratio(fish)
        return np.asarray((both[..., :1] - cutoff) / (1 + both[..., 1:]))

    margins = critical_value(confidence, error.df) * error.se * values[1] / se[1] * counting_error(line)
    return Result(
        estimates,
        {
            "n": above[used][0] * (catch.fish_per_count or np.nan),
            "first_length": middle[used][0],
            "last_length": middle[used][-1],
            "class_width": classes.usual_width,
            **error.diagnostics,
        },
        {
            "points": {
                "length": middle,
                "cutoff": cutoff,
                "count": counts,
                "observed": excess(counts),
                **band(line(counts), margins, log=False),
                "used": used,
            }
        },
        cautions,
    )


def _doubts(catch: Tally, linf: float, longest: float, guess_plus_group: bool) -> list[Caution]:
    if guess_plus_group and (edge := unmarked_plus_group(catch)):
        message = (
            f"The last class, from {edge:g}, holds more fish than the curve allows. If it is a plus group, this "
            "method has no sound answer: it needs the lengths of the longest fish."
        )
        cautions = [Caution("ends_abruptly", message, "serious")]
    else:
        cautions = cut_off_cautions(catch, linf)
    if linf < longest:
        cautions.append(Caution("above_linf", "Some fish are longer than the estimate of linf."))
    elif linf > 1.3 * longest:
        message = f"linf ({linf:.4g}) is far beyond the longest fish ({longest:g}), so it and Z/k are extrapolated."
        cautions.append(Caution("linf_extrapolated", message, "serious" if linf > 1.6 * longest else None))
    return cautions


def _from_the_top(values: Numbers) -> Numbers:
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]
