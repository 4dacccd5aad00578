"""The lease, the fence and the connection, on real servers."""

import os
import random
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from datetime import UTC, datetime

import pytest
from sqlalchemy.exc import DataError

from mcc.core import Alarm
from mcc.core.state import MESSAGE_NUMBERS
from mcc.drills.postgres_cluster import url_of
from mcc.settings import SettingsError, SettingsSource
from mcc.settings.store import StoreSettings
from mcc.store import NotLeadingError, StoreError, open_store
from mcc.store.leadership import term
from mcc.store.leadership.election import Election
from tests.support.command import mcc
from tests.support.daemon import wait_until
from tests.support.postgres import Place, new_server, shared_server, sql

NOW = datetime.now(UTC)
WAITING_FOR = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND {}".format


@pytest.fixture
def place(tmp_path):
    return Place("postgresql", tmp_path)


def write(store, text):
    with store.batch() as batch:
        batch.add_alarm(Alarm("gap", text), NOW)


def test_of_several_that_start_at_once_one_makes_the_tables_and_one_leads(place, tmp_path):
    with ExitStack() as stack:
        rivals = [stack.enter_context(closing(Election(place.settings, tmp_path))) for _ in "abcd"]
        for each in rivals:
            each.start()
        wait_until(
            lambda: all(it.term or it.fault or (it.seen and it.seen.leader) for it in rivals),
            "a verdict",
        )
        assert [each.fault for each in rivals] == [None] * 4
        assert [each.term.epoch for each in rivals if each.term] == [1]


@pytest.mark.parametrize("use", [lambda it: write(it, "Late."), lambda it: it.waiting("A", 1)])
def test_a_leader_whose_own_clock_has_noticed_nothing_is_fenced_by_the_epoch(place, use):
    with open_store(place.settings) as store:
        place.query("UPDATE lease SET epoch = epoch + 1")
        with pytest.raises(NotLeadingError, match="another daemon"):
            use(store)
        assert not store.is_ours
    assert place.query("SELECT text FROM alarms") == []


def test_the_epoch_cannot_change_within_a_write_but_the_lease_can_be_renewed(place):
    with open_store(place.settings) as store, ThreadPoolExecutor() as threads:
        with store.batch() as batch:
            batch.add_alarm(Alarm("gap", "In time."), NOW)
            place.query("UPDATE lease SET expires_at = expires_at + interval '1s'")
            takeover = threads.submit(place.query, "UPDATE lease SET epoch = epoch + 1")
            wait_until(lambda: place.query(WAITING_FOR("wait_event_type = 'Lock'")), "the wait")
        takeover.result()
    assert place.query("SELECT text FROM alarms") == [("In time.",)]


def test_a_value_beyond_the_servers_limits_is_no_outage(place):
    def put_all(store):
        with store.batch() as batch:
            for key in (*range(500), random.Random(1).randbytes(9000).hex(), *range(500, 2000)):
                batch.put(MESSAGE_NUMBERS, str(key), 1, NOW)

    with open_store(place.settings) as store:
        with pytest.raises(DataError, match="index row"):
            put_all(store)
        write(store, "Next.")
    assert place.query("SELECT text FROM alarms") == [("Next.",)]


def test_a_connection_that_hangs_is_given_up(place):
    with open_store(place.settings) as store:
        ((backend,),) = place.query(WAITING_FOR("application_name LIKE 'mcc writer%'"))
        store._fence._session.watch(0.3)
        os.kill(backend, signal.SIGSTOP)
        try:
            with pytest.raises(NotLeadingError, match="has not answered"):
                write(store, "Unheard.")
        finally:
            os.kill(backend, signal.SIGCONT)


def test_a_commit_that_did_not_reach_the_standby_counts_only_once_it_has(tmp_path, monkeypatch):
    monkeypatch.setattr(term, "SILENCE_SECONDS", 60)
    with new_server() as primary, ThreadPoolExecutor() as threads:
        primary.sql("ALTER ROLE mcc SET synchronous_commit = off")  # Which must not count.
        standby = primary.synchronous_standby()
        settings = StoreSettings(url=url_of(standby, primary), lease_seconds=300)
        waiting = WAITING_FOR("wait_event = 'SyncRep'")
        with open_store(settings) as store:
            standby.stop()
            writing = threads.submit(write, store, "In doubt.")
            ((backend,),) = wait_until(lambda: sql(primary.url, waiting), "the commit's wait")
            sql(primary.url, f"SELECT pg_cancel_backend({backend})")
            with pytest.raises(NotLeadingError, match="synchronous standby"):
                writing.result()
        assert sql(primary.url, "SELECT text FROM alarms") == [("In doubt.",)]

        primary.sql(
            "SET synchronous_commit = local", "UPDATE lease SET expires_at = now()", database="mcc"
        )
        with closing(Election(settings, tmp_path)) as election:
            election.start()
            wait_until(lambda: sql(primary.url, waiting), "the takeover's wait")
            assert election.term is None
            standby.start()
            wait_until(lambda: election.term, "the takeover")
        primary.kill()
        standby.promote()
        assert sql(standby.url, "SELECT text FROM alarms") == [("In doubt.",)]


def test_the_password_is_sent_from_its_file(tmp_path):
    server = shared_server()  # Only its superuser needs a password.
    url = f"postgresql://postgres@127.0.0.1:{server.port}/postgres"
    (tmp_path / "mcc.toml").write_text(
        f'mcc = "FMCC"\nstore = {{url = "{url}", password.file = "word"}}'
    )
    for word, status in ((server._password, 0), ("hunter2", 1)):
        (tmp_path / "word").write_text(word)
        done = mcc("check", tmp_path)
        assert (done.returncode, word in done.stdout + done.stderr) == (status, False)
    assert "password authentication failed" in done.stdout


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://mcc:hunter2@{}/absent",
        "postgresql://mcc:a@hunter2@{}/mcc",
        "postgresql://mcc:hunter2/a@{}/mcc",
        "postgresql://mcc:hunter2%zz@{}/mcc",
        "postgresql://{}/mcc?password=hunter2&nonsense",
        "mysql://mcc:hunter2@{}/mcc",
    ],
)
def test_no_error_shows_a_password_in_the_url(url):
    source = SettingsSource(None, [f"store.url={url.format(f'127.0.0.1:{shared_server().port}')}"])
    with (
        pytest.raises((SettingsError, StoreError)) as caught,
        source.blamed(),
        open_store(source.load().store),
    ):
        pass
    assert "hunter2" not in str(caught.value)


def test_a_missing_driver_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "mcc.store.postgres")
    with pytest.raises(StoreError, match=r"pip install 'sarsat-mcc\[postgres]'"):
        __import__("mcc.store.postgres")


def test_a_leader_that_shows_no_life_is_replaced_though_its_thread_runs(place, tmp_path):
    brief = place.settings.model_copy(update={"lease_seconds": 1})
    with closing(Election(brief, tmp_path, hung_seconds=0.1)) as hung:
        hung.start()
        wait_until(lambda: hung.term, "the first leader")
        with closing(Election(place.settings, tmp_path)) as standby:
            standby.start()
            assert wait_until(lambda: standby.term, "the takeover").taken_from == hung.node
        assert hung.term.why_over
