"""Entries for the methods that use ages."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import model_validator

import estimators
from estimators.ages.sample import check_age_range
from fishmort.catalog import fields, references
from fishmort.catalog.entry import Entry, Plot
from fishmort.catalog.fields import AgeValue, Amount, Positive

_STEADY_STOCK = (
    "Z is the same at every age used, and has been for as long as these fish have lived.",
    "The gear catches every age from first_age on equally well.",
    "Recruitment has no trend, unless the counts follow one cohort.",
    "Ages are read without error.",
)


class AgeRow(fields.Row):
    age: fields.Age
    count: Annotated[Amount | None, replace(fields.FISH_COUNT, keeps_gaps=True)] = None
    haul: fields.Haul = None


class ExactAgeRow(AgeRow):
    count: Annotated[Amount | None, fields.FISH_COUNT] = None


class AgeRange(fields.EndOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] | None = "peak"
    last_age: AgeValue | None = None
    plus_group: AgeValue | None = None

    @model_validator(mode="after")
    def _range_is_not_empty(self) -> Self:
        check_age_range("peak" if self.first_age is None else self.first_age, self.last_age)
        return self


class AgeOptions(fields.TotalMortalityOptions, AgeRange):
    age_step: Positive | None = None
    sample_size: Positive | None = None


class CatchCurveOptions(AgeOptions):
    weighted: bool = True


class ChapmanRobsonOptions(AgeOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] = "peak+1"
    bias_correction: bool = True
    overdispersion: bool = True


class MeanAgeOptions(fields.TotalMortalityOptions, AgeRange):
    first_age: AgeValue | None = None
    bias_correction: bool = True
    sample_size: Positive | None = None


class SelectiveOptions(AgeOptions):
    first_age: AgeValue | Literal["peak", "peak+1"] | None = None
    m_at_age: fields.Amounts = None
    sample: Literal["survey", "fishery"] | None = None


_CATCH_CURVE = Plot("age", "Age ({time_unit}s)", "Number of fish", log=True, first="first_age", last="last_age")

ENTRIES = (
    Entry(
        id="catch-curve",
        title="Catch curve",
        purpose="Total mortality from the slope of log catch against age.",
        method="Total mortality was estimated from the regression of log catch on age, with weights from a first pass "
        "when weighted is true (Maceina and Bettoli 1998).",
        plot=_CATCH_CURVE,
        function=estimators.catch_curve,
        row=AgeRow,
        options=CatchCurveOptions,
        assumptions=_STEADY_STOCK,
        references=(references.MACEINA_BETTOLI_1998,),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="chapman-robson",
        title="Chapman-Robson",
        purpose="Total mortality and survival from the mean age of the fully selected fish.",
        method="Survival and total mortality were estimated from the mean age of the fully selected fish (Chapman and "
        "Robson 1960; Hoenig et al. 1983; Smith et al. 2012).",
        plot=_CATCH_CURVE,
        function=estimators.chapman_robson,
        row=AgeRow,
        options=ChapmanRobsonOptions,
        assumptions=(*_STEADY_STOCK, "The fish that were aged are a random sample of the catch."),
        references=(references.CHAPMAN_ROBSON_1960, references.HOENIG_1983, references.SMITH_2012),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="poisson-glmm",
        title="Poisson mixed model",
        purpose="Total mortality from counts at age, allowing for strong and weak year classes.",
        method="Total mortality was estimated from a Poisson regression of catch on age, with a random intercept for "
        "each year class (Millar 2015).",
        plot=_CATCH_CURVE,
        function=estimators.poisson_glmm,
        row=AgeRow,
        options=AgeOptions,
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
        assumptions=(*_STEADY_STOCK[:3], "The youngest year class is of ordinary strength."),
        references=(references.HEINCKE_1913,),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
    ),
    Entry(
        id="mean-age",
        title="Mean age",
        purpose="Total mortality from exact ages, for a stock that breeds all year.",
        method="Total mortality was estimated from the mean age, under an exponential distribution of ages (Hoenig et "
        "al. 1983).",
        plot=_CATCH_CURVE,
        function=estimators.mean_age,
        row=ExactAgeRow,
        options=MeanAgeOptions,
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
        method="Total mortality and logistic selectivity were estimated together from the catch at all ages (Thorson "
        "and Prager 2011).",
        plot=_CATCH_CURVE,
        function=estimators.selective_catch_curve,
        row=AgeRow,
        options=SelectiveOptions,
        assumptions=("Selectivity rises with age along a logistic curve, and does not fall again.", *_STEADY_STOCK[2:]),
        references=(references.THORSON_PRAGER_2011,),
        example_file="simulated_ages.csv",
        matrix=("age", "count"),
        seconds_per_fit=0.03,
    ),
)
