"""Everything that a drill's script can start, watch and wait for."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from mcc.drills.alert_traffic import Feed, Home, Traffic
from mcc.drills.broker import Broker
from mcc.drills.cuttable_links import TcpLine
from mcc.drills.local_daemon import POLL_SECONDS, LocalDaemon
from mcc.drills.postgres_cluster import Postgres
from mcc.drills.processes import MissingProgramError, Process, uninterrupted
from mcc.drills.receivers import FileReceiver, MqttReceiver
from mcc.drills.repeating import Repeating
from mcc.drills.tally import Alert, Tally
from mcc.drills.timeline import Entry, from_log, noted

P = TypeVar("P", bound=Process)

PER_SECOND = 40
PATIENCE_SECONDS = 20
"""For any one step."""
DAEMON_PATIENCE_SECONDS = 60
"""For a step that starts a process, which a busy machine slows the most."""
SILENCE_SECONDS = 10
"""Longer than the daemon's slowest retry and its wait for a missing number, together."""


class StepError(Exception):
    """Something that the script waited for did not happen."""


class Stage:
    def __init__(self, folder: Path, cleanup: ExitStack, overrides: Sequence[str]) -> None:
        self.folder = folder
        self.tally = Tally()
        self.outage_limit_seconds = inf
        """An outage of this length fails the drill."""
        self._beacons: set[str] = set()
        self._cleanup = cleanup
        self._overrides = overrides
        self._input_seen_at = -inf
        self._notes: list[Entry] = []
        self._processes: list[Process] = []
        self._daemons: list[LocalDaemon] = []
        self._feeds: list[Feed] = []
        self._watched: list[Repeating] = []
        self._receivers: list[FileReceiver | MqttReceiver] = []

    def note(self, text: str) -> None:
        self._notes.append(noted(text))

    def timeline(self) -> list[Entry]:
        logged = (e for each in self._daemons for e in from_log(each.name, each.all_events()))
        return sorted([*self._notes, *logged], key=lambda entry: entry.at)

    def launch(self, process: P) -> P:
        """The drill fails if it ends by itself."""
        self._cleanup.callback(process.kill)
        self._processes.append(process)
        process.start()
        return process

    def daemon(self, mcc: str, *settings: str, name: str | None = None) -> LocalDaemon:
        """Starts one, without waiting for it. A second of the same MCC needs a `name`."""
        daemon = LocalDaemon(
            self.folder / (name or mcc),
            mcc,
            seconds=DAEMON_PATIENCE_SECONDS,
            settings=settings,
            overrides=self._overrides,
            name=name or mcc,
        )
        self._daemons.append(daemon)
        return self.launch(daemon)

    def broker(self) -> Broker:
        broker = self.launch(Broker(self.folder / "broker"))
        self.wait_for("Mosquitto to listen", broker.is_listening)
        self.note(f"Mosquitto listens on port {broker.port}.")
        return broker

    def postgres(self) -> Postgres:
        if not find_spec("psycopg"):
            raise MissingProgramError("psycopg is missing: pip install 'sarsat-mcc[postgres]'")
        with uninterrupted():
            server = Postgres()
            self._cleanup.callback(server.close)
        self.launch(server)
        self.note(f"PostgreSQL listens on port {server.port}.")
        return server

    def standby_of(self, primary: Postgres) -> Postgres:
        standby = primary.synchronous_standby()
        self._processes.append(standby)
        self.note(f"Its synchronous standby listens on port {standby.port}.")
        return standby

    def line_to(self, port: int) -> TcpLine:
        line = TcpLine(port)
        self._cleanup.callback(line.close)
        return line

    def receive_files(self, folder: Path, link: str = "spool") -> None:
        receiver = FileReceiver(folder, link, self.tally)
        self._cleanup.callback(receiver.stop)
        self._receivers.append(receiver)
        self._watched.append(receiver)

    def receive_mqtt(self, port: int, destination: str, link: str) -> None:
        receiver = MqttReceiver(port, destination, link, self.tally)
        self._cleanup.callback(receiver.stop)
        self._receivers.append(receiver)
        self.wait_for(f"{destination} to subscribe", receiver.subscribed.is_set)

    def feed(
        self,
        daemon: LocalDaemon,
        *homes: Home,
        traffic: Traffic | None = None,
        per_second: int = PER_SECOND,
    ) -> Feed:
        traffic = traffic or Traffic(daemon.mcc, seed=len(self._feeds) + 1, used=self._beacons)
        feed = Feed(traffic, homes, daemon.in_folder, self.tally, per_second)
        self._cleanup.callback(feed.stop)
        self._feeds.append(feed)
        self._watched.append(feed)
        spocs = ", ".join(home.spoc for home in homes)
        self.note(f"LUTs begin to send {daemon.mcc} {per_second} alerts a second, for {spocs}.")
        return feed

    def wait_for(
        self, what: str, look: Callable[[], object], seconds: float = PATIENCE_SECONDS
    ) -> None:
        deadline = time.monotonic() + seconds
        while not look():
            self._check()
            if time.monotonic() > deadline:
                raise StepError(f"gave up waiting for {what} after {seconds:g} seconds")
            time.sleep(POLL_SECONDS)

    def wait_for_alerts(self, count: int, link: str = "spool") -> None:
        """Until so many more have arrived by that link."""
        goal = self.tally.new_by_link[link] + count
        self.wait_for(f"alerts by {link}", lambda: self.tally.new_by_link[link] >= goal)

    def wait_for_all(self, what: str, alerts: Sequence[Alert], sender: str | None = None) -> None:
        self.wait_for(what, lambda: self.tally.has(alerts, sender))

    def feed_until(self, total: int) -> None:
        seconds = PATIENCE_SECONDS + 2 * total / PER_SECOND
        self.wait_for("the feed", lambda: self.tally.accepted >= total, seconds)

    def drain(self) -> None:
        """Ends the feeds, and waits until every alert has come or no more do."""
        for feed in self._feeds:
            feed.stop()
        self.note(f"The feed ends, after {self.tally.accepted} alerts.")
        arrived, since = self.tally.arrived, time.monotonic()
        while arrived < self.tally.accepted and not self._is_silent(since):
            self._check()
            time.sleep(POLL_SECONDS)
            if self.tally.arrived > arrived:
                arrived, since = self.tally.arrived, time.monotonic()
        self.note(f"{arrived} of the {self.tally.accepted} alerts have arrived.")

    def close_down(self) -> None:
        """The receivers listen to the last, for a duplicate may still wait in an outbox."""
        self._check()
        # Standbys go first, or they would take over.
        for daemon in sorted(self._daemons, key=lambda each: each.role() == "leading"):
            daemon.stop()
        for receiver in self._receivers:
            receiver.stop()
        self._check()

    def _is_silent(self, since: float) -> bool:
        """A busy machine can take long over a backlog, and what is still in a spool is not lost."""
        seconds = time.monotonic() - since
        if any(any(each.in_folder.glob("*.TXT")) for each in self._daemons):
            self._input_seen_at = time.monotonic()
            return seconds >= DAEMON_PATIENCE_SECONDS
        return min(seconds, time.monotonic() - self._input_seen_at) >= SILENCE_SECONDS

    def _check(self) -> None:
        for process in self._processes:
            process.check()
        for work in self._watched:
            work.check()


@contextmanager
def open_stage(overrides: Sequence[str] = (), within: Path | None = None) -> Iterator[Stage]:
    """No process, thread or file outlives the block. `overrides` apply to every daemon."""
    cleanup = ExitStack()
    try:
        with uninterrupted():
            folder = cleanup.enter_context(TemporaryDirectory(prefix="mcc-drill-", dir=within))
        yield Stage(Path(folder).resolve(), cleanup, overrides)
    finally:
        with uninterrupted():
            cleanup.close()
