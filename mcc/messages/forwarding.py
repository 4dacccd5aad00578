"""A solution as it goes to another MCC: every value as received, but for MF 24."""

from collections.abc import Mapping

from mcc.distribution.alert import Computed, Doa, Doppler
from mcc.distribution.geometry import Position
from mcc.messages.reading import Fields
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas


class Forwarder:
    def __init__(self, network: Network, areas: ServiceAreas) -> None:
        self._network = network
        self._areas = areas

    def solution(
        self,
        fields: Fields,
        computed: Computed | None,
        confirming: tuple[Position, ...] | None,
        areas: Mapping[Position, str] | None = None,
    ) -> Fields:
        """`confirming` holds what agrees with the confirmed position; None if there is none.

        `areas` gives the MCC of a position, where that is not to be the map's.
        """
        if isinstance(computed, Doa):
            status = "+" if computed.position in (confirming or ()) else "-"
            return {**fields, "status": status, "area": self._area(computed.position, areas)}
        if isinstance(computed, Doppler):
            if confirming is None:
                marks = "++"
            elif computed.a in confirming:
                marks = "+-"
            else:
                marks = "-+" if computed.b in confirming else "--"
            return {
                **fields,
                "a_status": marks[0],
                "a_area": self._area(computed.a, areas),
                "b_status": marks[1],
                "b_area": self._area(computed.b, areas),
            }
        return fields

    def _area(self, position: Position, areas: Mapping[Position, str] | None) -> str:
        mcc = areas.get(position) if areas else None
        mcc = mcc or self._network.mccs_serving(self._areas.spocs_at(*position)[0])[0]
        return self._network.mccs[mcc].id[:3]
