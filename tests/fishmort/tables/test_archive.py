import bz2
import gzip
import lzma

import pytest

from tests.fishmort.tables.samples import layout_and_mean, rows, zipped
from tests.support import GROWTH, problems_of


def test_a_zip_of_two_tables_needs_a_choice():
    archive = zipped(spring="length,n\n" + rows("{},{}"), autumn="length\n30\n40\n")
    assert problems_of("beverton-holt", archive, **GROWTH)[0].code == "ambiguous_sheet"
    assert layout_and_mean(archive, read__sheet="autumn.csv")[1] == 35


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("start", [b"RDX3\nX\n\0\0\0\3", b"X\n\0\0\0\3"], ids=["rda", "rds"])
def test_an_r_data_file_gets_advice(pack, start):
    assert "write.csv" in problems_of("catch-curve", pack(start + bytes(100)))[0].mend
