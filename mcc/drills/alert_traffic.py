"""Alerts whose destination is known without asking the MCC."""

import time
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import cycle
from math import inf
from pathlib import Path
from random import Random
from typing import NamedTuple

from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, travel
from mcc.drills.repeating import Repeating
from mcc.drills.tally import Alert, Tally
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator.beacons.activations import activate
from mcc.simulator.beacons.models import PLAIN_MODELS, Role, any_model
from mcc.simulator.luts.sit_writer import FeedMessage, SitWriter
from mcc.simulator.luts.solving import solutions
from mcc.simulator.luts.stations import luts_of
from mcc.simulator.outlets import folder_outlet
from sid_formats import Formats

WITHIN_KM = 80
DISTRESS_MODELS = [model for model in PLAIN_MODELS if model.role is Role.DISTRESS]


class Home(NamedTuple):
    """A beacon with this country's code, deep inside it, gives one SIT 185, to its SPOC."""

    country: int
    centre: Position
    spoc: str


FRANCE = Home(227, Position(47.0, 2.5), "SPOC-FR")
GERMANY = Home(211, Position(51.0, 10.3), "SPOC-DE")
PORTUGAL = Home(263, Position(39.0, -20.0), "SPOC-PT")
SPAIN = Home(224, Position(40.2, -3.5), "SPOC-ES")
SWEDEN = Home(265, Position(59.8, 15.0), "SPOC-SE")


class Traffic:
    """One MCC's LUTs. Each message is the only one of a new beacon."""

    def __init__(self, mcc: str, seed: int = 1, used: set[str] | None = None) -> None:
        """Those that share `used` never send the same beacon."""
        centre = Network(Settings().network).mccs[mcc]
        self._writer = SitWriter(Formats.load(), centre)
        # A Doppler image would alert a second authority, somewhere else.
        self._luts = [lut for lut in luts_of(centre).values() if lut.system is not System.LEOSAR]
        self._random = Random(seed)
        self._used = set() if used is None else used

    def alert(self, home: Home) -> FeedMessage:
        random, now = self._random, datetime.now(UTC)
        # A transmit time has no seconds, and no detection may seem to come after it.
        end = now.timestamp() // 60 * 60
        while True:
            place = travel(home.centre, random.uniform(0, 360), random.uniform(0, WITHIN_KM))
            model, start = any_model(random, DISTRESS_MODELS), end - random.uniform(300, 900)
            beacon = activate(random, model, home.country, place, start, end)
            if beacon.hex_id in self._used:
                continue
            for solution in solutions(random.choice(self._luts), beacon, random, noise=0):
                # A single MEOSAR burst may be held back as uncorroborated (A.001 4.2.1.4).
                if solution.bursts > 1 and solution.last < end:
                    self._used.add(beacon.hex_id)
                    return self._writer.write(solution, now)


class Feed(Repeating):
    """Puts alerts in a spool at a steady rate, whatever becomes of them, and tells the tally."""

    def __init__(
        self, traffic: Traffic, homes: Sequence[Home], folder: Path, tally: Tally, per_second: float
    ) -> None:
        self.folder = folder
        """May be changed, as when LUTs turn to another MCC."""
        self.alerts: list[Alert] = []
        """Those fed so far, in order."""
        self._traffic = traffic
        self._homes: Iterator[Home] = cycle(homes)
        self._tally = tally
        self._interval = 1 / per_second
        self._due = -inf
        super().__init__(self._send, pause_seconds=0)

    def _send(self) -> None:
        home = next(self._homes)
        message = self._traffic.alert(home)
        self._due = max(self._due + self._interval, time.monotonic())
        time.sleep(max(0, self._due - time.monotonic()))
        self._tally.expect(home.spoc, message.hex_id, time.monotonic())
        self.alerts.append(Alert(home.spoc, message.hex_id))
        with folder_outlet(self.folder) as send:
            send(message)
