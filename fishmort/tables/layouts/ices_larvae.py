"""The ICES Eggs and Larvae database's hauls (EH) and measurements (EM), with or without RecordType."""

from typing import Annotated

import numpy as np
from pydantic import BaseModel

from estimators.result import Floats
from fishmort.tables.column import Reads, columns_of
from fishmort.tables.headers import key
from fishmort.tables.layouts.tow_details import UNUSABLE, Details, Name, Number
from fishmort.tables.report import LayoutName
from fishmort.tables.typed import Numbers

_FACTOR_NAMES = ("sub sampling factor", "raising factor")


class _Extra(BaseModel):
    subfactor: Annotated[float | None, Reads(_FACTOR_NAMES, may_lack=True)] = None
    elsampleflag: Name = None
    elhaulflag: Name = None
    elvolflag: Name = None
    gear: Name = None
    netopeningarea: Number = None
    flowintrevs: Number = None
    flowintcalibr: Annotated[float | None, Reads(("flow cal int",), may_lack=True)] = None
    distance: Number = None
    minute: Number = None
    startlongitude: Number = None


NAME: LayoutName = "ices-eggs-and-larvae"
COLUMNS = columns_of(_Extra)
# Decades of submissions hold a few slips, which must not refuse the rest. Outside these, a detail is missing.
POSSIBLE = {"volume": (0, np.inf), "depth": (0, 11_000), "hour": (0, 24), "temperature": (-3, 40), "month": (1, 12)}

_SIGNS = {
    "subfactor",
    *map(key, _FACTOR_NAMES),
    "elsampleflag",
    "elhaulflag",
    "flowintrevs",
    "volumefiltint",
    "iceshaulid",
}


def recognises(headers: list[str]) -> bool:
    keys = set(map(key, headers))
    return {"recordtype", "haulid"} <= keys or not keys.isdisjoint(_SIGNS)


def complete(table: Details) -> None:
    _blank_impossible_details(table)
    if "length" in table.columns:
        _larvae_alone(table)
    if "subfactor" in table.columns:
        _fraction_sorted(table)
    if "flowintrevs" in table.columns:
        _volume(table)
    if "elhaulflag" in table.columns:
        table.columns[UNUSABLE] = Numbers((table.texts("elhaulflag") == "U").astype(float))
    if "startlongitude" in table.columns:
        table.columns.setdefault("longitude", table.columns["startlongitude"])
    if "minute" in table.columns and "hour" in table.columns:
        utc = table.numbers("hour") + np.nan_to_num(table.numbers("minute")) / 60
        table.set_solar_hour(utc, table.numbers("startlongitude"))


def _blank_impossible_details(table: Details) -> None:
    for name, (low, high) in POSSIBLE.items():
        values = table.numbers(name)
        if (impossible := (values < low) | (values > high)).any():
            table.notes.append(
                f"{impossible.sum()} rows have a {name} that cannot be, such as {values[impossible][0]:g}. "
                "It was taken as missing."
            )
            table.columns[name] = Numbers(np.where(impossible, np.nan, values))


def _larvae_alone(table: Details) -> None:
    """A row of eggs stays as a count of no larvae, so that its haul is still among the hauls."""
    length, eggs = table.numbers("length"), np.char.startswith(table.texts("elsampleflag"), "E")
    if eggs.any():
        table.notes.append(f"{eggs.sum()} rows are eggs, by ELSampleFlag, and were not counted.")
        table.columns["count"] = Numbers(np.where(eggs, 0, table.numbers("count") if "count" in table.columns else 1.0))
    if np.any(length == 0):
        table.notes.append("A length of 0 means that the larvae were counted but not measured.")
    table.columns["length"] = Numbers(np.where(eggs | (length == 0), np.nan, length))


def _fraction_sorted(table: Details) -> None:
    factor = np.fmax(table.numbers("subfactor"), 1)
    if "count" in table.columns and (raised := _raised_already(table, factor)).any():
        table.notes.append(
            f"In {raised.sum()} rows the count is a multiple of its subsampling factor, so it was raised already."
        )
        table.columns["count"] = Numbers(table.numbers("count") / np.where(raised, factor, 1))
    if np.any(factor > 1):
        table.notes.append("The subsampling factor gives the fraction of each length that was sorted.")
    table.columns["fraction_sorted"] = Numbers(1 / factor)


def _raised_already(table: Details, factor: Floats) -> np.ndarray:
    """The subsampled rows of the hauls in which each such count is whole larvae times its factor, beyond chance."""
    count, haul = table.numbers("count"), table.columns["tow"].as_labels().codes
    subsampled = (factor > 1) & (count > 0)
    larvae = np.rint(count / factor)
    fits = subsampled & (larvae >= 1) & (np.abs(count - larvae * factor) <= 0.005 + 1e-4 * count)
    # A whole count is a multiple of f by chance once in f times. One that is not whole is so by no chance.
    log_chance = np.where(count == np.rint(count), -np.log(factor), np.log(1e-5)) * fits
    every_row_fits = np.bincount(haul, subsampled & ~fits) == 0
    beyond_chance = np.bincount(haul, np.nan_to_num(log_chance)) < np.log(1e-4)
    if every_row_fits.all() and np.nansum(log_chance) < np.log(1e-4):
        return subsampled
    return np.asarray(subsampled & (every_row_fits & beyond_chance)[haul])


def _volume(table: Details) -> None:
    area, gear = table.numbers("netopeningarea").copy(), table.texts("gear")
    for name in np.unique(gear[np.isnan(area)]):
        known = area[(gear == name) & (area > 0)]
        if known.size and np.mean(np.isclose(known, np.median(known), rtol=0.01)) > 0.95:
            table.notes.append(f"Hauls with no NetopeningArea take that of the other {name} hauls.".replace("  ", " "))
            area[(gear == name) & np.isnan(area)] = np.median(known)
    with np.errstate(all="ignore"):
        metered = table.numbers("flowintrevs") / table.numbers("flowintcalibr") * area
    towed = np.where(table.texts("elvolflag") == "D", table.numbers("distance") * area, np.nan)
    volume = np.full(table.rows, np.nan)
    for source in (table.numbers("volume"), metered, towed):
        volume = np.where(np.isnan(volume) & (source > 0) & np.isfinite(source), source, volume)
    table.notes.append(
        "Where VolumeFiltInt is empty, volume is FlowIntRevs/FlowIntCalibr · NetopeningArea or, failing that "
        "and where ELVolFlag is D, Distance · NetopeningArea."
    )
    table.columns["volume"] = Numbers(volume)
