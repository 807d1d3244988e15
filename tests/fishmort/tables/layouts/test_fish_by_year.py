import numpy as np
import pytest

from tests.support import GROWTH, result_of


@pytest.mark.parametrize("numbered", [False, True])
def test_a_column_of_single_fish_for_each_year(numbered):
    rng = np.random.default_rng(1)
    first, second = rng.integers(21, 55, 60), rng.integers(21, 55, 45)
    lines = [("", 2010, 2011), *((at + 1, a, second[at] if at < 45 else "NA") for at, a in enumerate(first))]
    file = "".join(",".join(map(str, line[not numbered :])) + "\n" for line in lines)
    result = result_of("beverton-holt", file, group_by="year", **GROWTH)
    assert (result["reading"]["layout"], result["reading"]["rows_skipped"]) == ("fish-by-year", 0)
    assert [fit["diagnostics"]["mean_length"] for fit in result["fits"]] == pytest.approx([first.mean(), second.mean()])
