"""Stores for a daemon to start on, written by the real core and store."""

import hashlib
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path

from bench.run import MCC, Run
from mcc.core import Core
from mcc.settings import Settings
from mcc.settings.store import StoreSettings
from mcc.simulator.feed import FeedMessage
from mcc.store import Entry, open_store

Heard = Iterable[tuple[FeedMessage, datetime]]


def fill(path: Path, heard: Heard) -> tuple[int, int]:
    """Leaves nothing waiting. Returns how many messages it then holds, in and out."""
    core = Core(Settings(mcc=MCC))
    with open_store(StoreSettings(path=path)) as store, store.batch() as batch:
        for message, time in heard:
            raw = message.text.encode()
            digest = hashlib.blake2b(raw, digest_size=16).digest()
            entry = Entry("spool", message.name, time, raw, 0, message.text, digest)
            batch.add(entry, time, core.process(message.text, time, batch))
        batch.mark_delivered(range(1, batch.last_outbox_id + 1), "spool", datetime.now(UTC))
    return batch.last_inbox_id, batch.last_outbox_id


def heard_now(messages: Iterable[FeedMessage]) -> Heard:
    return ((message, datetime.now(UTC)) for message in messages)


def made_of(run: Run, heard: Heard) -> Path:
    path = run.new_folder() / "mcc.db"
    fill(path, heard)
    return path


def empty(run: Run) -> Path:
    return made_of(run, ())
