import numpy as np
import pytest

from estimators.stock.assessment.catches import Grid
from estimators.stock.assessment.model import Model, catchabilities
from estimators.stock.assessment.surveys import Fleet
from tests.support import central_difference


@pytest.mark.parametrize("has_plus_group", [False, True])
@pytest.mark.parametrize("survey_flat_age", [None, 3])
def test_the_jacobian_is_the_numerical_one(has_plus_group, survey_flat_age):
    rng, grid = np.random.default_rng(1), Grid(np.arange(2001.0, 2008), np.arange(1.0, 6))
    catch, spring, autumn = rng.lognormal(size=(3, 7, 5))
    catch[2, 1], catch[4, 4], spring[:3], autumn[:, 0] = np.nan, 0, np.nan, np.nan
    fleets = [Fleet("spring", 0.2, spring), Fleet("autumn", 0.8, autumn)]
    q_of = catchabilities(fleets, grid.ages, survey_flat_age)
    model = Model(grid, catch, fleets, rng.uniform(0.1, 1, (7, 5)), True, has_plus_group, 2, q_of, 0.3)
    at = rng.normal(-0.5, 0.5, model.size)
    numerical = central_difference(lambda x: -model.residuals(x, model.state(x)), at)
    np.testing.assert_allclose(model.jacobian(model.state(at)), numerical, atol=1e-8)


def test_each_fleet_has_its_own_catchabilities():
    fleets = [Fleet("a", 0, np.array([[1, 1, 1, 1.0]])), Fleet("b", 0, np.array([[np.nan, 1, 1, 0]]))]
    assert catchabilities(fleets, np.arange(1.0, 5), 3).tolist() == [[0, 1, 2, 2], [-1, 3, 4, -1]]
