"""The hash chain. The insert trigger computes the same hash in SQL and refuses any other."""

import hashlib
from datetime import UTC, date, datetime
from typing import NamedTuple

GENESIS = bytes(32)


class Row(NamedTuple):
    """One row of the event table, in the order of its columns."""

    position: int
    id: str
    type: str
    version: int
    effective: date
    recorded_at: datetime
    actor: str
    db_user: str
    payload: str
    previous_hash: bytes
    hash: bytes = b""


def hash_of(row: Row) -> bytes:
    """SHA-256 of the previous hash and then every other column, one to a line."""
    recorded_at = f"{row.recorded_at.astimezone(UTC):%Y-%m-%dT%H:%M:%S.%f}Z"
    columns = (*row[:4], row.effective, recorded_at, row.actor, row.db_user, row.payload)
    return hashlib.sha256(row.previous_hash + "\n".join(map(str, columns)).encode()).digest()
