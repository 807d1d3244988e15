"""How much each warning matters.

note      How the table was read, or what the method did. Nothing needs doing.
caution   Weigh this before using the number.
serious   The number is probably wrong.
"""

from typing import Literal, get_args

Severity = Literal["note", "caution", "serious"]

# Any other code is a caution. A warning may also set its own severity, where that depends on the data.
_NOTES = {
    *("age_step_inferred", "ages_binned", "ages_pooled", "column_chosen", "column_ignored"),
    *("common_k", "first_length_chosen", "growth_fitted", "lengths_binned", "no_header", "plus_group"),
    *("poisson_limit", "uneven_classes", "year_effects", "zeros_added"),
}
_SERIOUS = {
    *("ages_in_classes", "check_units", "count_column_not_found", "first_age_empty", "missing_sizes"),
    *("negative_estimate", "not_declining", "unaged_fish"),
}


def usual_severity(code: str) -> Severity:
    return "note" if code in _NOTES else "serious" if code in _SERIOUS else "caution"


def at_least(severity: Severity, level: Severity) -> bool:
    order = get_args(Severity)
    return order.index(severity) >= order.index(level)
