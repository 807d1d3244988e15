import numpy as np
import pytest
from scipy import stats

from estimators.numerics.normal_mixture import NormalMixture


@pytest.mark.parametrize(("means", "sds"), [([0, 0.5], [1, 2]), ([0, 30], [1, 0.1]), ([5, 5], [0.01, 4])])
def test_quantiles_have_their_chances(means, sds):
    weight, chances = np.array([0.7, 0.3]), np.array([0.025, 0.5, 0.975])
    mixture = NormalMixture.of(weight, np.array(means), np.array(sds) ** 2)
    assert stats.norm.cdf(mixture.quantiles(chances)[:, None], means, sds) @ weight == pytest.approx(chances, abs=2e-3)
