"""How long a year is, for the methods that follow yearly broods."""

_IN_A_YEAR = {"year": 1.0, "yr": 1.0, "y": 1.0, "quarter": 4.0, "month": 12.0, "week": 52.18, "day": 365.25}


def one_year_in(time_unit: str) -> float | None:
    """None if the unit is not known."""
    return _IN_A_YEAR.get(time_unit.strip().lower().removesuffix("s"))
