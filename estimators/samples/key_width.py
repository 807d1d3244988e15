"""The width of an age-length key's classes, when none is given.

A key is unbiased if, within each class, every fish had the same chance of being aged. So the width is the narrowest
round one in which the lab filled a quota; or else the one that best explains which fish were aged, by AIC. Where the
choice was random, that is the widest that still gives a dozen classes. Lengths that come in classes are never split
finer, and a width is passed over if another leaves 5% fewer of the fish in classes with none aged.
"""

import math

import numpy as np
from scipy import special

from estimators.result import Floats
from estimators.samples.two_phase import length_class

_FEWEST_CLASSES, _MOST_CLASSES = 12, 60


def key_width(length: Floats, measured: Floats, aged: Floats) -> float:
    """`measured` and `aged` are the numbers of fish in each row."""
    lengths, index = np.unique(length, return_inverse=True)
    if lengths.size == 1:
        return 1.0
    aged = np.bincount(index, aged).astype(float)
    measured = np.maximum(np.bincount(index, measured), aged)
    step = float(f"{np.diff(lengths).min():.6g}")
    with_ages = lengths[aged > 0]
    span = float(np.subtract(*np.quantile(with_ages, [0.99, 0.01])) if with_ages.size > 1 else np.ptp(lengths))
    widths = {each for each in _round_numbers(span / _MOST_CLASSES, span / 4) if _holds(each, step)}
    if step >= span / _MOST_CLASSES or not widths:
        widths.add(step)
    by_class = {
        width: _by_class(length_class(lengths, width), measured, aged) for width in sorted(widths, reverse=True)
    }
    if by_quota := [width for width, fish in by_class.items() if _fills_a_quota(*fish)]:
        return min(by_quota)
    keyless = {width: fish[some == 0].sum() / fish.sum() for width, (fish, some) in by_class.items()}
    sound = [width for width in by_class if keyless[width] <= min(keyless.values()) + 0.05]
    return min(
        [each for each in sound if each <= span / _FEWEST_CLASSES] or sound[-1:], key=lambda each: _aic(*by_class[each])
    )


def _by_class(classes: Floats, measured: Floats, aged: Floats) -> tuple[Floats, Floats]:
    index = np.unique(classes, return_inverse=True)[1]
    return np.bincount(index, measured).astype(float), np.bincount(index, aged).astype(float)


def _fills_a_quota(measured: Floats, aged: Floats) -> bool:
    """Whether most of the classes that had fish to spare gave the same number for ageing."""
    taken = aged[measured > aged]
    alike = np.unique(taken[taken >= 3], return_counts=True)[1].max(initial=0)
    return bool(alike >= max(5, 0.7 * taken.size))


def _round_numbers(least: float, most: float) -> list[float]:
    powers = range(math.floor(math.log10(least)), math.floor(math.log10(most)) + 1)
    numbers = [float(f"{digits}e{power}") for power in powers for digits in (1, 2, 2.5, 5)]
    return [number for number in numbers if least <= number <= most]


def _holds(width: float, step: float) -> bool:
    """Whether every class would hold about as many of the lengths that can be recorded."""
    return width >= 5 * step or math.isclose(width / step, max(1, round(width / step)))


def _aic(measured: Floats, aged: Floats) -> float:
    """Of a model in which each class has its own chance of being aged."""
    chance = aged / np.maximum(measured, 1e-300)
    log_likelihood = special.xlogy(aged, chance) + special.xlogy(measured - aged, 1 - chance)
    return round(float(2 * measured.size - 2 * log_likelihood.sum()), 6)
