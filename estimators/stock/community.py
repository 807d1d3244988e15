"""Several species' catches over the same years. A group is one age of one species."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from estimators.arguments.checks import column, numbered
from estimators.result import Caution, EstimationError, Flags, Floats, Indices
from estimators.stock.backwards import Stock
from estimators.stock.catch_matrix import Cells

MOST_SPECIES, MOST_GROUPS, MOST_ROWS = 12, 200, 10_000


@dataclass(frozen=True)
class Species:
    name: str
    rows: Flags
    stock: Stock
    groups: slice


@dataclass(frozen=True)
class Community:
    """Its matrices have a row for each year and a column for each group."""

    species: list[Species]
    rows: int

    @classmethod
    def of(
        cls, species: ArrayLike, year: ArrayLike, age: ArrayLike, count: ArrayLike, plus_group: bool, oldest_ages: int
    ) -> "Community":
        ages = column("age", age, whole=True)
        years = column("year", year, rows=ages.size, whole=True)
        counts = column("count", count, rows=ages.size, allow_nan=True)
        names, of_row = numbered("species", _names(species), ages.size)
        _require_at_most(len(names), MOST_SPECIES, "species")
        _require_at_most(ages.size, MOST_ROWS, "rows")
        if np.ptp(years) == 0:
            raise EstimationError("too_few_years", "There is only one year. Give two or more.")
        found, groups = [], 0
        for at, name in enumerate(names):
            rows = of_row == at
            for end in {years.min(), years.max()} - set(years[rows]):
                message = f"There are no rows for {name} in {end:g}. Give every species the same years."
                raise EstimationError("missing_cell", message)
            cells = Cells.of(years[rows], ages[rows], ages[rows].max() if plus_group else None, name)
            stock = Stock(cells, cells.catch(counts[rows])[0], oldest_ages)
            found.append(Species(name, rows, stock, slice(groups, groups + cells.ages.size)))
            groups += cells.ages.size
        _require_at_most(groups, MOST_GROUPS, "ages over all species")
        return cls(found, ages.size)

    @property
    def years(self) -> Floats:
        return self.species[0].stock.cells.years

    @cached_property
    def groups(self) -> list[tuple[str, float]]:
        return [(each.name, float(age)) for each in self.species for age in each.stock.cells.ages]

    def matrix(self, name: str, values: ArrayLike, needed: Flags | bool = True, positive: bool = False) -> Floats:
        """A column by year and group. A blank is 0 where it is not needed."""
        given = column(name, values, rows=self.rows, allow_nan=True)
        given = np.where(given > 0, given, np.nan) if positive else given
        where = np.broadcast_to(needed, (self.years.size, len(self.groups)))
        wanted = f"{name} above 0" if positive else name
        return np.hstack([s.stock.cells.filled(wanted, given[s.rows], where[:, s.groups]) for s in self.species])

    def work_back(self, m: Floats, terminal_f: Floats) -> tuple[Floats, Floats]:
        """N and F, by an exact cohort analysis of each species."""
        found = [each.stock.by_year(m[:, each.groups], terminal_f[each.groups]) for each in self.species]
        return np.hstack([n for n, _ in found]), np.hstack([f for _, f in found])

    def labels(self, groups: Indices, species: str = "species", age: str = "age") -> dict[str, list[str | float]]:
        """Two columns of a table."""
        return {species: [self.groups[at][0] for at in groups], age: [self.groups[at][1] for at in groups]}

    def caution(self, code: str, marked: Flags, message: str) -> list[Caution]:
        """One that names the marked groups in place of {}, if there are any."""
        names = [f"{name} of age {age:g}" for (name, age), mark in zip(self.groups, marked, strict=True) if mark]
        more = f" and {len(names) - 3} more" if len(names) > 3 else ""
        return [Caution(code, message.format(", ".join(names[:3]) + more))] if names else []


def _require_at_most(size: int, most: int, what: str) -> None:
    if size > most:
        raise EstimationError("too_large", f"There are {size:,} {what}, and the limit is {most:,}. Give fewer.")


def _names(species: ArrayLike) -> ArrayLike:
    try:
        return np.asarray(species)
    except ValueError:
        raise EstimationError("bad_input", "species must be a flat list, with a name for each row.") from None
