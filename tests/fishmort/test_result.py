import json
import math

import pytest

import fishmort

MARKUP = "<script>[bold]"
TABLE = {
    "lake": [MARKUP] * 4 + ["b"] * 4 + ["c"],
    "age": [1, 2, 3, 4] * 2 + [1],
    "count": [80, 40, 20, 10, 81, 27, 9, 3, 5],
}


@pytest.fixture(scope="module")
def result():
    return fishmort.estimate("catch-curve", TABLE, group_by="lake")


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_has_a_row_for_each_group_and_estimate(result, library):
    frame = result.to_frame(library)
    assert list(frame["estimate"])[:6] == ["Z", "S", "A"] * 2
    assert (frame["lake"][0], list(frame["value"])[3]) == (MARKUP, pytest.approx(math.log(3)))
    assert "at least two ages" in list(frame["error"])[6]


def test_a_warning_comes_once_with_its_groups(result):
    (warning,) = result.warnings
    assert (warning["code"], warning["severity"]) == ("prefer_other_method", "caution")
    assert warning["groups"] == [{"lake": MARKUP}, {"lake": "b"}]


def test_it_prints_as_a_table_and_shows_in_a_notebook_with_text_as_text(result):
    assert [MARKUP, "Z", "0.6931"] in [line.split()[:3] for line in str(result).splitlines()]
    shown = result._repr_html_()
    assert ("<svg" in shown, "0.6931" in shown, "<script>" in shown) == (True, True, False)


def test_json_plots_and_methods(result, tmp_path):
    assert json.loads(result.to_json())["fits"] == result.fits
    figure = result.plot(tmp_path / "one.pdf", fit=1)
    assert (figure.axes[0].get_yscale(), (tmp_path / "one.pdf").read_bytes()[:4]) == ("log", b"%PDF")
    assert "9 rows of data, fitted separately by lake." in result.methods()
    with pytest.raises(ValueError, match="3 fits"):
        _ = result.estimates
