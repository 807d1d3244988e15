"""How the estimators are laid out for someone who is choosing one, and which options a form shows first."""

FAMILIES = {
    "Mortality from ages": (
        *("year-class-curve", "compare", "poisson-glmm", "chapman-robson", "catch-curve", "heincke"),
        *("selective-catch-curve", "mean-age", "age-length-key", "abundance-ratio"),
    ),
    "Mortality from lengths": (
        *("length-converted-catch-curve", "beverton-holt", "median-length", "ehrhardt-ault", "gedamke-hoenig"),
        "powell-wetherall",
    ),
    "Growth": ("growth", "elefan"),
    "Natural mortality": ("natural-mortality", "z-on-effort"),
    "Is fishing too high?": ("lbspr", "per-recruit"),
    "Marks and tags": ("mark-recapture", "brownie", "tag-return"),
    "A fishery's whole catch": ("catch-at-age", "cohort-analysis", "length-cohort-analysis", "multispecies-vpa"),
    "Eggs and larvae": (
        *("larval-survey", "larval-sizes", "nbw-mortality", "nbw", "stage-regression", "grouped-mle"),
        *("egg-production", "spawning-biomass"),
    ),
    "Planning a survey": ("sample-size", "survey-simulation"),
}

_FOR_AGES = ("first_age", "plus_group", "m")
# Options and named tables. The required ones come before these.
_FIRST = {
    **dict.fromkeys(FAMILIES["Mortality from ages"], _FOR_AGES),
    **dict.fromkeys(FAMILIES["Mortality from lengths"], ("m",)),
    "year-class-curve": ("plus_group", "m"),
    "compare": ("m", "k", "linf", "lc"),
    "gedamke-hoenig": ("changes",),
    "powell-wetherall": ("first_length", "last_length"),
    "elefan": ("seasonal", "class_width"),
    "natural-mortality": ("max_age", "k", "linf", "length_unit", "temperature", "maturity_age"),
    "lbspr": ("m_over_k", "m", "k"),
    "per-recruit": ("m", "f"),
    "mark-recapture": ("survival", "capture", "intervals"),
    "brownie": ("survival", "recovery"),
    "tag-return": ("tag_retention",),
    "catch-at-age": ("m", "estimate_m", "plus_age", "survey"),
    "cohort-analysis": ("m", "plus_age", "mean_f_ages"),
    "length-cohort-analysis": ("plus_length",),
    "multispecies-vpa": ("stomachs",),
    "larval-survey": ("preset", "growth_rate", "hatch_length", "hatch_age", "tows"),
    "larval-sizes": ("growth_rate", "growth_rate_se"),
    "nbw-mortality": ("size_unit", "first_size", "hazard"),
    "stage-regression": ("breaks", "hazards", "errors"),
    "grouped-mle": ("breaks", "hazards", "tows"),
    "egg-production": ("first_age", "z", "development"),
    "spawning-biomass": ("p0_se",),
    "sample-size": ("question", "positive_tows", "cv", "beta", "difference", "power"),
    "survey-simulation": ("tows", "runs", "beta", "second_beta"),
}

# By option: the estimators that give it, and under which name.
_BY_AGE_OR_LENGTH = (*FAMILIES["Mortality from ages"], *FAMILIES["Mortality from lengths"][:4])
GIVEN_BY = {
    "k": (("growth", "elefan"), "k"),
    "linf": (("growth", "elefan", "powell-wetherall"), "linf"),
    "m": (("natural-mortality", "z-on-effort", "tag-return"), "M"),
    "f": (_BY_AGE_OR_LENGTH, "F"),
    "p0": (("egg-production",), "P0"),
    "growth_rate": (("larval-sizes",), "growth_rate"),
}


def family_of(estimator: str) -> str:
    return next(name for name, members in FAMILIES.items() if estimator in members)


def shown_first(estimator: str) -> tuple[str, ...]:
    return _FIRST.get(estimator, ())
