import math

import pytest

from tests.fishmort.tables.samples import layout_and_mean, zipped
from tests.support import GROWTH, codes, fit_of, problems_of, result_of, severities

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
