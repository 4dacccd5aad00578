"""Real daemons that share a PostgreSQL database, and one spool."""

import signal
import sys
from contextlib import ExitStack

import pytest

from tests.support.command import MCC, json_lines, mcc
from tests.support.daemon import RunningMcc, alerts, assert_promise_kept, wait_until
from tests.support.postgres import new_database, sql


class Pair:
    def __init__(self, folder, url, stack, lease_seconds=2.5):
        settings = f"""
            store.url = "{url}"
            store.lease_seconds = {lease_seconds}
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
    assert sql(pair.url, "SELECT kind FROM alarms") == [("takeover",)]
