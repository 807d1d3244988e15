"""Entries for the methods that use ages."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

import estimators
from app.catalog import fields, references
from app.catalog.entry import Entry, Plot
from app.catalog.fields import AgeValue, Amount, Positive
from estimators.ages.sample import check_age_range

FIRST_AGE = "The youngest age used: a number, peak (the age with the most fish) or peak+1."
_STEADY_STOCK = (
    "Z is the same at every age used, and has been for as long as these fish have lived.",
    "The gear catches every age from first_age on equally well.",
    "Recruitment has no trend, unless the counts follow one cohort.",
    "Ages are read without error.",
)


class AgeRow(fields.Row):
    age: fields.Age = Field(description="The age of a fish, or of an age class.")
    count: Annotated[Amount | None, replace(fields.FISH_COUNT, keeps_gaps=True)] = Field(
        None, description="Fish of that age. Without this column, each row is one fish."
    )
    haul: fields.Haul = None


class ExactAgeRow(AgeRow):
    count: Annotated[Amount | None, fields.FISH_COUNT] = Field(
        None, description="Fish of that age. Without this column, each row is one fish."
    )


class AgeRange(fields.EndOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] | None = Field("peak", description=FIRST_AGE)
    last_age: AgeValue | None = Field(
        None, description="The oldest age used; nothing is assumed about older fish. By default, all ages."
    )
    plus_group: AgeValue | None = Field(None, description="The age that also holds all older fish. It is left out.")

    @model_validator(mode="after")
    def _range_is_not_empty(self) -> Self:
        check_age_range("peak" if self.first_age is None else self.first_age, self.last_age)
        return self


class AgeOptions(fields.TotalMortalityOptions, AgeRange):
    age_step: Positive | None = Field(None, description="The width of an age class. By default, from the ages.")
    sample_size: Positive | None = Field(None, description=fields.SAMPLE_SIZE)


class CatchCurveOptions(AgeOptions):
    weighted: bool = Field(True, description="Weight each age by its fitted log count from a first pass.")


class ChapmanRobsonOptions(AgeOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] = Field("peak+1", description=FIRST_AGE)
    bias_correction: bool = Field(True, description="Take the small-sample bias out of Z.")
    overdispersion: bool = Field(True, description="Allow for year classes of uneven strength.")


class MeanAgeOptions(fields.TotalMortalityOptions, AgeRange):
    first_age: AgeValue | None = Field(None, description="The age from which the gear takes all fish equally.")
    bias_correction: bool = Field(True, description="Take the small-sample bias out of Z.")
    sample_size: Positive | None = Field(None, description=fields.SAMPLE_SIZE)


class SelectiveOptions(AgeOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] | None = Field(
        None, description=f"{FIRST_AGE} By default, all ages."
    )
    m_at_age: fields.Amounts = Field(
        None, description="Natural mortality at ages 0, 1, 2 and so on. The last value holds for all older fish."
    )
    sample: Literal["survey", "fishery"] | None = Field(
        None,
        description="In a fishery's catch, selectivity shapes F too. By default a survey, unless m_at_age is given.",
    )


_CATCH_CURVE = Plot("age", "Age ({time_unit}s)", "Number of fish", log=True, first="first_age", last="last_age")

ENTRIES = (
    Entry(
        id="catch-curve",
        title="Catch curve",
        purpose="Total mortality from the slope of log catch against age.",
        method="Total mortality was estimated from the regression of log catch on age, with weights from a first "
        "pass when weighted is true (Maceina and Bettoli 1998).",
        plot=_CATCH_CURVE,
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
        method="Survival and total mortality were estimated from the mean age of the fully selected fish (Chapman "
        "and Robson 1960; Hoenig et al. 1983; Smith et al. 2012).",
        plot=_CATCH_CURVE,
        function=estimators.chapman_robson,
        row=AgeRow,
        options=ChapmanRobsonOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=(*_STEADY_STOCK, "The fish that were aged are a random sample of the catch."),
        references=(references.CHAPMAN_ROBSON_1960, references.HOENIG_1983, references.SMITH_2012),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="poisson-glmm",
        title="Poisson mixed model",
        purpose="Total mortality from counts at age, allowing for strong and weak year classes.",
        method="Total mortality was estimated from a Poisson regression of catch on age, with a random intercept for"
        " each year class (Millar 2015).",
        plot=_CATCH_CURVE,
        function=estimators.poisson_glmm,
        row=AgeRow,
        options=AgeOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=(*_STEADY_STOCK, "Year-class strength is log-normal, and independent from year to year."),
        references=(references.MILLAR_2015,),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="heincke",
        title="Heincke",
        purpose="Total mortality from the youngest age's share of the catch, when old fish are hard to age.",
        method="Survival was estimated from the share of the catch that is older than the first fully selected age "
        "(Heincke 1913).",
        plot=_CATCH_CURVE,
        function=estimators.heincke,
        row=AgeRow,
        options=AgeOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=(*_STEADY_STOCK[:3], "The youngest year class is of ordinary strength."),
        references=(references.HEINCKE_1913,),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="mean-age",
        title="Mean age",
        purpose="Total mortality from exact ages, for a stock that breeds all year.",
        method="Total mortality was estimated from the mean age, under an exponential distribution of ages (Hoenig "
        "et al. 1983).",
        plot=_CATCH_CURVE,
        function=estimators.mean_age,
        row=ExactAgeRow,
        options=MeanAgeOptions,
        estimates=fields.Z_ESTIMATES,
        assumptions=(*_STEADY_STOCK[:2], "Recruitment is steady and continuous.", "Ages are exact, not classes."),
        references=(references.HOENIG_1983,),
        example_file="simulated_fish.csv",
        example_options={"first_age": 1},
        required_options=("first_age",),
    ),
    Entry(
        id="selective-catch-curve",
        title="Catch curve with selectivity",
        purpose="Total mortality and the gear's selectivity together, from all ages.",
        method="Total mortality and logistic selectivity were estimated together from the catch at all ages (Thorson"
        " and Prager 2011).",
        plot=_CATCH_CURVE,
        function=estimators.selective_catch_curve,
        row=AgeRow,
        options=SelectiveOptions,
        estimates={
            **fields.Z_ESTIMATES,
            "a50": "The age at which half the fish are selected.",
            "a50_to_a95": "The time from there until 95% are.",
        },
        assumptions=("Selectivity rises with age along a logistic curve, and does not fall again.", *_STEADY_STOCK[2:]),
        references=(references.THORSON_PRAGER_2011,),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
        seconds_per_fit=0.03,
    ),
)
