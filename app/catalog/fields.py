"""The models, columns and options that several estimators share."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from app import limits
from app.tables.column import Reads
from estimators.hauls import MAX_RESAMPLES
from estimators.inputs import LARGEST


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("Input should be a number, not true or false")
    return value


def _as_list(value: Any) -> Any:
    """A lone value is a list of one, as R sends it; text is a list with commas, as a query or shell gives it."""
    if isinstance(value, str):
        return [item.strip(" \"'") for item in value.strip("[] ").split(",") if item.strip()]
    return [value] if isinstance(value, int | float) else value


NotAFlag = BeforeValidator(_not_a_flag)
AsList = BeforeValidator(_as_list)

Amount = Annotated[float, Field(ge=0, le=LARGEST), NotAFlag]
Positive = Annotated[float, Field(gt=0, le=LARGEST), NotAFlag]
Whole = Annotated[float, Field(ge=0, le=LARGEST, multiple_of=1)]
AgeValue = Annotated[float, Field(ge=0, le=limits.AGE), NotAFlag]
Unit = Annotated[str, Field(min_length=1, max_length=30, pattern=r"^[^\x00-\x1f\x7f]+$")]

AGE_NAMES = ("ages", "age class", "age group", "fish age")
COUNT_NAMES = (
    *("counts", "catch", "catches", "number", "numbers", "num", "n"),
    *("number of fish", "no of fish", "n fish", "fish count", "number caught", "catch number", "larvae count"),
)
FREQUENCY_NAMES = ("frequency", "freq")
RARE_COUNT_NAMES = (
    "abundance",
    "ct",
    "cnt",
    "qty",
    "quantity",
    "HLNoAtLngt",
    "CANoAtLngt",
    "NoAtALK",
    "NumberAtLength",
)
LENGTH_NAMES = (
    *("lengths", "len", "tl", "fl", "sl", "total length", "fork length", "standard length"),
    *("length class", "length group", "mid length", "midpoint", "lngt class", "larvae size"),
)
RARE_LENGTH_NAMES = ("midLengths", "lmids", "LngtClas", "lngt", "length bin")
TOW_NAMES = ("tow id", "haul", "haul id")

FISH_COUNT = Reads((*COUNT_NAMES, *FREQUENCY_NAMES), RARE_COUNT_NAMES, tallies=True)
AGES = Reads(AGE_NAMES, ("AgeRings", "IndividualAge"), plus_groups=True)
LENGTHS = Reads(LENGTH_NAMES, RARE_LENGTH_NAMES, plus_groups=True, ranges=True)

Age = Annotated[AgeValue, AGES]
Signed = Annotated[float, Field(ge=-LARGEST, le=LARGEST), NotAFlag]
Fraction = Annotated[float, Field(gt=0, le=1), NotAFlag]
YearValue = Annotated[float, Field(ge=0, le=10_000, multiple_of=1)]
Year = Annotated[YearValue, Reads(("years", "yr"))]
Amounts = Annotated[Annotated[list[Amount], Field(min_length=1, max_length=1000)] | None, AsList]
Seed = Annotated[int, Field(ge=0, le=2**53, description="The same seed gives the same numbers."), NotAFlag]
Resamples = Annotated[
    int, Field(ge=20, le=MAX_RESAMPLES, description="The size of the bootstrap over hauls."), NotAFlag
]
Haul = Annotated[
    str | float | None,
    Reads(("haul id", "haul number", "tow", "tow id"), label=True),
    Field(description="The haul's name. With it, uncertainty comes from resampling hauls."),
]


class Row(BaseModel):
    """One row of a table. Other columns are ignored."""

    model_config = ConfigDict(allow_inf_nan=False)


class Options(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    confidence: float = Field(0.95, gt=0, lt=1, description="The level of the intervals.")


class HaulOptions(Options):
    resamples: Resamples = 200
    seed: Seed = 1


class PlusGroupOptions(Options):
    guess_plus_group: bool = Field(True, description="The last class may be a plus group that nobody marked.")


class EndOptions(PlusGroupOptions):
    check_end: bool = Field(
        True, description="Allow for a table that ends while fish are still many. False gives the textbook fit."
    )


class TimeOptions(Options):
    time_unit: Unit = Field("year", description="The unit of age or of k. It labels the rates and converts nothing.")


class TotalMortalityOptions(HaulOptions, TimeOptions):
    m: Amount | None = Field(None, description="Natural mortality, in the unit of Z. Adds F and E.")


Z_ESTIMATES = {
    "Z": "Total instantaneous mortality.",
    "S": "The fraction that survives one time unit.",
    "A": "The fraction that dies in one time unit.",
    "F": "Fishing mortality, Z - m, when m is given.",
    "E": "The exploitation rate, F/Z, when m is given.",
}
LENGTH_PLUS_GROUP = "The length from which fish were counted, not measured."
SAMPLE_SIZE = "The number of fish measured for the whole table, when its counts are raised or are rates."
