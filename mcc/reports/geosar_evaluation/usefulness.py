"""O-4, what the register adds to a GEOSAR alert, and O-7, what one adds to a LEOSAR pass."""

from mcc.core.register.entries import held
from mcc.core.state import State
from mcc.distribution.geometry import distance_km
from mcc.reports.geosar_evaluation.gathering import Activation
from mcc.reports.geosar_evaluation.in_view import Coverage
from mcc.reports.geosar_evaluation.statistics import measures, percent
from mcc.reports.report_parts import Cell, NotAvailable, Table

NO_FEEDBACK = NotAvailable("only the rescue centres know")


class Registration:
    def __init__(self, state: State) -> None:
        self._state = state
        self._registered = 0

    def add(self, activation: Activation) -> None:
        if activation.geosar:
            entries = held(self._state, activation.first.hex_id)
            self._registered += bool(entries.own or entries.received)

    def table(self) -> Table:
        # The country's database may well be kept elsewhere.
        registered = self._registered or NotAvailable("this MCC's register holds none of them")
        return measures(
            "o4-database",
            "O-4: database effectiveness",
            ("NGC", "GEOSAR alerts whose beacon is in the register now", registered),
            ("NCR", "Of those, told real or false by the registration", NO_FEEDBACK),
            ("NFAR", "False alerts ended before SAR resources were used", NO_FEEDBACK),
            ("RADE", "NCR as a percentage of NGC", NO_FEEDBACK),
            ("RFARBL", "NFAR as a percentage of NGC", NO_FEEDBACK),
            ("SITI", "Time gained in starting a search or finding an alert false", NO_FEEDBACK),
        )


class Ambiguity:
    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        self._located = self._resolved = 0
        self._unplaced: set[int] = set()

    def add(self, activation: Activation) -> None:
        if activation.located is None:
            return
        sides, truth = activation.located.doppler, activation.confirmed
        if not any(map(self._coverage.is_in_service_area, (truth,) if truth else sides)):
            return
        self._located += 1
        relays = activation.before_second_pass & self._coverage.placed
        possible = [side for side in sides if relays <= self._coverage.seeing(side)]
        if len(possible) > 1:
            self._unplaced |= activation.before_second_pass - relays
        elif possible:
            correct = min(sides, key=lambda side: distance_km(side, truth or possible[0]))
            self._resolved += possible[0] == correct

    def table(self) -> Table:
        resolved: Cell = self._resolved
        share: Cell = percent(self._resolved, self._located, "no such alerts")
        if self._unplaced:
            resolved = share = NotAvailable(f"set satellites.{min(self._unplaced)}.longitude")
        return measures(
            "o7-ambiguity",
            "O-7: LEOSAR ambiguity resolved by GEOSAR",
            ("NLLAR", "First passes with just one side in the GEOSAR footprint", resolved),
            ("TNLAM", "Alerts that LEOSAR located in the service area", self._located),
            ("RELLAG", "NLLAR as a percentage of TNLAM", share),
        )
