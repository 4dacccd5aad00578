"""Causes in the store: new rows, and the rows of release 0.1.0, which has only their wording."""

import math
import re
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path

import pytest
from alembic import command
from sqlalchemy import NullPool, create_engine, make_url

from mcc.core import Decision, Outcome
from mcc.distribution.causes import Cause
from mcc.settings.store import StoreSettings
from mcc.store import Entry, StoreReader, open_store, schema
from mcc.store.archive import Archive, Search
from mcc.store.copies.move import move
from mcc.store.journal import Journal
from mcc.store.migrations import alembic_config
from tests.store.test_fixtures import laid_out
from tests.support.command import json_lines, mcc
from tests.support.daemon import query
from tests.support.postgres import new_database, sql
from tools.generate_docs import DOCS

NOW = datetime(2025, 3, 10, 12, 30, tzinfo=UTC)
FIXTURE = Path(__file__).with_name("fixtures") / "0.1.0.sql"
# By reading the fixture: 28 alerts with an action, of which one is Ct0, and a corrupt message.
IN_THE_FIXTURE = {"news": 27, "redundant": 1, "corrupt": 1}
COUNTED = "SELECT cause, count(*) FROM decisions WHERE cause IS NOT NULL GROUP BY cause"

# As release 0.1.0 words them. Each solution was detected at 12:03:00.
FILTERED = {
    "Suppressed as corrupt by A.001 Table 4-3: Line 3, MF 11: expected": "corrupt",
    "Suppressed by A.001 Table 4-5: MF 25: The A latitude": "out_of_range",
    "Filtered: a self-test burst (A.001 4.2.1.1.3).": "self_test",
    "Filtered: the frame sync is wrong (A.001 4.2.1.1.3).": "wrong_sync",
    "Filtered: detected over 48 hours ago (A.001 3.2.10).": "old",
    "Filtered: the operator has suppressed this beacon.": "operator",
    "Filtered: second-generation beacons are switched off (A.001 3.7.10).": "sgb_off",
    "Filtered: first-generation ELT(DT)s are switched off (A.001 3.7.10).": "elt_dt_off",
    "Filtered: an invalid beacon message with no Doppler or DOA position": "invalid",
    "Filtered: an orbitography or reference beacon raises no alert": "reference_beacon",
    "Filtered: a test-coded beacon (A.001 3.2.3).": "test_beacon",
    "Filtered: it dates from the previous activation (A.001 3.2.3.1 b).": "previous_activation",
    "Filtered: the beacon's cancellation is confirmed (A.001 4.2.11 d).": "cancelled",
    "Filtered: it dates from before the beacon's cancellation (A.001 4.2.11).": "cancelled",
    "Filtered: old interferer data (A.001 3.2.10).": None,
    "Kept for the operator: it holds no alert.": None,
    "The operator closed the site.": None,
}
RELEASED = [
    *((reason, None, cause) for reason, cause in FILTERED.items()),
    ("Not sent: transmission stops at confirmation here (A.001 3.2.5).", "Ct0", "confirmed"),
    ("Held: the best position so far for the next update.", "Aw0", "held"),
    ("A better position, held since 12:03:00, is the update.", "Aw0", "news"),
    ("A better position, held since 12:02:10, is the update.", "Aw0", "held_one_sent"),
    ("Forced by the operator. Otherwise: Held: the best position so far", "Aw3", "forced"),
    ("Redundant: no update of the ELT(DT) is due (A.001 3.2.3.2.2).", "Aw0", "redundant"),
    ("Redundant: the beacon's own position matches an encoded position", "Ct0", "redundant"),
    ("The flag state has had no alert (A.001 3.2.6). Otherwise: Redundant", "Aw2", "news"),
    ("First position, DOA (A.001 Table 4-10).", "Aw2", "news"),
]


def in_the_journal(settings):
    journal = Journal(StoreReader(settings))
    pages = journal.records(journal.span(None, None), None, None)
    return [each.cause for _, page in pages for record in page for each in record.verdicts]


def test_released_wording_gives_its_code_before_and_after_the_migration(place):
    url = make_url(place.url or f"sqlite:///{place.path}")
    url = url.set(drivername="postgresql+psycopg") if place.url else url
    observed = ["", None, None, None, "2271", "MEOSAR", "2025-03-10T12:03:00.250000+00:00", [], 0]
    # Each holds what the JSON functions of its database refuse.
    details = {"observed": observed, "warnings": ["\0 12:02:10"], "km": place.url or math.inf}
    rows = [
        {"inbox_id": 1, "place": n, "reason": reason, "action": action, "details": details}
        for n, (reason, action, _) in enumerate(RELEASED)
    ]
    texts = dict.fromkeys(("kind", "link", "origin", "text"), "message")
    times = {"received_at": NOW, "processed_at": NOW}
    with create_engine(url, poolclass=NullPool).begin() as connection:
        command.upgrade(alembic_config(connection), "0006")
        connection.execute(schema.inbox.insert(), {"id": 1, "raw_id": 1, "part": 0} | texts | times)
        connection.execute(schema.decisions.insert(), rows)
    expected = [cause for _, _, cause in RELEASED]
    assert in_the_journal(place.settings) == expected
    with open_store(place.settings):
        pass
    assert place.query("SELECT cause FROM decisions ORDER BY place") == [(it,) for it in expected]


def test_a_new_cause_is_kept_and_so_is_one_of_a_later_release(place):
    decisions = tuple(Decision("Why.", solution=n, cause=each) for n, each in enumerate(Cause))
    with open_store(place.settings) as store, store.batch() as batch:
        batch.add(
            Entry("file", "typed", NOW, b"", 0, "", None, "command"),
            NOW,
            Outcome(decisions, {}, 125),
        )
    assert StoreReader(place.settings).command_outcome("typed", 0).decisions == decisions
    place.query("UPDATE decisions SET cause = 'later' WHERE place = 0")
    expected = ["later", *list(Cause)[1:]]
    assert in_the_journal(place.settings) == expected
    found = Archive(place.settings).search(Search()).messages
    assert [each.cause for each in reversed(found)] == expected
    assert StoreReader(place.settings).command_outcome("typed", 0).decisions[0].cause is None


def test_commands_read_the_released_store_as_they_read_it_once_migrated(tmp_path):
    settings = laid_out(FIXTURE, tmp_path).store
    [(hex_id,)] = query(settings.path, "SELECT hex_id FROM decisions WHERE action = 'Ct0'")
    calls = [
        ("search", tmp_path, "--direction", "in"),
        ("explain", hex_id, tmp_path),
        ("report", "alert-summary", tmp_path),
    ]
    before = [json_lines(mcc(*call, "--json")) for call in calls]
    assert query(settings.path, "SELECT version_num FROM alembic_version") == [("0006",)]
    found, (story,), report = before
    assert Counter(each["cause"] for each in found if each["cause"]) == IN_THE_FIXTURE
    assert [step["cause"] for step in story["steps"] if step["action"] == "Ct0"] == ["redundant"]
    assert report
    with open_store(settings):
        pass
    assert dict(query(settings.path, COUNTED)) == IN_THE_FIXTURE
    assert [json_lines(mcc(*call, "--json")) for call in calls] == before


@pytest.mark.parametrize("migrated", [False, True])
def test_causes_survive_backup_restore_and_move(tmp_path, migrated):
    folder, copy = tmp_path / "mcc", tmp_path / "copy"
    settings = laid_out(FIXTURE, folder).store
    if migrated:
        with open_store(settings):
            pass
    assert mcc("store", "backup", folder, copy).returncode == 0
    assert mcc("store", "restore", folder, copy).returncode == 0
    assert dict(query(settings.path, COUNTED)) == IN_THE_FIXTURE
    url = new_database()
    move(StoreSettings(path=copy, url=url))
    assert dict(sql(url, COUNTED)) == IN_THE_FIXTURE


def test_the_manual_lists_every_code():
    section = (DOCS / "archive.md").read_text().split("\n## Causes\n")[1].split("\n## ")[0]
    first_cells = " ".join(re.findall(r"(?m)^\| (`.*?) \|", section)[1:])
    assert sorted(re.findall(r"`(\w+)`", first_cells)) == sorted(Cause)
