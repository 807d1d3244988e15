"""Packed files: a zip of text tables, as DATRAS serves them; and R's own data files, which cannot be read."""

import bz2
import io
import lzma
import re
import zipfile
import zlib
from contextlib import suppress

from fishmort import limits
from fishmort.problems import Problem, Refusal, too_large
from fishmort.tables.workbook import ZIP, choose_sheet

_NOT_DATA = re.compile(
    r"__MACOSX/|(^|/)(\.|disclaimer|read_?me|licen[cs]e|references)|\.(pdf|docx?|html?|xml)$|/$", re.I
)
_R_DATA = (b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n", b"X\n\0\0\0")


def text_files_in(content: bytes, wanted: str | None) -> dict[str, bytes] | None:
    """By name. None unless `content` is a zip that is not a workbook."""
    if not content.startswith(ZIP):
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if not {"[Content_Types].xml", "content.xml", "xl/workbook.xml"}.isdisjoint(archive.namelist()):
            return None
        names = [name for name in archive.namelist() if not _NOT_DATA.search(name)]
        names = names if wanted is None else [choose_sheet(names, wanted)]
        if len(names) > 50 or sum(archive.getinfo(name).file_size for name in names) > limits.BODY_BYTES:
            raise too_large(f"The zip holds more than 50 files, or {limits.BODY_BYTES // 2**20} MB.", "Send one table.")
        return {name: archive.read(name) for name in names}
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, RuntimeError, OSError, EOFError, ValueError):
        return None  # the workbook reader says that it is damaged


def refuse_r_data(content: bytes) -> None:
    if _start_of(content) in _R_DATA:
        mend = (
            'Export the table from R: x <- get(load("data.rda")), or readRDS("data.rds"); '
            'then write.csv(x, "data.csv", row.names = FALSE).'
        )
        raise Refusal(Problem("unreadable_file", "This is an R data file (.rda, .RData or .rds).", mend))


def _start_of(content: bytes) -> bytes:
    """The first five bytes, from under any of the compressions that R uses."""
    with suppress(zlib.error, lzma.LZMAError, OSError):
        if content.startswith(b"\x1f\x8b"):
            return zlib.decompressobj(31).decompress(content, 5)
        if content.startswith(b"BZh"):
            return bz2.BZ2Decompressor().decompress(content, 5)
        if content.startswith(b"\xfd7zXZ"):
            return lzma.LZMADecompressor(memlimit=2**28).decompress(content, 5)
    return content[:5]
