"""Entries for raw plankton surveys, and for planning the next one."""

import json
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

import estimators
from app.catalog import fields, references
from app.catalog.entry import Entry, Plot
from app.catalog.fields import AgeValue, Amount, AsList, Fraction, NotAFlag, Positive, Signed, Unit
from app.tables.column import Reads
from estimators.early_life.corrections import Preset
from estimators.early_life.egg_production import Family
from estimators.planning.sample_size import Question
from estimators.planning.sea import STRATUM
from estimators.planning.survey_simulation import MOST_RUNS, MOST_TOWS, check_size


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
    tow: Annotated[str | float, Reads(fields.TOW_NAMES, label=True)] = Field(description="The tow's name.")
    length: Annotated[
        Amount, Reads((*fields.LENGTH_NAMES, "size", "preserved length"), ranges=True, keeps_gaps=True, may_lack=True)
    ] = Field(
        description="Preserved length in mm. Empty for a tow with no larvae, or for larvae that were not measured."
    )
    count: Annotated[Amount | None, Reads(fields.COUNT_NAMES, tallies=True, keeps_gaps=True)] = Field(
        None, description="The number of larvae. Without this column, each row is one larva."
    )
    haul_factor: Annotated[Positive | None, _detail("shf", "standard haul factor")] = Field(
        None, description="The standard haul factor: 10 · depth/volume."
    )
    volume: Annotated[Amount | None, _detail("volume sampled", "volume filtered", "volume filt int")] = Field(
        None, description="Water strained, in m³."
    )
    depth: Annotated[Amount | None, _detail("tow depth", "depth lower")] = Field(
        None, description="The tow's greatest depth, in m."
    )
    hour: Annotated[Annotated[float, Field(ge=0, le=24)] | None, _detail()] = Field(
        None, description="Local time of day, from 0 to 24."
    )
    temperature: Annotated[Temperature | None, _detail("temp", "sur temp")] = Field(
        None, description="Water temperature, in °C."
    )
    month: Annotated[Month | None, _detail()] = Field(None, description="The month, from 1 to 12.")
    fraction_sorted: Annotated[Fraction | None, _detail("proportion sorted")] = Field(
        None, description="The fraction of the sample that was sorted; it may differ by length. By default 1."
    )
    region: Annotated[str | float | None, Reads(("stratum",), label=True)] = Field(
        None, description="The tow's region."
    )
    region_area: Annotated[Positive | None, _detail("stratum area")] = Field(None, description="That region's area.")


class CorrectionOptions(fields.Options):
    preset: Preset = Field(
        "none", description="A species' corrections and growth. The options below replace its parts."
    )
    growth_rate: Positive | None = Field(
        None, description="Steady growth, in mm a day. It needs hatch_length and hatch_age."
    )
    hatch_length: Positive | None = Field(None, description="Live length at hatching, in mm.")
    hatch_age: Positive | None = Field(None, description="With growth_rate: days from spawning to hatching.")
    growth: Points = Field(None, description="Rows of [days since spawning, live length], from hatching on.")
    gompertz: dict[str, Signed] | None = Field(
        None, description="Coefficients of the two-step curve, such as a_t, b_t, a_m and b_m."
    )
    shrinkage: Points = Field(None, description="Rows of [preserved length, live length].")
    retention: Points = Field(None, description="Rows of [preserved length, fraction kept by the mesh].")
    avoidance: Points = Field(
        None, description="Rows of [hour, fraction caught], or [hour, preserved length, fraction caught]."
    )
    class_edges: Annotated[Annotated[list[Amount], Field(max_length=500)] | None, AsList] = Field(
        None, description="The bounds of the length classes, preserved."
    )
    max_age: Positive | None = Field(None, description="Classes that reach past this age, in days, are left out.")


class LarvalSurveyOptions(CorrectionOptions):
    class_width: Positive | None = Field(
        None, description="Sort lengths into classes this wide, in place of class_edges."
    )
    first_length: Amount | None = Field(None, description="The midpoint of the first class used.")
    last_length: Amount | None = Field(
        None, description="The midpoint of the last. By default, where a class has under five larvae."
    )
    hazard: Literal["pareto", "exponential"] = Field(
        "pareto", description="Mortality that falls with age, or is constant."
    )
    length_cv: Spread = Field(
        0.0, description="The cv of length at age. Above 0, each class is fitted as a mixture of ages."
    )
    oldest_age: Positive | None = Field(None, description="With length_cv: the age past which no larva is caught.")
    region_areas: dict[str, Positive] | None = Field(None, description="Each region's area, by its name.")
    default_temperature: Temperature | None = Field(None, description="For tows that have no temperature.")
    default_month: Month | None = Field(None, description="For tows that have no month.")
    eggs: Points = Field(None, description="Rows of [age in days, eggs per 10 m² per day]. Adds Lo's single curve.")
    egg_break: Positive = Field(4.5, description="With eggs: the age at which the single curve changes hazard.")


class EggRow(fields.Row):
    age: fields.Age = Field(description="The age of the eggs, or the middle of their stage.")
    density: Annotated[Amount, Reads(("abundance", "eggs", "count"))] = Field(
        description="Eggs per unit of area, zeros included."
    )
    duration: Positive | None = Field(None, description="How long that stage lasts. By default 1.")
    area: Positive | None = Field(None, description="The area that the tow stands for.")
    tow: Annotated[str | float | None, Reads(fields.TOW_NAMES, label=True)] = Field(None, description="The tow's name.")


class EggOptions(fields.Options):
    family: Family = Field("quasi-poisson", description="How the variance grows with the mean.")
    tweedie_power: Annotated[float, Field(gt=1, lt=2), NotAFlag] = Field(
        1.5, description="For tweedie: variance is the mean to this power."
    )
    first_age: AgeValue | None = Field(None, description="The youngest age used.")
    last_age: AgeValue | None = Field(None, description="The oldest age used.")
    z: Amount | None = Field(None, description="A fixed mortality, when only P0 is to be estimated.")
    time_unit: Unit = Field("day", description="The unit of age. It labels the rates and converts nothing.")


class SampleSizeOptions(fields.Options):
    question: Question = Field("precision", description="Which formula. Leave out the one quantity that is wanted.")
    positive_tows: Positive | None = Field(None, description="Tows with larvae, in each survey.")
    cv: Positive | None = Field(None, description="The cv of beta for precision; of the difference for difference.")
    beta: Annotated[Beta, Field(gt=0)] | None = Field(None, description="The first survey's coefficient.")
    difference: Annotated[float, Field(ge=-10, le=10), NotAFlag] | None = Field(
        None, description="The second survey's coefficient less the first's."
    )
    power: Annotated[float, Field(gt=0, lt=1), NotAFlag] | None = Field(
        None, description="The chance of detecting that difference."
    )
    range_ratio: Positive | None = Field(None, description="For intensity: the new survey's area over the old one's.")
    cv_reduction: Annotated[float, Field(ge=-100, lt=1), NotAFlag] | None = Field(
        None, description="For intensity: the fraction by which the cv is to fall."
    )
    intensity_ratio: Positive | None = Field(
        None, description="For intensity: the new tows per unit of area over the old."
    )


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
        Field([50, 100, 200, 300, 400], description="The sizes of survey to try.")
    )
    runs: Annotated[int, Field(ge=2, le=MOST_RUNS), NotAFlag] = Field(100, description="Surveys of each size.")
    beta: Beta = Field(1.5, description="The true coefficient inshore.")
    offshore_beta: Beta = Field(0.05, description="The true coefficient offshore.")
    second_beta: Beta | None = Field(
        None, description="Another inshore coefficient. Adds the power to tell the two apart."
    )
    population: Annotated[list[Stratum], Field(min_length=1, max_length=2000)] | None = Field(
        None, description="Your own strata. By default, California in 1984."
    )
    regions: Annotated[Annotated[list[str], Field(max_length=2000)] | None, AsList] = Field(
        None, description="Survey these regions only."
    )
    length_cv: Spread = Field(0.2, description="The true cv of length at age.")
    beta_cv: Spread = Field(0.2, description="The cv of beta between tows.")
    assumed_length_cv: Spread = Field(0.0, description="The length_cv that the analysis is given.")
    oldest_age: Annotated[float, Field(gt=0, le=1000), NotAFlag] = Field(
        20.0, description="The age of the oldest larvae, in days."
    )
    true_gompertz: dict[str, Signed] | None = Field(None, description="Coefficients by which the larvae really grow.")
    true_growth: Points = Field(None, description="Rows of [age, live length] by which they really grow.")
    seed: fields.Seed = 1

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        check_size(self.tows, self.runs)
        return self


class SimulationOptions(CorrectionOptions, _Experiment):
    preset: Preset = Field("northern-anchovy", description=CorrectionOptions.model_fields["preset"].description)


ENTRIES = (
    Entry(
        id="larval-survey",
        title="Larval survey",
        purpose="Larval production by age, and mortality, from raw counts by tow and preserved length.",
        method="Counts were weighted for volume, growth and any extrusion and avoidance (Zweifel and Smith 1981), "
        "and mortality was fitted to the decline of daily production with age (Lo 1986; Lo et al. 1989).",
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
        estimates={
            "beta": "The Pareto coefficient: mortality at age t is beta/t.",
            "Z": "With the exponential hazard, mortality per day.",
            "production_at_hatch": "Larvae that hatch under 10 m² of sea each day.",
            "alpha1, beta2, P0": "With eggs: the rates of Lo's single curve, and production at spawning.",
        },
        assumptions=(
            "Production was steady, and the survey covers the area that the larvae drift over.",
            "The growth curve and the corrections are right. Their error is not in the intervals.",
            "Tows are a random sample within each region, and the empty ones are included.",
        ),
        references=(references.LO_1989, references.ZWEIFEL_SMITH_1981, references.LO_1986),
        example_file="simulated_larval_survey.csv",
        example_options={"preset": "northern-anchovy"},
        rates="beta|Z",
        takes_tow_table=True,
        seconds_per_fit=0.1,
    ),
    Entry(
        id="egg-production",
        title="Daily egg production",
        purpose="Daily egg production and egg mortality, from egg densities by age.",
        method="Daily egg production and egg mortality were estimated from an exponential decline of density with "
        "age (Lo 1986).",
        plot=Plot("age", "Age ({time_unit}s)", "Eggs per unit of area per {time_unit}", log=True),
        function=estimators.egg_production,
        row=EggRow,
        options=EggOptions,
        estimates={"P0": "Eggs spawned per unit of area and time.", "Z": "Egg mortality."},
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
        estimates={"cv, positive_tows, difference, power, ...": "Whichever quantity was not given."},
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
        estimates={
            "mean_50, se_50, cv_50, bias_50": "The mean, standard error, cv and bias of beta, over surveys of 50 tows.",
            "coverage_50": "The fraction of those surveys whose interval holds the truth.",
            "power_50": "With second_beta: the fraction of pairs of surveys that are told apart.",
        },
        assumptions=("The simulated population, its growth and its gear are like the real ones.",),
        references=(references.LO_1989,),
        example_file=None,
        example_options={"tows": [50, 100, 200], "runs": 20, "beta": 1.5, "second_beta": 2},
        column_options=("beta", "second_beta"),
        reports_progress=True,
        seconds_per_fit=10,
    ),
)
