"""Rows of tag returns as a table, with a row for each year of release and a column for each year of return."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments.checks import column
from estimators.result import EstimationError, Flags, Floats

_MOST_YEARS = 50


@dataclass(frozen=True)
class ReturnTable:
    years: Floats  # every year from the first release to the last return
    release_years: Floats
    released: Floats  # in each of those
    returns: Floats  # 0 where not known
    at_large: Flags  # from the year of release on
    known: Flags  # at large, and recorded
    fished: Flags  # by year: some tag came back


def return_table(
    release_year: ArrayLike, recapture_year: ArrayLike, released: ArrayLike, recaptured: ArrayLike
) -> ReturnTable:
    """A pair of years with no row had no returns. One with NaN was not recorded."""
    start = column("release_year", release_year, whole=True)
    end = column("recapture_year", recapture_year, rows=start.size, whole=True)
    out = column("released", released, rows=start.size, positive=True)
    back = column("recaptured", recaptured, rows=start.size, allow_nan=True)
    if np.any(early := (end < start) & (back > 0)):
        message = f"Tags released in {start[early][0]:.0f} cannot come back in {end[early][0]:.0f}. Check the years."
        raise EstimationError("bad_input", message)
    if not 0 <= end.max() - start.min() < _MOST_YEARS:
        raise EstimationError("too_many_years", f"Returns must follow the first release within {_MOST_YEARS} years.")

    years = np.arange(start.min(), end.max() + 1)
    cohorts, first, row = np.unique(start, return_index=True, return_inverse=True)
    returns, later = np.zeros((cohorts.size, years.size)), end >= start
    np.add.at(returns, (row[later], (end - years[0]).astype(np.intp)[later]), back[later])
    totals_differ = np.bincount(row, out != out[first][row]) > 0
    wrong = totals_differ | (np.nansum(returns, axis=1) > out[first])
    if wrong.any():
        message = f"For {cohorts[wrong][0]:.0f}, released must be the same on each row, and no less than its returns."
        raise EstimationError("bad_input", message)

    at_large = years >= cohorts[:, None]
    known = at_large & ~np.isnan(returns)
    returns = np.where(known, returns, 0)
    return ReturnTable(years, cohorts, out[first], returns, at_large, known, fished=returns.sum(axis=0) > 0)
