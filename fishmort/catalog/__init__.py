"""Every estimator that the service offers. Routes, the spec, help and templates all come from here."""

from fishmort.catalog import (
    ages,
    assessment,
    early_life,
    eggs,
    lengths,
    marks,
    modes,
    natural,
    overview,
    reconstruction,
    reference_points,
    sample_size,
    simulation,
    surveys,
)
from fishmort.catalog.entry import Entry
from fishmort.problems import Problem, Refusal, quote, suggest

_FAMILIES = (
    ages,
    lengths,
    modes,
    overview,
    natural,
    reference_points,
    marks,
    reconstruction,
    assessment,
    early_life,
    surveys,
    eggs,
    sample_size,
    simulation,
)

CATALOG: dict[str, Entry] = {entry.id: entry for family in _FAMILIES for entry in family.ENTRIES}
TABLE_NAMES = tuple(dict.fromkeys(name for entry in CATALOG.values() for name in entry.tables))


def find(estimator: str) -> Entry:
    if estimator not in CATALOG:
        message = f"There is no estimator {quote(estimator)}."
        raise Refusal(Problem("unknown_estimator", message, suggest(estimator, CATALOG)), 404)
    return CATALOG[estimator]
