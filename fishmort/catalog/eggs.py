"""Entries for the daily egg production method."""

from typing import Annotated

from pydantic import Field

import estimators
from estimators.early_life.egg_production import Family
from fishmort.catalog import fields, references
from fishmort.catalog.entry import Entry, Plot
from fishmort.catalog.fields import AgeValue, Amount, NotAFlag, Positive, Unit
from fishmort.tables.column import Reads


class EggRow(fields.Row):
    age: fields.Age
    density: Annotated[Amount, Reads(("abundance", "eggs", "count"))]
    duration: Positive | None = None
    area: Positive | None = None
    tow: Annotated[str | float | None, Reads(fields.TOW_NAMES, label=True)] = None


class EggOptions(fields.Options):
    family: Family = "quasi-poisson"
    tweedie_power: Annotated[float, Field(gt=1, lt=2), NotAFlag] = 1.5
    first_age: AgeValue | None = None
    last_age: AgeValue | None = None
    z: Amount | None = None
    time_unit: Unit = "day"


ENTRIES = (
    Entry(
        id="egg-production",
        title="Daily egg production",
        purpose="Daily egg production and egg mortality, from egg densities by age.",
        method="Daily egg production and egg mortality were estimated from an exponential decline of density with age "
        "(Lo 1986).",
        plot=Plot("age", "Age ({time_unit}s)", "Eggs per unit of area per {time_unit}", log=True),
        function=estimators.egg_production,
        row=EggRow,
        options=EggOptions,
        assumptions=(
            "Spawning was steady, and mortality is the same at every age.",
            "Ages with no eggs are listed as zeros.",
        ),
        references=(references.LO_1986,),
        example_file="simulated_eggs.csv",
    ),
)
