"""Rules that know a table of eggs or larvae. Each gives None for any other.

A trawl survey has hauls and lengths too, so each rule asks for a sign of plankton.
"""

import numpy as np

from fishmort.advice.finding import Finding, counted, span
from fishmort.advice.grouping import groups_for
from fishmort.advice.looks import Look, Looks
from fishmort.tables.headers import time_unit
from fishmort.tables.meanings import meaning_of

_OF_A_PLANKTON_NET = r"larva|haul.?factor|volume|sub.?sampling.?factor|(fraction|proportion).?sorted|ELSampleFlag"
_GROWTH = ("preset", "growth_rate", "hatch_length", "hatch_age")
_ANCHOVY = {"engraulis mordax", "northern anchovy"}
_LONGEST_LARVA_MM, _USUAL_LARVA_MM, _USUAL_LARVA_DAYS = 50, 15, 5


def eggs(looks: Looks) -> Finding | None:
    if "egg-production" not in looks.fitting:
        return None
    if "year-class-curve" in looks.fitting and not looks.mentions(r"egg|^density|^duration"):
        return None
    look = looks["egg-production"]
    by_stage = look.has("stage") and not (look.has("age") or look.has("age_from"))
    if not (looks.mentions("egg") or by_stage or look.has("age_from") or _ages_are_uneven(look)):
        return None  # densities of adults
    subject = f"Eggs by {'stage' if by_stage else 'age'}"
    if look.has("tow"):
        subject += f" in {counted(look.distinct('tow'), 'tow')}"
    reason = "It gives the eggs spawned each day and their mortality, allowing for patchy tows."
    return Finding(look, subject, reason, asks=("development",) if by_stage else ())


def _ages_are_uneven(look: Look) -> bool:
    return bool(np.any(look.numbers("age") % 0.5))


def larval_survey(looks: Looks) -> Finding | None:
    if "larval-survey" not in looks.fitting or not looks.mentions(_OF_A_PLANKTON_NET):
        return None
    look = looks["larval-survey"]
    if look.numbers("length").size and np.median(look.numbers("length")) > _LONGEST_LARVA_MM:
        return None
    subject = f"Lengths of {counted(look.individuals('length').sum(), 'larva')}"
    subject += f" in {counted(look.distinct('tow'), 'tow')}"
    reason, others = "It corrects each tow for the water strained, and turns lengths into ages.", ("larval-sizes",)
    tows = () if look.has("haul_factor") or look.has("volume") else ("tows",)
    if look.has("growth") or look.has("aged"):
        return Finding(look, subject, reason, others, asks=tows)
    has_several_species = any(meaning_of(header) == "species" for header in groups_for(Finding(look, subject, reason)))
    if _starts_with_northern_anchovy(looks) and not has_several_species:
        reason += " The larvae are northern anchovy, whose growth and corrections are built in."
        lacking = [f"default_{name}" for name in ("temperature", "month") if not look.has(name)]
        reason += " Their growth depends on what the table lacks, so give a usual value." * bool(lacking)
        return Finding(look, subject, reason, others, {"preset": "northern-anchovy"}, (*tows, *lacking))
    reason += " That takes their growth: choose a species that is built in, or give your own figures."
    return Finding(look, subject, reason, others, asks=(*tows, *_GROWTH))


def _starts_with_northern_anchovy(looks: Looks) -> bool:
    for at, header in enumerate(looks.headers):
        names = {str(row[at]).strip().casefold() for row in looks.first_rows if at < len(row) and row[at]}
        if meaning_of(header) == "species" and names and names <= _ANCHOVY:
            return True
    return False


def weighted_counts(looks: Looks) -> Finding | None:
    """Counts by tow and size, whose weights someone has worked out."""
    if "nbw-mortality" not in looks.fitting or not (looks.mentions(r"^size") and looks.mentions(r"^tow")):
        return None
    look = looks["nbw-mortality"]
    if not (look.has("count") and look.has("weight")):
        return None
    subject = f"Sizes of {counted(look.individuals('size').sum(), 'larva')} in {counted(look.distinct('tow'), 'tow')}"
    return Finding(look, subject, "It allows for patchy larvae, and for tows of unequal size.", ("nbw",))


def larval_sizes(looks: Looks) -> Finding | None:
    if "larval-sizes" not in looks.fitting or not looks.mentions(r"larva|mm\b|^tow|days?\b"):
        return None
    look = looks["larval-sizes"]
    if not (looks.mentions("larva") or _are_of_larval_size(look, dated="elefan" in looks.fitting)):
        return None
    subject, aged = f"Lengths of {counted(look.individuals('length').sum(), 'larva')}", look.individuals("age").sum()
    reason = "Growth turns the fall in numbers with length into daily mortality."
    if aged:
        some = "all" if aged >= look.individuals("length").sum() else f"{aged:,.0f}"
        return Finding(look, f"{subject}, {some} of them aged", reason)
    return Finding(look, subject, reason, asks=() if look.has("aged") else ("growth_rate", "growth_rate_se"))


def _are_of_larval_size(look: Look, dated: bool) -> bool:
    """Small animals with dates and no ages are more likely a population that was followed through the year."""
    lengths, ages, unit = look.numbers("length"), look.numbers("age"), time_unit(look.header("age"))
    if not lengths.size or lengths.max() > _LONGEST_LARVA_MM or unit == "year":
        return False
    if not ages.size:
        return "mm" in look.header("length").casefold() and not dated
    is_small = "mm" in look.header("length").casefold() or np.median(lengths) <= _USUAL_LARVA_MM
    return unit == "day" or bool(is_small and np.median(ages) >= _USUAL_LARVA_DAYS)


def survivorship(looks: Looks) -> Finding | None:
    """Mean abundance at ages in days, which are seldom whole or evenly spaced."""
    if "stage-regression" not in looks.fitting or not looks.mentions(r"abundance|production"):
        return None
    look = looks["stage-regression"]
    unit = time_unit(look.header("age"))
    if unit != "day" and (unit == "year" or not _ages_are_uneven(look)):
        return None
    subject = f"Abundance of eggs or larvae at ages {span(look, 'age')}"
    reason = "It fits a mortality to each life stage. Say where the stages change, or leave that empty for one rate."
    options = {} if look.has("variance") or np.any(look.numbers("abundance") <= 0) else {"errors": "multiplicative"}
    return Finding(look, subject, reason, ("grouped-mle",), options, ("breaks", "hazards"))


def tow_counts(looks: Looks) -> Finding | None:
    if "nbw" not in looks.fitting or not looks.mentions(r"^weight|^frequency|^tow|^haul"):
        return None
    look = looks["nbw"]
    tows = look.numbers("frequency").sum() if look.has("frequency") else look.numbers("count").size
    reason = "With no ages or sizes there is no mortality to find, but it gives the mean catch and its patchiness."
    return Finding(look, f"Counts in {counted(tows, 'tow')}", reason)
