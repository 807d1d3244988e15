"""A catch sorted into age classes, and the range of classes that a method uses."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from estimators.inputs import require, require_choice, require_not_negative, require_positive
from estimators.result import Caution, EstimationError, Flags, Floats
from estimators.tally import Tally

FirstAge = float | Literal["peak", "peak+1"]

MAX_AGE_CLASSES = 2000


@dataclass(frozen=True)
class AgeSample:
    age: Floats  # with even classes, every class is here, caught or not
    count: Floats
    step: float | None  # the width of a class; None when the ages are uneven
    known: Flags  # false for a count that was not recorded, and for a plus group
    in_range: Flags  # known, and from first_age to last_age
    cautions: list[Caution]
    catch: Tally

    def other_first_ages(self) -> list["AgeSample"]:
        """The sample from one class younger, and from one and two older, where three ages with fish remain."""
        first, *_, last = self.in_range.nonzero()[0].tolist()
        samples = []
        for start in (first - 1, first + 1, first + 2):
            in_range = self.known.copy()
            in_range[: max(start, 0)] = in_range[last + 1 :] = False
            if (
                0 <= start <= last
                and in_range[start]
                and self.count[start]
                and np.count_nonzero(self.count[in_range]) > 2
            ):
                samples.append(AgeSample(self.age, self.count, self.step, self.known, in_range, [], self.catch))
        return samples

    def resamples(self) -> list["AgeSample"]:
        """The same range of ages, in each resample of the hauls."""
        if not self.catch.hauls:
            return []
        classes = (
            np.abs(self.age - self.catch.values[:, None]).argmin(axis=1) if self.step else np.arange(self.age.size)
        )
        return [
            replace(self, count=np.bincount(classes, count, self.age.size).astype(float))
            for count in self.catch.resampled()
        ]

    @property
    def observed(self) -> Floats:
        return np.where(self.known | (self.count > 0), self.count, np.nan)

    @property
    def cuts_off_fish(self) -> bool:
        """Whether there are, or may be, fish older than the range."""
        if self.in_range[-1]:
            return False
        older = slice(np.flatnonzero(self.in_range)[-1] + 1, None)
        return bool(self.count[older].any() or not self.known[older].all())


def check_age_range(first_age: FirstAge, last_age: float | None) -> None:
    require_not_negative(last_age=last_age)
    if isinstance(first_age, str):
        require_choice("first_age", first_age, ("peak", "peak+1"))
    else:
        require_not_negative(first_age=first_age)
        require(last_age is None or first_age < last_age, "last_age must be above first_age.")


def age_sample(
    catch: Tally, first_age: FirstAge, last_age: float | None, plus_group: float | None, age_step: float | None
) -> AgeSample:
    """Sort `catch` into classes. An age with no row has a count of zero, as in a list of fish."""
    check_age_range(first_age, last_age)
    require_positive(age_step=age_step)
    require_not_negative(plus_group=plus_group)

    cautions = []
    age, count, known, step = catch.values, catch.count, catch.known, age_step or _infer_step(catch)
    if step is not None:
        youngest = age[0] if isinstance(first_age, str) else min(age[0], first_age)
        age, count, known = _fill_classes(catch, step, youngest)
        if age_step is None and not math.isclose(step, 1):
            message = f"Age classes are taken to be {step:g} wide, as the ages suggest. If not, set age_step."
            cautions.append(Caution("age_step_inferred", message))

    slack = 1e-6 * (step or 0)
    if plus_group is not None and age[-1] >= plus_group - slack:
        known = known & (age < plus_group - slack)
        message = f"Age {plus_group:g} is a plus group: it holds all older fish too, so it was left out."
        cautions.append(Caution("plus_group", message))
    in_range = known & (age <= (math.inf if last_age is None else last_age + slack))
    if isinstance(first_age, str):
        peak = int((count * in_range).argmax())
        in_range[: peak + (first_age == "peak+1")] = False
    else:
        in_range &= age >= first_age - slack
    caught = age[in_range & (count > 0)]
    if caught.size < 2:
        message = (
            f"Fish of at least two ages are needed from first_age ({first_age}) on, and there are fish of "
            f"{caught.size}. Lower first_age, raise last_age, or pool samples."
        )
        raise EstimationError("too_few_ages", message)
    if caught.size > 2 and caught[-1] - caught[-2] > max(10 * (step or 0), caught[-2] - caught[0]):
        message = f"Age {caught[-1]:g} lies far beyond the next oldest, {caught[-2]:g}. Check it, or set last_age."
        cautions.append(Caution("outlying_age", message))
    return AgeSample(age, count, step, known, in_range, cautions, catch)


def uneven_ages() -> EstimationError:
    message = "The ages do not fall in evenly spaced classes. Round them down to whole years or another step."
    return EstimationError("uneven_ages", message)


def _infer_step(catch: Tally) -> float | None:
    """The spacing of the classes: 1 for ages in years, 12 for the same ages in months."""
    gaps = catch.values[1:] - catch.values[:-1]
    if (gaps == 1).all():
        return 1.0
    if (np.abs(gaps - np.rint(gaps)) < 1e-6 * gaps).all():
        factor = int(np.gcd.reduce(np.rint(gaps).astype(np.int64)))
        # n fish all skip the classes between multiples of a factor with a chance near factor^-(n - 1).
        by_chance = catch.whole and (catch.count.sum() - 1) * math.log(factor) < math.log(1000)
        return 1.0 if by_chance else float(factor)
    steps = np.round(gaps / gaps.min())
    step = float(gaps.sum() / steps.sum())
    on_grid = np.all(np.abs(np.cumsum(gaps - steps * step)) < 0.05 * step)
    return step if on_grid and np.mean(steps == 1) >= 0.5 else None


def _fill_classes(catch: Tally, step: float, youngest: float) -> tuple[Floats, Floats, Flags]:
    if (catch.values[-1] - youngest) / step >= MAX_AGE_CLASSES:
        message = (
            f"Ages from {youngest:g} to {catch.values[-1]:g} span more than {MAX_AGE_CLASSES} classes. "
            "Check the oldest age, or use wider classes."
        )
        raise EstimationError("age_span", message)
    before = math.floor((catch.values[0] - youngest) / step + 1e-6)
    position = before + (catch.values - catch.values[0]) / step
    index = np.rint(position).astype(np.intp)
    if np.abs(position - index).max() > 0.05:
        raise uneven_ages()
    count = np.bincount(index, catch.count).astype(float)
    age = catch.values[0] + step * (np.arange(count.size) - before)
    age[index] = catch.values
    known = np.ones(count.size, dtype=bool)
    known[index] = catch.known
    return age, count, known
