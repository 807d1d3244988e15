"""Which of the columns that split a table should each have a fit of their own."""

import re

import numpy as np

from fishmort.advice.finding import Finding, counted
from fishmort.advice.looks import Look, distinct_in
from fishmort.problems import quote
from fishmort.tables.meanings import meaning_of
from fishmort.tables.typed import group_numbers

_MOST_GROUPS, _LEAST_FISH, _LEAST_ROWS = 200, 30, 3
_NOUNS = "species|taxon|gear|year|lake|river|stream|reservoir|pond|site|location|area|region|zone|stock|basin|survey"
_NOUNS += "|cruise|fleet|state|sex"
_SHORT_FOR = {"loc": "location", "yr": "year"}


def groups_for(finding: Finding) -> list[str]:
    """Species and gears always. Places and years while the usual group stays large enough to fit."""
    look = finding.look
    chosen = list(look.request.group_by)
    if look.dataset is None:
        return chosen
    for caution in look.dataset.cautions:
        for header in look.dataset.table.keys() & (caution.mend or {}).get("group_by", ()):
            is_apart = caution.severity == "caution" and _is_a_stock_or_survey(finding, header)
            if caution.severity == "serious" or (is_apart and _can_be_fitted(look, [*chosen, header])):
                chosen.append(header)
    return chosen


def _is_a_stock_or_survey(finding: Finding, header: str) -> bool:
    """The sexes are one stock. A column of unknown meaning counts where each of its sets is a tally of its own."""
    meaning = meaning_of(header)
    if re.search("sex|gender", header, re.IGNORECASE) or (meaning == "year" and finding.pools_years):
        return False
    return meaning is not None or finding.look.has("count") or finding.look.has("abundance")


def _can_be_fitted(look: Look, headers: list[str]) -> bool:
    assert look.dataset
    group = group_numbers([look.dataset.table[header].as_labels() for header in headers], look.dataset.rows)
    rows, fish = np.bincount(group), np.bincount(group, look.individuals())
    has_fish = "count" in look.entry.columns and look.counts_individuals
    enough = np.median(rows) >= _LEAST_ROWS and (not has_fish or np.median(fish) >= _LEAST_FISH)
    return bool(enough and rows.size <= _MOST_GROUPS)


def in_words(look: Look, header: str) -> str:
    """Such as "8 reservoirs"."""
    assert look.dataset
    sets = distinct_in(look.dataset.table[header])
    words = [_SHORT_FOR.get(word, word) for word in re.findall(r"[a-z]+", header.casefold())]
    noun = next((word for word in [*words, meaning_of(header) or ""] if re.fullmatch(_NOUNS, word)), None)
    return counted(sets, noun) if noun else f"{counted(sets, 'group')} by {quote(header)}"
