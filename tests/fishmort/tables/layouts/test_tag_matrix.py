import pytest

from tests.support import fit_of, problems_of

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
