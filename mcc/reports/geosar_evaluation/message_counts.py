"""The measures that count messages: O-5, false alerts, and O-6, the volume between MCCs."""

from collections import Counter
from collections.abc import Iterator

from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC
from mcc.messages.reading import FIRST_GEOSTATIONARY_SPACECRAFT
from mcc.messages.sit_numbers import SUBJECTS
from mcc.monitoring.period import Observation, Period
from mcc.reports.geosar_evaluation.in_view import Coverage
from mcc.reports.geosar_evaluation.statistics import ALL, measures, percent, was_processing_anomaly
from mcc.reports.report_parts import Cell, NotAvailable, Table
from mcc.store.decisions import Output
from sid_formats import FormatError, Message

NO_OUTCOME = NotAvailable("no outcome is recorded")


def _is_geosar(message: Message) -> bool:
    spacecraft = int(message.header.get("spacecraft", 0))
    has_doppler = any("a_latitude" in each for each in message.solutions)
    return spacecraft >= FIRST_GEOSTATIONARY_SPACECRAFT and not has_doppler


class Traffic:
    def __init__(self, period: Period, coverage: Coverage) -> None:
        self._centre, self._state, self._coverage = period.centre, period.store, coverage
        self._volume: Counter[bool] = Counter()
        """By whether it is GEOSAR."""
        self._received: Counter[tuple[str, str]] = Counter()
        self._invalid: Counter[tuple[str, str]] = Counter()
        self._passed: Counter[tuple[str, str]] = Counter()
        self._passed_wrong: Counter[tuple[str, str]] = Counter()
        """Has a key only where the outcome of a passed alert is known."""

    def add_received(self, message: Message) -> None:
        if self._is_from_mcc(message):
            self._volume[_is_geosar(message)] += 1

    def add_sent(self, output: Output) -> None:
        if (
            output.sit in SUBJECTS
            and output.to in self._centre.network.mccs
            and output.delivered_at
        ):
            try:
                self._volume[_is_geosar(self._centre.formats.parse(output.text))] += 1
            except FormatError:  # It was written under other layouts.
                return

    def add_solution(self, seen: Observation) -> None:
        if not _is_geosar(seen.message):
            return
        # An invalid message's country code cannot be trusted, so it always counts.
        beacon = seen.alert.beacon if seen.alert and seen.alert.beacon.valid else None
        if beacon and not self._coverage.is_own_country(beacon.country_code):
            return
        from_mcc = self._is_from_mcc(seen.message)
        passed = any(
            each.to.startswith((SPOC, SECURITY_AUTHORITY)) and each.delivered_at
            for each in seen.verdict.sent
        )
        anomaly = None
        if beacon and seen.verdict.site and (from_mcc or passed):
            anomaly = was_processing_anomaly(self._state, beacon.hex_id, seen.verdict.site)
        for key in (seen.message.header["spacecraft"], seen.fields["source"]), (ALL, ALL):
            self._received[key] += from_mcc
            self._invalid[key] += from_mcc and (beacon is None or bool(anomaly))
            self._passed[key] += passed
            if passed and anomaly is not None:
                self._passed_wrong[key] += anomaly

    def _is_from_mcc(self, message: Message) -> bool:
        sender = self._centre.network.mcc_with_id(message.header["sender"])
        return sender is not None and sender.name != self._centre.name

    def tables(self) -> Iterator[Table]:
        yield Table(
            "o5-false-alerts",
            "O-5: false alerts that the GEOSAR system generated",
            ("Satellite", "GEOLUT", "NGMR", "GIAR", "SGFAM (%)", "NGAR", "GIAT", "SGFAR (%)"),
            [self._false_alerts(key) for key in sorted({*self._received, (ALL, ALL)})],
            "NGMR came from other MCCs, and GIAR of them were invalid or proved wrong. NGAR went"
            " to RCCs and SPOCs, and GIAT of them proved wrong.",
        )
        geosar, other = self._volume[True], self._volume[False]
        yield measures(
            "o6-volume",
            "O-6: volume of GEOSAR messages",
            ("VGT", "GEOSAR alert messages from and to other MCCs", geosar),
            ("VNGT", "Other alert messages from and to other MCCs", other),
            ("GTR", "VGT as a percentage of VNGT", percent(geosar, other, "no other messages")),
        )

    def _false_alerts(self, key: tuple[str, str]) -> tuple[Cell, ...]:
        received, invalid = self._received[key], self._invalid[key]
        share = percent(invalid, received, "none from other MCCs")
        passed, wrong = self._passed[key], self._passed_wrong.get(key)
        sent_on = (NO_OUTCOME,) * 2 if wrong is None else (wrong, percent(wrong, passed, "none"))
        return *key, received, invalid, share, passed, *sent_on
