import numpy as np
import pytest

from estimators import year_class_curve

YEAR, AGE = (each.ravel() for each in np.meshgrid(np.arange(2000, 2010), np.arange(1, 40)))
COUNT = np.round(3000 * np.exp(-0.4 * AGE))
EARLY = YEAR < 2005


@pytest.mark.parametrize(
    "table",
    [
        {"count": np.where(EARLY & (AGE < 3), 0, COUNT)},  # the youngest were not yet recorded
        {"count": np.where(EARLY & (AGE > 7), np.nan, COUNT)},
        {"age": np.where(EARLY, np.minimum(AGE, 7), AGE)},  # an unmarked plus group, in some years
        {"age": np.minimum(AGE, np.where(EARLY, 7, 10)), "plus_group": 10},
        {"count": np.where(YEAR == 2003, 0, COUNT)},
        {"count": COUNT * np.where(EARLY, 20, 1)},
        {"count": COUNT / 7.3e4},
    ],
)
def test_a_change_in_what_the_years_cover_does_not_move_z(table):
    z = year_class_curve(**{"year": YEAR, "age": AGE, "count": COUNT, **table}).estimates["Z"]
    assert (z.value, z.complete) == (pytest.approx(0.4, rel=0.05), True)
