"""The error of M, carried into a reconstructed stock. It is refitted with every M higher by its standard error."""

import math
from dataclasses import replace

from estimators.numerics.intervals import critical_value
from estimators.result import Caution, Estimate, Result


def with_error_of_m(result: Result, at_higher_m: dict[str, float | None], confidence: float) -> Result:
    """Each estimate's move is one more standard error. It adds to the limits in quadrature, on the log scale."""
    estimates = dict(result.estimates)
    for name, moved in at_higher_m.items():
        estimates[name] = _widened(estimates[name], moved, critical_value(confidence))
    exact = [each for each in result.warnings if each.code == "no_standard_error"]
    message = "The standard errors and limits come from m_se alone. The catches and terminal_f are taken as exact."
    warnings = [Caution("no_standard_error", message, "note") if each in exact else each for each in result.warnings]
    method = "from m_se alone" if exact else f"{result.diagnostics['interval_method']}; widened by m_se"
    return Result(estimates, result.diagnostics | {"interval_method": method}, result.tables, warnings)


def _widened(estimate: Estimate, moved: float | None, critical: float) -> Estimate:
    if not estimate.value or not moved or estimate.value < 0 or moved < 0:
        return estimate
    value, log_se = estimate.value, abs(math.log(moved / estimate.value))
    own = [abs(math.log((limit or value) / value)) for limit in (estimate.lower, estimate.upper)]
    below, above = (min(math.hypot(margin, critical * log_se), 700) for margin in own)
    se = math.hypot(estimate.se or 0, value * log_se)
    return replace(estimate, se=se, lower=value * math.exp(-below), upper=value * math.exp(above))
