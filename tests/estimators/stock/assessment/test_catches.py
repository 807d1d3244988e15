import numpy as np
import pytest

from estimators import EstimationError
from estimators.stock.assessment.catches import catch_matrix, m_matrix


def cells(years, ages):
    return np.repeat(2001.0 + np.arange(years), ages), np.tile(1.0 + np.arange(ages), years), np.ones(years * ages)


def test_a_hole_or_a_repeat_names_its_cell():
    with pytest.raises(EstimationError, match="no row for year 2002, age 3"):
        catch_matrix(*(np.delete(each, 6) for each in cells(3, 4)), None)
    with pytest.raises(EstimationError, match="more than one row for year 2002, age 3"):
        catch_matrix(*(np.append(each, each[6]) for each in cells(3, 4)), None)


@pytest.mark.parametrize(
    ("allowed", "refused"), [((200, 3), (201, 3)), ((3, 50), (3, 51)), ((100, 50), (101, 50)), ((3, 3), (2, 3))]
)
def test_limits_of_size(allowed, refused):
    assert catch_matrix(*cells(*allowed), None).counts.shape == allowed
    with pytest.raises(EstimationError, match=f"{refused[0]} years and {refused[1]} ages"):
        catch_matrix(*cells(*refused), None)


def test_a_plus_group_sums_the_catch_and_takes_its_first_age_s_m():
    year, age, count = cells(3, 5)
    count[4] = np.nan
    catches = catch_matrix(year, age, count, 3)
    np.testing.assert_array_equal(catches.counts[:, -1], [np.nan, 3, 3])
    assert m_matrix(catches.grid, year, age, age / 10, None)[0].tolist() == [0.1, 0.2, 0.3]


def test_a_table_of_m_needs_every_cell_unless_one_number_fills_it():
    year, age, count = cells(3, 3)
    grid, table = catch_matrix(year, age, count, None).grid, {"age": [1, 2], "m": [0.9, 0.5]}
    assert m_matrix(grid, year, age, 0.2, table).tolist() == [[0.9, 0.5, 0.2]] * 3
    with pytest.raises(EstimationError, match="no m for year 2001, age 3"):
        m_matrix(grid, year, age, None, table)
