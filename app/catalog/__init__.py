"""Every estimator that the service offers. Routes, the spec, help and templates all come from here."""

from app.catalog import ages, early_life, lengths, natural, overview, surveys
from app.catalog.entry import Entry
from app.problems import Problem, Refusal, quote, suggest

CATALOG: dict[str, Entry] = {
    entry.id: entry for family in (ages, lengths, overview, natural, early_life, surveys) for entry in family.ENTRIES
}


def find(estimator: str) -> Entry:
    if estimator not in CATALOG:
        message = f"There is no estimator {quote(estimator)}."
        raise Refusal(Problem("unknown_estimator", message, suggest(estimator, CATALOG)), 404)
    return CATALOG[estimator]
