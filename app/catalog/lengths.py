"""Entries for the methods that use lengths."""

from typing import Annotated, Self

from pydantic import Field, model_validator

import estimators
from app.catalog import fields, references
from app.catalog.entry import Entry
from app.catalog.fields import Amount, NotAFlag, Positive
from app.tables.column import Reads
from estimators.lengths.sample import check_lc

_STEADY_STOCK = (
    "Z is the same for every fish longer than lc, and has been for as long as these fish have lived.",
    "Recruitment is steady, and spread through the year.",
    "Fish grow along the von Bertalanffy curve given by k and linf.",
    "The gear catches every length from lc on equally well.",
)
_GROWTH = ("k", "linf", "lc")
_GROWTH_ERRORS = ("k_se", "linf_se", "k_linf_correlation")


class LengthRow(fields.Row):
    length: Annotated[Amount, Reads((*fields.LENGTH_NAMES, "size"), plus_groups=True, ranges=True)] = Field(
        description="The length of a fish, or the midpoint of a length class."
    )
    count: Annotated[Amount | None, Reads((*fields.COUNT_NAMES, *fields.FREQUENCY_NAMES))] = Field(
        None, description="Fish of that length. Without this column, each row is one fish."
    )


class GrowthOptions(fields.TotalMortalityOptions):
    k: Positive | None = Field(None, description="The von Bertalanffy growth coefficient.")
    linf: Annotated[Positive | None, Reads(("l∞", "loo"))] = Field(
        None, description="The asymptotic length, in the unit of the lengths."
    )
    lc: Amount | None = Field(
        None, description="The length of full selection; for classes, a lower edge. Shorter fish are left out."
    )
    k_se: Amount = Field(0.0, description="The standard error of k.")
    linf_se: Amount = Field(0.0, description="The standard error of linf.")
    k_linf_correlation: Annotated[float, Field(ge=-1, le=1), NotAFlag] = Field(
        0.0, description="The correlation between the estimates of k and linf."
    )
    plus_group: Positive | None = Field(None, description="The length from which fish were counted, not measured.")
    sample_size: Positive | None = Field(None, description=fields.SAMPLE_SIZE)

    @model_validator(mode="after")
    def _lc_is_below_linf(self) -> Self:
        if self.lc is not None and self.linf is not None:
            check_lc(self.lc, self.linf)
        return self


class BevertonHoltOptions(GrowthOptions):
    mean_length: Positive | None = Field(None, description="In place of a table: the mean length at or above lc.")
    sd: Positive | None = Field(None, description="With mean_length: the standard deviation of those lengths.")
    n: Annotated[Positive, Field(ge=2)] | None = Field(None, description="With mean_length: the number of fish.")


class MedianLengthOptions(GrowthOptions):
    class_width: Positive | None = Field(None, description="Interpolate the median within a class of this width.")


ENTRIES = (
    Entry(
        id="beverton-holt",
        title="Beverton-Holt mean length",
        purpose="Total mortality from the mean length of the catch and its growth curve.",
        function=estimators.beverton_holt,
        row=LengthRow,
        options=BevertonHoltOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=_STEADY_STOCK,
        references=(references.BEVERTON_HOLT_1956, references.HOENIG_1983),
        example_file="simulated_lengths.csv",
        example_options={"k": 0.3, "linf": 60, "lc": 20},
        matrix=("length", "count"),
        required_options=_GROWTH,
        column_options=_GROWTH_ERRORS,
        summary_options=("mean_length", "sd", "n"),
    ),
    Entry(
        id="median-length",
        title="Median length",
        purpose="Total mortality from the median length, which a few very long fish do not move.",
        function=estimators.median_length,
        row=LengthRow,
        options=MedianLengthOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=_STEADY_STOCK,
        references=(references.HOENIG_1983,),
        example_file="simulated_lengths.csv",
        example_options={"k": 0.3, "linf": 60, "lc": 20, "class_width": 2},
        matrix=("length", "count"),
        required_options=_GROWTH,
        column_options=_GROWTH_ERRORS,
    ),
)
