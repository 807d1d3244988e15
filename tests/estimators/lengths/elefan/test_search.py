import numpy as np
import pytest

from estimators.lengths.elefan.search import THOROUGH, Search


def test_it_finds_a_narrow_peak_across_the_turn_of_the_year():
    def steps(points):
        gap = np.hypot(points[:, 0] - 0.9, (points[:, 1] + 0.5) % 1 - 0.5)
        return np.floor(100 * np.maximum(1 - np.hypot(*(points - 0.4).T), 2 - 20 * gap))

    best = Search(steps, np.array([False, True]), np.full(2, 0.2), 0, np.random.default_rng(1)).run(THOROUGH)[0]
    assert [best[0], min(best[1], 1 - best[1])] == pytest.approx([0.9, 0], abs=0.002)
