"""A real `mcc run` process, and what can be seen of it from outside."""

import json
import re
import signal
import sqlite3
import subprocess
import time
from collections import defaultdict
from contextlib import closing
from datetime import UTC, datetime
from http.client import HTTPConnection
from pathlib import Path

from tests.support.command import MCC

FREE_PORT = ["--set", "console.port=0"]

# What `alerts` gives was detected up to an hour ago, and so may well be late.
ALARMS_BUT_TIMING = "SELECT kind FROM alarms WHERE kind != 'timing'"


def wait_until(condition, what, seconds=90):
    start = time.monotonic()
    while not (result := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, f"gave up waiting for {what}"
        time.sleep(min(0.01 + waited / 20, 0.1))  # Looking takes CPU from what is waited for.
    return result


def query(store_file, sql, *parameters):
    with closing(sqlite3.connect(store_file, timeout=60)) as connection, connection:
        return connection.execute(sql, parameters).fetchall()


def alerts(count, seed=1):
    """Messages for FMCC, each of a different beacon that gives an alert."""
    from mcc.simulator.feed import feed

    return list(feed("FMCC", seed=seed, count=count, start=datetime.now(UTC), distinct=True))


class RunningMcc:
    """FMCC in a folder, with these lines in its settings. Leaving the block kills it."""

    def __init__(self, folder, settings=""):
        self.folder = Path(folder)
        self.incoming = self.folder / "spool" / "in"
        self.incoming.mkdir(parents=True, exist_ok=True)
        if not (self.folder / "mcc.toml").exists():
            (self.folder / "mcc.toml").write_text(f'mcc = "FMCC"\n{settings}')
        self.log_folder = self.folder
        self.process = None
        self._starts = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process:
            self.stop(signal.SIGKILL)

    def start(self, command=MCC, *options):
        self.launch(command, *options)
        self.wait(lambda: self.events("ready"), "the ready event")

    def command_line(self, command=MCC, *options):
        """The console takes a free port, unless the settings or options give one."""
        settings = (self.folder / "mcc.toml").read_bytes()
        is_own = re.search(rb"(?m)^\s*(console\.port|\[console])", settings)
        return [*command, "run", self.folder, *([] if is_own else FREE_PORT), *options]

    def launch(self, command=MCC, *options):
        self._starts += 1
        self._log = self.log_folder / f"log.{self._starts}"
        with self._log.open("w") as log:
            self.process = subprocess.Popen(self.command_line(command, *options), stderr=log)

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.process.wait(60)

    def reload(self, settings):
        """With these lines in place of its settings. Returns the `reloaded` event or the alarm."""

        def answers():
            failed = [each for each in self.events("alarm") if each["kind"] == "reload_failed"]
            return sorted(failed + self.events("reloaded"), key=lambda each: each["timestamp"])

        before = len(answers())
        text = settings if settings.startswith("mcc =") else f'mcc = "FMCC"\n{settings}'
        (self.folder / "mcc.toml").write_text(text)
        self.process.send_signal(signal.SIGHUP)
        return self.wait(lambda: answers()[before:], "the reload")[0]

    def get(self, path):
        """From the console: the status and the text."""
        (console,) = self.wait(lambda: self.events("console"), "the console's address")
        with closing(HTTPConnection(console["host"], console["port"], timeout=60)) as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            return response.status, response.read().decode()

    def metrics(self):
        """By the sample's name, followed by its label's value if it has one."""
        from prometheus_client.parser import text_string_to_metric_families

        return {
            " ".join((sample.name, *sample.labels.values())): sample.value
            for family in text_string_to_metric_families(self.get("/metrics")[1])
            for sample in family.samples
        }

    def wait(self, condition, what):
        def met():
            ended = self.process.poll() is not None
            result = condition()
            assert result or not ended, self._log.read_text()[-3000:]
            return result

        return wait_until(met, what)

    def wait_until_done(self, messages):
        """Until the inbox holds this many messages and all that they sent is delivered."""
        sql = "SELECT (SELECT count(*) FROM inbox), count(*) FROM outbox WHERE delivered_at IS NULL"
        self.wait(lambda: self.query(sql) == [(messages, 0)], f"{messages} messages to be done")

    def events(self, name):
        """Those of the latest start."""
        lines = self._log.read_text().split("\n")[:-1]
        return [json.loads(line) for line in lines if f'"event": "{name}"' in line]

    def query(self, sql, *parameters):
        return query(self.folder / "mcc.db", sql, *parameters)

    def drop(self, name, content):
        temporary = (self.incoming / name).with_suffix(".TMP")
        temporary.write_bytes(content if isinstance(content, bytes) else content.encode())
        temporary.rename(self.incoming / name)

    def collect(self):
        """Takes what was delivered, as a receiver does: a list of (destination, bytes)."""
        taken = []
        for file in sorted(self.folder.glob("spool/out/*/*.TXT")):
            taken.append((file.parent.name, file.read_bytes()))
            file.unlink()
        return taken


def beacon_in(data):
    """The 15-hex ID in a SIT 185, or that of the beacon message in an alert to an MCC."""
    from mcc.beacon import decode

    text = data.decode()
    if found := re.search(r"HEX ID:? +([0-9A-F]{5} ?[0-9A-F]{5} ?[0-9A-F]{5})", text):
        return found[1].replace(" ", "")
    return decode(re.search(r"/([0-9A-F]{30,36})\b", text)[1]).hex_id


def assert_promise_kept(fed, received):
    """Judged at the receiving end, from (destination, bytes) with every repeat."""
    by_number, numbers_of_alert = defaultdict(dict), defaultdict(set)
    for destination, data in received:
        number, sit = re.match(rb"/(\d{5}) .*?\n/(\d{3})/", data, re.DOTALL).groups()
        first_copy = by_number[destination].setdefault(int(number), data)
        assert data == first_copy, "a repeat differs"
        numbers_of_alert[beacon_in(data), destination, sit].add(number)
    assert {beacon for beacon, _, _ in numbers_of_alert} == {message.hex_id for message in fed}
    assert not {alert for alert, numbers in numbers_of_alert.items() if len(numbers) > 1}
    for messages in by_number.values():
        assert sorted(messages) == list(range(1, len(messages) + 1))
