import numpy as np
import pytest

from estimators import larval_survey
from tests.support import codes, severities

GROWTH = {"growth_rate": 0.5, "hatch_length": 3, "hatch_age": 3, "hazard": "exponential", "first_length": 4}
TOW, LENGTH = np.repeat(np.arange(4), 5), np.tile(np.arange(4.0, 9), 4)
COUNT = 2 ** (11 - LENGTH)  # halving every mm, which is two days
SHF = np.full(TOW.size, 5.0)


def message(fit, code):
    return " ".join(each.message for each in fit.warnings if each.code == code)


@pytest.mark.parametrize("fraction", [np.where(LENGTH < 6, 0.25, 1), np.where(TOW == 1, 0.5, 1)])
def test_the_fraction_sorted_may_differ_by_length(fraction):
    fit = larval_survey(TOW, LENGTH, COUNT * fraction, haul_factor=SHF, fraction_sorted=fraction, **GROWTH)
    assert fit.tables["points"]["observed"] == pytest.approx(COUNT[:5] * 5 / 2)


def test_counts_that_were_raised_already_lose_nothing_by_rounding():
    fit = larval_survey(TOW, LENGTH, COUNT * 0.13, haul_factor=SHF, **GROWTH)
    assert fit.tables["points"]["observed"] == pytest.approx(COUNT[:5] * 0.13 * 5 / 2)


def test_each_tow_is_dropped_for_its_own_reason():
    length, depth, volume = (
        np.where(TOW == 0, np.nan, LENGTH),
        np.where(TOW == 1, 0, 50),
        np.where(TOW == 2, np.nan, 100),
    )
    said = message(larval_survey(TOW, length, COUNT, depth=depth, volume=volume, **GROWTH), "tows_skipped")
    for reason in ("none that was measured, and were left out: 0", "no depth (", "no volume ("):
        assert reason in said


def anchovy(temperature, month=2):
    length = np.tile([2.5, 3.75, 4.75, 5.75, 6.75], 4)
    details = {"hour": np.full(20, 23.0), "month": np.full(20, month), "temperature": np.repeat(temperature, 5)}
    return larval_survey(TOW, length, COUNT, haul_factor=SHF, preset="northern-anchovy", **details)


def test_one_cold_tow_does_not_cut_the_classes_of_all():
    assert anchovy([15, 15, 15, 4]).tables["points"]["used"] == anchovy([15] * 4).tables["points"]["used"] == [True] * 5


def test_a_temperature_that_no_sea_has_and_a_preset_out_of_its_season():
    assert "°F" in message(anchovy([58, 59, 57, 58]), "check_units")
    assert severities(anchovy([15] * 4, month=8))["check_units"] == "serious"
    assert "check_units" not in codes(anchovy([15] * 4))


def test_two_broods_are_no_one_curve():
    length = np.arange(4.0, 19)
    brood = 900 * np.exp(-0.9 * (length - 4)) + 300 * np.exp(-(((length - 13) / 2) ** 2))
    count = np.random.default_rng(1).poisson(np.tile(brood, 8))
    fit = larval_survey(np.repeat(np.arange(8), 15), np.tile(length, 8), count, haul_factor=np.ones(120), **GROWTH)
    assert severities(fit)["lack_of_fit"] == "serious"
