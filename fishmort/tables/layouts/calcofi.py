"""CalCOFI's larval tables on ERDDAP. A tow has no name of its own there, and its time is in UTC."""

from datetime import UTC, datetime

import numpy as np
from pydantic import BaseModel

from fishmort.problems import Problem, Refusal, quote
from fishmort.tables.column import columns_of
from fishmort.tables.headers import key
from fishmort.tables.layouts.tow_details import Details, Name, Number
from fishmort.tables.report import LayoutName
from fishmort.tables.typed import Labels, Numbers, group_numbers


class _Extra(BaseModel):
    cruise: Name = None
    ship_code: Name = None
    order_occupied: Name = None
    tow_type: Name = None
    tow_number: Name = None
    net_location: Name = None
    time: Name = None
    longitude: Number = None


NAME: LayoutName = "calcofi"
COLUMNS = columns_of(_Extra)


def recognises(headers: list[str]) -> bool:
    return {"cruise", "orderoccupied", "time"} <= set(map(key, headers))


def complete(table: Details) -> None:
    columns = table.columns
    parts = [columns[name].as_labels() for name in COLUMNS if name in columns and name not in ("time", "longitude")]
    number = group_numbers(parts, table.rows)
    first_rows = np.unique(number, return_index=True)[1]
    names = ["/".join(str(part.distinct[part.codes[row]]) for part in parts) for row in first_rows]
    columns.setdefault("tow", Labels.of(names, number))
    if "time" not in columns:
        return
    times = columns["time"].as_labels()
    stamps = [_in_utc(str(label)) if label else None for label in times.distinct]
    by_time = np.array([(s.hour + s.minute / 60, s.month) if s else (np.nan, np.nan) for s in stamps])
    hour, month = by_time[times.codes].T
    columns.setdefault("month", Numbers(month))
    if "hour" not in columns:
        table.set_solar_hour(hour, table.numbers("longitude"))


def _in_utc(text: str) -> datetime:
    try:
        stamp = datetime.fromisoformat(text)
        return stamp.astimezone(UTC) if stamp.tzinfo else stamp
    except (ValueError, OverflowError):
        mend = "Write times as ERDDAP does, such as 1951-01-19T07:25:00Z."
        raise Refusal(Problem("bad_time", f"The column time has {quote(text)}.", mend, column="time")) from None
