"""Puts a backup in the store's place, with what can be saved of the time since."""

import os
import shutil
import sqlite3
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Row, select
from sqlalchemy.exc import DBAPIError

from mcc.core.outcome import Decision, Outcome, Outgoing, Purpose
from mcc.core.state import COUNTERS, MESSAGE_NUMBERS, Shelf
from mcc.core.turn import LAST_MESSAGE_NUMBER
from mcc.disk import sync
from mcc.settings.store import StoreSettings
from mcc.store.batch import Entry
from mcc.store.copies.backup import blaming, checked_copy, link_or_move
from mcc.store.errors import StoreError
from mcc.store.opening import open_store
from mcc.store.schema import outbox, shelves
from mcc.store.sqlite import files_of, fold_in_log, locked, read_only

_NUMBERED = {shelf.name: shelf for shelf in (MESSAGE_NUMBERS, COUNTERS)}
_Numbers = dict[tuple[Shelf[int], str], tuple[int, datetime]]


@dataclass(slots=True)
class Restored:
    kept_as: Path | None = None
    """The store that was replaced."""
    continued: list[str] = field(default_factory=list)
    """The destinations whose numbers go on from the replaced store's."""
    skipped: list[str] = field(default_factory=list)
    """Those whose last number is not known."""
    carried_over: int = 0
    """Messages that waited in the replaced store, and that the backup lacks."""


@dataclass(slots=True)
class _Salvage:
    numbers: _Numbers = field(default_factory=dict)
    waiting: list[Outgoing] = field(default_factory=list)
    delivered: list[int] = field(default_factory=list)
    """Of the messages that wait in the backup, by outbox ID."""


def restore(store: Path, backup: Path, *, skip: int) -> Restored:
    """`skip` numbers are left out where the last one used is not known. Raises `StoreError`."""
    store = store.resolve()
    if not backup.is_file():
        raise StoreError(f"{backup}: there is no such file")
    if backup.resolve() in files_of(store):
        raise StoreError(f"{backup} is part of the store itself")
    with blaming(store), locked(store), checked_copy(backup, beside=store) as copy:
        restored = _bring_up_to_date(copy, store, backup, skip)
        fold_in_log(copy)
        sync(copy)
        restored.kept_as = _replace(store, copy)
    return restored


def _bring_up_to_date(copy: Path, replaced: Path, backup: Path, skip: int) -> Restored:
    restored, now = Restored(), datetime.now(UTC)
    with open_store(StoreSettings(path=copy)) as store:
        with read_only(copy).connect() as connection:
            numbers, salvage = _numbers(connection), _salvage(replaced, connection)
        changes = {}
        for slot in numbers.keys() | salvage.numbers.keys():
            changes[slot], is_known = _last_used(slot[0], numbers, salvage.numbers, slot[1], skip)
            if slot[0] is MESSAGE_NUMBERS:
                (restored.continued if is_known else restored.skipped).append(slot[1])
        restored.continued.sort()
        restored.skipped.sort()
        restored.carried_over = len(salvage.waiting)
        text = f"The store was restored from {backup}."
        with store.batch() as batch:
            entry = Entry("restore", backup.name, now, b"", 0, text, None, "restore")
            batch.add(entry, now, Outcome((Decision(text, tuple(salvage.waiting)),), changes))
            batch.mark_delivered(salvage.delivered, "restore", now)
    return restored


def _last_used(
    shelf: Shelf[int], backup: _Numbers, replaced: _Numbers, key: str, skip: int
) -> tuple[int, bool]:
    """The number to go on from, and whether it is known. A gap is safer than a repeat."""
    then, since = backup.get((shelf, key)), replaced.get((shelf, key))
    if since and (then is None or since[1] >= then[1]):
        # Message numbers go round, so the later one is not always the greater.
        return max(since[0], then[0]) if then and shelf is COUNTERS else since[0], True
    assert then
    number = then[0] + skip
    return number if shelf is COUNTERS else (number - 1) % LAST_MESSAGE_NUMBER + 1, False


def _salvage(replaced: Path, backup: Connection) -> _Salvage:
    """A damaged store gives what it can."""
    found, waiting_then = _Salvage(), _waiting(backup)
    with suppress(DBAPIError), read_only(replaced).connect() as connection:
        with suppress(DBAPIError, ValueError):
            found.numbers = _numbers(connection)
        with suppress(DBAPIError, ValueError):
            found.waiting = [
                Outgoing(
                    row.destination,
                    row.sit,
                    row.number,
                    Purpose(row.purpose),
                    row.text,
                    row.geojson,
                )
                for row in _waiting(connection)
                if _is_delivered(backup, row) is None
            ]
        found.delivered = [row.id for row in waiting_then if _is_delivered(connection, row)]
    return found


def _numbers(connection: Connection) -> _Numbers:
    rows = connection.execute(select(shelves).where(shelves.c.shelf.in_(_NUMBERED)))
    return {(_NUMBERED[row.shelf], row.key): (int(row.value), row.changed_at) for row in rows}


def _waiting(connection: Connection) -> list[Row[Any]]:
    """By name, for a store that is being replaced may lack the later columns."""
    names = ("id", "destination", "sit", "number", "purpose", "text", "geojson")
    columns = select(*(outbox.c[name] for name in names))
    rows = connection.execute(columns.where(outbox.c.delivered_at.is_(None)))
    return sorted(rows, key=lambda row: row.id)


def _is_delivered(connection: Connection, message: Row[Any]) -> bool | None:
    """None if that store does not have the message."""
    same = (outbox.c[name] == getattr(message, name) for name in ("destination", "number", "text"))
    return connection.scalar(select(outbox.c.delivered_at.is_not(None)).where(*same).limit(1))


def _replace(store: Path, new: Path) -> Path | None:
    _, log, index, lock = files_of(store)
    kept = store.with_name(f"{store.name}.replaced-{datetime.now(UTC):%Y%m%dT%H%M%S.%f}")
    existed = store.exists()
    # Root may be restoring for the daemon's user.
    owner = (store if existed else store.parent).stat()
    with suppress(PermissionError):
        for file in (new, lock):
            os.chown(file, owner.st_uid, owner.st_gid)
    if existed:
        shutil.copymode(store, new)
        # So that it is whole without its log, should the power fail before the last step.
        with suppress(sqlite3.Error):
            fold_in_log(store)
        link_or_move(store, kept)
    # SQLite would play an old log into the new file.
    with suppress(FileNotFoundError):
        log.rename(files_of(kept)[1])
    index.unlink(missing_ok=True)
    sync(store.parent)
    new.replace(store)
    sync(store.parent)
    return kept if existed else None
