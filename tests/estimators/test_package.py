import subprocess
import sys

import numpy as np
import pytest

import estimators
from estimators import Estimate, EstimationError, Result


def test_the_science_imports_nothing_of_the_service():
    code = "import sys, estimators; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"app", "pydantic", "fastapi", "sqlalchemy"} & set(loaded)


def test_what_is_not_finite_becomes_none_with_a_warning():
    result = Result(
        {"Z": Estimate(0.5, np.nan, -np.inf, 1)}, {"x": np.float64("inf")}, {"t": {"a": np.array([1, np.nan])}}
    )
    assert result.estimates["Z"] == Estimate(0.5, None, None, 1)
    assert (result.diagnostics, result.tables) == ({"x": None}, {"t": {"a": [1, None]}})
    assert [warning.code for warning in result.warnings] == ["not_computed"]


@pytest.mark.parametrize(
    ("arguments", "options", "named"),
    [
        (([1, 2, 3], [9, -4, 1]), {}, r"count\[1\]"),
        (([1, np.nan, 3], [9, 4, 1]), {}, r"age\[1\]"),
        ((np.ma.array([1, 2, 3], mask=[0, 0, 1]), [9, 4, 1]), {}, r"age\[2\]"),
        (([1, 2, 3], [9, 4]), {}, "count has 2"),
        ((["one", "two"],), {}, "age"),
        (([],), {}, "age"),
        (([1, 2, 3], [9, 4, 1]), {"confidence": 95}, "confidence"),
        (([1, 2, 3], [9, 4, 1]), {"first_age": "top"}, "first_age"),
        (([1, 2, 3], [9, 4, 1]), {"m": -1}, "m is"),
    ],
)
def test_bad_input_is_named(arguments, options, named):
    with pytest.raises(EstimationError, match=named):
        estimators.catch_curve(*arguments, **options)
