"""What a result can go on to."""

from typing import Any

from pydantic import BaseModel, Field

from fishmort import catalog

_LIFE_HISTORY = ("m", "m_se", "k", "k_se", "linf", "linf_se", "k_linf_correlation", "lc")


class NextStep(BaseModel):
    title: str
    reason: str
    estimator: str
    takes: dict[str, str] = Field({}, description="By option, the estimate of this job to name in sources.")
    options: dict[str, Any] = Field({}, description="This job's own options, which that one shares.")
    same_table: bool = Field(False, description="Whether it reads this job's table.")
    asks: list[str] = Field([], description="Options to ask for. With none, it can be run as it is.")


def next_steps(estimator: str, fit: dict[str, Any], options: dict[str, Any]) -> list[NextStep]:
    known = {name for name, each in fit["estimates"].items() if each["value"] is not None}
    per_year = options.get("time_unit", "year") == "year"
    steps = []
    if estimator in ("growth", "elefan") and {"k", "linf"} <= known:
        steps += _from_growth(estimator, options)
    if estimator == "powell-wetherall":
        reason = "With a growth coefficient, this length gives mortality itself."
        steps.append(_to_mortality(reason, {"linf": "linf"}, ["k"]))
    if {"Z", "A"} <= known and "m" in catalog.find(estimator).options.model_fields:
        steps += _from_total_mortality(estimator, known, options, per_year)
    if "M" in known and per_year:
        steps.append(_to_per_recruit({"m": "M"}, options))
    return steps + _from_early_life(estimator, known)


def _to_mortality(reason: str, takes: dict[str, str], asks: list[str], **options: Any) -> NextStep:
    return NextStep(
        title="Estimate mortality from the lengths",
        reason=reason,
        estimator="length-converted-catch-curve",
        takes=takes,
        options=options,
        same_table=True,
        asks=asks,
    )


def _from_growth(estimator: str, options: dict[str, Any]) -> list[NextStep]:
    """Aged fish may have been chosen by length, so their lengths are not run unseen."""
    curve, time_unit = {"k": "k", "linf": "linf"}, options.get("time_unit", "year")
    reason = "This growth curve turns the lengths into ages. Its uncertainty is carried along."
    steps = [_to_mortality(reason, curve, [] if estimator == "elefan" else ["m"], time_unit=time_unit)]
    if time_unit == "year":
        natural = NextStep(
            title="Estimate natural mortality",
            reason="Fish that grow fast die young. The oldest age that you know of improves on that.",
            estimator="natural-mortality",
            takes=curve,
            asks=["max_age", "length_unit"],
        )
        potential = NextStep(
            title="Judge the fishing from the lengths",
            reason="With the length at maturity, they show how much of the stock's egg production is left.",
            estimator="lbspr",
            takes=curve,
            same_table=True,
            asks=["m", "l50", "l95"],
        )
        steps += [natural, potential]
    return steps


def _from_total_mortality(estimator: str, known: set[str], options: dict[str, Any], per_year: bool) -> list[NextStep]:
    if "F" in known:
        return [_to_per_recruit({"f": "F"}, options)] if per_year else []
    split = NextStep(
        title="Separate fishing from natural deaths",
        reason="Give natural mortality M, and the rest of Z is fishing. That leads on to reference points.",
        estimator=estimator,
        options={name: value for name, value in options.items() if value is not None},
        same_table=True,
        asks=["m"],
    )
    natural = NextStep(
        title="Estimate natural mortality",
        reason="If you have no M, the oldest age or the growth curve gives one.",
        estimator="natural-mortality",
        options=_shared(options, "natural-mortality"),
        asks=["max_age"],
    )
    return [split, natural] if per_year else [split]


def _to_per_recruit(takes: dict[str, str], options: dict[str, Any]) -> NextStep:
    shared = {name: value for name, value in _shared(options, "per-recruit").items() if name.split("_")[0] not in takes}
    reason = "With growth and maturity, yield and spawners per recruit give reference points for F."
    if "f" in takes and "m_se" in shared:
        reason += " It takes the errors of F and M as unrelated, so its limits for the spawners will be too narrow."
    return NextStep(
        title="Is fishing too high?",
        reason=reason,
        estimator="per-recruit",
        takes=takes,
        options=shared,
        asks=[name for name in ("m", "f", "k", "linf", "lc", "l50") if name not in (*takes, *shared)],
    )


def _shared(options: dict[str, Any], estimator: str) -> dict[str, Any]:
    names = catalog.find(estimator).options.model_fields
    return {name: options[name] for name in _LIFE_HISTORY if name in names and options.get(name)}


def _from_early_life(estimator: str, known: set[str]) -> list[NextStep]:
    if estimator == "egg-production" and "P0" in known:
        reason = "The eggs spawned each day, over those that one adult spawns, give the weight of the spawners."
        asks = [name for name in catalog.find("spawning-biomass").required_options if name != "p0"]
        title = "Estimate the spawning biomass"
        return [NextStep(title=title, reason=reason, estimator="spawning-biomass", takes={"p0": "P0"}, asks=asks)]
    if estimator == "nbw" and {"m", "k"} <= known:
        step = NextStep(
            title="Plan the next survey",
            reason="This mean and patchiness give the tows that a chosen precision needs.",
            estimator="sample-size",
            takes={"m": "m", "k": "k"},
            options={"question": "abundance"},
            asks=["cv"],
        )
        return [step]
    return []
