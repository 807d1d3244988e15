"""API keys. Only a hash is stored; a key is 256 random bits, so a plain SHA-256 is enough."""

import base64
import hashlib
import secrets
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from app.jobs.schema import api_keys
from fishmort.problems import Problem, Refusal, quote

NOBODY = ""  # the owner of the jobs that were made while there were no keys


class Caller(NamedTuple):
    owner: str  # whose jobs it sees
    key_id: str | None


class Keys:
    def __init__(self, engine: sa.Engine) -> None:
        self._engine = engine

    def create(self, name: str, owner: str | None = None) -> tuple[str, str]:
        """The new key's id, and the key itself. It sees the jobs of `owner`: by default, only its own."""
        key_id = secrets.token_hex(4)
        key = f"fm_{key_id}_{secrets.token_urlsafe(32)}"
        values = {"id": key_id, "name": name, "sha256": _hash(key), "created_at": datetime.now(UTC)}
        with self._engine.begin() as connection:
            connection.execute(api_keys.insert(), {**values, "owner": key_id if owner is None else owner})
        return key_id, key

    def all(self) -> Sequence[sa.Row[Any]]:
        with self._engine.connect() as connection:
            return connection.execute(sa.select(api_keys).order_by(api_keys.c.created_at)).all()

    def find(self, id_or_name: str) -> sa.Row[Any]:
        keys = self.all()
        found = [key for key in keys if key.id == id_or_name] or [key for key in keys if key.name == id_or_name]
        if len(found) != 1:
            message = f"{len(found) or 'No'} keys are called {quote(id_or_name)}."
            raise Refusal(Problem("unknown_key", message, "Give an id from fishmort keys list."))
        return found[0]

    def revoke(self, key_id: str) -> None:
        active = api_keys.update().where(api_keys.c.id == key_id, api_keys.c.revoked_at.is_(None))
        with self._engine.begin() as connection:
            connection.execute(active.values(revoked_at=datetime.now(UTC)))

    def in_use(self) -> bool:
        """Revoked keys count, so that revoking the last one does not throw the service open."""
        with self._engine.connect() as connection:
            return connection.scalar(_ANY_KEY) is not None

    def caller_with(self, key: str | None) -> Caller | None:
        """None if the caller is not let in."""
        if key is not None:
            with self._engine.connect() as connection:
                row = connection.execute(_CALLER, {"sha256": _hash(key)}).first()
            if row is not None:
                return Caller(row.owner, row.id)
        return None if self.in_use() else Caller(NOBODY, None)

    def webhook_secret(self, key_id: str, renew: bool) -> str:
        """The secret that signs this key's callbacks. It is made when it is first asked for."""
        key = api_keys.c.id == key_id
        fresh = "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()
        with self._engine.begin() as connection:
            wanting = key if renew else key & api_keys.c.webhook_secret.is_(None)
            connection.execute(api_keys.update().where(wanting).values(webhook_secret=fresh))
            return str(connection.scalar(sa.select(api_keys.c.webhook_secret).where(key)))


_ANY_KEY = sa.select(api_keys.c.id).limit(1)
_CALLER = sa.select(api_keys.c.id, api_keys.c.owner).where(
    api_keys.c.sha256 == sa.bindparam("sha256"), api_keys.c.revoked_at.is_(None)
)


def _hash(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()
