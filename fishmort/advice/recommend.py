"""The first rule that knows a table says what it is, and which method suits it."""

from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel, Field

from fishmort.advice import adults, early_life
from fishmort.advice.finding import Finding, span
from fishmort.advice.grouping import groups_for, in_words
from fishmort.advice.looks import Looks

# The narrower a rule, the earlier: many a table has an age or a length.
_RULES = (
    adults.tags,
    adults.histories,
    adults.predators,
    adults.schedule,
    adults.effort,
    adults.mean_lengths,
    adults.catch_and_survey,
    early_life.eggs,
    early_life.larval_survey,
    early_life.weighted_counts,
    early_life.larval_sizes,
    early_life.survivorship,
    adults.ages,
    adults.lengths,
    early_life.tow_counts,
)


class Recommendation(BaseModel):
    estimator: str
    group_by: list[str]
    reason: str
    columns: dict[str, str | None] = Field(description="To send as columns, where a header has an unusual name.")
    options: dict[str, Any] = Field(description="To send as options.")
    asks: list[str] = Field(description="Options and named tables that the table cannot supply, to ask its owner for.")


@dataclass(frozen=True)
class Advice:
    summary: str
    recommended: Recommendation | None = None
    suited: list[str] = field(default_factory=list)


def advise(looks: Looks) -> Advice:
    finding = next(filter(None, (rule(looks) for rule in _RULES)), None)
    if finding is None:
        return Advice("A table whose headers no method knows.")
    look, entry, group_by = finding.look, finding.look.entry, groups_for(finding)
    wanted = dict.fromkeys((*entry.required_options, *finding.asks))
    recommended = Recommendation(
        estimator=entry.id,
        group_by=[*group_by, *finding.group_by],
        reason=finding.reason,
        columns=look.request.columns,
        options=finding.options,
        asks=[name for name in wanted if not look.has(name)],
    )
    suited = [entry.id, *(other for other in finding.others if other in looks.fitting and other != entry.id)]
    return Advice(_sentence(finding, group_by), recommended, suited)


def _sentence(finding: Finding, group_by: list[str]) -> str:
    look = finding.look
    if look.refusal:
        return f"A table that cannot be read as it stands. {look.refusal.problems[0]}"
    sets = [in_words(look, header) for header in group_by]
    places = f" from {', '.join(sets[:-1])}{' and ' * (len(sets) > 1)}{sets[-1]}" if sets else ""
    pause = "," if places and finding.subject.endswith("aged") else ""
    years = f", {'in ' * (look.distinct('year') == 1)}{span(look, 'year')}" if look.numbers("year").size else ""
    return f"{finding.subject}{pause}{places}{years}."
