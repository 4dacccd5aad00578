"""The fields of the Alert Data Summary that one solution fixes."""

import unicodedata
from datetime import datetime

from mcc.beacon import Kind, decode
from mcc.core.centre import Centre
from mcc.distribution.alert import Alert, Doa
from mcc.distribution.geometry import Position
from mcc.messages.reading import Fields
from mcc.monitoring.message_traffic import digits, minute
from mcc.reports.report_parts import Cell
from sid_formats import Message

Cells = dict[str, Cell]

LOCATION_WIDTH = 11


class SolutionCells:
    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._reader = centre.reader

    def of(self, message: Message, fields: Fields, alert: Alert | None) -> Cells:
        """With no alert, some value is impossible, and so no time or position is given."""
        beacon = alert.beacon if alert else decode(fields["beacon_message"])
        satellites = (each for each in fields.get("satellites", "").split() if each != "000")
        cells: Cells = {
            "BEACON_ID": beacon.short_id,
            "SAT": digits(message.header.get("spacecraft") or next(satellites, None), 3),
            "LOCAL": {"+": True, "-": False}.get(fields.get("local_flag", "")),
            "A_TYPE": "S" if beacon.valid and beacon.kind is Kind.SHIP_SECURITY else "D",
        }
        if alert is None:
            return cells
        cells["CALC_TCA"] = minute(alert.detection.first)
        if isinstance(alert.computed, Doa):
            cells["COMMENTS"] = "DOA"
        computed = alert.computed.positions if alert.computed else ()
        positions = dict(zip("AB", computed, strict=False))
        if alert.encoded:
            positions["E"] = alert.encoded.position
        regions = {}
        for side, position in positions.items():
            regions[side], cells[f"{side}_MCC"] = self._sorted(position)
            cells[f"{side}_LAT"] = f"{position.latitude:+07.3f}"
            cells[f"{side}_LON"] = f"{position.longitude:+08.3f}"
        if regions:
            b_is_real = "B" in positions and alert.confirmed_by_sender == positions["B"]
            likeliest = "B" if b_is_real else "E" if alert.encoded else "A"
            cells["BEACON_LOC"] = _place_name(regions[likeliest])
        return cells

    def of_sent(self, message: Message, now: datetime) -> Cells:
        """Of a SIT that this MCC wrote, and which therefore holds one solution."""
        fields = message.solutions[0]
        return self.of(message, fields, self._reader.read(message, fields, now, None))

    def _sorted(self, position: Position) -> tuple[str, str]:
        """Its region and its MCC's ID, with no buffer. Where areas overlap, this MCC's own."""
        network = self._centre.network
        served = [
            (region, network.mccs[mcc].id)
            for region in self._centre.areas.map.regions_at(*position, 0)
            for mcc in network.mccs_serving(network.spoc_of_region(region))
        ]
        return next((each for each in served if each[1] == self._centre.id), served[0])


def _place_name(region: str) -> str:
    """A map may name its regions at any length, and in any script."""
    plain = unicodedata.normalize("NFKD", region).encode("ascii", "ignore").decode()
    return plain[:LOCATION_WIDTH]
