"""Entries for raw plankton surveys, and for planning the next one."""

import json
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

import estimators
from estimators.early_life.corrections import Preset
from estimators.early_life.egg_production import Family
from estimators.planning.sample_size import Question
from estimators.planning.sea import STRATUM
from estimators.planning.survey_simulation import MOST_RUNS, MOST_TOWS, check_size
from fishmort.catalog import fields, references
from fishmort.catalog.entry import Entry, NamedTable, Plot
from fishmort.catalog.fields import AgeValue, Amount, AsList, Fraction, NotAFlag, Positive, Signed, Unit
from fishmort.tables.column import Reads


def _from_text(value: Any) -> Any:
    """A table, as a query string or a shell gives it."""
    return json.loads(value) if isinstance(value, str) and value.count("[") < 2000 and "[[[" not in value else value


Points = Annotated[
    Annotated[list[Annotated[list[Amount], Field(min_length=2, max_length=3)]], Field(min_length=1, max_length=1000)]
    | None,
    BeforeValidator(_from_text),
]
Spread = Annotated[float, Field(ge=0, le=0.5), NotAFlag]
Month = Annotated[float, Field(ge=1, le=12), NotAFlag]
Temperature = Annotated[float, Field(ge=-3, le=40), NotAFlag]
Beta = Annotated[float, Field(ge=0, le=10), NotAFlag]


def _detail(*synonyms: str, label: bool = False) -> Reads:
    """A tow's detail: needed only by some corrections, and on one of the tow's rows only."""
    return Reads(synonyms, label=label, keeps_gaps=True, may_lack=True)


class LarvaRow(fields.Row):
    tow: Annotated[str | float, Reads(fields.TOW_NAMES, label=True)]
    length: Annotated[
        Amount, Reads((*fields.LENGTH_NAMES, "size", "preserved length"), ranges=True, keeps_gaps=True, may_lack=True)
    ]
    count: Annotated[Amount | None, Reads(fields.COUNT_NAMES, tallies=True, keeps_gaps=True)] = None
    haul_factor: Annotated[Positive | None, _detail("shf", "standard haul factor")] = None
    volume: Annotated[Amount | None, _detail("volume sampled", "volume filtered", "volume filt int")] = None
    depth: Annotated[Amount | None, _detail("tow depth", "depth lower")] = None
    hour: Annotated[Annotated[float, Field(ge=0, le=24)] | None, _detail()] = None
    temperature: Annotated[Temperature | None, _detail("temp", "sur temp")] = None
    month: Annotated[Month | None, _detail()] = None
    fraction_sorted: Annotated[Fraction | None, _detail("proportion sorted")] = None
    region: Annotated[str | float | None, Reads(("stratum",), label=True)] = None
    region_area: Annotated[Positive | None, _detail("stratum area")] = None


_LENGTH = Reads((*fields.LENGTH_NAMES, "size"), ranges=True)
_PRESERVED = Reads((*_LENGTH.synonyms, "preserved", "preserved length"), ranges=True)
Share = Annotated[float, Field(ge=0, le=1)]


class GrowthPoint(fields.Row):
    age: Annotated[Amount, Reads(("days", "day"))]
    length: Annotated[Amount, Reads((*_LENGTH.synonyms, "live length"))]


class ShrinkagePoint(fields.Row):
    length: Annotated[Amount, _PRESERVED]
    live_length: Annotated[Amount, Reads(("live",))]


class RetentionPoint(fields.Row):
    length: Annotated[Amount, _PRESERVED]
    fraction: Annotated[Share, Reads(("retention", "retained", "kept", "proportion"))]


class AvoidancePoint(fields.Row):
    hour: Annotated[float, Field(ge=0, le=24)]
    length: Annotated[Amount | None, _PRESERVED] = None
    fraction: Annotated[Share, Reads(("caught", "fraction caught", "proportion"))]


class EggPoint(fields.Row):
    age: Annotated[Amount, Reads(("days", "day"))]
    production: Annotated[Amount, Reads(("eggs", "abundance", "density"))]


_CORRECTIONS = {
    "growth": NamedTable("Live length by days since spawning.", GrowthPoint),
    "shrinkage": NamedTable("Live length by preserved length.", ShrinkagePoint),
    "retention": NamedTable("The fraction that the mesh keeps, by preserved length.", RetentionPoint),
    "avoidance": NamedTable("The fraction that is caught, by hour and perhaps by preserved length.", AvoidancePoint),
}


class CorrectionOptions(fields.Options):
    preset: Preset = "none"
    growth_rate: Positive | None = None
    hatch_length: Positive | None = None
    hatch_age: Positive | None = None
    growth: Points = None
    gompertz: dict[str, Signed] | None = None
    shrinkage: Points = None
    retention: Points = None
    avoidance: Points = None
    class_edges: Annotated[Annotated[list[Amount], Field(max_length=500)] | None, AsList] = None
    max_age: Positive | None = None


class LarvalSurveyOptions(CorrectionOptions):
    class_width: Positive | None = None
    first_length: Amount | None = None
    last_length: Amount | None = None
    hazard: Literal["pareto", "exponential"] = "pareto"
    length_cv: Spread = 0.0
    oldest_age: Positive | None = None
    region_areas: dict[str, Positive] | None = None
    default_temperature: Temperature | None = None
    default_month: Month | None = None
    eggs: Points = None
    egg_break: Positive = 4.5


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


class SampleSizeOptions(fields.Options):
    question: Question = "precision"
    positive_tows: Positive | None = None
    cv: Positive | None = None
    beta: Annotated[Beta, Field(gt=0)] | None = None
    difference: Annotated[float, Field(ge=-10, le=10), NotAFlag] | None = None
    power: Annotated[float, Field(gt=0, lt=1), NotAFlag] | None = None
    range_ratio: Positive | None = None
    cv_reduction: Annotated[float, Field(ge=-100, lt=1), NotAFlag] | None = None
    intensity_ratio: Positive | None = None


class Stratum(BaseModel):
    """A part of a simulated population."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)

    m: Annotated[float, Field(ge=0, le=10_000)] = Field(description="Mean larvae in the path of a positive tow.")
    k: Positive | None = Field(None, description="Their negative binomial k. By default, Poisson.")
    region: str = Field(STRATUM["region"], max_length=100)
    month: Month = STRATUM["month"]
    temperature: Temperature = STRATUM["temperature"]
    share: Positive = Field(STRATUM["share"], description="Its share of the tows, on any scale.")
    positive: Annotated[float, Field(ge=0, le=1)] = Field(
        STRATUM["positive"], description="The fraction of its tows that meet larvae."
    )
    area: Positive = Field(STRATUM["area"], description="Its region's area.")
    offshore: bool = Field(STRATUM["offshore"], description="Whether offshore_beta holds there.")
    gap_shape: Positive = Field(
        STRATUM["gap_shape"], description="Hours between tows are gap_minimum plus a gamma variate."
    )
    gap_scale: Positive = STRATUM["gap_scale"]
    gap_minimum: Amount = STRATUM["gap_minimum"]


class _Experiment(fields.Options):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    tows: Annotated[list[Annotated[int, Field(ge=3, le=MOST_TOWS)]], Field(min_length=1, max_length=50), AsList] = (
        Field([50, 100, 200, 300, 400])
    )
    runs: Annotated[int, Field(ge=2, le=MOST_RUNS), NotAFlag] = 100
    beta: Beta = 1.5
    offshore_beta: Beta = 0.05
    second_beta: Beta | None = None
    population: Annotated[list[Stratum], Field(min_length=1, max_length=2000)] | None = None
    regions: Annotated[Annotated[list[str], Field(max_length=2000)] | None, AsList] = None
    length_cv: Spread = 0.2
    beta_cv: Spread = 0.2
    assumed_length_cv: Spread = 0.0
    oldest_age: Annotated[float, Field(gt=0, le=1000), NotAFlag] = 20.0
    true_gompertz: dict[str, Signed] | None = None
    true_growth: Points = None
    seed: fields.Seed = 1

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        check_size(self.tows, self.runs)
        return self


class SimulationOptions(CorrectionOptions, _Experiment):
    preset: Preset = "northern-anchovy"


ENTRIES = (
    Entry(
        id="larval-survey",
        title="Larval survey",
        purpose="Larval production by age, and mortality, from raw counts by tow and preserved length.",
        method="Counts were weighted for volume, growth and any extrusion and avoidance (Zweifel and Smith 1981), and "
        "mortality was fitted to the decline of daily production with age (Lo 1986; Lo et al. 1989).",
        plot=Plot(
            "age",
            "Age (days since spawning)",
            "Larvae per 10 m² per day",
            log=True,
            first="first_length",
            last="last_length",
            picks="length",
        ),
        function=estimators.larval_survey,
        row=LarvaRow,
        options=LarvalSurveyOptions,
        assumptions=(
            "Production was steady, and the survey covers the area that the larvae drift over.",
            "The growth curve and the corrections are right. Their error is not in the intervals.",
            "Tows are a random sample within each region, and the empty ones are included.",
        ),
        references=(references.LO_1989, references.ZWEIFEL_SMITH_1981, references.LO_1986),
        example_file="simulated_larval_survey.csv",
        example_options={"preset": "northern-anchovy"},
        rates="beta|Z",
        tables={
            "tows": NamedTable("Every tow, the empty ones too, with its details."),
            **_CORRECTIONS,
            "eggs": NamedTable("Eggs per 10 m² per day, by age in days.", EggPoint),
        },
        seconds_per_fit=0.1,
    ),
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
    Entry(
        id="sample-size",
        title="Sample size",
        purpose="The tows that a larval survey needs for a given precision or power, or the reverse.",
        method="The sample size was found from the published formulas for northern anchovy surveys (Lo et al. 1989; "
        "Zweifel and Smith 1981).",
        plot=Plot(kind="sample_size"),
        function=estimators.sample_size,
        row=fields.Row,
        options=SampleSizeOptions,
        assumptions=("The larvae are as abundant and as patchy as northern anchovy were off California in 1984.",),
        references=(references.LO_1989, references.ZWEIFEL_SMITH_1981),
        example_file=None,
        example_options={"question": "power", "beta": 2, "difference": 0.5, "power": 0.9},
        column_options=tuple(name for name in SampleSizeOptions.model_fields if name not in ("question", "confidence")),
    ),
    Entry(
        id="survey-simulation",
        title="Survey simulation",
        purpose="The precision, power and bias of a larval survey, by surveying a simulated population.",
        method="Precision and bias were found by repeatedly surveying a simulated population of larvae (Lo et al. "
        "1989).",
        plot=Plot(kind="simulation"),
        function=estimators.survey_simulation,
        row=fields.Row,
        options=SimulationOptions,
        assumptions=("The simulated population, its growth and its gear are like the real ones.",),
        references=(references.LO_1989,),
        example_file=None,
        example_options={"tows": [50, 100, 200], "runs": 20, "beta": 1.5, "second_beta": 2},
        column_options=("beta", "second_beta"),
        tables={
            **_CORRECTIONS,
            "true_growth": NamedTable("The same as growth, for how the larvae really grow.", GrowthPoint),
        },
        reports_progress=True,
        seconds_per_fit=10,
    ),
)
