"""What a SIT 185 says, whichever layout it is printed in."""

from dataclasses import dataclass
from datetime import datetime
from math import ceil

from mcc.beacon import Kind, Status
from mcc.distribution.alert import Alert, Doa, Doppler, System
from mcc.distribution.distributor import Ruling
from mcc.distribution.judgement import News
from mcc.messages.reading import Fields
from mcc.messages.sit185 import beacon_words, notation
from mcc.messages.sit185.beacon_words import BeaconWords
from mcc.network import Network
from mcc.settings import Settings
from sid_formats import Formats, parse_time

TITLES = {
    News.UNLOCATED: "INITIAL ALERT (UNLOCATED)",
    News.LOCATED: "INITIAL LOCATED ALERT",
    News.UPDATE: "POSITION UPDATE ALERT",
    News.UNRESOLVED_MATCH: "UNRESOLVED DOPPLER POSITION MATCH ALERT",
    News.CONFLICT: "POSITION CONFLICT ALERT",
    News.CONFIRMATION: "POSITION CONFIRMED ALERT",
}
CATEGORIES = {Kind.SHIP_SECURITY: "SHIP SECURITY"}
REMARKS = {
    Kind.SHIP_SECURITY: (
        "THIS IS A SHIP SECURITY ALERT",
        "PROCESS THIS ALERT ACCORDING TO RELEVANT SECURITY REQUIREMENTS",
    ),
}
KM_IN_A_NAUTICAL_MILE = 1.852
LARGEST_ERROR_NM = 150


@dataclass(frozen=True, slots=True)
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
    next_passes: dict[str, str]
    notes: tuple[str, ...]
    lut: str
    remarks: tuple[str, ...]


class ContentWriter:
    def __init__(self, name: str, settings: Settings, network: Network, formats: Formats) -> None:
        self._name = name
        self._settings = settings
        self._network = network
        self._formats = formats

    def content(self, ruling: Ruling, fields: Fields, now: datetime) -> Content:
        alert, identified, news = ruling.alert, ruling.identified, ruling.judgement.news
        assert news is not None
        # Of an earlier message only the identity still holds.
        status = alert.beacon.status if alert.beacon.valid else Status()
        kind = identified.kind if identified else Kind.UNKNOWN
        words = None
        if identified:
            country = self._network.country_name(identified.country_code)
            words = beacon_words.describe(identified, status, country)
        own_position = alert.beacon.position if alert.encoded else None
        confirmed = ruling.site.confirmed
        return Content(
            title=f"{CATEGORIES.get(kind, 'DISTRESS')} COSPAS-SARSAT {TITLES[news]}",
            reference=f"{self._name} REF {ruling.site.reference % 100_000:05}",
            hex_id=alert.beacon.hex_id,
            beacon=words,
            detected=self._detected(alert),
            frequency=notation.frequency(self._formats.number("bias", fields["bias"])),
            confirmed=notation.position(confirmed) if confirmed else None,
            computed=self._computed(ruling, fields),
            encoded=notation.position(alert.encoded.position, 2) if alert.encoded else None,
            encoded_details=beacon_words.gnss_details(status) if own_position else (),
            encoded_uncertainty=beacon_words.gnss_uncertainty(own_position)
            if own_position
            else None,
            next_passes=_next_passes(alert, fields, now),
            notes=_notes(ruling),
            lut=self._lut(alert.source),
            remarks=REMARKS.get(kind, ()),
        )

    def _detected(self, alert: Alert) -> tuple[str, ...]:
        detection = alert.detection
        first = f"DETECTED AT {notation.time(detection.first)} BY"
        if detection.system is System.MEOSAR:
            return f"{first} MEOSAR", f"ALERT LAST DETECTED AT {notation.time(detection.last)}"
        (number,) = detection.satellites
        known = self._settings.satellites.get(number)
        name = (known and known.name) or notation.spacecraft(number)
        return (
            f"{first} GEOSAR {name}" if detection.system is System.GEOSAR else f"{first} {name}",
        )

    def _computed(self, ruling: Ruling, fields: Fields) -> dict[str, str]:
        computed = ruling.alert.computed
        if isinstance(computed, Doa):
            error = self._estimated_error(computed, ruling.alert.source)
            return {"DOA": f"{notation.position(computed.position)}  ESTIMATED ERROR {error}"}
        if computed is None:
            return {}
        sides = {"a": computed.a, "b": computed.b}
        # Once one side is confirmed, its image would only mislead.
        true = {side: at for side, at in sides.items() if at in ruling.judgement.confirming}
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


def _next_passes(alert: Alert, fields: Fields, now: datetime) -> dict[str, str]:
    passes = {}
    for side in ("a", "b") if isinstance(alert.computed, Doppler) else ():
        try:
            when = parse_time(fields[f"{side}_next_visibility"], now)
        except ValueError:
            continue  # "Not available" is day 0.
        passes[f"DOPPLER {side.upper()}"] = notation.time(when)
    return passes


def _notes(ruling: Ruling) -> tuple[str, ...]:
    notes = []
    computed = ruling.alert.computed
    if computed:
        labels = ("DOPPLER A", "DOPPLER B") if isinstance(computed, Doppler) else ("DOA",)
        notes += [
            f"THE {label} POSITION IS OUTSIDE THE SATELLITE FOOTPRINT"
            for label, position in zip(labels, computed.positions, strict=True)
            if position in ruling.outside_footprint
        ]
    if ruling.identified and not ruling.alert.beacon.valid:
        notes.append("BEACON DETAILS ARE FROM AN EARLIER MESSAGE WITH THIS HEX ID")
    return tuple(notes)
