"""The sample-size formulas of Lo, Hunter and Hewitt (1989) and Zweifel and Smith (1981), in either direction."""

import math
from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from scipy import optimize, special

from estimators.arguments.checks import require, require_choice, require_positive
from estimators.arguments.docstrings import documented
from estimators.result import Caution, Estimate, EstimationError, Result

Question = Literal["precision", "difference", "power", "intensity"]

# For each question: its answer, and the quantities that the formula gives it from.
_QUANTITIES: dict[str, tuple[str, ...]] = {
    "precision": ("cv", "positive_tows"),
    "difference": ("cv", "positive_tows", "difference"),
    "power": ("power", "positive_tows", "difference"),
    "intensity": ("intensity_ratio", "cv_reduction", "range_ratio"),
}
_SEARCHED = {
    "positive_tows": (1e-9, 1e9),
    "difference": (1e-9, 4.0),
    "cv_reduction": (-1e3, 1 - 1e-9),
    "range_ratio": (1e-9, 1e9),
}
_UNITS = {"positive_tows": "tows", "power": "fraction", "cv_reduction": "fraction"}


def precision(positive_tows: Any) -> Any:
    """The cv of one survey's beta."""
    return 0.418 * positive_tows**-0.47


def cv_of_difference(positive_tows: Any, beta: float, difference: float) -> Any:
    """From n = -101 + 24.8·β2 - 150·D - 128·ln cv, where β2 is the larger coefficient."""
    return np.exp((-101 + 24.8 * max(beta, beta + difference) - 150 * abs(difference) - positive_tows) / 128)


def power_to_detect(positive_tows: Any, beta: float, difference: float) -> Any:
    """Equations 2 and 3, with SE(b) = 0.356 · n^-0.469 · exp(0.239·β) and a threshold of two standard errors."""
    first, second = (0.356 * positive_tows**-0.469 * np.exp(0.239 * each) for each in (beta, beta + difference))
    return special.ndtr((abs(difference) - 2 * math.sqrt(2) * first) / np.hypot(first, second))


def intensity(cv_reduction: Any, range_ratio: float) -> Any:
    """The change in sampling intensity that cuts the cv by this fraction, when the area changes by `range_ratio`."""
    return 1 / ((1 - cv_reduction) ** 2 * math.sqrt(range_ratio))


@documented()
@np.errstate(all="ignore")
def sample_size(
    *,
    question: Question = "precision",
    positive_tows: float | None = None,
    cv: float | None = None,
    beta: float | None = None,
    difference: float | None = None,
    power: float | None = None,
    range_ratio: float | None = None,
    cv_reduction: float | None = None,
    intensity_ratio: float | None = None,
    confidence: float = 0.95,
) -> Result:
    """Whichever of the question's quantities is not given. Tows are those with larvae, in each survey, rounded up.

    Parameters
    ----------
    question
        Which formula. Leave out the one quantity that is wanted.
    positive_tows
        Tows with larvae, in each survey.
    cv
        The cv of beta for precision; of the difference for difference.
    beta
        The first survey's coefficient.
    difference
        The second survey's coefficient less the first's.
    power
        The chance of detecting that difference.
    range_ratio
        For intensity: the new survey's area over the old one's.
    cv_reduction
        For intensity: the fraction by which the cv is to fall.
    intensity_ratio
        For intensity: the new tows per unit of area over the old.

    Estimates
    ---------
    cv, positive_tows, difference, power, ...
        Whichever quantity was not given.
    """
    given = {
        name: value for name, value in locals().items() if value is not None and name not in ("question", "confidence")
    }
    require_choice("question", question, _QUANTITIES)
    require_positive(
        positive_tows=positive_tows,
        cv=cv,
        beta=beta,
        power=power,
        range_ratio=range_ratio,
        intensity_ratio=intensity_ratio,
    )
    require((power or 0) < 1 and (cv_reduction or 0) < 1, "power and cv_reduction are fractions below 1.")
    answer, *inputs = _QUANTITIES[question]
    needed = {"beta"} if "difference" in inputs else set()
    unknown = [name for name in (answer, *inputs) if name not in given]
    require(
        len(unknown) == 1 and given.keys() - {answer, *inputs} == needed and difference != 0,
        f"For {question}, give {'beta, and ' if needed else ''}all but one of {', '.join((answer, *inputs))}; no more.",
    )
    formulas: dict[str, Callable[..., Any]] = {
        "precision": precision,
        "difference": cv_of_difference,
        "power": power_to_detect,
        "intensity": intensity,
    }
    values, (name,) = {key: value for key, value in given.items() if key != answer}, unknown

    def formula(**changes: Any) -> Any:
        return formulas[question](**{**values, **changes})

    cautions = []
    if name == answer:
        value = float(formula())
    else:
        low, high = (formula(**{name: end}) - given[answer] for end in _SEARCHED[name])
        if low * high < 0:
            value = optimize.brentq(
                lambda x: formula(**{name: x}) - given[answer], *_SEARCHED[name], xtol=1e-12, maxiter=1000
            )
        elif name == "positive_tows" and (low > 0) == (question == "power"):
            value = 1.0
        else:
            raise EstimationError("outside_range", f"No {name} gives that {answer}. Ask for less, or allow more tows.")
        values[name] = value = math.ceil(value - 1e-9) if name == "positive_tows" else value

    if needed and not (
        min(betas := (values["beta"], values["beta"] + values["difference"])) >= 1
        and max(betas) <= 3
        and 0.5 <= abs(values["difference"]) <= 2
    ):
        message = "The formulas were fitted for beta from 1 to 3, and differences from 0.5 to 2. This is outside that."
        cautions.append(Caution("outside_range", message))
    if question == "difference" and not 30 <= values["positive_tows"] <= 120:
        cautions.append(
            Caution("outside_range", "This formula was fitted for 30 to 120 positive tows, and is poor beyond.")
        )
    message = "These formulas come with no error, and suit surveys of anchovy. For others, use survey-simulation."
    axis = inputs[0]
    steps = (
        np.linspace(0, 0.8, 41)
        if question == "intensity"
        else np.unique(np.round(np.linspace(5, max(120, 2 * values[axis]), 48)))
    )
    return Result(
        {name: Estimate(value, unit=_UNITS.get(name, "dimensionless"))},
        {"question": question, **values, answer: float(formula()), "interval_method": "none: a published formula"},
        {"curve": {axis: steps, answer: formula(**{axis: steps})}},
        [*cautions, Caution("no_standard_error", message)],
    )
