"""Natural mortality from life history, by every formula that the inputs allow."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from estimators.arguments.checks import column, require, require_confidence, require_positive
from estimators.arguments.docstrings import documented
from estimators.natural.formulas import FORMULAS
from estimators.numerics.intervals import critical_value, multiplicative
from estimators.result import Caution, Estimate, EstimationError, Floats, Result


@documented(estimates={each.name: f"{each.written} ({each.source}). For: {each.valid_for}." for each in FORMULAS})
@np.errstate(all="ignore")
def natural_mortality(
    *,
    max_age: float | None = None,
    k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    temperature: float | None = None,
    maturity_age: float | None = None,
    gsi: float | None = None,
    length: float | None = None,
    weight: float | None = None,
    dry_weight: float | None = None,
    age: float | None = None,
    ages: Sequence[float] | None = None,
    lengths: Sequence[float] | None = None,
    weight_a: float | None = None,
    weight_b: float = 3.0,
    scale_to: float | None = None,
    scale_from: float | None = None,
    confidence: float = 0.95,
) -> Result:
    """M per year from each of `formulas.FORMULAS`. Lengths are in cm, weights in g and temperature in °C.

    `ages` or `lengths` ask for a table of the formulas that depend on size, with weight = weight_a · length^weight_b.
    `scale_to` rescales each curve so that its mean, from age or length `scale_from` on, is that M.

    Parameters
    ----------
    max_age
        The oldest age seen, in years.
    k
        The von Bertalanffy growth coefficient, per year.
    linf
        The asymptotic length, in cm.
    t0
        The age at length 0, in years.
    temperature
        The mean water temperature, in °C.
    maturity_age
        The age at which half are mature, in years.
    gsi
        Ripe ovary weight over body weight, as a fraction.
    length
        The length at which M is wanted, in cm.
    weight
        The wet weight at which M is wanted, in g.
    dry_weight
        The dry weight at which M is wanted, in g.
    age
        The age at which M is wanted, in years.
    ages
        Ages for a table of M. By default 1 to max_age, given k and linf.
    lengths
        Lengths for a table of M, in cm.
    weight_a
        Weight in g is weight_a · length^weight_b, with length in cm.
    weight_b
        The exponent of the length-weight relation.
    scale_to
        Rescale each curve in the table so that its mean is this M.
    scale_from
        The age or length from which that mean is taken.
    """
    require_confidence(confidence)
    positive = {"max_age": max_age, "k": k, "linf": linf, "maturity_age": maturity_age, "gsi": gsi}
    sizes = {"length": length, "weight": weight, "dry_weight": dry_weight}
    require_positive(**positive, **sizes, weight_a=weight_a, weight_b=weight_b, scale_to=scale_to)
    given = {**positive, **sizes, "t0": t0, "temperature": temperature, "age": age}
    inputs = {name: np.float64(value) for name, value in given.items() if value is not None}
    cautions = _unit_doubts(inputs)
    known = _with_sizes(inputs, weight_a, weight_b)

    estimates, rows = {}, []
    for formula in FORMULAS:
        if not all(name in known for name in formula.inputs):
            continue
        m, sd = float(formula.compute(*(known[name] for name in formula.inputs))), formula.log_sd
        if not 0 < m < math.inf:
            m = math.nan
            cautions.append(
                Caution("outside_range", f"{formula.name} has no answer here. It suits: {formula.valid_for}.")
            )
        estimates[formula.name] = (
            multiplicative(m, m * sd, critical_value(confidence) * sd, "1/year") if sd else Estimate(m, unit="1/year")
        )
        rows.append(
            (
                formula.name,
                estimates[formula.name].value,
                formula.written,
                ", ".join(formula.inputs),
                formula.source,
                formula.valid_for,
            )
        )
    if not any(estimate.value for estimate in estimates.values()):
        message = "No formula has an answer from these inputs. Give max_age, or k and linf, or maturity_age, or weight."
        raise EstimationError("no_formula", message)

    headers = ("formula", "M", "written", "inputs", "source", "valid_for")
    tables: dict[str, dict[str, Any]] = {
        "formulas": dict(zip(headers, map(list, zip(*rows, strict=True)), strict=True))
    }
    if ages is None and lengths is None and max_age and k and linf:
        ages = range(1, min(int(max_age), 200) + 1) or None
    if ages is not None or lengths is not None:
        tables["by_size"] = _by_size(inputs, ages, lengths, weight_a, weight_b, scale_to, scale_from)
    require(scale_to is None or "by_size" in tables, "scale_to needs a curve to scale: give ages or lengths.")

    adult = [estimates[f.name].value or math.nan for f in FORMULAS if f.name in estimates and not f.by_size]
    spread = np.nanmax(adult) / np.nanmin(adult) if np.isfinite(adult).any() else math.nan
    if spread > 3:
        cautions.append(
            Caution("formulas_disagree", f"The formulas differ {spread:.1f}-fold. Check the inputs and their units.")
        )
    message = "Only hamel_cope comes with a published spread. Take the others to be at least as uncertain."
    return Result(
        estimates,
        {
            "formulas": len(estimates),
            "preferred": next((name for name in ("hamel_cope", "then_growth", *estimates) if name in estimates), None),
            "interval_method": "for hamel_cope, its published log-normal spread (sd 0.31)",
        },
        tables,
        [*cautions, Caution("no_standard_error", message)],
    )


def _with_sizes(inputs: dict[str, Any], weight_a: float | None, weight_b: float) -> dict[str, Any]:
    """Whichever of age, length and weight follow from the others. A curve without t0 starts at age 0."""
    known = dict(inputs)
    if "k" in known and "linf" in known:
        k, linf, t0 = known["k"], known["linf"], known.get("t0", 0.0)
        if "length" not in known and "age" in known:
            known["length"] = linf * -np.expm1(-k * (known["age"] - t0))
        elif "age" not in known and "length" in known and "t0" in known:
            known["age"] = t0 - np.log1p(-known["length"] / linf) / k
    if "weight" not in known and "length" in known and weight_a:
        known["weight"] = weight_a * known["length"] ** weight_b
    return known


def _by_size(
    inputs: dict[str, Any],
    ages: Sequence[float] | None,
    lengths: Sequence[float] | None,
    weight_a: float | None,
    weight_b: float,
    scale_to: float | None,
    scale_from: float | None,
) -> dict[str, Floats]:
    require(ages is None or lengths is None, "Give ages or lengths, not both.")
    axis, values = ("age", column("ages", ages)) if ages is not None else ("length", column("lengths", lengths or []))
    of_stock: dict[str, Any] = {name: inputs[name] for name in ("k", "linf", "t0") if name in inputs}
    known = _with_sizes({**of_stock, axis: values}, weight_a, weight_b)
    table = {name: known[name] for name in (axis, "age", "length", "weight") if name in known}
    reference = values >= (scale_from or 0)
    require(bool(reference.any()), f"scale_from is above every {axis} in the table.")
    curves = [f for f in FORMULAS if f.by_size and all(name in known for name in f.inputs)]
    require(bool(curves), f"M by {axis} needs k and linf, or weight_a.")
    for formula in curves:
        m = formula.compute(*(known[name] for name in formula.inputs))
        table[formula.name] = m = np.where((m > 0) & np.isfinite(m), m, np.nan)
        if scale_to is not None:
            table[f"{formula.name}_scaled"] = m * scale_to / m[reference].mean()
    return table


def _unit_doubts(inputs: dict[str, Any]) -> list[Caution]:
    k, linf, length, weight, max_age, temperature, gsi, maturity, dry = (
        inputs.get(name, math.nan)
        for name in ("k", "linf", "length", "weight", "max_age", "temperature", "gsi", "maturity_age", "dry_weight")
    )
    condition = 100 * weight / length**3  # near 1 for most fish
    doubts = {
        "linf is large for a fish that grows so fast: is it in mm rather than cm?": linf > 500 or k * linf**2 > 15_000,
        "linf is under 2: is it in m rather than cm?": linf < 2,
        "length is well above linf: is it in mm rather than cm?": length > 1.3 * linf,
        "weight does not suit length: are they in g and cm?": condition < 0.03 or condition > 10,
        "temperature is above 35: is it in °F rather than °C?": temperature > 35,
        "max_age and k do not suit each other: are they in years, and per year?": not 0.7
        <= np.nan_to_num(k * max_age, nan=1)
        <= 30,
        "max_age is above 200: is it in years?": max_age > 200,
        "maturity_age is not below max_age: are both in years?": maturity >= max_age,
        "gsi is above 1: is it a percentage rather than a fraction?": gsi > 1,
    }
    cautions = [Caution("check_units", message) for message, likely in doubts.items() if likely]
    outside = {
        "pauly": temperature < 3,
        "gislason and charnov": length > linf,
        "peterson_wroblewski": dry < 1e-5 or dry > 2000,
    }
    return cautions + [
        Caution("outside_range", f"These inputs lie outside the range of {name}.")
        for name, out in outside.items()
        if out
    ]
