import math

import pytest

from tests.support import fit_of, problems_of, result_of, severities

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
