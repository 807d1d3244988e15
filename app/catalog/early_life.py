"""Entries for the methods for eggs and larvae."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

import estimators
from app.catalog import fields, references
from app.catalog.entry import Entry, Plot
from app.catalog.fields import AgeValue, Amount, AsList, Positive, Unit, Whole
from app.tables.column import Reads
from estimators.early_life.size_curves import SizeHazard
from estimators.early_life.survivorship import Hazard, check_stanzas

_STEADY_PRODUCTION = (
    "Production was steady, so the ages in one survey stand for one cohort through time.",
    "None drifted into or out of the surveyed area.",
    "Ages are right, and catches are corrected for extrusion and avoidance.",
)
_RATES = {
    "alpha1, alpha2, ...": "The hazard in each exponential stanza.",
    "beta1, beta2, ...": "The coefficient of each Pareto stanza, whose hazard is beta/age.",
    "break1, break2, ...": "With estimate_breaks: the ages at which the hazard changes.",
}
_NBW_COUNTS = (
    "Counts are raw and negative binomial, and the empty tows are included.",
    "Each weight is known: the tow's effective size, relative to a standard tow.",
    "Tows are independent of each other.",
)
_RAW_COUNT = "The raw count. Put any standardising factor in weight."
_WEIGHT = "The tow's effective sampler size, relative to a standard tow. By default 1."


class AbundanceRow(fields.Row):
    age: fields.Age = Field(description="The mean age of a stage or class.")
    abundance: Annotated[Amount, Reads(("density", "production", "count", *fields.COUNT_NAMES))] = Field(
        description="Mean abundance, or daily production, at that age."
    )


class StageRow(AbundanceRow):
    variance: Annotated[Positive | None, Reads(("var",))] = Field(
        None, description="The variance of that abundance. It weights the fit."
    )


class StanzaOptions(fields.Options):
    breaks: Annotated[list[Annotated[AgeValue, Field(gt=0)]], Field(max_length=100), AsList] = Field(
        [], description="The ages at which the hazard changes. An age on a break belongs to the earlier stanza."
    )
    hazards: Annotated[list[Hazard] | None, AsList] = Field(
        None, description="The hazard of each stanza: one more than breaks. By default, all exponential."
    )
    start_age: AgeValue | None = Field(
        None, description="Where the curve starts. By default 0, or the first age if the first stanza is pareto."
    )
    estimate_breaks: bool = Field(
        False, description="Estimate the breaks between the hazards. breaks may then be left out."
    )
    time_unit: Unit = Field("day", description="The unit of age. It labels the rates and converts nothing.")

    @model_validator(mode="after")
    def _stanzas_agree(self) -> Self:
        self.hazards = list(check_stanzas(self.breaks, self.hazards, self.estimate_breaks))
        return self


class StageRegressionOptions(StanzaOptions):
    model: Literal["single", "separate"] = Field("single", description="One continuous curve, or one per stanza.")
    errors: Literal["additive", "multiplicative"] = Field(
        "additive", description="Nonlinear least squares, or least squares on logarithms."
    )


class GroupedMleOptions(StanzaOptions):
    max_age: Annotated[AgeValue, Field(gt=0)] | None = Field(
        None, description="The age up to which deaths are counted. By default, the last age."
    )
    tows: Positive | None = Field(None, description="The number of tows behind each mean. Standard errors need it.")


class CountRow(fields.Row):
    count: Annotated[Whole, Reads((*fields.COUNT_NAMES, "larvae", "eggs"))] = Field(description=_RAW_COUNT)
    weight: Positive | None = Field(None, description=_WEIGHT)
    frequency: Annotated[Whole | None, Reads(("freq",))] = Field(
        None, description="The number of tows that the row stands for. By default 1."
    )


class SizeCountRow(fields.Row):
    size: Annotated[
        Amount, Reads(("size class", "length", *fields.LENGTH_NAMES, "age"), plus_groups=True, ranges=True)
    ] = Field(description="The length or age of a size class.")
    count: Annotated[Whole, Reads((*fields.COUNT_NAMES, *fields.FREQUENCY_NAMES, "larvae"), keeps_gaps=True)] = Field(
        description=_RAW_COUNT
    )
    weight: Annotated[Positive | None, Reads(keeps_gaps=True)] = Field(None, description=_WEIGHT)
    tow: Annotated[str | float | None, Reads(fields.TOW_NAMES, label=True)] = Field(
        None, description="The tow's name. With it, intervals allow for sizes that were caught together."
    )


class NbwMortalityOptions(fields.Options):
    hazard: SizeHazard = Field("exponential", description="How mortality changes with size.")
    method: Literal["joint", "two-step"] = Field(
        "joint", description="One likelihood for all sizes, or m by size and then a regression of ln m."
    )
    start_size: Positive | None = Field(
        None, description="For pareto: the size at which m is theta1. By default, the smallest size."
    )
    size_unit: Unit = Field("unit of size", description="Such as mm or day. It labels the rates.")


_STANZAS = Plot("age", "Age ({time_unit}s)", "Abundance (as given)", log=True, series="stanza")

ENTRIES = (
    Entry(
        id="stage-regression",
        title="Life-stage regression",
        purpose="Mortality of eggs and larvae by life stage, from a regression of abundance on age.",
        method="Mortality in each life stage was estimated by regression of abundance on age (Lo 1986).",
        plot=_STANZAS,
        function=estimators.stage_regression,
        row=StageRow,
        options=StageRegressionOptions,
        estimates={
            **_RATES,
            "P0": "Abundance at the start of the curve.",
            "P1, P2, ...": "With separate curves: abundance at each break, on the curve that starts there.",
        },
        assumptions=(*_STEADY_PRODUCTION, "The errors at different ages are independent."),
        references=(references.LO_1986,),
        example_file="anchovy_1980.csv",
        example_options={"breaks": [4.5], "hazards": ["exponential", "pareto"]},
        matrix=("age", "abundance"),
        rates=r"(alpha|beta)\d+",
    ),
    Entry(
        id="grouped-mle",
        title="Grouped maximum likelihood",
        purpose="Mortality of eggs and larvae by life stage, from the deaths between one age and the next.",
        method="Mortality in each life stage was estimated by maximum likelihood from the deaths between successive "
        "ages (Lo 1986).",
        plot=_STANZAS,
        function=estimators.grouped_mle,
        row=AbundanceRow,
        options=GroupedMleOptions,
        estimates=_RATES,
        assumptions=(*_STEADY_PRODUCTION, "Standard errors take the deaths as a multinomial sample of one cohort."),
        references=(references.LO_1986,),
        example_file="anchovy_1980.csv",
        example_options={"breaks": [3.05], "hazards": ["exponential", "pareto"], "max_age": 20, "tows": 961},
        matrix=("age", "abundance"),
        rates=r"(alpha|beta)\d+",
    ),
    Entry(
        id="nbw",
        title="Negative binomial weighted mean",
        purpose="The mean catch of a standard tow, and its patchiness, from tows of unequal size.",
        method="The mean catch of a standard tow was estimated by the negative binomial weighted model (Bissell "
        "1972; Zweifel and Smith 1981).",
        plot=Plot("weight", "Tow weight (standard tows)", "Count in the tow", log=True),
        function=estimators.nbw,
        row=CountRow,
        options=fields.Options,
        estimates={"m": "The mean catch of a tow of weight 1.", "k": "Dispersion: the smaller, the patchier."},
        assumptions=_NBW_COUNTS,
        references=(references.ZWEIFEL_SMITH_1981, references.BISSELL_1972),
        example_file="anchovy_1969_counts.csv",
        rates="m",
    ),
    Entry(
        id="nbw-mortality",
        title="Larval mortality from tow counts",
        purpose="Mortality of larvae from their counts by tow and size, allowing for patchiness.",
        method="Larval mortality was estimated from counts by size under the negative binomial weighted model "
        "(Bissell 1972; Zweifel and Smith 1981).",
        plot=Plot("size", "Size ({size_unit})", "Larvae per standard tow", log=True),
        function=estimators.nbw_mortality,
        row=SizeCountRow,
        options=NbwMortalityOptions,
        estimates={
            "theta1": "The catch of a standard tow at size 0; for pareto, at start_size.",
            "theta2": "Mortality per unit of size; for pareto, the coefficient; for gompertz, mortality at size 0.",
            "theta3": "For gompertz: the rate at which mortality fades with size.",
        },
        assumptions=(*_NBW_COUNTS, *_STEADY_PRODUCTION[:2]),
        references=(references.ZWEIFEL_SMITH_1981, references.BISSELL_1972),
        example_file="simulated_tows.csv",
        example_options={"size_unit": "mm"},
        rates="theta2",
        seconds_per_fit=0.03,
        matrix=("size", "count"),
    ),
)
