import pytest

from tests.fishmort.tables.samples import MEAN, layout_and_mean, rows
from tests.support import GROWTH, fit_of, problems_of, severities


def test_no_header_is_said_can_be_forced_and_is_refused_when_unclear():
    assert severities(fit_of("beverton-holt", rows("{},{}"), **GROWTH))["no_header"] == "note"
    assert layout_and_mean("Spring,nets\n" + rows("{},{}"), read__header_row=0) == ("no-header", pytest.approx(MEAN))
    unclear = rows("{0},{1},{1}{2}")
    assert "columns.length" in problems_of("beverton-holt", unclear, **GROWTH)[0].mend
    assert layout_and_mean(unclear, columns__length="column 1", columns__count="column 2")[1] == pytest.approx(MEAN)


def test_compare_takes_bare_numbers_as_lengths_only_if_linf_suits_them():
    assert fit_of("compare", rows("{},{}"), **GROWTH)["diagnostics"]["preferred"] == "beverton-holt"
    assert (
        fit_of("compare", "1,80\n2,40\n3,20\n4,9\n5,5\n6,2\n", **GROWTH)["diagnostics"]["preferred"]
        == "year-class-curve"
    )
    assert problems_of("compare", rows("{},{}"))[0].code == "no_header"
