"""Lengths sorted into classes of equal width, for the methods that regress on them."""

from dataclasses import dataclass

import numpy as np

from estimators.inputs import require, require_positive
from estimators.result import Caution, EstimationError, Flags, Floats, Indices
from estimators.tally import Tally

MAX_CLASSES = 2000
_FINEST = 80  # lengths that span more steps than this are those of single fish


@dataclass(frozen=True)
class LengthClasses:
    middle: Floats
    width: float
    index: Indices  # of each distinct length
    cautions: list[Caution]

    def counts(self, by_length: Floats) -> Floats:
        return np.bincount(self.index, by_length, self.middle.size).astype(float)

    def between(self, first: float, last: float) -> Flags:
        return (self.middle >= first - 1e-6 * self.width) & (self.middle <= last + 1e-6 * self.width)


def check_length_range(first_length: float | None, last_length: float | None) -> None:
    require(
        first_length is None or last_length is None or first_length < last_length,
        "last_length must be above first_length.",
    )


def length_classes(catch: Tally, class_width: float | None) -> LengthClasses:
    """Evenly spaced lengths are class midpoints. Wider classes join a whole number of those steps, because
    otherwise some classes would hold more of the recorded values than others."""
    require_positive(class_width=class_width)
    lengths, cautions = catch.values, []
    if lengths.size < 3:
        raise EstimationError("too_few_lengths", "At least three length classes are needed.")
    gaps, span = np.diff(lengths), lengths[-1] - lengths[0]
    steps = np.round(gaps / gaps.min())
    even = steps.sum() < 1e5 and np.all(np.abs(gaps / gaps.min() - steps) < 0.01)
    step = span / steps.sum() if even else 0.0
    if class_width is None and even and steps.sum() <= _FINEST:
        width = step
    else:
        width = class_width or span / 25
        width = max(1, round(width / step)) * step if even else width
        if class_width is None or not np.isclose(width, class_width):
            message = f"The lengths were sorted into classes {width:g} wide. Set class_width to choose."
            cautions.append(Caution("lengths_binned", message))
    require(span / width < MAX_CLASSES, f"class_width makes more than {MAX_CLASSES} classes. Widen it.")
    start = lengths[0] - step / 2
    index = np.floor((lengths - start) / width).astype(np.intp)
    return LengthClasses(start + width * (np.arange(index[-1] + 1) + 0.5), width, index, cautions)
