import numpy as np
import pytest

from estimators.lengths.elefan.peaks import Peaks, restructured


def test_restructuring_matches_a_calculation_by_hand():
    # Ratios 3/10, 27/11, 3/19, 27/11 and 3/10. The last is set to 0, and the troughs are scaled to match the peaks.
    ratio = np.array([3 / 10, 27 / 11, 3 / 19, 27 / 11, 3 / 10])
    end, peak, middle = (ratio / ratio.mean() - 1)[:3]
    scale = 2 * peak / -(end + middle)
    found = restructured(np.array([[0, 1, 9, 1, 9, 1, 0.0]]), 3)[0]
    assert found == pytest.approx([0, end * scale, peak, middle * scale, peak, 0, 0])


def test_a_lone_class_is_halved_for_each_empty_neighbour():
    # Ratios 3, 0, 0, 0 and 3, with a mean of 1.2. The last but one keeps its -0.5, scaled by 0.75 / 2.5.
    assert restructured(np.array([[4, 0, 0, 0, 4.0]]), 3)[0] == pytest.approx([0.375, 0, 0, -0.15, 0.375])


def test_peaks_do_not_run_on_into_the_next_sample():
    assert Peaks.of(np.array([[4, 0, 0, 0, 4.0]] * 2), 3).available == pytest.approx(4 * 0.375)
