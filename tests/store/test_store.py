import math
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from pydantic_core import PydanticSerializationError

from mcc.core.outcome import Decision, Outcome, Outgoing, Purpose
from mcc.core.state import MESSAGE_NUMBERS, SITES, Shelf
from mcc.distribution.alert import Doa
from mcc.distribution.geometry import Position
from mcc.distribution.site import Site
from mcc.settings.daemon import StoreSettings
from mcc.store import Entry, StoreError, StoreUnavailableError, open_store
from tests.support.daemon import query

NOW = datetime(2024, 9, 19, 3, 58, 1, 250000, tzinfo=UTC)
DOA = Doa(Position(40.104, 116.209), NOW, NOW, frozenset({407, 426}), 18.52)
SITE = Site("193380003FDFF91", 7, NOW, NOW, doas=(DOA,), lowest_doa_error_km=math.inf)
ENTRY = Entry("spool", "A.TXT", NOW, b"raw", 0, "text", None)


@pytest.fixture
def settings(tmp_path):
    return StoreSettings(path=tmp_path / "mcc.db", cached_sites=4)


def change(store, changes, sent=(), entry=ENTRY):
    with store.batch() as batch:
        batch.add(entry, NOW, Outcome((Decision("Because.", sent),), changes))


def read(store, shelf, key):
    with store.batch() as batch:
        return batch.get(shelf, key)


def to(destination, number):
    return Outgoing(destination, 185, number, Purpose.ALERT, f"message {number}\n")


def test_values_on_any_shelf_survive_a_restart(settings):
    new_shelf = Shelf("later", tuple[Position, ...])
    values = {(SITES, "A"): SITE, (MESSAGE_NUMBERS, "A"): 9, (new_shelf, "A"): (DOA.position,)}
    with open_store(settings) as store:
        change(store, {(MESSAGE_NUMBERS, "A"): 8, (SITES, "gone"): SITE})
        change(store, {**values, (SITES, "gone"): None})
    with open_store(settings) as store:
        assert {slot: read(store, *slot) for slot in values} == values
        assert read(store, SITES, "A").doas[0].position.latitude == 40.104
        assert read(store, SITES, "gone") is None


def test_more_sites_than_the_cache_holds(settings):
    with open_store(settings) as store:
        for round_ in range(2):
            change(store, {(SITES, str(n)): replace(SITE, reference=n + round_) for n in range(20)})
        assert [read(store, SITES, str(n)).reference for n in range(20)] == list(range(1, 21))
        assert len(store._shelves._cache) == 4


def test_a_failed_commit_leaves_nothing_in_memory_or_on_disk(settings):
    with open_store(settings) as store:
        change(store, {(MESSAGE_NUMBERS, "UKMCC"): 1}, (to("UKMCC", 1),))
        with closing(sqlite3.connect(settings.path)) as other:
            other.execute("BEGIN IMMEDIATE")
            with pytest.raises(StoreUnavailableError, match="locked"):
                change(store, {(MESSAGE_NUMBERS, "UKMCC"): 2}, (to("UKMCC", 2),))
        assert read(store, MESSAGE_NUMBERS, "UKMCC") == 1
        assert [message.number for message in store.waiting("UKMCC", 9)] == [1]
        change(store, {})
    assert query(settings.path, "SELECT id FROM inbox") == [(1,), (2,)]


def test_a_value_of_the_wrong_type_adds_nothing_to_its_batch(settings):
    changes = {(MESSAGE_NUMBERS, "UKMCC"): 1, (SITES, "A"): object()}
    with open_store(settings) as store, store.batch() as batch:
        with pytest.raises(PydanticSerializationError):
            batch.add(ENTRY, NOW, Outcome((Decision("Because.", (to("UKMCC", 1),)),), changes))
        assert batch.get(MESSAGE_NUMBERS, "UKMCC") is None
    assert query(settings.path, "SELECT id FROM inbox UNION SELECT id FROM outbox") == []


def test_a_damaged_site_starts_afresh_with_an_alarm(settings):
    with open_store(settings) as store:
        change(store, {(SITES, "A"): SITE})
    query(settings.path, "UPDATE sites SET value = '{\"hex_id\": '")
    with open_store(settings) as store, store.batch() as batch:
        assert batch.get(SITES, "A") is None
        batch.add(ENTRY, NOW, Outcome((Decision("Because."),), {}))
    assert query(settings.path, "SELECT kind, inbox_id FROM alarms") == [("site_unreadable", 2)]


def test_each_destination_has_its_own_queue_read_in_pages(settings):
    with open_store(settings) as store:
        change(store, {}, (to("A", 99999), to("B", 5), to("A", 1), to("A", 2)))
        page = store.waiting("A", 2)
        assert [message.number for message in page] == [99999, 1]
        page += store.waiting("B", 2)
        with store.batch() as batch:
            batch.mark_delivered([message.id for message in page], "spool", NOW)
        assert [message.text for message in store.waiting("A", 2)] == ["message 2\n"]
        assert store.waiting_destinations() == ["A"]


def test_any_bytes_and_any_name_can_be_archived(settings):
    junk = bytes(range(256))
    with open_store(settings) as store:
        change(store, {}, entry=replace(ENTRY, origin="\udcff.TXT", raw=junk, text="a\0é"))
    rows = query(settings.path, "SELECT origin, raw, text FROM inbox")
    assert rows == [("\\udcff.TXT", junk, "a\\x00é")]


def test_every_commit_is_synced(settings):
    with open_store(settings) as store:
        pragma = store._connection.exec_driver_sql
        assert pragma("PRAGMA journal_mode").scalar() == "wal"
        assert pragma("PRAGMA synchronous").scalar() == 2  # FULL


def test_one_writer_by_whatever_name(settings, tmp_path):
    (tmp_path / "alias.db").symlink_to(settings.path)
    alias = StoreSettings(path=tmp_path / "alias.db")
    with open_store(settings), pytest.raises(StoreError, match="in use"), open_store(alias):
        pass
