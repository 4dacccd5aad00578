import shutil
from datetime import UTC, datetime

import pytest

from mcc.core import Decision, Outcome, Outgoing, Purpose
from mcc.core.state import MESSAGE_NUMBERS
from mcc.settings.store import StoreSettings
from mcc.store import Entry, StoreError, open_store
from mcc.store.copies.backup import back_up
from mcc.store.copies.restore import restore
from tests.support.command import json_lines, mcc
from tests.support.daemon import RunningMcc, alerts, assert_promise_kept, query


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mcc.db"


@pytest.fixture
def copy(tmp_path):
    return tmp_path / "copy.db"


def opened(path):
    return open_store(StoreSettings(path=path))


def queue(store, number):
    now, sent = datetime.now(UTC), Outgoing("UKMCC", 125, number, Purpose.ALERT, f"text {number}")
    outcome = Outcome((Decision("Because.", (sent,)),), {(MESSAGE_NUMBERS, "UKMCC"): number})
    with store.batch() as batch:
        batch.add(Entry("spool", "A.TXT", now, b"", 0, "", None), now, outcome)


def state_of(path):
    with opened(path) as store:
        waiting = [each.number for each in store.waiting("UKMCC", 9)]
        return store.get(MESSAGE_NUMBERS, "UKMCC"), waiting


def test_a_running_daemon_is_backed_up_and_goes_on_from_the_restored_store(tmp_path, copy):
    fed = alerts(60)
    with RunningMcc(tmp_path) as daemon:
        for message in fed[:20]:
            daemon.drop(message.name, message.text)
        daemon.start()
        daemon.wait_until_done(20)
        assert mcc("store", "backup", tmp_path, copy).returncode == 0
        for message in fed[20:40]:
            daemon.drop(message.name, message.text)
        daemon.wait_until_done(40)
        daemon.wait(lambda: not list(daemon.incoming.iterdir()), "an empty spool")
        with pytest.raises(StoreError, match="already running"):
            restore(tmp_path / "mcc.db", copy, skip=0)
        daemon.process.kill()  # Its latest commits are then only in the log.
        daemon.process.wait()

        (done,) = json_lines(mcc("store", "restore", tmp_path, copy, "--json"))
        assert query(done["kept_as"], "SELECT count(*) FROM inbox") == [(40,)]
        for message in fed[40:]:
            daemon.drop(message.name, message.text)
        daemon.start()
        daemon.wait(lambda: not list(daemon.incoming.iterdir()), "an empty spool")
        waiting = "SELECT 1 FROM outbox WHERE delivered_at IS NULL"
        daemon.wait(lambda: not daemon.query(waiting), "the deliveries")
    assert daemon.query("SELECT count(*) FROM inbox WHERE kind = 'message'") == [(40,)]
    assert_promise_kept(fed, [each for each in daemon.collect() if b"\n/915/" not in each[1]])


def test_the_replaced_store_says_what_waits_and_which_number_was_last(path, copy):
    with opened(path) as store:
        queue(store, 99998)
        queue(store, 99999)
        back_up(path, copy)
        queue(store, 1)
        queue(store, 2)
        with store.batch() as batch:
            batch.mark_delivered([1, 3], "spool", datetime.now(UTC))
    done = restore(path, copy, skip=1000)
    assert (done.continued, done.skipped, done.carried_over) == (["UKMCC"], [], 1)
    assert state_of(path) == (2, [99999, 2])


@pytest.mark.parametrize("left", [None, b"", b"rubbish" * 1000])
def test_without_the_old_store_numbers_are_skipped(path, copy, left):
    with opened(path) as store:
        queue(store, 99500)
    back_up(path, copy)
    for file in path.parent.glob("mcc.db*"):
        file.unlink()
    if left is not None:
        path.write_bytes(left)
    done = restore(path, copy, skip=1000)
    assert (done.kept_as and done.kept_as.read_bytes(), done.skipped) == (left, ["UKMCC"])
    assert state_of(path) == (501, [99500])


def test_a_backup_overwrites_only_when_asked_and_never_the_store(path, copy):
    with opened(path) as store:
        queue(store, 1)
    copy.write_text("mine")
    with pytest.raises(StoreError, match="already exists"):
        back_up(path, copy)
    assert copy.read_text() == "mine"
    with pytest.raises(StoreError, match="the store itself"):
        back_up(path, path, overwrite=True)
    back_up(path, copy, overwrite=True)
    assert [file.name for file in path.parent.glob("*copy*")] == ["copy.db"]
    assert query(copy, "SELECT number FROM outbox") == [(1,)]


def cut_short(file):
    file.write_bytes(file.read_bytes()[:20_000])


def scribbled(file):
    data = file.read_bytes()
    file.write_bytes(data[:12_288] + b"\xff" * 8192 + data[20_480:])


@pytest.mark.parametrize(
    ("spoil", "problem"),
    [
        (cut_short, "malformed|damaged"),
        (scribbled, "malformed|damaged"),
        (lambda file: file.write_text("minutes\n" * 99), "not a database"),
        (lambda file: file.write_text(""), "not a store"),
        (lambda file: query(file, "UPDATE alembic_version SET version_num = '9'"), "newer"),
        (lambda file: query(file, "DELETE FROM inbox"), "damaged"),
    ],
)
def test_an_unfit_file_is_neither_restored_nor_backed_up(path, copy, spoil, problem):
    with opened(path) as store:
        queue(store, 1)
    shutil.copy(path, copy)
    spoil(copy)
    with pytest.raises(StoreError, match=problem):
        restore(path, copy, skip=0)
    with pytest.raises(StoreError, match=problem):
        back_up(copy, path.with_name("third.db"))
    assert state_of(path) == (1, [1])
    assert not [*path.parent.glob("*replaced*"), *path.parent.glob("*third*")]
