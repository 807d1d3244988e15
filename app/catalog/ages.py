"""Entries for the methods that use ages."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

import estimators
from app.catalog import fields, references
from app.catalog.entry import Entry
from app.catalog.fields import AgeValue, Amount, Positive
from app.tables.column import Reads
from estimators.ages.sample import check_age_range

_FIRST_AGE = "The youngest age used: a number, peak (the age with the most fish) or peak+1."
_STEADY_STOCK = (
    "Z is the same at every age used, and has been for as long as these fish have lived.",
    "The gear catches every age from first_age on equally well.",
    "Recruitment has no trend, unless the counts follow one cohort.",
    "Ages are read without error.",
)


class AgeRow(fields.Row):
    age: fields.Age = Field(description="The age of a fish, or of an age class.")
    count: Annotated[Amount | None, Reads((*fields.COUNT_NAMES, *fields.FREQUENCY_NAMES), keeps_gaps=True)] = Field(
        None, description="Fish of that age. Without this column, each row is one fish."
    )


class AgeOptions(fields.TotalMortalityOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] = Field("peak", description=_FIRST_AGE)
    last_age: AgeValue | None = Field(None, description="The oldest age used. By default, all ages.")
    plus_group: AgeValue | None = Field(None, description="The age that also holds all older fish. It is left out.")
    age_step: Positive | None = Field(None, description="The width of an age class. By default, from the ages.")

    @model_validator(mode="after")
    def _range_is_not_empty(self) -> Self:
        check_age_range(self.first_age, self.last_age)
        return self


class CatchCurveOptions(AgeOptions):
    weighted: bool = Field(True, description="Weight each age by its fitted log count from a first pass.")


class ChapmanRobsonOptions(AgeOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] = Field("peak+1", description=_FIRST_AGE)
    bias_correction: bool = Field(True, description="Take the small-sample bias out of Z.")
    overdispersion: bool = Field(True, description="Allow for year classes of uneven strength.")
    sample_size: Positive | None = Field(None, description=fields.SAMPLE_SIZE)


ENTRIES = (
    Entry(
        id="catch-curve",
        title="Catch curve",
        purpose="Total mortality from the slope of log catch against age.",
        function=estimators.catch_curve,
        row=AgeRow,
        options=CatchCurveOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=_STEADY_STOCK,
        references=(references.MACEINA_BETTOLI_1998,),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="chapman-robson",
        title="Chapman-Robson",
        purpose="Total mortality and survival from the mean age of the fully selected fish.",
        function=estimators.chapman_robson,
        row=AgeRow,
        options=ChapmanRobsonOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=(*_STEADY_STOCK, "The fish that were aged are a random sample of the catch."),
        references=(references.CHAPMAN_ROBSON_1960, references.HOENIG_1983, references.SMITH_2012),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
)
