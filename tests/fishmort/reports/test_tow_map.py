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


@pytest.mark.parametrize(
    ("estimator", "header", "options"),
    [
        ("nbw-mortality", "size,count", {}),
        ("egg-production", "age,eggs", {}),
        ("larval-sizes", "length,count", {"growth_rate": 1}),
    ],
)
def test_every_method_on_tows_maps_them(estimator, header, options):
    rows = [f"{tow},{50 + tow},{tow},{size},{tow * (32 >> size)}" for tow in range(4) for size in (1, 2, 3, 4)]
    fit = fit_of(estimator, "\n".join([f"tow,latitude,longitude,{header}", *rows]), **options)
    assert [(row["latitude"], row["catch"]) for row in fit["tables"]["map"]] == [(50, 0), (51, 30), (52, 60), (53, 90)]


def test_a_sorting_sheet_with_stages_across_is_mapped_too():
    rows = [f"{tow},{50 + tow},{tow},{8 * tow},{4 * tow},{2 * tow}" for tow in range(4)]
    curve = {"temperature": 14, "development_a": 100, "development_b": 0.1, "development_c": 1}
    fit = fit_of("egg-production", "\n".join(["tow,lat,lon,I,II,III", *rows]), **curve)
    assert [row["catch"] for row in fit["tables"]["map"]] == [0, 14, 28, 42]
