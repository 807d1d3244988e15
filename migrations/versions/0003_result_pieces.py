"""Format 2: large results in pieces; turns in the queue; a callback's key and link; a key's own secret.

A large result is read in slices, because PostgreSQL cannot send a value of over 512 MiB. The packing is repeated here
from app/jobs/pieces.py, which describes it, so that this migration stays as it is when that module changes.
"""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterator

import orjson
import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

PIECE_BYTES, WHOLE_BYTES, SLICE_BYTES, FITS_PER_INDEX_PIECE = 2**18, 2**16, 2**26, 500

# Quotes inside a string are escaped, and no other key `group` holds an object, so these occur only where they say.
FITS_OPEN, FIT_OPENS = b',"fits":[{"group":{', b'{"group":{'
BETWEEN_FITS = b"}," + FIT_OPENS


def upgrade() -> None:
    op.add_column("jobs", sa.Column("turn", sa.Integer, nullable=False, server_default="0"))
    op.create_index("ix_jobs_turn", "jobs", ["status", "turn", "number"])
    op.create_index("ix_jobs_own_turn", "jobs", ["status", "owner", "quick", "turn"])
    op.add_column("callbacks", sa.Column("key_id", sa.String(16)))
    op.add_column("callbacks", sa.Column("jobs_url", sa.Text))
    op.add_column("api_keys", sa.Column("webhook_secret", sa.Text))
    op.add_column("results", sa.Column("fits", sa.Integer))
    job = sa.ForeignKey("jobs.number", ondelete="CASCADE", name="fk_result_pieces_job")
    pieces = op.create_table(
        "result_pieces",
        sa.Column("job", sa.BigInteger().with_variant(sa.Integer, "sqlite"), job, primary_key=True),
        sa.Column("kind", sa.String(10), primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("first_fit", sa.Integer, nullable=False),
        sa.Column("last_fit", sa.Integer, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_index("ix_result_pieces_fit", "result_pieces", ["job", "kind", "last_fit", "number"])

    connection = op.get_bind()
    large = sa.text("SELECT job, length(body) FROM results WHERE length(body) > :most ORDER BY job")
    for number, size in connection.execute(large, {"most": WHOLE_BYTES}).all():
        parts = _head_then_fits(_slices(connection, number, size))
        head = next(parts)
        fits = _store_pieces(connection, pieces, number, parts)
        shrink = sa.text("UPDATE results SET body = :head, fits = :fits WHERE job = :job")
        connection.execute(shrink, {"head": head, "fits": fits, "job": number})


def _slices(connection: sa.Connection, job: int, size: int) -> Iterator[bytes]:
    query = sa.text("SELECT substr(body, :start, :size) FROM results WHERE job = :job")
    for start in range(1, size + 1, SLICE_BYTES):
        yield connection.execute(query, {"start": start, "size": SLICE_BYTES, "job": job}).scalar_one()


def _head_then_fits(slices: Iterator[bytes]) -> Iterator[bytes]:
    """The JSON of all but the fits, then of each fit."""
    held, has_head = b"", False
    for each in slices:
        held += each
        start = 0
        if not has_head and (at := held.find(FITS_OPEN)) >= 0:
            yield held[:at] + b"}"
            start, has_head = at + len(FITS_OPEN) - len(FIT_OPENS), True
        while has_head and (at := held.find(BETWEEN_FITS, start)) >= 0:
            yield held[start : at + 1]
            start = at + 2
        held = held[start:]
    yield held.removesuffix(b"]}")


def _store_pieces(connection: sa.Connection, table: sa.Table, job: int, fits: Iterator[bytes]) -> int:
    """Returns the number of fits."""

    def store(kind: str, number: int, content: bytes, first_fit: int = 0, last_fit: int = 0) -> None:
        place = {"job": job, "kind": kind, "number": number, "first_fit": first_fit, "last_fit": last_fit}
        connection.execute(table.insert(), {**place, "body": zlib.compress(content, 1)})

    index: dict[str, list[int]] = defaultdict(list)
    lines, first_fit, stored, count = bytearray(), 0, 0, 0
    for fit in fits:
        opens, closes = fit.index(b',"tables":{') + len(b',"tables":{'), fit.rindex(b'},"warnings":[')
        line = b"".join([fit[:opens], b"\t", fit[opens:closes], b"\t", fit[closes:], b"\n"])
        for start in range(0, len(line), PIECE_BYTES):
            part = line[start : start + PIECE_BYTES]
            if len(lines) + len(part) > PIECE_BYTES:
                store("fits", stored, bytes(lines), first_fit, count if start else count - 1)
                lines, first_fit, stored = bytearray(), count, stored + 1
            lines += part
        for column, label in json.loads(fit[len(b'{"group":') : fit.index(b',"estimates":{')]).items():
            text = label if isinstance(label, str) else orjson.dumps(label).decode()
            index[orjson.dumps([column, text]).decode()].append(count)
        count += 1
    store("fits", stored, bytes(lines), first_fit, count - 1)

    buckets: dict[int, dict[str, list[int]]] = defaultdict(dict)
    for key, numbers in index.items():
        buckets[zlib.crc32(key.encode()) % (1 + count // FITS_PER_INDEX_PIECE)][key] = numbers
    for number, bucket in buckets.items():
        store("groups", number, orjson.dumps(bucket))
    return count
