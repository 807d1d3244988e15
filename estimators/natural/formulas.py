"""Empirical formulas for natural mortality M, per year. Lengths are in cm, weights in g, and ages in years."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Formula:
    name: str
    written: str
    source: str
    valid_for: str
    inputs: tuple[str, ...]  # the arguments of `compute`
    compute: Callable[..., Any]
    log_sd: float | None = None  # of M about the formula, where that has been published

    def applies_to(self, known: Mapping[str, Any]) -> bool:
        return all(name in known for name in self.inputs)

    def m(self, known: Mapping[str, Any]) -> Any:
        return self.compute(**{name: known[name] for name in self.inputs})

    @property
    def by_size(self) -> bool:
        return not {"length", "weight", "dry_weight", "age"}.isdisjoint(self.inputs)


def _chen_watanabe(k: float, t0: float, age: Any) -> Any:
    """k/(1 - exp(-k(age - t0))) until growth ends at tm; after that the denominator is its quadratic about tm."""
    tm = t0 - np.log(np.abs(np.expm1(k * t0))) / k
    past, left = np.maximum(age - tm, 0), np.exp(-k * (np.minimum(age, tm) - t0))
    return k / (1 - left + left * (k * past - (k * past) ** 2 / 2))


_LONGEVITY = "max_age from a large sample of a lightly fished stock; otherwise it gives Z"
_GROWTH = "Fish that follow a von Bertalanffy curve; less exact than a formula on max_age"
_MATURITY = "Stocks whose age at maturity has not been lowered by fishing"
_LENGTH = "Juveniles and adults shorter than linf; not larvae"

FORMULAS = (
    Formula(
        "hamel_cope",
        "5.4/max_age",
        "Hamel and Cope 2022",
        _LONGEVITY,
        ("max_age",),
        lambda max_age: 5.4 / max_age,
        0.31,
    ),
    Formula(
        "then_tmax",
        "4.899·max_age^-0.916",
        "Then et al. 2015",
        _LONGEVITY,
        ("max_age",),
        lambda max_age: 4.899 * max_age**-0.916,
    ),
    Formula(
        "hoenig_fish",
        "exp(1.46 - 1.01·ln max_age)",
        "Hoenig 1983, fish",
        _LONGEVITY,
        ("max_age",),
        lambda max_age: np.exp(1.46 - 1.01 * np.log(max_age)),
    ),
    Formula(
        "hoenig_all",
        "exp(1.44 - 0.982·ln max_age)",
        "Hoenig 1983, all taxa",
        _LONGEVITY,
        ("max_age",),
        lambda max_age: np.exp(1.44 - 0.982 * np.log(max_age)),
    ),
    Formula(
        "alverson_carney",
        "3k/(exp(0.38·k·max_age) - 1)",
        "Alverson and Carney 1975",
        "A cohort whose biomass peaks at 0.38 of max_age, with weight as the cube of length",
        ("k", "max_age"),
        lambda k, max_age: 3 * k / np.expm1(0.38 * k * max_age),
    ),
    Formula(
        "then_growth",
        "4.118·k^0.73·linf^-0.33",
        "Then et al. 2015",
        _GROWTH,
        ("k", "linf"),
        lambda k, linf: 4.118 * k**0.73 * linf**-0.33,
    ),
    Formula(
        "pauly",
        "exp(-0.0152 - 0.279·ln linf + 0.6543·ln k + 0.4634·ln temperature)",
        "Pauly 1980",
        "Mean water temperatures well above 0 °C; the formula falls to nothing there",
        ("k", "linf", "temperature"),
        lambda k, linf, temperature: np.exp(
            -0.0152 - 0.279 * np.log(linf) + 0.6543 * np.log(k) + 0.4634 * np.log(temperature)
        ),
    ),
    Formula("jensen", "1.5k", "Jensen 1996", _GROWTH, ("k",), lambda k: 1.5 * k),
    Formula(
        "jensen_maturity",
        "1.65/maturity_age",
        "Jensen 1996",
        _MATURITY,
        ("maturity_age",),
        lambda maturity_age: 1.65 / maturity_age,
    ),
    Formula(
        "roff",
        "3k/(exp(k·maturity_age) - 1)",
        "Roff 1984",
        _MATURITY,
        ("k", "maturity_age"),
        lambda k, maturity_age: 3 * k / np.expm1(k * maturity_age),
    ),
    Formula(
        "rikhter_efanov",
        "1.521·maturity_age^-0.72 - 0.155",
        "Rikhter and Efanov 1976",
        f"{_MATURITY}; it turns negative past 23.8 years",
        ("maturity_age",),
        lambda maturity_age: 1.521 * maturity_age**-0.72 - 0.155,
    ),
    Formula(
        "gunderson_dygert",
        "0.03 + 1.68·gsi",
        "Gunderson and Dygert 1988",
        "Ripe females of fish that spawn once a year",
        ("gsi",),
        lambda gsi: 0.03 + 1.68 * gsi,
    ),
    Formula(
        "hewitt_hoenig",
        "4.22/max_age",
        "Hewitt and Hoenig 2005",
        _LONGEVITY,
        ("max_age",),
        lambda max_age: 4.22 / max_age,
    ),
    Formula(
        "quinn_deriso",
        "-ln(surviving)/max_age",
        "Quinn and Deriso 1999",
        _LONGEVITY,
        ("max_age", "surviving"),
        lambda max_age, surviving: -np.log(surviving) / max_age,
    ),
    Formula("hamel_cope_k", "1.55k", "Hamel and Cope 2022", _GROWTH, ("k",), lambda k: 1.55 * k, 0.85),
    Formula(
        "hamel_gsi",
        "1.817·gsi",
        "Hamel 2015",
        "Ripe females of fish that spawn once a year",
        ("gsi",),
        lambda gsi: 1.817 * gsi,
    ),
    Formula(
        "pauly_weight",
        "10^(-0.2107 - 0.0824·log winf + 0.6757·log k + 0.4627·log temperature)",
        "Pauly 1980",
        "Mean water temperatures well above 0 °C; the formula falls to nothing there",
        ("k", "winf", "temperature"),
        lambda k, winf, temperature: 10**-0.2107 * winf**-0.0824 * k**0.6757 * temperature**0.4627,
    ),
    Formula(
        "lorenzen",
        "3·weight^-0.288",
        "Lorenzen 1996",
        "Juveniles and adults in the wild",
        ("weight",),
        lambda weight: 3 * weight**-0.288,
    ),
    Formula(
        "peterson_wroblewski",
        "1.92·dry_weight^-0.25",
        "Peterson and Wroblewski 1984",
        "Pelagic animals that die mostly by predation, of 0.00001 to 2,000 g dry weight",
        ("dry_weight",),
        lambda dry_weight: 1.92 * dry_weight**-0.25,
    ),
    Formula(
        "gislason",
        "1.73·length^-1.61·linf^1.44·k",
        "Gislason et al. 2010",
        _LENGTH,
        ("k", "linf", "length"),
        lambda k, linf, length: 1.73 * length**-1.61 * linf**1.44 * k,
        0.72,
    ),
    Formula(
        "charnov",
        "k·(length/linf)^-1.5",
        "Charnov et al. 2013",
        _LENGTH,
        ("k", "linf", "length"),
        lambda k, linf, length: k * (length / linf) ** -1.5,
    ),
    Formula(
        "chen_watanabe",
        "k/(1 - exp(-k(age - t0))), rising again in old age",
        "Chen and Watanabe 1989",
        "Ages above t0, until the rise in old age becomes unbounded",
        ("k", "t0", "age"),
        _chen_watanabe,
    ),
)
