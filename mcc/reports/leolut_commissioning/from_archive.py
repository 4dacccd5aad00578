"""The archive's solutions of test and reference beacons, as rows of Annex E.3."""

from collections import OrderedDict
from collections.abc import Iterator
from typing import Any

from mcc.beacon import Kind, decode
from mcc.core.centre import Centre
from mcc.distribution.addressing.alert_sits import FIRST_GENERATION_SITS
from mcc.distribution.alert import Alert, System
from mcc.monitoring.period import Observation, Period
from mcc.reports.leolut_commissioning.observations import KnownBeacon, KnownBeacons, Solution
from sid_formats import parse_time

LEOSAR_SITS = frozenset(sit for sits in FIRST_GENERATION_SITS.values() for sit in sits[:2])
SOURCES_OF_BAND = {"4": "S", "5": "G", "6": "SG", "7": "SC", "8": "GC", "9": "SGC"}
"""MF 12 in the letters of Annex E.3, note 5."""
REMEMBERED = 10_000
"""Solutions, so that one that comes again by another route counts once."""
NAME_WIDTH = 11


def designated_beacons(centre: Centre) -> Iterator[KnownBeacon]:
    listed = centre.settings.qms.beacons.items()
    first_generation = ((hex_id, each) for hex_id, each in listed if len(hex_id) == 15)
    for number, (hex_id, each) in enumerate(first_generation, 1):
        yield KnownBeacon(
            number=number,
            location=each.name[:NAME_WIDTH] if each.name else None,
            hex_id=hex_id,
            latitude=each.latitude,
            longitude=each.longitude,
            type="ORBI" if decode(hex_id).kind is Kind.SYSTEM else "TEST",
        )


def archived_solutions(period: Period, known: KnownBeacons) -> Iterator[Solution]:
    seen: OrderedDict[tuple[object, ...], None] = OrderedDict()
    for record in period.records(sits=LEOSAR_SITS):
        for each in period.observations_of(record):
            alert = each.alert
            if alert is None or alert.detection.system is not System.LEOSAR:
                continue
            if _is_in_outage(period.centre, alert):
                continue
            beacon = alert.beacon
            for_tests = beacon.valid and (beacon.is_test or beacon.kind is Kind.SYSTEM)
            band = each.fields.get("band")
            key = alert.source, beacon.hex_id, alert.detection, alert.computed, band
            if (for_tests or beacon.hex_id in known) and key not in seen:
                seen[key] = None
                if len(seen) > REMEMBERED:
                    seen.popitem(last=False)
                yield _solution(period.centre, each, alert)


def _is_in_outage(centre: Centre, alert: Alert) -> bool:
    designated, when = centre.settings.qms.beacons.get(alert.beacon.hex_id), alert.detection.last
    outages = designated.outages if designated else ()
    return any(each.since <= when and not (each.until and each.until <= when) for each in outages)


def _solution(centre: Centre, seen: Observation, alert: Alert) -> Solution:
    fields, header = seen.fields, seen.message.header
    values: dict[str, Any] = {}
    if alert.sending_mcc is None:  # Or the header would be that MCC's.
        values["number"] = int(header["number"])
        values["transmitted"] = parse_time(header["transmit_time"], seen.record.processed_at)
    if alert.computed:
        for side in "ab":
            values[f"{side}_latitude"] = float(fields[f"{side}_latitude"])
            values[f"{side}_longitude"] = float(fields[f"{side}_longitude"])
            major, minor = (float(fields[f"{side}_ellipse_{axis}"]) for axis in ("major", "minor"))
            if major and minor:
                values[f"{side}_heading"] = int(fields[f"{side}_ellipse_angle"])
                values[f"{side}_major"], values[f"{side}_minor"] = major, minor
        values |= {
            "window_factor": int(fields["window_factor"]),
            "a_cta": float(fields["cross_track_angle"]),
            "a_probability": int(fields["a_probability"]),
            "confidence": int(fields["a_confidence"]),
            "sources": SOURCES_OF_BAND.get(fields["band"]),
            "comments": "GLOBAL" if fields["local_flag"] == "-" else "LOCAL",
        }
        if "C" in (values["sources"] or "") and int(fields["second_source"]):
            values["geolut"] = fields["second_source"]
    own = centre.settings.luts.get(alert.source)
    name = (own.name if own else None) or centre.network.lut_name(alert.source)
    return Solution(
        lut=alert.source,
        location=name.partition(",")[0][:NAME_WIDTH] if name else None,
        hex_id=alert.beacon.hex_id,
        message=alert.message,
        satellite=int(header["spacecraft"]),
        tca=alert.detection.last,
        bias=centre.formats.number("bias", fields["bias"]),
        points=int(fields["points"]),
        **values,
    )
