"""Runs one daemon after another on the same store, each with a fault at a different step.

Each is a fork of this process. It first finishes what the last one left, is then given a new
alert, and is killed at the fault or else once the alert is delivered.
"""

import gc
import os
import shutil
import signal
import threading
import traceback
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime

from mcc.core.state import ALL
from mcc.daemon import configure, open_daemon, run_until_signalled
from mcc.daemon.upkeep.clock import CLOCK, ClockRecord
from mcc.settings import SettingsSource
from mcc.store import Entry, open_store
from tests.support import desk
from tests.support.daemon import RunningMcc, query, wait_until
from tests.support.faults import Fault, Saboteur
from tests.support.postgres import sql

SETTLED = 17
"""The exit status of a daemon that was ended with nothing left to do."""

WAITING = "SELECT destination, number FROM outbox WHERE delivered_at IS NULL"


@dataclass
class Life:
    fault: Fault | None
    beacon: str | None
    steps: list = field(default_factory=list)
    status: int | None = None
    log: str = ""
    at_restart: list = field(default_factory=list)
    """(destination, bytes) delivered before its own alert came."""
    later: list = field(default_factory=list)
    unmarked: list = field(default_factory=list)
    """(destination, number) that the store had as waiting when it ended."""


def sweep(folder, url, how):
    """The lives: two with no fault, one for each fault, and a last restart."""
    rig = _Rig(folder, url)
    lives = [rig.live(None), rig.live(None)]
    for step in lives[-1].steps:
        for when in _moments(step, how):
            lives.append(rig.live(Fault(step, when, how)))
            if lives[-1].status not in (SETTLED, -signal.SIGKILL):
                return lives
    return [*lives, rig.live(None, with_alert=False)]


def _moments(step, how):
    """Leaves out faults that the store cannot tell from one that is tried."""
    if step.startswith("SELECT"):
        return ("before",) if how == "error" and step.endswith(" #1") else ()
    if step.startswith(("INSERT", "UPDATE", "DELETE")):
        return ("after",)  # It takes no effect before its commit.
    return ("before", "after")


class _Rig:
    def __init__(self, folder, url):
        settings = 'links.spool = {type = "spool", poll_seconds = 0.01}\n'
        if url:
            settings += f'store.url = "{url}"\nstore.lease_seconds = 60\n'
        self._mcc = RunningMcc(folder, settings)
        self._folder, self._url, self._count = folder, url, 0
        self._configuration = configure(SettingsSource(folder / "mcc.toml"), folder)
        self._warm_up()

    def _warm_up(self):
        """What is built on first use is built once, here, in a transaction that is given up."""
        core, now, text = self._configuration.core, datetime.now(UTC), _alert(0)[1]
        settings = self._configuration.settings.store
        with open_store(settings) as store, suppress(InterruptedError), store.batch() as batch:
            batch.has_seen(b"")
            entry = Entry("spool", "", now, b"", 0, text, None)
            batch.add(entry, now, core.process(text, now, batch))
            batch.put(CLOCK, ALL, ClockRecord(now, 0, ()), now)
            batch.mark_delivered([1], "spool", now)
            batch.write()
            raise InterruptedError
        self._end_the_lease()
        gc.freeze()

    def _end_the_lease(self):
        """In place of the wait for it to run out."""
        if self._url:
            sql(self._url, "UPDATE lease SET expires_at = now()")

    def live(self, fault, with_alert=True):
        self._count += 1
        beacon, text = _alert(self._count) if with_alert else (None, None)
        life = Life(fault, beacon)
        if (child := os.fork()) == 0:
            self._be_the_daemon(fault, text)
        life.status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        self._end_the_lease()
        life.steps = (self._folder / "steps").read_text().splitlines()
        life.log = (self._folder / "log").read_text()[-2000:]
        aside = self._folder / "at_restart"
        life.at_restart = [(f.parent.name, f.read_bytes()) for f in aside.glob("*/*.TXT")]
        shutil.rmtree(aside, ignore_errors=True)
        life.later, life.unmarked = self._mcc.collect(), self._query(WAITING)
        return life

    def _query(self, statement):
        return sql(self._url, statement) if self._url else query(self._folder / "mcc.db", statement)

    def _be_the_daemon(self, fault, text):
        try:
            with (self._folder / "log").open("w") as log:
                os.dup2(log.fileno(), 2)
            saboteur = Saboteur(fault, self._folder / "steps")
            configuration = self._configuration.with_new_links()
            with open_daemon(configuration) as daemon:
                arguments = (daemon, saboteur, text)
                threading.Thread(target=self._be_the_peers, args=arguments, daemon=True).start()
                run_until_signalled(daemon)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)

    def _be_the_peers(self, daemon, saboteur, text):
        try:
            self._settle(daemon)
            aside = self._folder / "at_restart"
            aside.mkdir()
            for destination in list(self._folder.glob("spool/out/*")):
                destination.rename(aside / destination.name)
            if text:
                saboteur.armed = True
                self._mcc.drop("ALERT.TXT", text)
                self._settle(daemon)
            if not saboteur.is_killing:
                os._exit(SETTLED)
        except BaseException:
            traceback.print_exc()
            os._exit(1)

    def _settle(self, daemon):
        def is_settled():
            leader = daemon.status.leader
            if not (
                leader and all(each.is_open for each in leader.connections.link_loops.values())
            ):
                return False
            delivery_loops = list(leader.connections.delivery_loops.values())
            if any(self._mcc.incoming.iterdir()) or not all(each.idle for each in delivery_loops):
                return False
            return not self._query(WAITING)

        wait_until(is_settled, "every alert to be delivered", seconds=20)


def _alert(number):
    """A new beacon with a position in France and one in Italy, so two destinations."""
    beacon = desk.epirb(serial=number)
    minutes = (datetime.now(UTC) - desk.START).total_seconds() // 60 - 1
    text = desk.doppler(beacon, desk.FRANCE, desk.ITALY, minutes=minutes)
    return desk.decode(beacon).hex_id, f"/{number:05}{text[6:]}"
