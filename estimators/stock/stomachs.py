"""Stomach contents as a matrix: U(i, j) is the share by weight of prey group i in the food of predator group j."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from estimators.arguments.checks import column
from estimators.result import EstimationError, Floats, Indices

Stomachs = Sequence[Mapping[str, Any]] | Mapping[str, Any]  # rows, or columns by name

_COLUMNS = ("predator", "predator_age", "prey", "prey_age", "fraction")


def diet_matrix(stomachs: Stomachs | None, groups: list[tuple[str, float]]) -> Floats:
    table = _columns(stomachs)
    fraction = column("stomachs.fraction", table["fraction"])
    predator, prey = (_positions(table, role, groups, fraction.size) for role in ("predator", "prey"))
    diet, rows = np.zeros((2, len(groups), len(groups)))
    np.add.at(diet, (prey, predator), fraction)
    np.add.at(rows, (prey, predator), 1)
    if rows.max() > 1:
        eaten, eater = (_name(groups[at]) for at in np.argwhere(rows > 1)[0])
        message = f"stomachs has several rows for {eater} eating {eaten}. Give one, for stomach_year."
        raise EstimationError("repeated_cell", message)
    total = diet.sum(axis=0)
    if total.max() > 1 + 1e-9:
        message = (
            f"In stomachs, fraction sums to {total.max():.6g} for {_name(groups[int(total.argmax())])}. "
            "Give shares of the food's weight that sum to 1 or less, not per cent."
        )
        raise EstimationError("bad_input", message)
    if not total.any():
        raise EstimationError("bad_input", "In stomachs, every fraction is 0. With no predation, use cohort-analysis.")
    return np.asarray(diet)


def _columns(stomachs: Any) -> dict[str, list[Any]]:
    wanted = f"rows of {', '.join(_COLUMNS)}"
    if stomachs is None:
        raise EstimationError("missing_option", f"stomachs is needed. Give {wanted}, as a table or as an option.")
    try:
        if hasattr(stomachs, "keys"):
            return {name: list(stomachs[name]) for name in _COLUMNS}
        return {name: [row[name] for row in stomachs] for name in _COLUMNS}
    except (KeyError, IndexError, TypeError, ValueError):
        raise EstimationError("bad_option", f"stomachs must be {wanted}. Give all five in each.") from None


def _positions(table: dict[str, list[Any]], role: str, groups: list[tuple[str, float]], rows: int) -> Indices:
    ages = column(f"stomachs.{role}_age", table[f"{role}_age"], rows=rows)
    if len(table[role]) != rows:
        raise EstimationError("bad_input", f"stomachs.{role} must have one name for each of {rows} rows.")
    position = {group: at for at, group in enumerate(groups)}
    named = list(zip(map(str, table[role]), ages.tolist(), strict=True))
    for row, group in enumerate(named, start=1):
        if group not in position:
            other = " Leave out other food, which is the rest of the diet." if role == "prey" else ""
            message = (
                f"Row {row} of stomachs has the {role} {_name(group)}, which is not in the catch table. "
                f"Use its names and ages.{other}"
            )
            raise EstimationError("bad_input", message)
    return np.array([position[group] for group in named], dtype=np.intp)


def _name(group: tuple[str, float]) -> str:
    return f"{group[0]} of age {group[1]:g}"
