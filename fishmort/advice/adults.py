"""Rules that know a table of adult fish: their ages, lengths, catches or marks. Each gives None for any other."""

from dataclasses import replace

import numpy as np

from fishmort import catalog
from fishmort.advice.finding import Finding, counted, span
from fishmort.advice.looks import Look, Looks

_BY_AGE = ("compare", "poisson-glmm", "chapman-robson", "catch-curve", "heincke", "selective-catch-curve")
_BY_LENGTH = ("length-converted-catch-curve", "beverton-holt", "median-length", "ehrhardt-ault", "powell-wetherall")
_ALSO_BY_LENGTH = ("lbspr", "length-cohort-analysis", "compare")
_OLDEST_UNNAMED_AGE, _OLDEST_FIRST_AGE, _LEAST_DATES = 60, 5, 3


def tags(looks: Looks) -> Finding | None:
    if "brownie" not in looks.fitting:
        return None
    look = looks["brownie"]
    subject = f"Returns of tags from {counted(look.distinct('release_year'), 'year')} of releases"
    reason = "It gives annual survival from the returns alone, with no need to know how many tags are reported."
    return Finding(look, subject, reason, ("tag-return",))


def histories(looks: Looks) -> Finding | None:
    if "mark-recapture" not in looks.fitting:
        return None
    look = looks["mark-recapture"]
    subject = f"Capture histories of {counted(look.individuals('history').sum(), 'marked animal')}"
    return Finding(look, subject, "It tells death from being missed, by the animals that are caught again later.")


def predators(looks: Looks) -> Finding | None:
    if "multispecies-vpa" not in looks.fitting:
        return None
    look = looks["multispecies-vpa"]
    subject = f"Catches and rations of {counted(look.distinct('species'), 'species')} by age"
    reason = "With their stomach contents, it parts predation from fishing."
    return Finding(look, subject, reason, ("cohort-analysis", "year-class-curve"), asks=("stomachs",))


def schedule(looks: Looks) -> Finding | None:
    if "per-recruit" not in looks.fitting:
        return None
    look = looks["per-recruit"]
    reason = "With natural mortality, it gives the fishing that the stock can bear."
    return Finding(look, f"Weight and selectivity at ages {span(look, 'age')}", reason, asks=("m",))


def effort(looks: Looks) -> Finding | None:
    if "z-on-effort" not in looks.fitting:
        return None
    look = looks["z-on-effort"]
    subject = f"Total mortality at {counted(look.distinct('effort'), 'level')} of fishing effort"
    return Finding(look, subject, "The mortality that is left at no effort is the natural one.")


def mean_lengths(looks: Looks) -> Finding | None:
    if "gedamke-hoenig" not in looks.fitting:
        return None
    reason = "With the growth curve, it turns a change in mean length into a change in mortality."
    return Finding(looks["gedamke-hoenig"], "Yearly mean lengths", reason)


def catch_and_survey(looks: Looks) -> Finding | None:
    """Without M the model cannot start, and the table is still one of ages."""
    if "catch-at-age" not in looks.fitting or not looks.mentions(r"^m\b|natural"):
        return None
    look = looks["catch-at-age"]
    if not (look.has("m") and (look.has("index") or look.has("survey"))):
        return None
    subject = f"Catches and a survey index at ages {span(look, 'age')}"
    reason = "It follows each year class through the catch and the survey, to give fishing mortality by year."
    return Finding(look, subject, reason, ("cohort-analysis", "year-class-curve", "abundance-ratio"))


def ages(looks: Looks) -> Finding | None:
    if "year-class-curve" not in looks.fitting:
        return None
    look, unnamed = looks["year-class-curve"], _classes_are_unnamed(looks)
    if (unnamed and not _look_like_ages(look)) or (look.dataset and not look.numbers("age").size):
        return None
    if _is_one_cohort(look):
        subject = f"Ages of {counted(look.individuals('age').sum(), 'fish')} of one year class, followed through time"
        reason = "One year class needs no allowance for others, so its own fall gives the mortality."
        return Finding(
            replace(look, entry=catalog.find("poisson-glmm")), subject, reason, _BY_AGE, group_by=("cohort",)
        )
    aged, measured = look.individuals("age").sum(), look.individuals("length").sum()
    subject = f"Ages of {counted(aged, 'fish')}"
    reason = "It allows for young fish that the gear misses, and for strong and weak year classes."
    if not look.counts_individuals or (look.dataset and look.dataset.reading.format == "lowestoft"):
        subject = f"Catches at ages {span(look, 'age')}"
    elif measured > aged:
        subject = f"Lengths of {counted(measured, 'fish')}, {aged:,.0f} of them aged"
        reason = f"The aged fish give ages to the rest, by an age-length key. {reason}"
    if unnamed:
        reason += " The table does not say whether its classes are ages or lengths; they look like ages."
    return Finding(look, subject, reason, (*_BY_AGE, *_also_by_age(look)))


def _is_one_cohort(look: Look) -> bool:
    years, ages = look.numbers("year"), look.numbers("age")
    return years.size == ages.size and look.distinct("year") > 2 and np.unique(years - np.floor(ages)).size == 1


def _also_by_age(look: Look) -> list[str]:
    ages = look.numbers("age")
    are_exact = ages.size and look.distinct("age") > 4 * np.ptp(ages)
    return [
        *(["mean-age"] if are_exact else []),
        *(["age-length-key", "growth"] if look.has("length") else []),
        *(["abundance-ratio", "cohort-analysis", "catch-at-age"] if look.distinct("year") > 2 else []),
    ]


def _classes_are_unnamed(looks: Looks) -> bool:
    """As in a matrix with bare numbers across the top, which can be read as ages and as lengths alike."""
    return {"year-class-curve", "powell-wetherall"} <= set(looks.fitting) and "growth" not in looks.fitting


def _look_like_ages(look: Look) -> bool:
    classes = np.unique(look.numbers("age"))
    if classes.size < 2:
        return bool(classes.size)
    whole_years = np.all(classes == np.round(classes)) and np.diff(classes).min() == 1
    return bool(whole_years and classes[0] <= _OLDEST_FIRST_AGE and classes[-1] <= _OLDEST_UNNAMED_AGE)


def lengths(looks: Looks) -> Finding | None:
    if "length-converted-catch-curve" not in looks.fitting:
        return None
    look, others = looks["length-converted-catch-curve"], (*_BY_LENGTH, *_ALSO_BY_LENGTH)
    subject = f"Lengths of {counted(look.individuals('length').sum(), 'fish')}"
    if not look.counts_individuals:
        subject = f"Catches at lengths {span(look, 'length')}"
    guess = " The table does not say whether it holds ages or lengths; they look like lengths."
    guess *= _classes_are_unnamed(looks)
    if look.has("k") and look.has("linf"):
        reason = "The table has the growth curve, which turns lengths into ages."
        return Finding(look, subject, reason + guess, others, pools_years=True)
    if "elefan" in looks.fitting and (dates := looks["elefan"].distinct("date")) >= _LEAST_DATES:
        reason = "Mortality from lengths needs growth, which shows as the modes move. Mortality is then one step away."
        return Finding(looks["elefan"], f"{subject} on {dates:,} dates", reason + guess, others, pools_years=True)
    reason = (
        "With no ages and no growth curve, lengths give mortality only relative to growth. "
        "If you know the growth curve, choose the length-converted catch curve."
    )
    return Finding(looks["powell-wetherall"], subject, reason + guess, others, pools_years=True)
