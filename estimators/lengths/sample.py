"""What the length methods share: von Bertalanffy growth, and the fish at or above the length of first capture."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.inputs import column, require, require_not_negative, require_positive
from estimators.result import Caution, EstimationError, Flags, Floats
from estimators.tally import tally


def check_lc(lc: float, linf: float) -> None:
    require(lc < linf, f"lc ({lc:g}) must be below linf ({linf:g}). Check mm against cm.")


@dataclass(frozen=True)
class Growth:
    k: float
    linf: float
    lc: float
    k_se: float
    linf_se: float
    k_linf_correlation: float

    def __post_init__(self) -> None:
        require_positive(k=self.k, linf=self.linf)
        require_not_negative(lc=self.lc, k_se=self.k_se, linf_se=self.linf_se)
        require(-1 <= self.k_linf_correlation <= 1, "k_linf_correlation must lie between -1 and 1.")
        check_lc(self.lc, self.linf)

    def variance(self, by_k: float, by_linf: float) -> float:
        """What uncertain growth adds to the variance of a quantity with these partial derivatives."""
        a, b = by_k * self.k_se, by_linf * self.linf_se
        return max(0.0, a * a + b * b + 2 * a * b * self.k_linf_correlation)

    def require_between(self, statistic: str, value: float) -> None:
        if value >= self.linf:
            message = (
                f"The {statistic} ({value:g}) is not below linf ({self.linf:g}), so Z has no answer. "
                "Check that the lengths, lc and linf share a unit (mm against cm)."
            )
            raise EstimationError("above_linf", message)
        if value <= self.lc + 1e-12 * self.linf:
            message = f"The {statistic} ({value:g}) is not above lc ({self.lc:g}), so Z has no answer. Check lc."
            raise EstimationError("not_above_lc", message)

    def share_longer(self, length: Floats, z: float) -> Floats:
        """The share of the fish above lc that are longer than `length`, in a steady state."""
        return np.asarray(np.clip((self.linf - length) / (self.linf - self.lc), 0, 1) ** (z / self.k))


@dataclass(frozen=True)
class LengthSample:
    length: Floats
    count: Floats
    used: Flags
    n: float  # fish measured at or above lc; NaN when the counts do not tell
    cautions: list[Caution]
    growth: Growth
    plus_group: float  # longer fish are recorded at this length; infinite if there is no plus group

    def diagnostics(self) -> dict[str, float]:
        return {
            "n": self.n,
            "below_lc": self.count[~self.used].sum(),
            "above_linf": self.count[self.length > self.growth.linf].sum(),
        }

    def points(self, z: float) -> dict[str, Floats | Flags]:
        """Observed and expected counts, with each length standing for those nearest to it."""
        lengths = self.length[self.used]
        edges = np.concatenate([[self.growth.lc], (lengths[1:] + lengths[:-1]) / 2, [np.inf]])
        if lengths[-1] == self.plus_group:
            edges[-2] = self.plus_group
        fitted = np.full(self.length.size, np.nan)
        fitted[self.used] = -np.diff(self.growth.share_longer(edges, z)) * self.count[self.used].sum()
        return {"length": self.length, "observed": self.count, "fitted": fitted, "used": self.used}

    def class_cautions(self, statistic: float) -> list[Caution]:
        """Warn when lc is a class midpoint, and the half class below it would move Z by 5% or more."""
        lengths = self.length[self.used]
        if lengths.size < 2 or not math.isclose(lengths[0], self.growth.lc):
            return []
        half = np.diff(lengths).min() / 2
        if half < 0.05 * (statistic - self.growth.lc):
            return []
        message = (
            f"lc equals a recorded length. If lengths are class midpoints, set lc to that class's lower "
            f"edge ({self.growth.lc - half:g}); otherwise Z is too high."
        )
        return [Caution("lc_inside_class", message)]


def length_sample(
    length: ArrayLike, count: ArrayLike | None, growth: Growth, plus_group: float | None, sample_size: float | None
) -> LengthSample:
    require(plus_group is None or plus_group > growth.lc, "plus_group must be above lc.")
    bound = plus_group or math.inf
    catch = tally("length", np.minimum(column("length", length), bound), count, sample_size)
    used = catch.values >= growth.lc
    total = float(catch.count[used].sum())
    if not total:
        message = (
            f"No fish is as long as lc ({growth.lc:g}). "
            "Check that the lengths, lc and linf share a unit (mm against cm)."
        )
        raise EstimationError("too_few_fish", message)
    n = total * (catch.fish_per_count or math.nan)
    if n < 2:
        raise EstimationError("too_few_fish", "At least two fish must be as long as lc. Lower lc, or pool samples.")
    cautions = catch.cautions()
    if longer := catch.count[catch.values > growth.linf].sum():
        message = f"{longer:g} of {total:g} fish are longer than linf, and were kept. If many are, linf is too low."
        cautions.append(Caution("above_linf", message))
    if plus_group is not None:
        message = f"Length {bound:g} is a plus group. Its fish were taken as at least that long (censored)."
        cautions.append(Caution("plus_group", message))
    return LengthSample(catch.values, catch.count, used, n, cautions, growth, bound)
