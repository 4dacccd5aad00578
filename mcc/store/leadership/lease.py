"""The statements on the lease and the standbys. Every time is read from the database's clock.

A daemon's are single statements outside any transaction, so one that freezes holds no lock here.
"""

import os
import socket
import uuid
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any, NamedTuple, Self

from sqlalchemy import Connection, bindparam, column, delete, func, select, table, text, update
from sqlalchemy.dialects.postgresql import insert

from mcc.store.migrations import HEAD
from mcc.store.schema import lease, standbys
from mcc.store.statement import Statement

_NOW = func.clock_timestamp()
_SCHEMA = select(column("version_num")).select_from(table("alembic_version")).scalar_subquery()

_STILL_OURS = select(lease.c.epoch).where(
    lease.c.epoch == bindparam("epoch"), lease.c.holder == bindparam("holder")
)
READ_FENCE = Statement(_STILL_OURS)
# The epoch is the row's key. So this lock lets renewals pass, and makes a takeover wait until the
# transaction has ended: none can begin under one epoch and commit under the next.
WRITE_FENCE = Statement(_STILL_OURS.with_for_update(read=True, key_share=True))

_END_WRITER = text("""
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE application_name = 'mcc ' || :label AND usename = current_user
""")
# For this statement alone. It must not hang while the synchronous standby is away.
_UNREPLICATED = func.set_config("synchronous_commit", "local", True)


@dataclass(frozen=True, slots=True)
class Node:
    """One daemon's process."""

    id: str
    name: str
    host: str
    folder: str

    @classmethod
    def this_one(cls, folder: Path) -> Self:
        host = socket.gethostname()
        place = str(folder.resolve()).encode(errors="backslashreplace").decode()
        return cls(uuid.uuid4().hex, f"{host}:{os.getpid()}", host, place)

    def runs_in(self, folder: Path) -> bool:
        """That folder of this machine."""
        here = self.this_one(folder)
        return (self.host, self.folder) == (here.host, here.folder)


class Lease(NamedTuple):
    epoch: int
    holder: Node | None
    """None once it was given up."""
    seconds_left: float
    """Negative once it has run out."""
    successor: str | None
    """The ID of the standby that it is being handed to."""
    schema: str

    @property
    def leader(self) -> Node | None:
        return self.holder if self.seconds_left > 0 else None


def read(connection: Connection) -> Lease:
    row = connection.execute(select(lease, _NOW.label("now"), _SCHEMA.label("schema"))).one()
    holder = Node(row.holder, row.node, row.host, row.folder) if row.holder else None
    left = (row.expires_at - row.now).total_seconds()
    return Lease(row.epoch, holder, left, row.successor, row.schema)


def writer_label(holder: Node, epoch: int) -> str:
    return f"writer {holder.id} {epoch}"


def take(connection: Connection, node: Node, seen: Lease, seconds: float) -> bool:
    """Starts the epoch after the one seen, unless another daemon has been quicker.

    This commit waits for the synchronous standby, which then has every earlier one too. So all
    that the new leader can read is safe, even a commit whose own wait was cut short.
    """
    if seen.holder:
        # Frozen in a transaction, it would hold its locks until the server's time-out.
        connection.execute(_END_WRITER, {"label": writer_label(seen.holder, seen.epoch)})
    is_free = (lease.c.expires_at <= _NOW) | (lease.c.holder == node.id)
    return bool(
        connection.execute(
            update(lease)
            .where(lease.c.epoch == seen.epoch, is_free)
            .values(
                epoch=seen.epoch + 1,
                holder=node.id,
                node=node.name,
                host=node.host,
                folder=node.folder,
                expires_at=_NOW + timedelta(seconds=seconds),
                successor=None,
            )
        ).rowcount
    )


def renew(connection: Connection, node: Node, epoch: int, seconds: float) -> tuple[bool, bool]:
    """Whether it is still this node's, and whether a handover is asked for."""
    renewal = _ours(node, epoch).values(expires_at=_NOW + timedelta(seconds=seconds))
    row = connection.execute(renewal.returning(lease.c.successor)).first()
    return row is not None, bool(row and row.successor)


def give_up(connection: Connection, node: Node, epoch: int) -> None:
    connection.execute(_ours(node, epoch).values(holder=None, expires_at=_NOW))


def _ours(node: Node, epoch: int) -> Any:
    return update(lease).where(lease.c.epoch == epoch, lease.c.holder == node.id)


def stand_by(connection: Connection, node: Node, seconds: float) -> None:
    until = _NOW + timedelta(seconds=seconds)
    connection.execute(
        insert(standbys)
        .values(id=node.id, node=node.name, schema=HEAD, since=_NOW, expires_at=until)
        .on_conflict_do_update(index_elements=[standbys.c.id], set_={"expires_at": until})
        .returning(_UNREPLICATED)
    )


def stand_down(connection: Connection, node: Node) -> None:
    """Takes it off the standbys, with any that have died."""
    is_gone = (standbys.c.id == node.id) | (standbys.c.expires_at < _NOW)
    connection.execute(delete(standbys).where(is_gone).returning(_UNREPLICATED))


def fit_standbys(connection: Connection, seen: Lease) -> dict[str, str]:
    """Names by ID. The newest release comes first, and then the latest started."""
    rows = connection.execute(
        select(standbys.c.id, standbys.c.node)
        .where(standbys.c.expires_at > _NOW, standbys.c.schema >= seen.schema)
        .order_by(standbys.c.schema.desc(), standbys.c.since.desc())
    )
    return {row.id: row.node for row in rows if not seen.holder or row.id != seen.holder.id}


def name_successor(connection: Connection, epoch: int, successor: str | None) -> None:
    connection.execute(update(lease).where(lease.c.epoch == epoch).values(successor=successor))
