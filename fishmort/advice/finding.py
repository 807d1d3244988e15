"""What a rule finds a table to be."""

from dataclasses import dataclass, field
from typing import Any

from fishmort.advice.looks import Look


@dataclass(frozen=True)
class Finding:
    look: Look  # by the estimator that is recommended
    subject: str  # such as "Ages of 1,235 fish"
    reason: str
    others: tuple[str, ...] = ()  # the estimators that may suit it too
    options: dict[str, Any] = field(default_factory=dict)
    asks: tuple[str, ...] = ()  # options and tables to ask for, beside the required ones
    group_by: tuple[str, ...] = ()
    pools_years: bool = False  # the method is the better for several years together


def counted(number: float, noun: str) -> str:
    """
    >>> counted(1235, "fish"), counted(1, "tow"), counted(8, "larva"), counted(2, "species")
    ('1,235 fish', '1 tow', '8 larvae', '2 species')
    """
    plurals = {"fish": "fish", "species": "species", "larva": "larvae", "sex": "sexes", "taxon": "taxa"}
    return f"{number:,.0f} {noun if number == 1 else plurals.get(noun, noun + 's')}"


def span(look: Look, name: str) -> str:
    values = look.numbers(name)
    if not values.size:
        return ""
    return f"{round(values.min(), 2):g}" + (f" to {round(values.max(), 2):g}" if values.max() > values.min() else "")
