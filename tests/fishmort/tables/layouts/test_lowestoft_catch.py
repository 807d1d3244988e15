import math

import pytest

from tests.support import codes, fit_of, problems_of, result_of


def test_a_lowestoft_catch_file_with_comments():
    file = "Catch\n1 2\n2001 2002\n1 4\n1\n80 40 20 30 #2001\n80 40 20 30 revised\n"
    assert fit_of("catch-curve", file)["estimates"]["Z"]["value"] == pytest.approx(math.log(2))


LOWESTOFT = "Test stock, catch numbers\n1 2\n2001\t2002\n1 4  ages\n1\n64 32 16 50\n81 -1\n9 40\n"


def test_lowestoft_with_a_wrapped_row_a_missing_value_and_an_unmarked_plus_group():
    result = result_of("catch-curve", LOWESTOFT, group_by="year")
    assert [fit["estimates"]["Z"]["value"] for fit in result["fits"]] == pytest.approx([math.log(2), math.log(3)])
    assert all("plus_group" in codes(fit) for fit in result["fits"])
    assert result["reading"]["skipped"][-1] == {"reason": "missing_value", "column": "count", "count": 1, "rows": [7]}
    assert "plus_group" not in codes(fit_of("catch-curve", LOWESTOFT, read__plus_group=False))


@pytest.mark.parametrize(
    "file", [LOWESTOFT + "1 2 3 4\n", LOWESTOFT.removesuffix("9 40\n"), LOWESTOFT.replace("50", "50 7")]
)
def test_a_lowestoft_file_must_match_its_own_header(file):
    assert problems_of("catch-curve", file)[0].code == "ragged_row"
