import zlib
from unittest.mock import patch

import orjson
from hypothesis import given
from hypothesis import strategies as st

from app.jobs import pieces

AWKWARD = st.sampled_from(['},{"group":{', ',"tables":{', '},"warnings":[', "\t\n\r\x0b\x85\u2028", "é", ""])


@st.composite
def fits(draw):
    text = draw(AWKWARD)
    return {
        "group": {"group": draw(st.integers(0, 2)), "tables": text},
        "estimates": {},
        "diagnostics": {"tables": text},
        "tables": {"points": [{"group": text, "warnings": 1.5}] * draw(st.integers(0, 12))},
        "warnings": [{"code": "a", "message": text}],
        "error": None,
    }


@given(st.lists(fits(), min_size=1, max_size=12), st.integers(20, 900), st.integers(0, 11), st.integers(1, 12))
def test_any_run_of_fits_comes_back_from_bounded_pieces_with_or_without_tables(every, size, start, count):
    packer, wanted = pieces.Packer(), range(start, start + count)
    with patch.object(pieces, "PIECE_BYTES", size):
        for fit in every:
            packer.add(fit["group"], orjson.dumps(fit))
        held = [each for each in packer.finish(b"{}", always_in_pieces=True).pieces if each.kind == "fits"]
    assert max(len(zlib.decompress(each.body)) for each in held) <= size

    needed = [each for each in held if each.last_fit >= wanted.start and each.first_fit < wanted.stop]
    expected = every[start : start + count]
    assert list(pieces.parsed(pieces.lines_of(needed, wanted, tables=True))) == expected
    assert list(pieces.parsed(pieces.lines_of(needed, wanted, False))) == [fit | {"tables": {}} for fit in expected]
