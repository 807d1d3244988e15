"""Format 2: a large result as compressed pieces, none of which unpacks to more than PIECE_BYTES.

The fits are laid end to end, a line each, with a tab on either side of the contents of their `tables`. JSON has no
bare tabs or line ends, so fits can be cut out, with or without their tables, and nothing is parsed. There are three
kinds of piece:

    fits       the lines. A piece ends where a line does, unless one line is longer than a piece
    groups     the index: {"[column, label]": [the numbers of its fits]}. A key's CRC picks the piece
    overview   what the plot and the report need of all the fits; only if there are too many to list

A result that is no longer than WHOLE_BYTES is stored as its plain JSON instead.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import orjson

PIECE_BYTES = 2**18
WHOLE_BYTES = 2**16
_FITS_PER_INDEX_PIECE = 500

Kind = Literal["fits", "groups", "overview"]


class Piece(NamedTuple):
    kind: Kind
    number: int
    first_fit: int  # of those that it holds some of
    last_fit: int
    body: bytes


@dataclass(frozen=True)
class Packed:
    body: bytes  # the result's JSON: whole if `fits` is None, and otherwise all but its fits
    fits: int | None = None
    pieces: list[Piece] = field(default_factory=list)


def index_key(column: str, label: Any) -> str:
    """A label is found by its text, so 2019 and "2019" are one."""
    return orjson.dumps([column, label if isinstance(label, str) else orjson.dumps(label).decode()]).decode()


def index_piece(key: str, fits: int) -> int:
    return zlib.crc32(key.encode()) % (1 + fits // _FITS_PER_INDEX_PIECE)


def compressed(kind: Kind, number: int, content: bytes, first_fit: int = 0, last_fit: int = 0) -> Piece:
    return Piece(kind, number, first_fit, last_fit, zlib.compress(content, 1))


class Packer:
    """Takes a result's fits one at a time."""

    def __init__(self) -> None:
        self._pieces: list[Piece] = []
        self._lines, self._first_fit, self._fits = bytearray(), 0, 0
        self._index: dict[str, list[int]] = defaultdict(list)

    def add(self, group: dict[str, Any], fit: bytes) -> None:
        opens, closes = fit.index(b',"tables":{') + len(b',"tables":{'), fit.rindex(b'},"warnings":[')
        line = memoryview(b"".join([fit[:opens], b"\t", fit[opens:closes], b"\t", fit[closes:], b"\n"]))
        for start in range(0, len(line), PIECE_BYTES):
            part = line[start : start + PIECE_BYTES]
            if len(self._lines) + len(part) > PIECE_BYTES:
                self._close(last_fit=self._fits if start else self._fits - 1)
                self._first_fit = self._fits
            self._lines += part
        for column, label in group.items():
            self._index[index_key(column, label)].append(self._fits)
        self._fits += 1

    def finish(self, head: bytes, always_in_pieces: bool = False) -> Packed:
        """`head` is the result's JSON without its fits."""
        if not always_in_pieces and not self._pieces and len(head) + len(self._lines) <= WHOLE_BYTES:
            return Packed(b"".join([opening(head), as_json(bytes(self._lines))[:-1], CLOSING]))
        self._close(last_fit=self._fits - 1)
        buckets: dict[int, dict[str, list[int]]] = defaultdict(dict)
        for key, numbers in self._index.items():
            buckets[index_piece(key, self._fits)][key] = numbers
        index = [compressed("groups", number, orjson.dumps(bucket)) for number, bucket in buckets.items()]
        return Packed(head, self._fits, [*self._pieces, *index])

    def _close(self, last_fit: int) -> None:
        self._pieces.append(compressed("fits", len(self._pieces), bytes(self._lines), self._first_fit, last_fit))
        self._lines.clear()


def in_pieces(whole: bytes) -> Packed:
    """A small result in the form of a large one, so that one way of reading serves both."""
    result, packer = orjson.loads(whole), Packer()
    for fit in result.pop("fits"):
        packer.add(fit["group"], orjson.dumps(fit))
    return packer.finish(orjson.dumps(result), always_in_pieces=True)


def opening(head: bytes) -> bytes:
    return head[:-1] + b',"fits":['


CLOSING = b"]}"


def as_json(lines: bytes) -> bytes:
    """With a comma after each whole fit."""
    return lines.translate(_COMMAS, b"\t")


_COMMAS = bytes.maketrans(b"\n", b",")


def lines_of(pieces: Iterable[Piece], wanted: range, tables: bool) -> Iterator[bytes]:
    """The wanted fits' lines, in parts. `pieces` are in order, from the first that holds any of those fits."""
    in_tables = False
    for piece in pieces:
        content = zlib.decompress(piece.body)
        if piece.first_fit < wanted.start or piece.last_fit >= wanted.stop:
            lines = content.splitlines(keepends=True)
            content = b"".join(lines[max(wanted.start - piece.first_fit, 0) : wanted.stop - piece.first_fit])
        if not tables:
            parts = content.split(b"\t")
            content = b"".join(parts[in_tables::2])
            in_tables ^= len(parts) % 2 == 0
        yield content


def parsed(lines: Iterable[bytes]) -> Iterator[dict[str, Any]]:
    unfinished: list[bytes] = []
    for part in lines:
        *whole, rest = part.split(b"\n")
        for line in whole:
            yield orjson.loads(b"".join([*unfinished, line]))
            unfinished = []
        unfinished.append(rest)
