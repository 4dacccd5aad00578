"""The period's activations, joined to the register and to their outcomes.

A year may hold more of them than memory should, so they are gathered in a temporary file.
"""

import sqlite3
from collections import Counter
from typing import NamedTuple

from mcc.beacon import Beacon, Kind, decode
from mcc.core.centre import Centre
from mcc.core.commands.annual_facts import FINDINGS
from mcc.core.outcome import Purpose
from mcc.core.register.beacon_ids import short_id
from mcc.core.register.entries import REGISTER
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC
from mcc.distribution.alert import System
from mcc.distribution.kinds.test_beacons import is_reference_beacon
from mcc.monitoring.period import Observation, Period
from mcc.store.journal import everything_on

TEST, UNKNOWN = "TEST", "UNKNOWN"
_TYPES = {
    Kind.EPIRB: "EPIRB",
    Kind.ELT: "ELT",
    Kind.ELT_DT: "ELT",
    Kind.PLB: "PLB",
    Kind.SHIP_SECURITY: "SSAS",
}

_SCHEMA = """
CREATE TABLE register (beacon PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE findings (beacon, site, classed_as, model, method, PRIMARY KEY (beacon, site));
CREATE TABLE activations (
    site INTEGER PRIMARY KEY, beacon, type, own, reported, satellite, first, last
);
"""
# `satellite` stays set only while one MEOSAR satellite alone has heard the beacon.
_ADD = """
INSERT INTO activations VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (site) DO UPDATE SET
    type = coalesce(type, excluded.type),
    own = max(own, excluded.own),
    reported = max(reported, excluded.reported),
    satellite = CASE WHEN satellite = excluded.satellite THEN satellite END,
    first = min(first, excluded.first),
    last = max(last, excluded.last)
"""
_TALLY = """
SELECT coalesce(type, ?), own, reported, satellite IS NOT NULL AND last - first <= ?,
    beacon IN register, classed_as, coalesce(model, ''), coalesce(method, ''), count(*)
FROM activations LEFT JOIN findings USING (beacon, site) GROUP BY 1, 2, 3, 4, 5, 6, 7, 8
"""
_ANOMALOUS = (
    "SELECT 1 FROM findings WHERE beacon = ? AND site = ? AND classed_as = 'processing-anomaly'"
)


class Activation(NamedTuple):
    """All that the report tells activations apart by."""

    beacon_type: str
    own: bool
    """It has one of this country's codes."""
    reported: bool
    """To a rescue centre, by this MCC."""
    uncorroborated: bool
    registered: bool
    classed_as: str | None
    model: str
    method: str


Tally = Counter[Activation]


def own_codes(centre: Centre) -> frozenset[int]:
    """Those of the MCC's home country, and of the territories under its flag."""
    network = centre.network
    home = network.mccs[centre.name].home
    codes = network.country_codes.items()
    return frozenset(code for code, iso in codes if home in (iso, network.flag_state(code)))


class Ledger:
    def __init__(self, period: Period) -> None:
        self._rules = period.centre.settings.rules
        self._own_codes = own_codes(period.centre)
        self._file = sqlite3.connect("")
        self._file.executescript(_SCHEMA)
        self.registered: Counter[str] = Counter()
        """This MCC's own entries with this country's codes, by type."""
        for key, entries in everything_on(period.store, REGISTER):
            if entries.own:
                beacon = decode(entries.own[0].hex_id)
                self._file.execute("INSERT INTO register VALUES (?)", (key,))
                if beacon.country_code in self._own_codes:
                    self.registered[self._type(beacon)] += 1
        findings = (each for _, each in everything_on(period.store, FINDINGS))
        self._file.executemany(
            "INSERT INTO findings VALUES (?, ?, ?, ?, ?)",
            ((f.beacon, f.site, f.classed_as, f.model, f.method) for f in findings),
        )

    def close(self) -> None:
        self._file.close()

    def add(self, observation: Observation) -> None:
        alert, verdict = observation.alert, observation.verdict
        if alert is None or verdict.site is None:
            return
        beacon, heard = alert.beacon, alert.detection
        reported = any(
            each.purpose == Purpose.ALERT and each.to.startswith((SPOC, SECURITY_AUTHORITY))
            for each in verdict.sent
        )
        is_lone = heard.system is System.MEOSAR and len(heard.satellites) == 1
        row = (
            verdict.site,
            short_id(beacon.hex_id),
            self._type(beacon) if beacon.valid else None,
            beacon.valid and beacon.country_code in self._own_codes,
            reported,
            min(heard.satellites) if is_lone else None,
            heard.first.timestamp(),
            heard.last.timestamp(),
        )
        self._file.execute(_ADD, row)

    def is_found_anomalous(self, observation: Observation) -> bool:
        """Whether an operator classed its activation as a processing anomaly."""
        hex_id, site = observation.verdict.hex_id, observation.verdict.site
        if hex_id is None or site is None:
            return False
        return self._file.execute(_ANOMALOUS, (short_id(hex_id), site)).fetchone() is not None

    def tally(self) -> Tally:
        """Less test and reference beacons."""
        rows = self._file.execute(_TALLY, (UNKNOWN, self._rules.same_burst_seconds))
        return Counter({Activation(*row[:-1]): row[-1] for row in rows if row[0] != TEST})

    def _type(self, beacon: Beacon) -> str:
        if beacon.is_test or is_reference_beacon(beacon, self._rules):
            return TEST
        return _TYPES.get(beacon.kind, UNKNOWN)
