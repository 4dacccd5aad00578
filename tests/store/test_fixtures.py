"""Stores that earlier releases wrote. Add to `fixtures/`, and never change what is there."""

import json
import re
import sqlite3
from contextlib import closing
from datetime import timedelta
from importlib import import_module
from pathlib import Path

import pytest
from sqlalchemy import select

import mcc
from mcc.core import Core
from mcc.core.state import Shelf
from mcc.settings import SettingsSource
from mcc.store import Entry, StoreReader, open_store
from mcc.store.accounts import Access, Accounts
from mcc.store.schema import metadata
from mcc.store.shelf_queries import VIEWS
from mcc.store.shelves import serialise
from tests.support.daemon import RunningMcc, query

FIXTURES = sorted(Path(__file__).with_name("fixtures").glob("*.sql"))
VALUES = "SELECT shelf, key, value FROM shelves UNION ALL SELECT 'sites', key, value FROM sites"
each_fixture = pytest.mark.parametrize("fixture", FIXTURES, ids=lambda file: file.stem)


def shelves_in_the_code():
    root, found = Path(mcc.__file__).parent, {}
    for file in root.rglob("*.py"):
        if re.search(r"\bShelf(\[.*])?\(", file.read_text()):
            name = ".".join(file.relative_to(root.parent).with_suffix("").parts)
            values = vars(import_module(name.removesuffix(".__init__"))).values()
            found |= {each.name: each for each in values if isinstance(each, Shelf)}
    return {name: shelf for name, shelf in found.items() if shelf not in VIEWS}


def laid_out(fixture, folder):
    """The settings of an MCC whose store is the fixture, not yet opened."""
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "mcc.db")) as connection:
        connection.executescript(fixture.read_bytes().decode())
    (folder / "mcc.toml").write_text('mcc = "FMCC"\n')
    return SettingsSource(folder / "mcc.toml").load()


def rows_by_table(file):
    with closing(sqlite3.connect(file)) as connection:
        connection.row_factory = sqlite3.Row
        tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        return {
            name: [dict(row) for row in connection.execute(f"SELECT * FROM {name}")]
            for (name,) in tables.fetchall()
            if name != "alembic_version"
        }


def lost(old, new, path=""):
    """Where `new` lacks or alters something of `old`. It may have more fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        gone = [f"{path}.{key}" for key in old if key not in new]
        kept = (key for key in old if key in new)
        return gone + [each for key in kept for each in lost(old[key], new[key], f"{path}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        if path.endswith(".satellites"):  # A set, which is written in any order.
            old, new = sorted(old), sorted(new)
        return lost(dict(enumerate(old)), dict(enumerate(new)), path)
    return [] if old == new else [path]


def test_every_table_and_shelf_is_in_some_fixture(tmp_path):
    tables, shelves = set(), set()
    for fixture in FIXTURES:
        file = laid_out(fixture, tmp_path / fixture.stem).store.path
        # `standbys` has rows only on PostgreSQL, and only while a standby runs.
        tables |= {name for name, rows in rows_by_table(file).items() if rows or name == "standbys"}
        shelves |= {shelf for shelf, _, _ in query(file, VALUES)}
    advice = "extend tools/sample_traffic.py, and add a fixture with tools.write_store_fixture"
    assert set(metadata.tables) - tables == set(), advice
    assert set(shelves_in_the_code()) - shelves == set(), advice


@each_fixture
def test_every_row_and_value_is_read_with_nothing_lost(fixture, tmp_path):
    settings, shelves = laid_out(fixture, tmp_path), shelves_in_the_code()
    rows, values = rows_by_table(settings.store.path), query(settings.store.path, VALUES)
    with open_store(settings.store) as store:
        now = store.last_processed_at()
        for name, key, stored in values:
            value = store.get(shelves[name], key)
            assert value is not None, f"{name} {key} cannot be read"
            today = serialise(shelves[name], value, now).json
            assert lost(json.loads(stored), json.loads(today), f"{name}[{key}]") == []
    assert lost(rows, rows_by_table(settings.store.path)) == []
    with StoreReader(settings.store).connected() as connection:
        for name, its_rows in rows.items():
            assert len(connection.execute(select(metadata.tables[name])).all()) == len(its_rows)
    accounts = Accounts(Access(settings.store)).listed()
    assert [(each.name, each.role, len(each.tokens)) for each in accounts] == [
        ("watch", "operator", 1)
    ]


@each_fixture
def test_each_site_is_carried_on(fixture, tmp_path):
    """A beacon's last message, sent anew, joins its site and alerts nobody as a new beacon."""
    settings = laid_out(fixture, tmp_path)
    latest = query(
        settings.store.path,
        "SELECT max(id), text, hex_id, site FROM inbox JOIN decisions ON id = inbox_id"
        " WHERE kind = 'message' AND site IS NOT NULL GROUP BY site",
    )
    assert len(latest) == len(query(settings.store.path, "SELECT key FROM sites")) > 0
    core = Core(settings)
    with open_store(settings.store) as store:
        now = store.last_processed_at() + timedelta(seconds=1)
        for _, text, hex_id, site in latest:
            with store.batch() as batch:
                outcome = core.process(text, now, batch)
                batch.add(Entry("spool", "again", now, text.encode(), 0, text, None), now, outcome)
            (decision,) = outcome.decisions
            assert (decision.hex_id, decision.site) == (hex_id, site)
            assert decision.status != "Sw0"


@each_fixture
def test_the_daemon_delivers_what_was_waiting_and_numbers_on(fixture, tmp_path):
    file = laid_out(fixture, tmp_path).store.path
    outbox = query(file, "SELECT destination, number, text, delivered_at FROM outbox")
    waiting = {(to, number): text for to, number, text, delivered in outbox if not delivered}
    delivered = {(to, number) for to, number, _, _ in outbox} - set(waiting)
    assert waiting
    assert delivered
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        daemon.wait(
            lambda: not daemon.query("SELECT 1 FROM outbox WHERE delivered_at IS NULL"), "delivery"
        )
        assert daemon.stop() == 0
        received = {(to, int(data[1:6])): data.decode() for to, data in daemon.collect()}
        faults = {"site_unreadable", "state_unreadable", "timer_dropped", "set_aside"}
        assert not faults & {each["kind"] for each in daemon.events("alarm")}
        assert daemon.events("crashed") == []
    assert {key: received[key].split() for key in waiting} == {
        key: text.split() for key, text in waiting.items()
    }
    assert not delivered & set(received)
    for to in {to for to, _ in received}:
        numbers = sorted(number for its, number in delivered | set(received) if its == to)
        assert numbers == list(range(1, len(numbers) + 1))
