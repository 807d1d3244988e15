"""Each named layout, against the same numbers as plain long rows. The rows are made up."""

import bz2
import datetime
import gzip
import io
import lzma
import math
import zipfile

import numpy as np
import pytest

from app.api.intake import preview
from app.api.upload import Upload
from tests.support import GROWTH, codes, fit_of, problems_of, result_of, severities
from tests.workbooks import xlsx

LENGTHS = {22: 28, 27: 95, 32: 70, 37: 41, 42: 22, 47: 9, 52: 3}
MEAN = sum(length * count for length, count in LENGTHS.items()) / sum(LENGTHS.values())


def rows(form):
    return "".join(form.format(length, count, at) + "\n" for at, (length, count) in enumerate(LENGTHS.items(), 1))


def layout_and_mean(file, **query):
    result = result_of("beverton-holt", file, **GROWTH, **query)
    return result["reading"]["layout"], result["fits"][0]["diagnostics"]["mean_length"]


@pytest.mark.parametrize(
    ("file", "layout"),
    [
        ("length,count,tagged\n" + rows("{},{},N"), "long-rows"),
        ("state,length,count\n" + rows("FL,{},{}"), "long-rows"),
        ('"","midLengths","catch"\n' + rows('"{2}",{0},{1}'), "long-rows"),
        ("n,length,count\n" + rows("{2},{0},{1}"), "long-rows"),
        ("length,catch,N\n" + rows("{},{},Y"), "long-rows"),
        (rows("{},{}"), "no-header"),
        (rows("{1};{0}"), "no-header"),
        (rows("FL,{},{}"), "no-header"),
        (rows("{2} {0} {1}"), "no-header"),
        ("".join(f"{length}\n" * count for length, count in LENGTHS.items()), "no-header"),
        ("Length,2015\n" + rows("{},{}"), "matrix"),
        ("talla,2015,2016\n" + rows("{0},{1},{1}"), "matrix"),
        (",,2015,2016\n" + rows("{2},{0},{1},{1}"), "matrix"),
        (f"{','.join(map(str, LENGTHS))}\n{','.join(map(str, LENGTHS.values()))}\n", "matrix"),
    ],
)
def test_layouts_of_one_length_frequency(file, layout):
    assert layout_and_mean(file) == (layout, pytest.approx(MEAN))


def test_no_header_is_said_can_be_forced_and_is_refused_when_unclear():
    assert severities(fit_of("beverton-holt", rows("{},{}"), **GROWTH))["no_header"] == "note"
    assert layout_and_mean("Spring,nets\n" + rows("{},{}"), read__header_row=0) == ("no-header", pytest.approx(MEAN))
    unclear = rows("{0},{1},{1}{2}")
    assert "columns.length" in problems_of("beverton-holt", unclear, **GROWTH)[0].mend
    assert layout_and_mean(unclear, columns__length="column 1", columns__count="column 2")[1] == pytest.approx(MEAN)


def test_compare_takes_bare_numbers_as_lengths_only_if_linf_suits_them():
    assert fit_of("compare", rows("{},{}"), **GROWTH)["diagnostics"]["preferred"] == "beverton-holt"
    assert (
        fit_of("compare", "1,80\n2,40\n3,20\n4,9\n5,5\n6,2\n", **GROWTH)["diagnostics"]["preferred"] == "poisson-glmm"
    )
    assert problems_of("compare", rows("{},{}"))[0].code == "no_header"


@pytest.mark.parametrize(
    ("top", "across", "labels"),
    [
        ("2021-01-15,2021-04-15", "date", ["2021-01-15", "2021-04-15"]),
        ("15/01/2021,15/04/2021", "date", ["2021-01-15", "2021-04-15"]),
        ("1/15/21,4/15/21", "date", ["2021-01-15", "2021-04-15"]),
        ("01.02.2021,01.04.2021", "date", ["01.02.2021", "01.04.2021"]),
        ("X2021.01.15,X2021.04.15", "date", ["2021-01-15", "2021-04-15"]),
        ("15-Jan-2021,15 Apr 2021", "date", ["2021-01-15", "2021-04-15"]),
        ("2021-01,2021-04", "date", ["2021-01", "2021-04"]),
        ("20210115,20210415", "date", ["2021-01-15", "2021-04-15"]),
        ("Jan-21,Apr-21", "date", ["Apr-21", "Jan-21"]),
        ("Nov,February", "month", ["February", "Nov"]),
        ("enero,août", "month", ["août", "enero"]),
    ],
)
def test_dates_and_months_across_the_top(top, across, labels):
    file = f"length,{top}\n" + rows("{0},{1},{1}")
    assert layout_and_mean(file) == ("matrix", pytest.approx(MEAN))
    assert [
        fit["group"][across] for fit in result_of("beverton-holt", file, group_by=across, **GROWTH)["fits"]
    ] == labels


def test_cell_dates_across_the_top_can_be_grouped_by_year():
    top = ["Length", datetime.date(2020, 11, 3), datetime.datetime(2021, 2, 3), datetime.date(2021, 5, 3)]
    book = xlsx({"Data": [top, *([length, count, count, count] for length, count in LENGTHS.items())]})
    fits = result_of("beverton-holt", book, group_by="year", **GROWTH)["fits"]
    assert [(fit["group"]["year"], fit["diagnostics"]["n"]) for fit in fits] == [(2020, 268), (2021, 536)]


def test_named_samples_across_the_top_need_read_across():
    file = "length,males,females\n" + rows("{0},{1},{1}")
    assert "read.across" in problems_of("beverton-holt", file, **GROWTH)[0].mend
    assert layout_and_mean(file, read__across="sex") == ("matrix", pytest.approx(MEAN))


@pytest.mark.parametrize("numbered", [False, True])
def test_a_column_of_single_fish_for_each_year(numbered):
    rng = np.random.default_rng(1)
    first, second = rng.integers(21, 55, 60), rng.integers(21, 55, 45)
    lines = [("", 2010, 2011), *((at + 1, a, second[at] if at < 45 else "NA") for at, a in enumerate(first))]
    file = "".join(",".join(map(str, line[not numbered :])) + "\n" for line in lines)
    result = result_of("beverton-holt", file, group_by="year", **GROWTH)
    assert (result["reading"]["layout"], result["reading"]["rows_skipped"]) == ("fish-by-year", 0)
    assert [fit["diagnostics"]["mean_length"] for fit in result["fits"]] == pytest.approx([first.mean(), second.mean()])


@pytest.mark.parametrize(
    ("edges", "middles"),
    [
        ((20, 22, 24, 26), (21, 23, 25, 27)),
        ((20, 22, 24, 30), (21, 23, 25, 31)),
        ((20, 22, 24, 29, 34), (21, 23, 26.5, 31.5, 36.5)),
    ],
)
def test_classes_labelled_by_their_lower_edges(edges, middles):
    file = "length,count\n" + "".join(f"{edge},10\n" for edge in edges)
    assert layout_and_mean(file, read__class_labels="lower")[1] == pytest.approx(np.mean(middles))


TAGS = (
    "release_year,recapture_year,released,recaptured\n2001,2001,1000,80\n2001,2002,1000,45\n2001,2003,1000,22\n"
    "2002,2002,900,70\n2002,2003,900,38\n2003,2003,950,77\n"
)


@pytest.mark.parametrize("top", ["release_year,released", "Year,N", ",Number banded"])
def test_a_tag_matrix(top):
    file = f"{top},2001,2002,2003,Total\n2001,1000,80,45,22,147\n2002,900,,70,38,108\n2003,950,-,-,77,77\n"
    assert fit_of("tag-return", file, reporting_rate=0.5) == fit_of("tag-return", TAGS, reporting_rate=0.5)


def test_tag_returns_by_years_at_liberty_are_not_taken_for_calendar_years():
    file = "release_year,released,1,2,3\n2001,1000,80,45,22\n2002,900,70,38,\n2003,950,77,,\n"
    assert "calendar years" in problems_of("tag-return", file, reporting_rate=0.5)[0].message


SURVEY = """Three fleets
102
Egg survey
2001 2002
1 1 0 0
-1 -1
1 5000
1 6000
Spring trawl\t\t
2001 2003
1 1 0.2 0.3
1 3
2 1600 800 400 99  # a fourth age that is not declared
1 800 400
200
4 3200 -1 800
Autumn
2002 2003
1 1 0.7 0.8
2 3
1 90 30
1 90 30
"""


def test_a_lowestoft_survey_file():
    result = result_of("abundance-ratio", SURVEY, group_by="fleet", first_age=1)
    assert result["reading"]["layout"] == "lowestoft-survey"
    assert {fit["group"]["fleet"]: fit["estimates"]["Z"]["value"] for fit in result["fits"]} == pytest.approx(
        {"Autumn": math.log(3), "Spring trawl": math.log(2)}
    )
    assert severities(fit_of("catch-curve", SURVEY))["groups_pooled"] == "serious"
    assert problems_of("catch-curve", SURVEY.removesuffix("1 90 30\n"))[0].row == 17


def test_a_lowestoft_catch_file_with_comments():
    file = "Catch\n1 2\n2001 2002\n1 4\n1\n80 40 20 30 #2001\n80 40 20 30 revised\n"
    assert fit_of("catch-curve", file)["estimates"]["Z"]["value"] == pytest.approx(math.log(2))


HH = "RecordType,Ship,HaulNo,Year,HaulVal,DataType,Depth\nHH,A,1,2009,V,R,40\nHH,B,1,2009,V,R,90\nHH,B,2,2009,I,R,90\n"
HL = (
    "RecordType,Ship,HaulNo,Year,SpecCode,SpecVal,SubFactor,LngtCode,LngtClass,HLNoAtLngt\n"
    "HL,A,1,2009,7,1,4.0,0,245,10\nHL,A,1,2009,7,1,1.0,0,300,20\nHL,B,1,2009,7,1,1.0,1,40,20\n"
    "HL,B,1,2009,7,0,1.0,1,55,99\nHL,B,2,2009,7,1,1.0,1,55,99\nHL,B,1,2009,7,4,1.0,-9,-9,-9\n"
)
CA = (
    "RecordType,Ship,HaulNo,Year,SpecCode,LngtCode,LngtClas,PlusGr,Age,NoAtALK\n"
    "CA,A,1,2009,7,0,245,-9,1,8\nCA,A,1,2009,7,0,300,-9,2,4\nCA,B,1,2009,7,1,40,-9,3,2\nCA,B,1,2009,7,1,40,+,4,5\n"
)
DATRAS_MEAN = (40 * 24.75 + 20 * 30.25 + 20 * 40.5) / 80


def zipped(**files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(f"{name}.csv", text)
    return content.getvalue()


@pytest.mark.parametrize("file", [HH + HL + CA, CA + HL + HH, zipped(Exchange=CA + HH + HL, Disclaimer="Terms, 1, 2")])
def test_a_datras_exchange_file_gives_raised_lengths_in_cm(file):
    assert layout_and_mean(file) == ("datras", pytest.approx(DATRAS_MEAN))
    assert fit_of("beverton-holt", file, **GROWTH)["diagnostics"]["hauls"] == 2


def test_datras_under_its_newer_names_as_json_and_grouped_by_a_hauls_detail():
    newer = ["RecordHeader", "HaulNumber", "LengthCode", "LengthClass", "NumberAtLength", "SubsamplingFactor"]
    data = [dict(zip(newer, ("HL", 1, ".", mm, 5, factor), strict=True)) for mm, factor in ((250, 3), (350, 1))]
    assert layout_and_mean({"data": data}) == ("datras", pytest.approx(27.55))
    fits = result_of("beverton-holt", HH + HL, group_by="Depth", **GROWTH)["fits"]
    assert {fit["group"]["Depth"]: fit["diagnostics"]["n"] for fit in fits} == {40: 60, 90: 20}


def test_datras_ages_are_a_subsample_with_their_own_plus_group():
    fit = fit_of("catch-curve", CA, first_age=1)
    assert fit["estimates"]["Z"]["value"] == pytest.approx(math.log(2))
    assert (severities(fit)["unaged_fish"], "plus_group" in codes(fit)) == ("serious", True)
    assert "no CA records" in problems_of("catch-curve", HH + HL)[0].message
    both = fit_of("compare", HH + HL + CA, **GROWTH)
    assert both["estimates"]["beverton-holt"]["value"] == pytest.approx(0.3 * (60 - DATRAS_MEAN) / (DATRAS_MEAN - 20))


def test_a_zip_of_two_tables_needs_a_choice():
    archive = zipped(spring="length,n\n" + rows("{},{}"), autumn="length\n30\n40\n")
    assert problems_of("beverton-holt", archive, **GROWTH)[0].code == "ambiguous_sheet"
    assert layout_and_mean(archive, read__sheet="autumn.csv")[1] == 35


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("start", [b"RDX3\nX\n\0\0\0\3", b"X\n\0\0\0\3"], ids=["rda", "rds"])
def test_an_r_data_file_gets_advice(pack, start):
    assert "write.csv" in problems_of("catch-curve", pack(start + bytes(100)))[0].mend


def test_the_preview_lays_the_table_out_for_each_estimator():
    seen = preview(None, Upload(rows("{},{}").encode()))
    assert (seen.reading.layout, len(seen.rows), "beverton-holt" in seen.estimators) == ("no-header", 7, True)


def test_json_rows_may_be_a_matrix():
    assert layout_and_mean({"data": [{"year": 2020, **{str(length): n for length, n in LENGTHS.items()}}]}) == (
        "matrix",
        pytest.approx(MEAN),
    )
