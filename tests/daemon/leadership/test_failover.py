"""Real daemons that share a PostgreSQL database, and one spool."""

import shutil
import signal
from contextlib import ExitStack
from pathlib import Path

import pytest

from mcc.drills.postgres_cluster import url_of
from mcc.store import migrations
from tests.support.command import MCC, json_lines, mcc, mcc_after
from tests.support.daemon import (
    ALARMS_BUT_TIMING,
    RunningMcc,
    alerts,
    assert_promise_kept,
    wait_until,
)
from tests.support.postgres import new_database, new_server, sql


def patched(code):
    return mcc_after(f"import os, signal, time\n{code}")


class Pair:
    def __init__(self, folder, url, stack):
        settings = f"""
            store.url = "{url}"
            links.spool = {{type = "spool", folder = "{folder / "a" / "spool"}"}}
        """
        self.url = url
        self.a, self.b = (stack.enter_context(RunningMcc(folder / n, settings)) for n in "ab")
        self.unfed, self.fed, self.received = alerts(12), [], []

    def start(self, command=MCC):
        self.a.start(command)
        self.b.launch()
        self.b.wait(lambda: self.b.events("standby"), "the standby")

    def feed(self, count=3):
        for _ in range(count):
            self.fed.append(message := self.unfed.pop(0))
            self.a.drop(message.name, message.text)

    def settle(self):
        done = """SELECT (SELECT count(*) FROM inbox WHERE kind = 'message'), count(*)
            FROM outbox WHERE delivered_at IS NULL"""
        wait_until(lambda: not any(self.a.incoming.iterdir()), "an empty spool")
        wait_until(lambda: sql(self.url, done) == [(len(self.fed), 0)], "the deliveries")
        self.received += self.a.collect()
        assert_promise_kept(self.fed, self.received)


@pytest.fixture
def pair(tmp_path):
    with ExitStack() as stack:
        yield Pair(tmp_path, new_database(), stack)


def test_the_standby_is_idle_until_the_leader_is_killed_and_then_goes_on_from_there(pair):
    a, b = pair.a, pair.b
    pair.start()
    pair.feed()
    pair.settle()
    leader = a.events("leading")[-1]
    assert b.get("/healthz")[0] == 200
    assert b.get("/readyz") == (503, f"This daemon is a standby, and {leader['node']} leads.\n")
    assert (a.metrics()["mcc_leader"], b.metrics()["mcc_leader"]) == (1, 0)
    assert b.reload((b.folder / "mcc.toml").read_text())["event"] == "reloaded"
    assert not b.events("link_up")

    a.stop(signal.SIGKILL)
    a.drop("AGAIN.TXT", pair.fed[0].text)
    pair.feed()
    pair.settle()
    assert b.events("leading")[0]["epoch"] > leader["epoch"]
    assert (len(b.events("duplicate")), b.get("/readyz")[0]) == (1, 200)
    assert sql(pair.url, ALARMS_BUT_TIMING) == [("takeover",)]


def test_a_leader_frozen_within_a_transaction_is_replaced_and_does_nothing_on_waking(pair):
    a, b = pair.a, pair.b
    pair.start(
        patched(
            "from mcc.store.batch import Batch; write = Batch.write\n"
            "def freeze(batch):\n"
            "    has_input = bool(batch._inbox); write(batch)\n"
            "    if has_input: Batch.write = write; os.kill(os.getpid(), signal.SIGSTOP)\n"
            "Batch.write = freeze"
        )
    )
    pair.feed()
    pair.settle()
    assert b.events("leading")
    a.process.send_signal(signal.SIGCONT)
    a.wait(lambda: a.events("standby"), "the old leader to stand by")
    pair.feed()
    pair.settle()
    assert a.events("decided") == a.events("delivered") == a.events("task_died") == []
    assert len(pair.received) == len(set(pair.received))

    assert b.stop() == 0
    pair.feed()
    pair.settle()
    assert sql(pair.url, ALARMS_BUT_TIMING) == [("takeover",)]  # None for the clean stop.


def test_a_leader_that_is_busy_for_longer_than_its_lease_keeps_it(pair):
    pair.feed(4)
    pair.start(
        patched(
            "from mcc.core import Core; process = Core.process\n"
            "def slowly(*arguments):\n"
            "    until = time.monotonic() + 1\n"
            "    while time.monotonic() < until: pass\n"
            "    return process(*arguments)\n"
            "Core.process = slowly"
        )
    )
    pair.settle()
    assert sql(pair.url, "SELECT epoch FROM lease") == [(1,)]


def test_commands_go_to_the_leader_and_a_handover_needs_a_standby(pair):
    a, b = pair.a, pair.b
    a.start()
    refused = mcc("handover", a.folder)
    assert (refused.returncode, "no standby" in refused.stderr) == (1, True)
    b.launch()
    b.wait(lambda: b.events("standby"), "the standby")
    command = ("enter-tac", "tac=230", "text=AIS")
    misplaced = mcc("command", b.folder, *command)
    assert (misplaced.returncode, f"in {a.folder}: run" in misplaced.stderr) == (1, True)
    assert not list(b.folder.glob("commands/*.json"))

    pair.feed(6)
    (done,) = json_lines(mcc("handover", b.folder, "--json"))
    pair.feed(6)
    pair.settle()
    assert (done["from"], done["to"]) == tuple(it.events("leading")[0]["node"] for it in (a, b))
    assert len(pair.received) == len(set(pair.received))
    assert a.get("/readyz")[0] == 503
    assert json_lines(mcc("command", b.folder, *command, "--json"))[0]["queued"] is False
    assert f"leads (epoch 2); standbys: {done['from']};" in mcc("check", a.folder).stdout


def test_a_newer_release_migrates_only_once_it_leads_and_the_older_then_exits(pair, tmp_path):
    scripts = shutil.copytree(Path(migrations.__file__).parent, tmp_path / "migrations")
    (scripts / "versions" / "next.py").write_text(
        f"from alembic import op\nrevision, down_revision = '9999', '{migrations.HEAD}'\n"
        "def upgrade(): op.execute('ALTER TABLE outbox ADD later text')"
    )
    newer = patched(
        "from mcc.store import migrations\n"
        f"migrations.HEAD, migrations.__file__ = '9999', '{scripts}/__init__.py'"
    )
    pair.a.start()
    pair.b.launch(newer)
    pair.b.wait(lambda: pair.b.events("standby"), "the standby")
    assert sql(pair.url, "SELECT * FROM alembic_version") == [(migrations.HEAD,)]
    assert mcc("handover", pair.a.folder).returncode == 0
    assert pair.a.process.wait(60) == 1
    assert "newer release (schema 9999" in (pair.a.folder / "log.1").read_text()
    pair.feed()
    pair.settle()


def test_a_commit_of_unknown_fate_counts_once_and_a_delivery_is_not_repeated(pair):
    pair.a.start(
        patched(
            "from mcc.store.batch import Batch; from mcc.store.postgres_session import Session\n"
            "write, commit, faults = Batch.write, Session.commit, ['_inbox', '_delivered']\n"
            "def cut(session): del session.commit; commit(session); session._give_up('cut')\n"
            "def arm(batch):\n"
            "    session = batch._connection.connection.driver_connection\n"
            "    if faults and getattr(batch, faults[0]):\n"
            "        if faults.pop(0) == '_inbox': session.commit = lambda: cut(session)\n"
            "        else: session._give_up('cut')\n"
            "    write(batch)\n"
            "Batch.write = arm"
        )
    )
    pair.feed(1)
    pair.settle()
    assert [each["reason"] for each in pair.a.events("standby")] == ["cut", "cut"]
    assert pair.a.events("duplicate")
    # The first destination's mark was cut off, and is made from memory.
    logged = sum(len(each["numbers"]) for each in pair.a.events("delivered"))
    assert logged < len(pair.received)


def test_a_daemon_waits_for_its_database_and_follows_a_promotion(tmp_path):
    with new_server() as primary, ExitStack() as stack:
        standby = primary.synchronous_standby()
        pair = Pair(tmp_path, url_of(primary, standby), stack)
        daemon = pair.a
        primary.stop()
        daemon.launch()
        daemon.wait(lambda: daemon.events("store_unavailable"), "the outage")
        assert (daemon.get("/healthz")[0], daemon.get("/readyz")[0]) == (200, 503)
        primary.start()
        pair.feed()
        daemon.wait(lambda: daemon.events("delivered"), "a delivery")

        primary.kill()
        pair.feed()
        daemon.wait(lambda: daemon.events("store_unavailable")[1:], "the second outage")
        assert len(list(daemon.incoming.iterdir())) >= 3
        assert daemon.metrics()["mcc_store_available"] == 0
        standby.promote()
        pair.settle()
        assert ("store_unavailable",) in sql(pair.url, "SELECT kind FROM alarms")
        assert daemon.stop() == 0
