"""Entries for natural mortality, and for rates from effort, surveys and tags."""

from typing import Annotated

from pydantic import Field

import estimators
from app.catalog import fields, references
from app.catalog.ages import AgeRange
from app.catalog.entry import Entry, Plot
from app.catalog.fields import Amount, Fraction, Positive, Signed, Year
from app.tables.column import Reads
from estimators.natural.formulas import FORMULAS


class LifeHistoryOptions(fields.Options):
    max_age: Annotated[Positive | None, Reads(("tmax", "amax", "maximum age"))] = Field(
        None, description="The oldest age seen, in years."
    )
    k: Positive | None = Field(None, description="The von Bertalanffy growth coefficient, per year.")
    linf: Annotated[Positive | None, Reads(("l∞", "loo"))] = Field(None, description="The asymptotic length, in cm.")
    t0: Signed | None = Field(None, description="The age at length 0, in years.")
    temperature: Annotated[Signed | None, Reads(("temp",))] = Field(
        None, description="The mean water temperature, in °C."
    )
    maturity_age: Annotated[Positive | None, Reads(("age at maturity", "t50", "tm50"))] = Field(
        None, description="The age at which half are mature, in years."
    )
    gsi: Positive | None = Field(None, description="Ripe ovary weight over body weight, as a fraction.")
    length: Positive | None = Field(None, description="The length at which M is wanted, in cm.")
    weight: Positive | None = Field(None, description="The wet weight at which M is wanted, in g.")
    dry_weight: Positive | None = Field(None, description="The dry weight at which M is wanted, in g.")
    age: Amount | None = Field(None, description="The age at which M is wanted, in years.")
    ages: fields.Amounts = Field(None, description="Ages for a table of M. By default 1 to max_age, given k and linf.")
    lengths: fields.Amounts = Field(None, description="Lengths for a table of M, in cm.")
    weight_a: Positive | None = Field(None, description="Weight in g is weight_a · length^weight_b, with length in cm.")
    weight_b: Positive = Field(3.0, description="The exponent of the length-weight relation.")
    scale_to: Positive | None = Field(None, description="Rescale each curve in the table so that its mean is this M.")
    scale_from: Amount | None = Field(None, description="The age or length from which that mean is taken.")


class EffortRow(fields.Row):
    effort: Amount = Field(description="Fishing effort.")
    z: Annotated[Signed, Reads(("total mortality",))] = Field(description="Total mortality at that effort.")


class SurveyRow(fields.Row):
    year: Year = Field(description="The year of the survey.")
    age: fields.Age = Field(description="The age class, in years.")
    count: Annotated[
        Amount | None,
        Reads(
            (*fields.COUNT_NAMES, "index", "cpue", "abundance"),
            fields.RARE_COUNT_NAMES[1:],
            tallies=True,
            keeps_gaps=True,
        ),
    ] = Field(None, description="Abundance, or catch per unit of effort, on the same scale in every year.")


class AbundanceRatioOptions(AgeRange):
    m: Amount | None = Field(None, description="Natural mortality, per year. Adds F and E.")


class TagRow(fields.Row):
    release_year: Annotated[fields.YearValue, Reads((), ("year released", "tag year", "yrel"))] = Field(
        description="The year the tags went out."
    )
    recapture_year: Annotated[fields.YearValue, Reads(("recovery year", "return year"))] = Field(
        description="The year they came back."
    )
    released: Annotated[
        Positive, Reads(("tagged",), ("releases", "marked", "number tagged", "number released", "nrel"))
    ] = Field(description="All tags of that release year, on each of its rows.")
    recaptured: Annotated[
        Amount, Reads(("recovered", "returned", "returns"), ("recaptures", "recoveries", "nrecap"), keeps_gaps=True)
    ] = Field(description="Those that came back in that year.")


class TagOptions(fields.Options):
    reporting_rate: Fraction | None = Field(None, description="The fraction of recaptured tags that are reported.")
    tag_retention: Fraction = Field(1.0, description="The fraction of fish that survive tagging and keep the tag.")


ENTRIES = (
    Entry(
        id="natural-mortality",
        title="Natural mortality from life history",
        purpose="Natural mortality by every empirical formula that the inputs allow, and by length or age.",
        method="Natural mortality was predicted from life history by each published formula that the inputs allowed "
        "(Hamel and Cope 2022; Then et al. 2015; and those below).",
        plot=Plot(kind="formulas"),
        function=estimators.natural_mortality,
        row=fields.Row,
        options=LifeHistoryOptions,
        estimates={
            formula.name: f"{formula.written} ({formula.source}). For: {formula.valid_for}." for formula in FORMULAS
        },
        assumptions=("This stock is like the many that each formula was fitted to. Any one stock can be far off.",),
        references=tuple(dict.fromkeys(f"{formula.source.split(',')[0]}." for formula in FORMULAS)),
        example_file=None,
        example_options={"max_age": 12, "k": 0.3, "linf": 60, "temperature": 14, "maturity_age": 3},
        column_options=tuple(
            name for name in LifeHistoryOptions.model_fields if name not in ("ages", "lengths", "confidence")
        ),
        rates="hamel_cope",
    ),
    Entry(
        id="z-on-effort",
        title="Z against effort",
        purpose="Natural mortality and catchability, from total mortality at different levels of effort.",
        method="Natural mortality was estimated as the intercept of the regression of total mortality on effort "
        "(Beverton and Holt 1956).",
        plot=Plot("effort", "Fishing effort (as given)", "Z (1/{time_unit})"),
        function=estimators.z_on_effort,
        row=EffortRow,
        options=fields.TimeOptions,
        estimates={"M": "Natural mortality: Z at no effort.", "q": "Catchability: F per unit of effort."},
        assumptions=("M and catchability are constant.", "Effort is known without error, and each Z reflects it."),
        references=(references.BEVERTON_HOLT_1956,),
        example_file="simulated_effort.csv",
        rates="M|q",
    ),
    Entry(
        id="abundance-ratio",
        title="Abundance ratio",
        purpose="Total mortality by year, from a survey's catch of the same cohorts a year apart.",
        method="Total mortality in each year was estimated from the ratio of the same cohorts' abundance a year "
        "apart (Heincke 1913).",
        plot=Plot("year", "Year", "Z (1/year)"),
        function=estimators.abundance_ratio,
        row=SurveyRow,
        options=AbundanceRatioOptions,
        estimates={
            **fields.Z_ESTIMATES,
            "Z": "The mean over the years.",
            "Z1978, Z1979, ...": "Total mortality from that year's survey to the next.",
        },
        assumptions=("Catchability is the same in every year, and at every age used.", "No fish enter or leave."),
        references=(references.HEINCKE_1913,),
        example_file="simulated_survey_index.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="tag-return",
        title="Tag returns",
        purpose="Natural mortality, and fishing mortality by year, from several years of tag returns.",
        method="Natural and fishing mortality were estimated from tag returns by the instantaneous-rates model "
        "(Hoenig et al. 1998).",
        plot=Plot("recapture_year", "Year of recapture", "Tags returned", log=True, series="release_year"),
        function=estimators.tag_return,
        row=TagRow,
        options=TagOptions,
        estimates={"M": "Natural mortality.", "F1960, F1961, ...": "Fishing mortality in each year."},
        assumptions=(
            "Tagged fish mix at once, and then fare as the others do.",
            "Tags go out as each year begins, and F and M act together all year.",
            "M and the reporting rate are constant, and the reporting rate is known.",
        ),
        references=(references.HOENIG_1998,),
        example_file="simulated_tags.csv",
        example_options={"reporting_rate": 0.6},
        required_options=("reporting_rate",),
        rates="M",
        seconds_per_fit=0.1,
    ),
)
