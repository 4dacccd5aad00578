import math
from datetime import UTC, datetime

import pytest

from mcc.core import Alarm, Decision, Outcome
from mcc.store import Entry, StoreError, open_store
from mcc.store.copies import move
from tests.support.command import json_lines, mcc
from tests.support.daemon import RunningMcc, alerts, assert_promise_kept
from tests.support.postgres import Place, new_database, sql

NOW = datetime(2025, 3, 1, 12, 0, 0, 123456, tzinfo=UTC)
TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"


@pytest.fixture
def old(tmp_path):
    place = Place("sqlite", tmp_path)
    with open_store(place.settings) as store, store.batch() as batch:
        entry = Entry("spool", "é\t\\N", NOW, bytes(range(256)), 0, "a\r\nb", b"digest")
        decision = Decision("Because.", distances_km={"a": math.inf})
        batch.add(entry, NOW, Outcome((decision,), {}, alarms=(Alarm("gap", "First."),)))
    return place


def test_a_daemon_goes_on_from_a_moved_store(tmp_path):
    url, fed = new_database(), alerts(6)
    with RunningMcc(tmp_path) as daemon:
        for message in fed[:3]:
            daemon.drop(message.name, message.text)
        daemon.start()
        daemon.wait_until_done(3)
        refused = mcc("store", "move", tmp_path, url)
        assert (refused.returncode, "in use" in refused.stderr, sql(url, TABLES)) == (1, True, [])
        daemon.stop()

        assert {"table": "inbox", "rows": 3} in json_lines(
            mcc("store", "move", tmp_path, url, "--json")
        )
        (tmp_path / "mcc.toml").write_text(f'mcc = "FMCC"\nstore.url = "{url}"')
        daemon.query = lambda statement: sql(url, statement)
        for message in fed:
            daemon.drop(message.name, message.text)
        daemon.start()
        daemon.wait_until_done(6)
    assert_promise_kept(fed, daemon.collect())
    backup = mcc("store", "backup", tmp_path, tmp_path / "copy")
    assert (backup.returncode, "pg_dump" in backup.stderr) == (1, True)


def test_every_value_and_an_unknown_table_arrive_and_a_second_move_is_refused(old, tmp_path):
    old.query("CREATE TABLE later (id INTEGER PRIMARY KEY, at DATETIME, note JSON, km FLOAT)")
    old.query(
        "INSERT INTO later VALUES (5, '2025-03-01 12:00:00', 'null', 0.1), (6, NULL, NULL, 1e300)"
    )
    new = Place("postgresql", tmp_path)
    assert move.move(new.settings)["later"] == 2
    assert new.query("SELECT origin, raw, text, received_at FROM inbox") == [
        ("é\t\\N", bytes(range(256)), "a\r\nb", NOW)
    ]
    assert new.query("SELECT id, note::text, km FROM later ORDER BY id") == [
        (5, "null", 0.1),
        (6, None, 1e300),
    ]
    with open_store(new.settings) as store, store.batch() as batch:
        batch.add_alarm(Alarm("gap", "Second."), NOW)
    assert new.query("SELECT id, text FROM alarms ORDER BY id") == [(1, "First."), (2, "Second.")]
    with pytest.raises(StoreError, match="not empty"):
        move.move(new.settings)


def test_a_copy_that_differs_leaves_the_database_empty(old, tmp_path, monkeypatch):
    def migrate_and_spoil(connection, migrate=move.migrate):
        migrate(connection)
        if connection.dialect.name == "postgresql":
            connection.exec_driver_sql("ALTER TABLE inbox ALTER received_at TYPE timestamptz(0)")

    monkeypatch.setattr(move, "migrate", migrate_and_spoil)
    new = Place("postgresql", tmp_path)
    with pytest.raises(StoreError, match="inbox differs from its copy"):
        move.move(new.settings)
    assert new.query(TABLES) == []
