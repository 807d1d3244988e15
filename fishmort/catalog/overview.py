"""The entry that runs the age and length methods side by side."""

from dataclasses import replace
from typing import Annotated, Literal

import estimators
from fishmort.catalog import fields, references
from fishmort.catalog.ages import AGED_BY_YEAR, AgeingCv, AgeRange, AgeRow, SecondAge, Year
from fishmort.catalog.entry import Entry, Plot
from fishmort.catalog.fields import AgeValue, Amount, Positive
from fishmort.catalog.lengths import GROWTH_ERRORS, FirstCaptureOptions, RecruitmentSd


class FishRow(AgeRow):
    age: Annotated[AgeValue | None, replace(fields.AGES, keeps_gaps=True, may_lack=True)] = None
    length: Annotated[Amount | None, replace(fields.LENGTHS, keeps_gaps=True, may_lack=True)] = None
    year: Year = None
    second_age: SecondAge = None


class CompareOptions(fields.TotalMortalityOptions, FirstCaptureOptions, AgeRange):
    first_age: AgeValue | Literal["peak", "peak+1"] | None = None
    lmax: Positive | None = None
    recruitment_sd: RecruitmentSd = 0.6
    ageing_cv: AgeingCv | None = None
    use_key: bool = True
    class_width: Positive | None = None
    length_plus_group: Positive | None = None
    sample_size: Positive | None = None


ENTRIES = (
    Entry(
        id="compare",
        title="Compare the methods",
        purpose="Total mortality by every method that the table and options allow, with the one to prefer.",
        method="Total mortality was estimated by every applicable method, preferring a year-class curve, then the "
        "Poisson mixed model (Millar 2015), then Chapman-Robson (Smith et al. 2012), then mean length (Hoenig et al. "
        "1983).",
        plot=Plot(kind="methods"),
        function=estimators.compare,
        row=FishRow,
        options=CompareOptions,
        assumptions=("Each method's own. They share one sample, so agreement between them does not prove them right.",),
        references=(references.MILLAR_2015, references.SMITH_2012, references.HOENIG_1983),
        tables=AGED_BY_YEAR,
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
        column_options=("k", "linf", "lc", "lmax", *GROWTH_ERRORS),
        any_of=("age", "length"),
        seconds_per_fit=0.1,
    ),
)
