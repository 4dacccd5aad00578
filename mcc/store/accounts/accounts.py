"""Accounts and their credentials. No password, session or token is kept in a usable form."""

import hashlib
import re
import secrets
import unicodedata
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from functools import cache
from typing import Literal

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import ColumnElement, Connection, delete, func, select, update

from mcc.store.accounts.access import Access, insert_if_new
from mcc.store.accounts.logbook import Actor, record
from mcc.store.schema import accounts, credentials

Kind = Literal["session", "token", "link"]

SHORTEST_PASSWORD = 8
LONGEST_PASSWORD = 256
LINK_LIFE = timedelta(minutes=10)
TOKEN_ID_DIGITS = 12

# Argon2id on one core and in 19 MiB, so that a sign-in leaves the machine to the alerts.
_HASHER = PasswordHasher(time_cost=3, memory_cost=19 * 1024, parallelism=1)
_NAME = re.compile(r"[a-z0-9][a-z0-9._@-]{0,63}")


class Role(StrEnum):
    """Each may do all that those before it may."""

    VIEWER = "viewer"
    OPERATOR = "operator"
    ADMINISTRATOR = "administrator"

    def covers(self, other: "Role") -> bool:
        return list(Role).index(self) >= list(Role).index(other)


class AccountError(Exception):
    """A change that was refused, and had no effect."""


class UnknownAccountError(AccountError):
    pass


@dataclass(frozen=True, slots=True)
class Identity:
    name: str
    role: Role
    expires_at: datetime | None


@dataclass(frozen=True, slots=True)
class Token:
    id: str
    label: str
    created_at: datetime
    expires_at: datetime | None


@dataclass(frozen=True, slots=True)
class Account:
    name: str
    role: Role
    created_at: datetime
    tokens: list[Token]


class Accounts:
    """A change and its line in the audit trail are one transaction. Raises `StoreError`."""

    def __init__(self, access: Access) -> None:
        self._transaction = access.transaction

    def listed(self) -> list[Account]:
        its_tokens = select(credentials).where(credentials.c.kind == "token", _is_live())
        with self._transaction() as connection:
            rows = connection.execute(select(accounts).order_by(accounts.c.name)).all()
            tokens: dict[str, list[Token]] = {}
            for its in connection.execute(its_tokens.order_by(credentials.c.created_at)):
                token = Token(_token_id(its.digest), its.label, its.created_at, its.expires_at)
                if its.role is None:
                    tokens.setdefault(its.name, []).append(token)
        return [
            Account(row.name, Role(row.role), row.created_at, tokens.get(row.name, []))
            for row in rows
        ]

    def add(self, name: str, role: Role, password: str, actor: Actor) -> None:
        if not _NAME.fullmatch(name) or name == "daemon":
            raise AccountError("name: expected up to 64 of a-z, 0-9 and ._@-, and not `daemon`")
        values = {"name": name, "role": role.value, "password_hash": _hashed(password)}
        with self._transaction() as connection:
            statement = insert_if_new(connection, accounts).returning(accounts.c.name)
            if not connection.scalar(statement.values(**values, created_at=datetime.now(UTC))):
                raise AccountError(f"there is already an account {name}")
            record(connection, actor, "user-add", f"{name} as {role}")

    def change(
        self, name: str, actor: Actor, *, role: Role | None = None, password: str | None = None
    ) -> None:
        """A new password ends the account's sessions. Its tokens stay."""
        hashed = None if password is None else _hashed(password)
        its_row = update(accounts).where(accounts.c.name == name)
        with self._transaction() as connection:
            _require(connection, name)
            if role:
                connection.execute(its_row.values(role=role.value))
                record(connection, actor, "user-role", f"{name} as {role}")
            if hashed:
                connection.execute(its_row.values(password_hash=hashed))
                its = (credentials.c.name == name) & (credentials.c.kind != "token")
                connection.execute(delete(credentials).where(its))
                record(connection, actor, "user-password", name)

    def remove(self, name: str, actor: Actor) -> None:
        with self._transaction() as connection:
            _require(connection, name)
            connection.execute(delete(credentials).where(credentials.c.name == name))
            connection.execute(delete(accounts).where(accounts.c.name == name))
            record(connection, actor, "user-remove", name)

    def new_token(
        self, name: str, label: str, life: timedelta | None, actor: Actor
    ) -> tuple[str, str]:
        """Its ID, and its secret, which cannot be had again."""
        with self._transaction() as connection:
            _require(connection, name)
            secret = _issue(connection, "token", name, life, label=label)
            token_id = _token_id(digest_of(secret))
            record(connection, actor, "token-add", f"{token_id} for {name}")
        return token_id, secret

    def revoke_token(self, name: str, token_id: str, actor: Actor) -> None:
        its = delete(credentials).where(
            credentials.c.name == name,
            credentials.c.kind == "token",
            func.substr(credentials.c.digest, 1, TOKEN_ID_DIGITS, type_=accounts.c.name.type)
            == token_id,
        )
        with self._transaction() as connection:
            if not connection.execute(its).rowcount:
                raise UnknownAccountError(f"{name} has no token {token_id}")
            record(connection, actor, "token-revoke", f"{token_id} of {name}")

    def passing_token(self, name: str) -> str:
        """Lets a command on the daemon's own machine read, for a minute."""
        with self._transaction() as connection:
            return _issue(connection, "token", name, timedelta(minutes=1), Role.VIEWER)

    def new_link(self, name: str | None, actor: Actor) -> str:
        """With no name it signs the actor in as an operator, who needs no account."""
        with self._transaction() as connection:
            if name is not None:
                _require(connection, name)
            record(connection, actor, "user-link", f"for {name or actor.by}")
            role = None if name else Role.OPERATOR
            return _issue(connection, "link", name or actor.by, LINK_LIFE, role)

    def sign_in(self, name: str, password: str, life: timedelta, address: str) -> str | None:
        """A session's secret. An unknown name takes as long to refuse as a wrong password."""
        its_hash = select(accounts.c.password_hash).where(accounts.c.name == name)
        with self._transaction() as connection:
            hashed = connection.scalar(its_hash)
        fits = _fits(hashed or _decoy(), password)
        with self._transaction() as connection:
            if fits and hashed and connection.scalar(its_hash) == hashed:
                record(connection, Actor(name), "sign-in", f"from {address}")
                return _issue(connection, "session", name, life)
            # What is typed as an unknown name is often a password.
            record(connection, Actor(name if hashed else ""), "sign-in-failed", f"from {address}")
        return None

    def sign_in_once(self, link: str, life: timedelta, address: str) -> str | None:
        if self.identify("link", link) is None:
            return None  # Without the write lock, which a stranger must not be able to take.
        used = delete(credentials).where(_matches("link", link)).returning(credentials)
        with self._transaction() as connection:
            if (row := connection.execute(used).first()) is None:
                return None
            record(connection, Actor(row.name), "sign-in", f"by a one-time link, from {address}")
            return _issue(connection, "session", row.name, life, row.role and Role(row.role))

    def sign_out(self, session: str, name: str) -> None:
        with self._transaction() as connection:
            if connection.execute(delete(credentials).where(_matches("session", session))).rowcount:
                record(connection, Actor(name), "sign-out", "")

    def identify(self, kind: Kind, secret: str) -> Identity | None:
        role = func.coalesce(credentials.c.role, accounts.c.role)
        query = (
            select(credentials.c.name, role, credentials.c.expires_at)
            .outerjoin(accounts, accounts.c.name == credentials.c.name)
            .where(_matches(kind, secret), role.is_not(None))
        )
        with self._transaction() as connection:
            row = connection.execute(query).first()
        return Identity(row[0], Role(row[1]), row[2]) if row else None


def digest_of(secret: str) -> str:
    """A secret is 256 random bits, so a fast hash is enough."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _token_id(digest: str) -> str:
    return digest[:TOKEN_ID_DIGITS]


def _is_live() -> ColumnElement[bool]:
    return credentials.c.expires_at.is_(None) | (credentials.c.expires_at > datetime.now(UTC))


def _matches(kind: Kind, secret: str) -> ColumnElement[bool]:
    return (credentials.c.digest == digest_of(secret)) & (credentials.c.kind == kind) & _is_live()


def _require(connection: Connection, name: str) -> None:
    if not connection.scalar(select(accounts.c.name).where(accounts.c.name == name)):
        raise UnknownAccountError(f"there is no account {name}")


def _issue(
    connection: Connection,
    kind: Kind,
    name: str,
    life: timedelta | None,
    role: Role | None = None,
    label: str = "",
) -> str:
    secret, now = f"mcc_{secrets.token_urlsafe(32)}", datetime.now(UTC)
    connection.execute(delete(credentials).where(credentials.c.expires_at <= now))
    row = {"kind": kind, "name": name, "role": role.value if role else None, "label": label}
    times = {"created_at": now, "expires_at": None if life is None else now + life}
    connection.execute(credentials.insert(), {"digest": digest_of(secret), **row, **times})
    return secret


def _hashed(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise AccountError(
            f"password: expected {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters"
        )
    return _HASHER.hash(_normal(password))


def _fits(hashed: str, password: str) -> bool:
    try:
        return _HASHER.verify(hashed, _normal(password))
    except (VerificationError, InvalidHashError):
        return False


def _normal(password: str) -> bytes:
    """Keyboards differ in how they compose an accent."""
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


@cache
def _decoy() -> str:
    return _HASHER.hash(secrets.token_bytes())
