"""What each estimator's result says, in words for someone with no statistics."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

Fit = dict[str, Any]
Options = dict[str, Any]


def rounded(value: float) -> str:
    """
    >>> rounded(0.39612), rounded(46.89), rounded(1741.48), rounded(146520146.5), rounded(0.000012)
    ('0.40', '47', '1,740', '147,000,000', '0.000012')
    """
    if value == 0 or not 1e-9 < abs(value) < 1e15:
        return f"{value:.2g}"
    places = (1 if abs(value) < 99.5 else 2) - math.floor(math.log10(abs(float(f"{value:.2g}"))))
    return f"{round(value, places):,.{max(places, 0)}f}"


def percent(fraction: float) -> str:
    """Never rounded to all or to none.

    >>> percent(0.453), percent(0.0312), percent(0.9991), percent(0)
    ('45%', '3.1%', '99.9%', '0%')
    """
    if 0.9995 <= fraction < 1:
        return "over 99.9%"
    if 0.995 <= fraction < 1:
        return f"{fraction:.1%}"
    return f"{rounded(100 * fraction)}%"


def _dying(rate: float) -> str:
    return percent(-math.expm1(-max(rate, 0)))


def _dying_as_age_doubles(beta: float) -> str:
    """Survival from age t to 2t, under the hazard beta/t, is 2^-beta."""
    return _dying(beta * math.log(2))


@dataclass(frozen=True)
class Statement:
    """A sentence about one estimate, or about the range of several."""

    names: tuple[str, ...]
    sentence: str  # with {} for the value
    label: str  # to head a column of it
    shown: Callable[[float], str] = rounded
    varies_with: str = ""  # what tells several estimates apart
    is_mortality: bool = False  # which has no meaning unless it is above 0


def _per(fit: Fit, name: str) -> str:
    """The "year" of "1/year"."""
    return _literal((fit["estimates"].get(name, {}).get("unit") or "").removeprefix("1/"))


def _literal(text: str) -> str:
    """Safe to put in a template."""
    return text.replace("{", "{{").replace("}", "}}")


def _named(fit: Fit, pattern: str) -> tuple[str, ...]:
    found = fit["estimates"].items()
    return tuple(name for name, each in found if re.fullmatch(pattern, name) and each["value"] is not None)


def _deaths(fit: Fit, name: str, who: str = "", when: str = "") -> Statement:
    sentence = f"{when}{'about' if when else 'About'} {{}}{who} die each {_per(fit, name)}"
    return Statement((name,), sentence, f"Die each {_per(fit, name)}", _dying, is_mortality=True)


def _rate(fit: Fit, name: str, what: str) -> Statement:
    return Statement((name,), f"{what} is about {{}} per {_per(fit, name)}", f"{what} (per {_per(fit, name)})")


def _total(fit: Fit, _: Options) -> Iterator[Statement]:
    if periods := _named(fit, r"Z\d{1,2}"):
        yield _deaths(fit, periods[-1], when="In the latest period, " * (len(periods) > 1))
        yield from (_rate(fit, name, f"Total mortality Z in period {name[1:]}") for name in periods)
    elif _named(fit, "Z"):
        yield _deaths(fit, "Z")
        yield _rate(fit, "Z", "Total mortality Z")
    yield from (_rate(fit, name, "Fishing mortality F") for name in _named(fit, "F"))
    for name in _named(fit, r"change\d+"):
        yield Statement((name,), "Mortality changed in about {}", "Year of change", lambda year: f"{year:.0f}")


def _growth(fit: Fit, _: Options) -> Iterator[Statement]:
    if _named(fit, "Z_over_k"):
        yield Statement(("Z_over_k",), "Total mortality is about {} times the growth coefficient k", "Z/k")
    yield Statement(("linf",), "The fish grow toward a length of about {}", "Asymptotic length L∞")
    yield from (_rate(fit, name, "The growth coefficient k") for name in _named(fit, "k"))


def _natural(fit: Fit, _: Options) -> Iterator[Statement]:
    for name in _named(fit, "M") or _named(fit, re.escape(fit["diagnostics"].get("preferred") or "")):
        sentence = f"With no fishing, about {{}} would die each {_per(fit, name)}"
        yield Statement((name,), sentence, "Die with no fishing", _dying, is_mortality=True)
        yield _rate(fit, name, "Natural mortality M")
    if years := _named(fit, r"F\d+"):
        yield Statement(years, "Fishing mortality F was about {} per year", "F (per year)", varies_with="year")


def _spawning_potential(fit: Fit, _: Options) -> Iterator[Statement]:
    yield Statement(("SPR",), "Fishing leaves about {} of the unfished egg production", "Spawning potential", percent)
    yield Statement(("F_over_M",), "Fishing mortality is about {} times natural mortality", "F/M")


def _per_recruit(fit: Fit, _: Options) -> Iterator[Statement]:
    if _named(fit, "SPR"):
        sentence = "The present fishing leaves about {} of the spawners of an unfished stock"
        yield Statement(("SPR",), sentence, "Spawning potential", percent)
    yield Statement(("F0.1",), "Fishing harder than about F = {} per year adds little yield", "F0.1 (per year)")
    for name in _named(fit, r"F\d+"):
        yield Statement(
            (name,), f"An F of about {{}} per year leaves {name[1:]}% of the spawners", f"{name} (per year)"
        )


def _recaptures(fit: Fit, options: Options) -> Iterator[Statement]:
    period = "in each unit of time" if options.get("intervals") else "from one occasion to the next"
    yield Statement(_named(fit, r"phi\d*"), f"About {{}} survive and stay {period}", "Survive", percent, "occasion")
    yield Statement(_named(fit, r"p\d*"), "About {} of those alive are caught each time", "Caught", percent, "occasion")


def _recoveries(fit: Fit, _: Options) -> Iterator[Statement]:
    yield Statement(_named(fit, r"S\d*"), "About {} survive each year", "Survive each year", percent, "year")
    sentence = "About {} of the living tagged animals are reported each year"
    yield Statement(_named(fit, r"f\d*"), sentence, "Reported each year", percent, "year")


def _reconstruction(fit: Fit, _: Options) -> Iterator[Statement]:
    """Its last F was given, so the whole range is told."""
    names = _named(fit, "F") or _named(fit, r"F\d+")
    by = "year" if names and len(names[0]) == len("F1990") else "age"
    yield Statement(names, "Fishing mortality F was about {} per year", "F (per year)", varies_with=by)


def _predation(fit: Fit, _: Options) -> Iterator[Statement]:
    for pattern, what in (("M2_.+", "Mortality from predators"), ("F_.+", "Fishing mortality")):
        sentence = f"{what} was about {{}} per year"
        yield Statement(_named(fit, pattern), sentence, f"{what} (per year)", varies_with="species and year")


def _assessment(fit: Fit, _: Options) -> Iterator[Statement]:
    for name in _named(fit, r"F\d+")[-1:]:
        yield Statement((name,), f"In {name[1:]}, fishing mortality F was about {{}} per year", f"F in {name[1:]}")
    yield from (_rate(fit, name, "Natural mortality M") for name in _named(fit, "M"))


def _stages(fit: Fit, _: Options) -> Iterator[Statement]:
    names = sorted(_named(fit, r"(alpha|beta)\d+"), key=lambda name: int(name.lstrip("alphbet")))
    for name in names:
        when = f"In life stage {name.lstrip('alphbet')}, " * (len(names) > 1)
        yield _deaths(fit, name, when=when) if name.startswith("alpha") else _doubling(name, when=when)


def _doubling(name: str, who: str = "", when: str = "", what: str = "age") -> Statement:
    sentence = f"{when}{'about' if when else 'About'} {{}}{who} die each time their {what} doubles"
    return Statement((name,), sentence, f"Die as {what} doubles", _dying_as_age_doubles, is_mortality=True)


def _tow_mean(fit: Fit, _: Options) -> Iterator[Statement]:
    yield Statement(("m",), "A standard tow catches about {}", "Mean catch of a tow")


def _by_size(fit: Fit, options: Options) -> Iterator[Statement]:
    if options["hazard"] == "pareto":
        yield _doubling("theta2", " of the larvae", what="size")
    elif options["hazard"] == "exponential":
        sentence = f"About {{}} of the larvae are lost with each {_per(fit, 'theta2')}"
        yield Statement(("theta2",), sentence, f"Lost with each {_per(fit, 'theta2')}", _dying, is_mortality=True)
        yield _rate(fit, "theta2", "Mortality")
    else:
        yield _rate(fit, "theta2", "The mortality that fades with size, at size 0,")
        yield _rate(fit, "theta3", "The rate at which it fades")


def _larvae(fit: Fit, _: Options) -> Iterator[Statement]:
    if _named(fit, "beta"):
        yield _doubling("beta", " of the larvae")
        yield Statement(("beta",), "The mortality coefficient beta is about {}", "Coefficient beta")
    elif _named(fit, "Z"):
        yield _deaths(fit, "Z", " of the larvae")
        yield _rate(fit, "Z", "Mortality Z")
    sentence = "About {} larvae hatch under 10 m² of sea each day"
    yield Statement(_named(fit, "production_at_hatch"), sentence, "Hatched per 10 m² per day")
    yield Statement(_named(fit, "growth_rate"), "They grow about {} mm a day", "Growth (mm per day)")


def _eggs(fit: Fit, options: Options) -> Iterator[Statement]:
    unit = _literal(options.get("time_unit", "day"))
    yield Statement(("P0",), f"About {{}} eggs are spawned per unit of area each {unit}", "Egg production P0")
    yield from (_deaths(fit, name, " of the eggs") for name in _named(fit, "Z"))


def _biomass(fit: Fit, _: Options) -> Iterator[Statement]:
    yield Statement(("biomass",), "In the unit of a female's weight, the spawners weigh about {}", "Biomass")


def _sample_size(fit: Fit, _: Options) -> Iterator[Statement]:
    sentences: dict[str, tuple[str, Callable[[float], str]]] = {
        "positive_tows": ("Each survey needs about {} tows with larvae", "{:,.0f}".format),
        "tows": ("The survey needs about {} tows", "{:,.0f}".format),
        "cv": ("The standard error would be about {} of the estimate", percent),
        "difference": ("The surveys could detect a difference in beta of about {}", rounded),
        "power": ("The chance of detecting that difference is about {}", percent),
        "cv_reduction": ("The CV would fall by about {}", percent),
        "intensity_ratio": ("The new survey needs about {} times the tows per unit of area", rounded),
        "range_ratio": ("The new survey could cover about {} times the area", rounded),
    }
    for name in _named(fit, "|".join(sentences)):
        yield Statement((name,), sentences[name][0], name.replace("_", " ").capitalize(), sentences[name][1])


def _simulation(fit: Fit, _: Options) -> Iterator[Statement]:
    for name in reversed(_named(fit, r"cv_\d+")):
        sentence = f"With {name[3:]} tows, the standard error of beta is about {{}} of it"
        yield Statement((name,), sentence, f"CV with {name[3:]} tows", percent)


_SPEAKERS: dict[str, Callable[[Fit, Options], Iterator[Statement]]] = {
    **dict.fromkeys(("growth", "elefan", "powell-wetherall"), _growth),
    **dict.fromkeys(("natural-mortality", "z-on-effort", "tag-return"), _natural),
    "lbspr": _spawning_potential,
    "per-recruit": _per_recruit,
    "mark-recapture": _recaptures,
    "brownie": _recoveries,
    **dict.fromkeys(("cohort-analysis", "length-cohort-analysis"), _reconstruction),
    "multispecies-vpa": _predation,
    "catch-at-age": _assessment,
    **dict.fromkeys(("stage-regression", "grouped-mle"), _stages),
    "nbw": _tow_mean,
    "nbw-mortality": _by_size,
    **dict.fromkeys(("larval-survey", "larval-sizes"), _larvae),
    "egg-production": _eggs,
    "spawning-biomass": _biomass,
    "sample-size": _sample_size,
    "survey-simulation": _simulation,
}


def statements(estimator: str, fit: Fit, options: Options) -> list[Statement]:
    """The most telling first. Each is of estimates that have a value."""
    known = set(_named(fit, ".+"))
    found = [each for each in _SPEAKERS.get(estimator, _total)(fit, options) if each.names and known >= {*each.names}]
    return found or [
        Statement((name,), f"{_literal(name)} is about {{}}", _literal(name)) for name in _named(fit, ".+")[:1]
    ]


def in_words(statement: Statement, fit: Fit) -> str:
    estimates = [fit["estimates"][name] for name in statement.names]
    values, shown = [each["value"] for each in estimates], statement.shown
    if len(values) > 1:
        return f"{statement.sentence.format(spread(values, shown))}, depending on the {statement.varies_with}."
    if statement.is_mortality and values[0] <= 0:
        return "The numbers do not fall, so they show no mortality."
    lower, upper = estimates[0]["lower"], estimates[0]["upper"]
    has_limits = lower is not None and upper is not None and shown(lower) != shown(upper)
    limits = f"; between {shown(lower)} and {shown(upper)}" if has_limits else ""
    return f"{statement.sentence.format(shown(values[0]))}{limits}."


def spread(values: list[float], shown: Callable[[float], str]) -> str:
    return " to ".join(dict.fromkeys((shown(min(values)), shown(max(values)))))


def form_of(statement: Statement) -> str:
    forms: dict[Callable[[float], str], str] = {
        percent: "percent",
        _dying: "percent_dying",
        _dying_as_age_doubles: "percent_dying_as_age_doubles",
    }
    return forms.get(statement.shown, "number")
