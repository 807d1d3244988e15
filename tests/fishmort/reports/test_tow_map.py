import pytest

import fishmort
from tests.support import codes, fit_of

GROWTH = {"growth_rate": 0.5, "hatch_length": 3, "hatch_age": 3, "hazard": "exponential"}
CATCH = [
    {"tow": tow, "length": length, "count": (32 >> (length - 4)) * times}
    for tow, times in (("a", 1), ("b", 2), ("c", 4))
    for length in (4, 5, 6)
]


def tows(*longitudes):
    return [
        {"tow": name, "haul_factor": 5, "Lat": 52 + at, "Lon": east}
        for at, (name, east) in enumerate(zip("abcd", longitudes, strict=True))
    ]


def test_every_tow_is_mapped_by_its_catch_under_ten_square_metres():
    fit = fit_of("larval-survey", {"data": CATCH, "tows": tows(1, 2, 3, 4), "options": GROWTH})
    found = [(row["tow"], row["latitude"], row["longitude"], round(row["catch"])) for row in fit["tables"]["map"]]
    assert found == [("a", 52, 1, 280), ("b", 53, 2, 560), ("c", 54, 3, 1120), ("d", 55, 4, 0)]


@pytest.mark.parametrize(
    ("longitudes", "has_land"), [((1, 2, 3, 4), True), ((178, 179.5, -179, -178), True), ((-30, -31, -32, -33), False)]
)
def test_the_map_shows_empty_tows_and_the_coast_and_keeps_the_tows_together(longitudes, has_land):
    axes = fishmort.estimate("larval-survey", CATCH, tows=tows(*longitudes), **GROWTH).plot().axes[-1]
    assert [len(line.get_xdata()) for line in axes.lines if line.get_label() == "Empty tow"] == [1]
    assert len(axes.collections[0].get_offsets()) == 3
    assert axes.get_xlim()[1] - axes.get_xlim()[0] < 15
    assert bool(len(axes.patches[0].get_path())) == has_land


def test_positions_that_cannot_be_read_cost_only_the_map():
    fit = fit_of("larval-survey", {"data": CATCH, "tows": tows("1°30'E", 2, 3, 4), "options": GROWTH})
    assert "map" not in fit["tables"] and "column_ignored" in codes(fit) and fit["estimates"]["Z"]["value"] > 0
