"""A table of several years, cut along its diagonals into year classes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from estimators.ages.ending import is_plus_group
from estimators.arguments.checks import column, column_or_ones, require
from estimators.result import Flags, Floats
from estimators.samples.tally import tally


def cohorts(
    year: ArrayLike, age: ArrayLike, count: ArrayLike | None = None, **others: ArrayLike
) -> dict[int, dict[str, Any]]:
    """For each year of hatching, the arguments that an age method needs to follow that cohort.

    A cohort's count is unknown (NaN), not zero, at every age that it had in a year with no sample, and at ages
    that the table does not reach. `others` are further columns, such as `haul`, and are split alike.

    >>> from estimators import poisson_glmm
    >>> found = cohorts(year=[2000, 2001, 2002, 2003], age=[3, 4, 5, 6], count=[100, 82, 67, 55])
    >>> round(poisson_glmm(**found[1997]).estimates["Z"].value, 2)
    0.2
    """
    ages = column("age", age)
    years = column("year", year, rows=ages.size, whole=True, signed=True)
    counts = column_or_ones("count", count, ages.size, allow_nan=True)
    columns = {name: np.asarray(values) for name, values in others.items()}
    whole_ages, sampled_years = np.floor(ages), np.unique(years[~np.isnan(counts)])
    youngest, oldest = whole_ages.min(), whole_ages.max()
    require(oldest <= 1000, "Cohorts need ages in years.")
    every_age, fraction = np.arange(oldest + 2), (ages - whole_ages).min()

    suspect = moving_plus_groups(years, whole_ages, counts)
    to_the_oldest = ~np.isin(years, years[(whole_ages == oldest) & np.isnan(counts)])
    if _ends_in_a_plus_group(whole_ages[to_the_oldest], counts[to_the_oldest], unrecorded_after=False):
        suspect |= whole_ages == oldest

    hatched, found = years - whole_ages, {}
    for cohort in np.unique(hatched):
        rows = hatched == cohort
        sampled = np.isin(cohort + every_age, sampled_years) & (every_age >= youngest) & (every_age <= oldest)
        empty = sampled & ~np.isin(every_age, whole_ages[rows])
        added = ~sampled | empty
        # A plus group at a cohort's end is left to the method, which says so. One along the way is unknown.
        at_the_end = whole_ages[rows] == whole_ages[rows & ~np.isnan(counts)].max(initial=0)
        own_counts = np.where(suspect[rows] & ~at_the_end, np.nan, counts[rows])
        found[int(cohort)] = {
            "age": np.append(ages[rows], every_age[added] + fraction),
            "count": np.append(own_counts, np.where(empty, 0, np.nan)[added]),
            **{name: _padded(values[rows], int(added.sum())) for name, values in columns.items()},
            **({} if np.any(suspect[rows] & at_the_end) else {"guess_plus_group": False}),
        }
    return found


def moving_plus_groups(year: Floats, age: Floats, count: Floats) -> Flags:
    """The rows that are a year's own plus group: its last recorded age, where the older ones were left empty."""
    suspect, last = np.zeros(age.size, dtype=bool), np.full(age.size, np.nan)
    for each in np.unique(year[np.isnan(count)]):
        rows = year == each
        if (oldest := age[rows & ~np.isnan(count)].max(initial=-1)) < age[rows].max():
            last[rows] = oldest
    for oldest in np.unique(last[last >= 0]):  # years that end alike are judged together
        rows = last == oldest
        if _ends_in_a_plus_group(age[rows], count[rows], unrecorded_after=True):
            suspect |= rows & (age == oldest)
    return suspect


def _ends_in_a_plus_group(age: Floats, count: Floats, unrecorded_after: bool) -> bool:
    known = ~np.isnan(count)
    if not count[known].any():
        return False
    catch = tally("age", age[known], count[known])
    from_the_peak = slice(int(catch.count[:-1].argmax()) if catch.count.size > 1 else 0, None)
    fish = catch.count * catch.likely_fish_per_count
    return is_plus_group(catch.values[from_the_peak], fish[from_the_peak], unrecorded_after)


def _padded(values: Any, rows: int) -> Any:
    """The added rows hold no fish, so any value will do for them."""
    return np.append(values, values[:1].repeat(rows))
