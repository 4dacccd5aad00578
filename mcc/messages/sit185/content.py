"""What a SIT 185 says, whichever layout it is printed in."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from math import ceil
from typing import Protocol

from mcc.beacon import Kind, Status
from mcc.distribution.alert import Alert, Doa, Doppler, System
from mcc.distribution.geometry import KM_IN_A_NAUTICAL_MILE, Position
from mcc.distribution.matching.matched import News
from mcc.distribution.owed import Owed
from mcc.distribution.site import Site
from mcc.messages.reading import Fields
from mcc.messages.sit185 import beacon_words, notation
from mcc.messages.sit185.beacon_words import BeaconWords
from mcc.network import Network
from mcc.settings import Settings
from mcc.values import value
from sid_formats import Formats, parse_time

TITLES = {
    News.UNLOCATED: "INITIAL ALERT (UNLOCATED)",
    News.LOCATED: "INITIAL LOCATED ALERT",
    News.UPDATE: "POSITION UPDATE ALERT",
    News.UNRESOLVED_MATCH: "UNRESOLVED DOPPLER POSITION MATCH ALERT",
    News.CONFLICT: "POSITION CONFLICT ALERT",
    News.CONFIRMATION: "POSITION CONFIRMED ALERT",
    News.UNLOCATED_UPDATE: "UNLOCATED UPDATE ALERT",
    News.DOA_MATCH: "DOA POSITION MATCH ALERT",
    News.ROTATING_FIELD: "ROTATING FIELD UPDATE ALERT",
    News.CANCELLATION: "USER CANCELLATION ALERT",
    News.NOCR: "NOTIFICATION OF COUNTRY OF BEACON REGISTRATION ALERT",
}
CATEGORIES = {Kind.SHIP_SECURITY: "SHIP SECURITY", Kind.ELT_DT: "DISTRESS TRACKING"}
REMARKS = {
    Kind.ELT_DT: (
        "THIS DISTRESS TRACKING MESSAGE IS BEING SENT TO APPROPRIATE SAR AUTHORITIES",
        "PROCESS THIS ALERT ACCORDING TO RELEVANT REQUIREMENTS",
    ),
    Kind.SHIP_SECURITY: (
        "THIS IS A SHIP SECURITY ALERT",
        "PROCESS THIS ALERT ACCORDING TO RELEVANT SECURITY REQUIREMENTS",
    ),
}
LARGEST_ERROR_NM = 150


class Orbits(Protocol):
    def next_pass(self, position: Position, after: datetime) -> tuple[datetime, int] | None: ...

    def manoeuvred(self, spacecraft: int, when: datetime) -> bool: ...


@value
class Content:
    title: str
    reference: str
    hex_id: str
    beacon: BeaconWords | None
    """None if the beacon message is invalid."""
    detected: tuple[str, ...]
    frequency: str
    confirmed: str | None
    computed: dict[str, str]
    """By label: DOPPLER A, DOPPLER B or DOA."""
    encoded: str | None
    encoded_details: tuple[str, ...]
    encoded_uncertainty: str | None
    next_passes: Callable[[], dict[str, str]]
    """Costly, and printed in one layout only."""
    registration: tuple[str, ...]
    notes: tuple[str, ...]
    lut: str
    remarks: tuple[str, ...]


class ContentWriter:
    def __init__(self, name: str, settings: Settings, network: Network, formats: Formats) -> None:
        self._name = name
        self._settings = settings
        self._network = network
        self._formats = formats

    def reference(self, site: Site) -> str:
        return f"{self._name} REF {site.reference % 100_000:05}"

    def content(
        self,
        owed: Owed,
        news: News,
        fields: Fields,
        now: datetime,
        orbits: Orbits,
        registration: tuple[str, ...],
        remarks: tuple[str, ...] = (),
    ) -> Content:
        alert, identified, kind = owed.alert, owed.identified, owed.kind
        # Of an earlier message only the identity still holds.
        status = alert.beacon.status if alert.beacon.valid else Status()
        words = None
        if identified:
            country = self._network.country_name(identified.country_code)
            words = beacon_words.describe(identified, status, country)
        own_position = alert.beacon.position if alert.encoded else None
        confirmed = owed.site.confirmed
        return Content(
            title=f"{CATEGORIES.get(kind, 'DISTRESS')} COSPAS-SARSAT {TITLES[news]}",
            reference=self.reference(owed.site),
            hex_id=notation.hex_id(alert.beacon.hex_id),
            beacon=words,
            detected=self._detected(alert, kind),
            frequency=notation.frequency(self._formats.number("bias", fields["bias"])),
            confirmed=notation.position(confirmed) if confirmed else None,
            computed=self._computed(owed, fields),
            encoded=notation.position(alert.encoded.position, 2) if alert.encoded else None,
            encoded_details=beacon_words.gnss_details(alert.beacon, status) if own_position else (),
            encoded_uncertainty=beacon_words.gnss_uncertainty(alert.beacon, own_position)
            if own_position
            else None,
            next_passes=partial(_next_passes, owed, fields, now, orbits),
            registration=registration,
            notes=_notes(owed, orbits),
            lut=self._lut(alert.source),
            remarks=(*REMARKS.get(kind, ()), *remarks),
        )

    def _detected(self, alert: Alert, kind: Kind) -> tuple[str, ...]:
        detection = alert.detection
        meosar = detection.system is System.MEOSAR
        seconds = kind is Kind.ELT_DT or (meosar and alert.beacon.generation == 2)
        first = f"DETECTED AT {notation.time(detection.first, seconds=seconds)} BY"
        if meosar:
            last = notation.time(detection.last, seconds=seconds)
            return f"{first} MEOSAR", f"ALERT LAST DETECTED AT {last}"
        (number,) = detection.satellites
        known = self._settings.satellites.get(number)
        name = (known and known.name) or notation.spacecraft(number)
        return (
            f"{first} GEOSAR {name}" if detection.system is System.GEOSAR else f"{first} {name}",
        )

    def _computed(self, owed: Owed, fields: Fields) -> dict[str, str]:
        computed = owed.alert.computed
        if isinstance(computed, Doa):
            error = self._estimated_error(computed, owed.alert.source)
            return {"DOA": f"{notation.position(computed.position)}  ESTIMATED ERROR {error}"}
        if computed is None:
            return {}
        sides = {"a": computed.a, "b": computed.b}
        # Once one side is confirmed, its image would only mislead.
        matched = owed.matched
        believed = matched.confirming and (*matched.confirming, *matched.dissenting_places)
        true = {side: at for side, at in sides.items() if at in believed}
        return {
            f"DOPPLER {side.upper()}": f"{notation.position(at)}  PROB "
            + fields[f"{side}_probability"]
            for side, at in (true or sides).items()
        }

    def _estimated_error(self, doa: Doa, source: str) -> str:
        lut = self._settings.luts.get(source)
        if doa.expected_error_km is None or not (lut and lut.error_estimate_trusted):
            return "UNKNOWN"
        miles = ceil(round(doa.expected_error_km / KM_IN_A_NAUTICAL_MILE, 6))
        return f"OVER {LARGEST_ERROR_NM} NMS" if miles > LARGEST_ERROR_NM else f"{miles:03} NMS"

    def _lut(self, source: str) -> str:
        lut = self._settings.luts.get(source)
        name = (lut and lut.name) or self._network.lut_name(source)
        return f"LUT ID {source} {name}" if name else f"LUT ID {source}"


def _labelled(alert: Alert) -> dict[str, Position]:
    if alert.computed is None:
        return {}
    labels = ("DOPPLER A", "DOPPLER B") if isinstance(alert.computed, Doppler) else ("DOA",)
    return dict(zip(labels, alert.computed.positions, strict=True))


def _next_passes(owed: Owed, fields: Fields, now: datetime, orbits: Orbits) -> dict[str, str]:
    """From orbit data, or else as the LEOLUT gave them."""
    encoded = owed.alert.encoded
    positions = {
        "CONFIRMED": owed.site.confirmed,
        **_labelled(owed.alert),
        "ENCODED": encoded.position if encoded else None,
    }
    passes = {}
    for label, position in positions.items():
        if position and (found := orbits.next_pass(position, now)):
            passes[label] = f"{notation.time(found[0])} {notation.spacecraft(found[1])}"
        elif label.startswith("DOPPLER"):
            with suppress(ValueError):  # "Not available" is day 0.
                given = fields[f"{label[-1].lower()}_next_visibility"]
                passes[label] = notation.time(parse_time(given, now))
    return passes


def _notes(owed: Owed, orbits: Orbits) -> tuple[str, ...]:
    alert = owed.alert
    doppler = alert.computed if isinstance(alert.computed, Doppler) else None
    notes = []
    for label, position in _labelled(alert).items():
        if position in owed.outside_footprint:
            notes.append(f"THE {label} POSITION IS OUTSIDE THE SATELLITE FOOTPRINT")
        if doppler and position == doppler.image and not owed.site.confirmed:
            notes.append(f"THE {label[-1]} POSITION IS LIKELY TO BE AN IMAGE POSITION")
    if doppler and orbits.manoeuvred(doppler.spacecraft, doppler.tca):
        notes.append("RELIABILITY OF DOPPLER POSITION DATA - SUSPECT DUE TO SATELLITE MANOEUVRE")
    if owed.case.lone_burst:
        notes.append("UNCORROBORATED MEOSAR ALERT")
    if owed.matched.reestablishes:
        notes.append("WARNING: MCC REFERENCE POSITION RE-ESTABLISHED USING ONLY NEW DATA")
    if owed.site.cancelled_from:
        notes.append("CANCELLATION CONFIRMED")
    if owed.kind is Kind.ELT_DT and alert.positions:
        notes.append("ELT(DT) POSITION DOES NOT REFERENCE ANY PREVIOUS POSITION")
    if owed.identified and not alert.beacon.valid:
        notes.append("BEACON DETAILS ARE FROM AN EARLIER MESSAGE WITH THIS HEX ID")
    return tuple(notes)
