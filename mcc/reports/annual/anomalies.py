"""Beacon message processing anomalies (A.003 6.7, Annex F)."""

import json
import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence

from mcc.core.outcome import Purpose
from mcc.distribution.alert import Alert, System
from mcc.monitoring.period import Observation
from mcc.reports.formats.cells import as_json
from mcc.reports.report_parts import Cell, Part, Table, ratio

SINGLE_POINT, OTHER_LEOSAR = "LEOSAR, single point", "LEOSAR, several points"
KINDS = (SINGLE_POINT, OTHER_LEOSAR, System.MEOSAR.value, System.GEOSAR.value)

PASSED_VALIDATION, OTHER_REASON = 0, 9
# Table F.1's codes, by the words of the decoder's faults. The first that fits is taken.
_REASONS = (
    (8, "BCH"),
    (1, "Country code"),
    (3, "Baudot"),
    (4, "BCD|decimal"),
    (5, "encoded (latitude|longitude)"),
    (7, "certificate"),
    (10, "Bits 107-110"),
    (2, "[Pp]rotocol|format is withdrawn|(beacon|identity) type"),
)
_CHANNELS = {System.MEOSAR: 3, System.GEOSAR: 4}


class Anomalies:
    def __init__(self) -> None:
        self._processed: Counter[str] = Counter()
        self._anomalous: Counter[str] = Counter()
        self._filtered: Counter[str] = Counter()
        self._rows = tempfile.TemporaryFile("w+", encoding="ascii")  # noqa: SIM115

    def close(self) -> None:
        self._rows.close()

    def add(self, observation: Observation, found_anomalous: bool) -> None:
        if (alert := observation.alert) is None:
            return
        kind, points = alert.detection.system.value, observation.fields.get("points")
        if alert.detection.system is System.LEOSAR:
            kind = SINGLE_POINT if points and int(points) == 1 else OTHER_LEOSAR
        self._processed[kind] += 1
        if alert.beacon.valid and not found_anomalous:
            return
        filtered = all(each.purpose == Purpose.QMS for each in observation.verdict.sent)
        self._anomalous[kind] += 1
        self._filtered[kind] += filtered
        row = (*_details(observation, alert), "Y" if filtered else "N")
        print(json.dumps([as_json(cell) for cell in row]), file=self._rows)

    def parts(self) -> Iterator[Part]:
        counters = self._processed, self._anomalous, self._filtered
        rows = {kind: [counter[kind] for counter in counters] for kind in KINDS}
        rows["Total"] = [counter.total() for counter in counters]
        yield Table(
            "anomalies",
            "Annex F Beacon message processing anomalies",
            ("Data", "Processed", "Anomalies", "Filtered", "Anomalies (%)"),
            [
                (kind, *counts, ratio(100 * counts[1], counts[0], "none processed"))
                for kind, counts in rows.items()
            ],
            "Solutions whose beacon message is invalid, or whose activation was recorded as a"
            " processing anomaly. One that was filtered went to nobody.",
        )
        self._rows.seek(0)
        yield Table(
            "anomaly-list",
            "Table F.1 Each anomaly",
            (
                *("Beacon ID", "Message received", "Points", "LUT", "Satellites", "Channel"),
                "Detected",
                *("MCC reference", "Reason code", "Reason", "Latitude", "Longitude", "Filtered"),
            ),
            map(json.loads, self._rows),
            "Channel 3 is MEOSAR and 4 GEOSAR. A SIT does not tell SARP (1) from SARR (2).",
        )


def _details(observation: Observation, alert: Alert) -> Sequence[Cell]:
    fault = " ".join(alert.beacon.faults)
    codes = (code for code, words in _REASONS if re.search(words, fault))
    points = observation.fields.get("points")
    return (
        alert.beacon.hex_id,
        alert.message,
        int(points) if points else None,
        alert.source,
        " ".join(f"{each:03}" for each in sorted(alert.detection.satellites)),
        _CHANNELS.get(alert.detection.system, "1 or 2"),
        alert.detection.last,
        observation.verdict.site,
        next(codes, OTHER_REASON) if fault else PASSED_VALIDATION,
        fault or "Recorded by the operator.",
        *(alert.positions[0] if alert.positions else (None, None)),
    )
