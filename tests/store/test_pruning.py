from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from pydantic import ValidationError

from mcc.core import SITES, Alarm, Decision, Outcome, Outgoing, Purpose
from mcc.core.state import MESSAGE_NUMBERS, TEST_MESSAGES
from mcc.distribution.site import RememberedTest, Site
from mcc.settings.store import StoreSettings
from mcc.store import Entry, open_store
from mcc.store.pruning import PRUNERS, ROWS_A_STEP

NOW = datetime(2025, 6, 1, tzinfo=UTC)
LIMIT, OLD = NOW - timedelta(days=90), NOW - timedelta(days=91)
ENTRY = Entry("spool", "A.TXT", OLD, b"raw", 0, "text", None)


@pytest.fixture
def store(place):
    with open_store(place.settings) as store:
        store.ids = lambda table: [
            each for (each,) in place.query(f"SELECT id FROM {table} ORDER BY id")
        ]
        yield store


def add(batch, at=OLD, delivered=OLD, *, part=0, sends=True, alarms=(), changes=None):
    sent = (Outgoing("UKMCC", 125, 1, Purpose.ALERT, "text"),) if sends else ()
    outcome = Outcome((Decision("Because.", sent),), changes or {}, alarms=alarms)
    batch.add(replace(ENTRY, part=part), at, outcome)
    if sends and delivered:
        batch.mark_delivered([batch.last_outbox_id], "spool", delivered)


def prune(store):
    for table in PRUNERS:
        step = store.prune(table, LIMIT)
        while step.resume_at is not None:
            assert step.removed <= ROWS_A_STEP
            step = store.prune(table, LIMIT, step.resume_at)


def test_only_what_is_old_and_long_delivered_goes(store):
    with store.batch() as batch:
        add(batch, at=NOW + timedelta(days=999))
        add(batch, delivered=None)
        add(batch, delivered=NOW)
        for _ in range(3 * ROWS_A_STEP):
            add(batch, alarms=(Alarm("gap", "Old."),))
        add(batch, at=LIMIT)
        add(batch, at=NOW, alarms=(Alarm("gap", "New."),))
    prune(store)
    assert store.ids("inbox") == store.ids("outbox") == [1, 2, 3, 154, 155]
    assert store.ids("alarms") == [151]


def test_more_undelivered_than_a_step_holds_hide_nothing(store):
    with store.batch() as batch:
        add(batch)
        for _ in range(2 * ROWS_A_STEP):
            add(batch, delivered=None)
    prune(store)
    assert store.ids("inbox") == list(range(2, 102))


@pytest.mark.parametrize(("delivered", "left"), [(OLD, [71]), (None, [1, 70, 71])])
def test_a_file_stays_while_any_of_its_messages_does(store, delivered, left):
    with store.batch() as batch:
        for part in range(69):
            add(batch, part=part)
        add(batch, part=69, delivered=delivered)
        add(batch, at=NOW)
    prune(store)
    assert store.ids("inbox") == left


def test_no_id_is_used_again(place):
    settings = place.settings
    with open_store(settings) as store:
        with store.batch() as batch:
            batch.add_alarm(Alarm("link_down", "Of no input."), OLD)
        with store.batch() as batch:
            add(batch)
            add(batch, alarms=(Alarm("gap", "The last."),))
            add(batch)
            add(batch, sends=False)
            add(batch, sends=False)
        prune(store)
    with open_store(settings) as store, store.batch() as batch:
        add(batch, alarms=(Alarm("gap", "The next."),))
    ids = {
        table: [each for (each,) in place.query(f"SELECT id FROM {table} ORDER BY id")]
        for table in ("inbox", "outbox", "alarms")
    }
    assert ids == {"inbox": [2, 3, 5, 6], "outbox": [2, 3, 4], "alarms": [2, 3]}


def test_an_old_test_message_is_forgotten(store):
    with store.batch() as batch:
        for key, time in (("old", OLD), ("new", NOW)):
            add(batch, at=time, changes={(TEST_MESSAGES, key): RememberedTest("00", time)})
    prune(store)
    assert [bool(store.get(TEST_MESSAGES, key)) for key in ("old", "new")] == [False, True]


def test_a_silent_site_goes_from_disk_and_memory_and_numbers_stay(store):
    site = Site("193380003FDFF91", 7, OLD, OLD)
    with store.batch() as batch:
        add(batch, changes={(SITES, "A"): site, (SITES, "B"): site, (MESSAGE_NUMBERS, "UKMCC"): 9})
        add(batch, at=NOW, changes={(SITES, "B"): site})
    prune(store)
    assert [store.get(SITES, "A"), store.get(SITES, "B")] == [None, site]
    assert store.get(MESSAGE_NUMBERS, "UKMCC") == 9


def test_many_silent_sites_go_and_many_live_ones_take_one_step(store, place):
    site, count = Site("193380003FDFF91", 7, OLD, OLD), 5 * ROWS_A_STEP
    with store.batch() as batch:
        add(batch, changes={(SITES, f"{n} old"): site for n in range(count)})
        add(batch, at=LIMIT, changes={(SITES, f"{n} live"): site for n in range(count)})
    prune(store)
    assert set(place.query("SELECT key FROM sites")) == {(f"{n} live",) for n in range(count)}
    assert store.prune("sites", LIMIT).resume_at is None


def test_the_archive_is_kept_for_at_least_thirty_days():
    assert StoreSettings().archive_days == 90
    with pytest.raises(ValidationError, match="30"):
        StoreSettings(archive_days=29)
