import math
from dataclasses import replace
from datetime import UTC, datetime
from itertools import accumulate

import pytest
from pydantic_core import PydanticSerializationError

from mcc.core.outcome import Alarm, Decision, Outcome, Outgoing, Purpose
from mcc.core.state import MESSAGE_NUMBERS, SENT, SITES, SITES_SINCE, WAITING, Shelf
from mcc.distribution.alert import Doa
from mcc.distribution.geometry import Position
from mcc.distribution.site import Sighting, Site
from mcc.settings.store import StoreSettings
from mcc.store import Entry, StoreError, StoreReader, StoreUnavailableError, open_store

NOW = datetime(2024, 9, 19, 3, 58, 1, 250000, tzinfo=UTC)
DOA = Doa(Position(40.104, 116.209), NOW, NOW, frozenset({407, 426}), 18.52)
SITE = Site("193380003FDFF91", 7, NOW, NOW, doas=(DOA,), lowest_doa_error_km=math.inf)
ENTRY = Entry("spool", "A.TXT", NOW, b"raw", 0, "text", None)


@pytest.fixture
def settings(place):
    return place.settings.model_copy(update={"cached_sites": 4})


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


def test_a_long_history_is_stored_whole_whatever_part_of_the_site_changes(settings):
    doas = tuple(replace(DOA, position=Position(n, n)) for n in range(12))
    seen = tuple(Sighting(n, NOW) for n in range(9))
    first = replace(SITE, doas=doas[:10], sightings=seen)
    later = [{"status": 5}, {"doas": doas[2:]}, {"sightings": seen[:5]}, {"doas": doas[:1]}]
    sites = list(accumulate(later, lambda site, new: replace(site, **new), initial=first))
    with open_store(settings) as store:
        for index, site in enumerate(sites):
            change(store, {(SITES, str(index)): site})
    with open_store(settings) as store:
        assert [read(store, SITES, str(index)) for index in range(len(sites))] == sites


def test_more_sites_than_the_cache_holds(settings):
    with open_store(settings) as store:
        for round_ in range(2):
            change(store, {(SITES, str(n)): replace(SITE, reference=n + round_) for n in range(20)})
        assert [read(store, SITES, str(n)).reference for n in range(20)] == list(range(1, 21))
        assert len(store._shelves._cache) == 4


def test_a_failed_commit_leaves_nothing_in_memory_or_on_disk(settings, place):
    with open_store(settings) as store:
        change(store, {(MESSAGE_NUMBERS, "UKMCC"): 1}, (to("UKMCC", 1),))
        with place.locked(), pytest.raises(StoreUnavailableError, match="lock"):
            change(store, {(MESSAGE_NUMBERS, "UKMCC"): 2}, (to("UKMCC", 2),))
        assert read(store, MESSAGE_NUMBERS, "UKMCC") == 1
        assert [message.number for message in store.waiting("UKMCC", 9)] == [1]
        change(store, {})
    assert place.query("SELECT id FROM inbox ORDER BY id") == [(1,), (2,)]


def test_a_value_of_the_wrong_type_adds_nothing_to_its_batch(settings, place):
    changes = {(MESSAGE_NUMBERS, "UKMCC"): 1, (SITES, "A"): object()}
    with open_store(settings) as store, store.batch() as batch:
        with pytest.raises(PydanticSerializationError):
            batch.add(ENTRY, NOW, Outcome((Decision("Because.", (to("UKMCC", 1),)),), changes))
        assert batch.get(MESSAGE_NUMBERS, "UKMCC") is None
    assert place.query("SELECT id FROM inbox UNION SELECT id FROM outbox") == []


def test_a_damaged_site_starts_afresh_with_an_alarm(settings, place):
    with open_store(settings) as store:
        change(store, {(SITES, "A"): SITE})
    place.query("UPDATE sites SET value = '{\"hex_id\": '")
    with open_store(settings) as store, store.batch() as batch:
        assert batch.get(SITES, "A") is None
        batch.add(ENTRY, NOW, Outcome((Decision("Because."),), {}))
    assert place.query("SELECT kind, inbox_id FROM alarms") == [("site_unreadable", 2)]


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


def test_any_bytes_and_any_name_can_be_archived(settings, place):
    junk = bytes(range(256))
    with open_store(settings) as store:
        change(store, {}, entry=replace(ENTRY, origin="\udcff.TXT", raw=junk, text="a\0é"))
    rows = place.query("SELECT origin, raw, text FROM inbox")
    assert rows == [("\\udcff.TXT", junk, "a\\x00é")]


def test_every_commit_is_synced(tmp_path):
    with open_store(StoreSettings(path=tmp_path / "mcc.db")) as store:
        pragma = store._connection.exec_driver_sql
        assert pragma("PRAGMA journal_mode").scalar() == "wal"
        assert pragma("PRAGMA synchronous").scalar() == 2  # FULL


def test_one_writer_by_whatever_name(tmp_path):
    settings = StoreSettings(path=tmp_path / "mcc.db")
    (tmp_path / "alias.db").symlink_to(settings.path)
    alias = StoreSettings(path=tmp_path / "alias.db")
    with open_store(settings), pytest.raises(StoreError, match="in use"), open_store(alias):
        pass


def test_a_second_writer_is_refused_and_a_reader_sees_the_first(settings):
    reader = StoreReader(settings)
    assert (reader.daemon_is_running(), reader.backlogs()) == (False, [])
    with open_store(settings) as store:
        change(store, {(SITES, "A"): SITE}, (to("A", 1), to("A", 2)))
        with pytest.raises(StoreError, match="in use"), open_store(settings):
            pass
        assert reader.daemon_is_running()
    assert (reader.daemon_is_running(), reader.get(SITES, "A")) == (False, SITE)
    assert reader.backlogs() == [("A", 2, NOW)]


def test_the_views_show_a_batch_before_its_commit(settings):
    with open_store(settings) as store, store.batch() as batch:
        sent = (to("A", 7), to("A", 8))
        batch.add(ENTRY, NOW, Outcome((Decision("Because.", sent),), {(SITES, "S"): SITE}))
        batch.mark_delivered([1], "spool", NOW)
        assert batch.get(WAITING, "A").keys == ("8",)
        assert batch.get(SENT, "A/7").delivered_at == NOW
        assert batch.get(SITES_SINCE, NOW.isoformat()).keys == ("S",)


def test_a_decision_with_any_distance_and_any_warning_reads_back(settings):
    odd = Decision("Because.", distances_km={"a": math.inf}, warnings=('NaN "Infinity" \0\udcff',))
    with open_store(settings) as store, store.batch() as batch:
        outcome = Outcome((odd,), {}, alarms=(Alarm("gap", "Text."),))
        batch.add(replace(ENTRY, kind="command"), NOW, outcome)
    found = StoreReader(settings).command_outcome("A.TXT", 0)
    assert (found.decisions, found.alarms) == ((odd,), outcome.alarms)
