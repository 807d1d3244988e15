import numpy as np
import pytest

import estimators as est
from tests import stocks
from tests.support import numbers


def test_tag_returns_recover_m_and_each_f():
    fit = est.tag_return(**stocks.tags(np.random.default_rng(1), 500_000), reporting_rate=0.6)
    assert list(fit.estimates) == ["M", "F2001", "F2002", "F2003", "F2004", "F2005"]
    assert numbers(fit)[:, 0] == pytest.approx([0.2, 0.3, 0.5, 0.2, 0.4, 0.3], rel=0.03)


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (([1, 1], [1, 2], [100, 100], [9, 4]), "two years of releases"),
        (([1, 1, 2], [1, 2, 2], [100, 90, 100], [9, 4, 7]), "released must be the same"),
        (([1, 2, 2], [1, 1, 2], [100] * 3, [9, 4, 7]), "cannot come back"),
    ],
)
def test_tag_tables_with_no_answer(table, said):
    with pytest.raises(est.EstimationError, match=said):
        est.tag_return(*table, reporting_rate=0.5)
