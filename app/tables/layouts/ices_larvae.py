"""The details of a tow that the ICES and CalCOFI tables give only in parts."""

from datetime import UTC, datetime
from typing import Annotated

import numpy as np

from app.catalog.fields import Amount, Positive, Row, Signed
from app.problems import Problem, Refusal, quote
from app.tables.column import Column, Reads, columns_of
from app.tables.headers import key
from app.tables.typed import Labels, Numbers, Typed, group_numbers
from estimators.result import Floats

Name = Annotated[str | None, Reads(label=True, may_lack=True)]
_LACKS = Reads(may_lack=True)


class _Ices(Row):
    """The Eggs and Larvae database's haul (EH) and measurement (EM) records."""

    subfactor: Annotated[Positive | None, _LACKS] = None
    gear: Name = None
    netopeningarea: Annotated[Amount | None, _LACKS] = None
    flowintrevs: Annotated[Amount | None, _LACKS] = None
    flowintcalibr: Annotated[Amount | None, _LACKS] = None
    minute: Annotated[Amount | None, _LACKS] = None
    startlongitude: Annotated[Signed | None, _LACKS] = None
    elhaulflag: Name = None


class _Calcofi(Row):
    """CalCOFI's tables on ERDDAP. A tow has no name of its own there."""

    cruise: Name = None
    ship_code: Name = None
    order_occupied: Name = None
    tow_type: Name = None
    tow_number: Name = None
    net_location: Name = None
    time: Name = None
    longitude: Annotated[Signed | None, _LACKS] = None


_ICES, _CALCOFI = columns_of(_Ices), columns_of(_Calcofi)


def extra_columns(headers: list[str]) -> dict[str, Column]:
    keys = set(map(key, headers))
    return (
        _ICES if {"recordtype", "haulid"} <= keys else _CALCOFI if {"cruise", "orderoccupied", "time"} <= keys else {}
    )


def completed(columns: dict[str, Typed], notes: list[str]) -> dict[str, Typed]:
    """`columns`, by the estimator's names, with the extra ones turned into its own."""
    derived = _from_calcofi(columns, notes) if "order_occupied" in columns else _from_ices(columns, notes)
    return {name: column for name, column in columns.items() if name not in _ICES | _CALCOFI} | derived


def _from_ices(columns: dict[str, Typed], notes: list[str]) -> dict[str, Typed]:
    derived: dict[str, Typed] = {}
    if "subfactor" in columns:
        derived["fraction_sorted"] = Numbers(np.minimum(1 / _numbers(columns, "subfactor"), 1))
    if "flowintrevs" in columns:
        area, gear = _numbers(columns, "netopeningarea").copy(), columns.get("gear", columns["flowintrevs"]).as_labels()
        for code in np.unique(gear.codes[np.isnan(area)]):
            if (same := area[(gear.codes == code) & ~np.isnan(area)]).size and np.ptp(same) < 0.01 * same.min():
                notes.append(f"Hauls with no NetopeningArea take that of the other {gear.distinct[code]} hauls.")
                area[(gear.codes == code) & np.isnan(area)] = np.median(same)
        with np.errstate(all="ignore"):
            metered = _numbers(columns, "flowintrevs") / _numbers(columns, "flowintcalibr") * area
        volume = np.where(np.isnan(given := _numbers(columns, "volume")), metered, given)
        notes.append("Where VolumeFiltInt is empty, volume is FlowIntRevs/FlowIntCalibr · NetopeningArea.")
        if flags := columns.get("elhaulflag"):
            volume[np.array([label == "U" for label in flags.as_labels().distinct])[flags.as_labels().codes]] = np.nan
        derived["volume"] = Numbers(np.where(np.isfinite(volume), volume, np.nan))
    if "minute" in columns and "hour" in columns:
        utc = _numbers(columns, "hour") + np.nan_to_num(_numbers(columns, "minute")) / 60
        derived["hour"] = _solar(utc, _numbers(columns, "startlongitude"), notes)
    return derived


def _from_calcofi(columns: dict[str, Typed], notes: list[str]) -> dict[str, Typed]:
    parts = [columns[name].as_labels() for name in _CALCOFI if name in columns and name not in ("time", "longitude")]
    number = group_numbers(parts, len(parts[0]))
    names = [
        "/".join(str(part.distinct[part.codes[row]]) for part in parts)
        for row in np.unique(number, return_index=True)[1]
    ]
    times = columns["time"].as_labels()
    try:
        stamps = [datetime.fromisoformat(str(label)) if label else None for label in times.distinct]
        stamps = [stamp.astimezone(UTC) if stamp and stamp.tzinfo else stamp for stamp in stamps]
    except (ValueError, OverflowError) as error:
        mend = "Write times as ERDDAP does, such as 1951-01-19T07:25:00Z."
        raise Refusal(Problem("bad_time", f"The column time has {quote(str(error))}.", mend, column="time")) from None
    hour, month = np.array([(s.hour + s.minute / 60, s.month) if s else (np.nan, np.nan) for s in stamps])[
        times.codes
    ].T
    derived: dict[str, Typed] = {"tow": Labels.of(names, number), "month": Numbers(month)}
    return {name: each for name, each in derived.items() if name not in columns} | (
        {} if "hour" in columns else {"hour": _solar(hour, _numbers(columns, "longitude"), notes)}
    )


def _solar(utc: Floats, longitude: Floats, notes: list[str]) -> Numbers:
    notes.append("hour is local solar time, from the time in UTC and the longitude.")
    return Numbers((utc + longitude / 15) % 24)


def _numbers(columns: dict[str, Typed], name: str) -> Floats:
    column = columns.get(name)
    return column.values if isinstance(column, Numbers) else np.full(len(next(iter(columns.values()))), np.nan)
