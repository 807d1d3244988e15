"""The entry for the size of a survey."""

from typing import Annotated

from pydantic import Field

import estimators
from estimators.planning.sample_size import Question
from fishmort.catalog import fields, references
from fishmort.catalog.entry import Entry, Plot
from fishmort.catalog.fields import NotAFlag, Positive

Beta = Annotated[float, Field(ge=0, le=10), NotAFlag]

# A table for another question may well have columns headed tows, m or k, so those need `columns`.
_NOT_BY_HEADER = ("question", "confidence", "tows", "m", "k")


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
    tows: Positive | None = None
    m: Positive | None = None
    k: Positive | None = None


ENTRIES = (
    Entry(
        id="sample-size",
        title="Sample size",
        purpose="The tows that a larval survey needs for a given precision or power, or the reverse.",
        method="The sample size was found from published formulas for larval surveys (Lo et al. 1989; "
        "Zweifel and Smith 1981).",
        plot=Plot(kind="sample_size"),
        function=estimators.sample_size,
        row=fields.Row,
        options=SampleSizeOptions,
        assumptions=(
            "For precision, difference and power: the larvae are as abundant and as patchy as northern anchovy were "
            "off California in 1984.",
            "For abundance: the tows are independent, and their counts are negative binomial with this m and k.",
        ),
        references=(references.LO_1989, references.ZWEIFEL_SMITH_1981),
        example_file=None,
        example_options={"question": "power", "beta": 2, "difference": 0.5, "power": 0.9},
        column_options=tuple(name for name in SampleSizeOptions.model_fields if name not in _NOT_BY_HEADER),
    ),
)
