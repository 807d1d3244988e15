import numpy as np
import pytest

from estimators.samples.key_width import key_width
from tests import realistic


@pytest.mark.parametrize(("width", "scale"), [(5, 1), (2, 1), (50, 10), (0.5, 0.1)])
def test_the_width_is_the_one_that_fish_were_chosen_by(width, scale):
    rng = np.random.default_rng(1)
    age = realistic.caught_ages(rng, fish=3000)
    length = realistic.length_at(rng, age) * scale
    aged = ~np.isnan(realistic.aged_by_length(age, length, width=width))
    assert key_width(length, np.ones(age.size), aged * 1.0) == width


def test_lengths_in_wide_classes_keep_them():
    assert key_width(np.array([12.5, 37.5, 62.5, 87.5]), np.array([90.0, 50, 20, 5]), np.full(4, 5.0)) == 25


def test_fish_aged_by_the_centimetre_serve_those_measured_by_the_half():
    measured, aged = np.arange(8.25, 18, 0.5), np.arange(8.5, 18)
    fish = np.append(np.full(measured.size, 50.0), np.full(aged.size, 10.0))
    assert key_width(np.append(measured, aged), fish, fish * (fish == 10)) == 1
