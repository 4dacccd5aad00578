"""Each beacon activation's solutions, gathered on disk and folded into what R.006 asks of it."""

import pickle
import sqlite3
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby
from typing import NamedTuple

from mcc.distribution.alert import Alert, Doppler, System
from mcc.distribution.geometry import Position, distance_km
from mcc.distribution.site import CONFIRMED_STATUS
from mcc.monitoring.period import Observation
from mcc.settings import Rules

POSITIONS_KEPT = 32


class Heard(NamedTuple):
    """One solution."""

    hex_id: str
    country_code: int | None
    """None if the beacon message is invalid."""
    system: System
    satellite: int
    lut: str
    received: datetime
    detected: datetime
    doppler: tuple[Position, ...]
    """A and B, or nothing."""
    others: tuple[Position, ...]
    """Encoded, DOA, or marked as confirmed by the sender."""
    confirmed: bool
    """The MCC held the position as confirmed after it."""

    def is_same_pass(self, other: "Heard", rules: Rules) -> bool:
        apart = abs(self.detected - other.detected) / timedelta(minutes=1)
        return self.satellite == other.satellite and apart <= rules.same_event_minutes


@dataclass(slots=True)
class Relay:
    """What came through one geostationary satellite, or through any."""

    received: datetime
    first: datetime
    last: datetime
    before_leosar: bool


@dataclass(slots=True)
class Activation:
    site: int
    first: Heard
    geosar: dict[int | None, Relay] = field(default_factory=dict)
    """By satellite, and under None for all together."""
    geoluts: set[tuple[int, str]] = field(default_factory=set)
    leosar: Heard | None = None
    located: Heard | None = None
    """The first with Doppler positions."""
    before_second_pass: set[int] = field(default_factory=set)
    """The geostationary satellites that had relayed it by then."""
    confirmed: Position | None = None
    """The first Doppler position to be confirmed."""
    _second_pass: bool = False
    _recent: deque[Heard] = field(default_factory=lambda: deque(maxlen=POSITIONS_KEPT))
    _dopplers: deque[Heard] = field(default_factory=lambda: deque(maxlen=POSITIONS_KEPT))

    def add(self, heard: Heard, rules: Rules) -> None:
        if heard.system is System.GEOSAR:
            self._add_geosar(heard)
        elif heard.system is System.LEOSAR:
            self.leosar = self.leosar or heard
            if self.located and not heard.is_same_pass(self.located, rules):
                self._second_pass = True
            if heard.doppler:
                self.located = self.located or heard
        if self.confirmed is None and (heard.doppler or heard.others):
            (self._dopplers if heard.doppler else self._recent).append(heard)
            if heard.confirmed:
                self.confirmed = self._matching_side(rules)

    def _add_geosar(self, heard: Heard) -> None:
        self.geoluts.add((heard.satellite, heard.lut))
        if not self._second_pass:
            self.before_second_pass.add(heard.satellite)
        time = heard.detected
        for key in (None, heard.satellite):
            relay = self.geosar.setdefault(key, Relay(heard.received, time, time, not self.leosar))
            relay.first, relay.last = min(relay.first, time), max(relay.last, time)

    def _matching_side(self, rules: Rules) -> Position | None:
        """The archive says that a position was confirmed, but not which."""
        pairs = [
            (distance_km(side, other), order, side)
            for order, one in enumerate(self._dopplers)
            for each in (*self._recent, *self._dopplers)
            for other in (*each.others, *(() if each.is_same_pass(one, rules) else each.doppler))
            for side in one.doppler
        ]
        km, _, side = min(pairs, default=(0, 0, None))
        limits = (
            rules.doppler_doppler_match_km,
            rules.doppler_encoded_match_km,
            rules.doa_doppler_match_km,
        )
        return side if km <= max(limits) else None


class Activations:
    """A nameless SQLite file does the sorting, so memory does not grow with the period."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._scratch = sqlite3.connect("")
        self._scratch.execute("CREATE TABLE heard (site INTEGER, data BLOB)")
        self._scratch.execute("CREATE INDEX by_site ON heard (site)")

    def close(self) -> None:
        self._scratch.close()

    def add(self, seen: Observation, alert: Alert) -> None:
        verdict, computed, beacon = seen.verdict, alert.computed, alert.beacon
        doppler = computed.positions if isinstance(computed, Doppler) else ()
        marked = (alert.confirmed_by_sender,) if alert.confirmed_by_sender else ()
        words = filter(None, (verdict.status, verdict.action))
        heard = Heard(
            beacon.hex_id,
            beacon.country_code if beacon.valid else None,
            alert.detection.system,
            min(alert.detection.satellites, default=0),
            alert.source,
            seen.record.received_at,
            alert.detection.last,
            doppler,
            (*alert.positions[len(doppler) :], *marked),
            any(int(word[2:]) >= CONFIRMED_STATUS for word in words),
        )
        self._scratch.execute(
            "INSERT INTO heard VALUES (?, ?)", (verdict.site, pickle.dumps(heard))
        )

    def __iter__(self) -> Iterator[Activation]:
        rows = self._scratch.execute("SELECT site, data FROM heard ORDER BY site, rowid")
        for site, of_site in groupby(rows, key=lambda row: row[0]):
            activation = None
            for _, data in of_site:
                heard: Heard = pickle.loads(data)
                activation = activation or Activation(site, heard)
                if activation.first.country_code is None and heard.country_code is not None:
                    activation.first = heard
                activation.add(heard, self._rules)
            if activation:
                yield activation
