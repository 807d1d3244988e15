"""The entry that runs the age and length methods side by side."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

import estimators
from app.catalog import fields, references
from app.catalog.ages import FIRST_AGE, AgeRange, AgeRow
from app.catalog.entry import Entry, Plot
from app.catalog.fields import AgeValue, Amount, Positive
from app.catalog.lengths import GROWTH_ERRORS, FirstCaptureOptions


class FishRow(AgeRow):
    age: Annotated[AgeValue | None, replace(fields.AGES, keeps_gaps=True, may_lack=True)] = Field(  # type: ignore[assignment]
        None, description="The age of a fish, or of an age class."
    )
    length: Annotated[Amount | None, replace(fields.LENGTHS, keeps_gaps=True, may_lack=True)] = Field(
        None, description="The length of a fish, or the midpoint of a length class."
    )


class CompareOptions(fields.TotalMortalityOptions, FirstCaptureOptions, AgeRange):
    first_age: AgeValue | Literal["peak", "peak+1"] | None = Field(
        None, description=f"{FIRST_AGE} By default, each method's own."
    )
    lmax: Positive | None = Field(None, description="The largest length caught fully, for ehrhardt-ault.")
    class_width: Positive | None = Field(None, description="The width of the length classes.")
    length_plus_group: Positive | None = Field(None, description=fields.LENGTH_PLUS_GROUP)
    sample_size: Positive | None = Field(None, description=fields.SAMPLE_SIZE)


ENTRIES = (
    Entry(
        id="compare",
        title="Compare the methods",
        purpose="Total mortality by every method that the table and options allow, with the one to prefer.",
        method="Total mortality was estimated by every applicable method, preferring the Poisson mixed model (Millar"
        " 2015), then Chapman-Robson (Smith et al. 2012), then mean length (Hoenig et al. 1983).",
        plot=Plot(kind="methods"),
        function=estimators.compare,
        row=FishRow,
        options=CompareOptions,
        estimates={
            **fields.Z_ESTIMATES,
            "Z": "By the preferred method.",
            "poisson-glmm, ...": "Z by each method, under its id.",
        },
        assumptions=("Each method's own. They share one sample, so agreement between them does not prove them right.",),
        references=(references.MILLAR_2015, references.SMITH_2012, references.HOENIG_1983),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
        column_options=("k", "linf", "lc", "lmax", *GROWTH_ERRORS),
        any_of=("age", "length"),
        seconds_per_fit=0.1,
    ),
)
