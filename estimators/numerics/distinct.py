"""The distinct rows of a table."""

import numpy as np

from estimators.result import Floats, Indices


def distinct_rows(*columns: Floats | Indices) -> tuple[Floats, Indices, Indices]:
    """The rows in order, where each first occurs, and which of them each row of the table is."""
    rows, first, which = np.unique(np.column_stack(columns), axis=0, return_index=True, return_inverse=True)
    return rows.astype(float), first, which.ravel()  # NumPy 2.0.0 gives a column
