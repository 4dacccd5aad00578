"""The bits of one burst."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from random import Random

from mcc.beacon import Identity, Kind, Protocol, ReturnLink, Status, encode, encode_sgb
from mcc.distribution.geometry import Position
from mcc.simulator.beacons.models import Model, Role

FIRST_CERTIFICATES = {Kind.PLB: 10000, Kind.EPIRB: 12000, Kind.ELT: 14000, Kind.ELT_DT: 16000}
REFERENCE_CERTIFICATE = 65533
GENERAL_FIELD, IN_FLIGHT_FIELD, RETURN_LINK_FIELD = 0, 1, 2
CRUISING_METRES = 10000


@dataclass(frozen=True, slots=True)
class Moment:
    """What the beacon knows when it transmits."""

    time: float
    seconds_on: float = 0
    burst: int = 1
    position: Position | None = None
    is_acknowledged: bool = False
    is_cancelling: bool = False


@dataclass(frozen=True, slots=True)
class Transmitter:
    model: Model
    country: int
    identity: Identity

    @classmethod
    def coded(cls, random: Random, model: Model, country: int) -> "Transmitter":
        identity = model.identity(random, country)
        if model.is_second_generation:
            first = FIRST_CERTIFICATES.get(model.kind)
            tac = first + random.randrange(2000) if first else REFERENCE_CERTIFICATE
            identity = replace(identity, tac=tac, serial=random.randrange(2**14))
        return cls(model, country, identity)

    def message(self, moment: Moment) -> str:
        """In hex: MF 23 of the first generation, MF 90 of the second, nothing of an interferer."""
        if self.model.is_second_generation:
            return self._second_generation(moment)
        return self._first_generation(self.model.protocol, moment) if self.model.protocol else ""

    def _first_generation(self, protocol: Protocol, moment: Moment) -> str:
        model = self.model
        link = ReturnLink(received_type1=moment.is_acknowledged) if model.return_link else None
        return encode(
            protocol,
            self.country,
            self.identity,
            kind=model.kind,
            position=None if moment.is_cancelling else moment.position,
            status=Status(return_link=link),
            test=model.role is Role.TEST,
            short=not model.has_gnss,
            cancellation=moment.is_cancelling,
        )

    def _second_generation(self, moment: Moment) -> str:
        model = self.model
        rotating_field, status = self._rotating_field(moment)
        return encode_sgb(
            self.country,
            self.identity,
            kind=model.kind,
            position=moment.position,
            status=Status() if moment.is_cancelling else status,
            rotating_field=rotating_field,
            test=model.role is Role.TEST,
            rls=model.return_link,
            cancellation=moment.is_cancelling,
            self_test=model.role is Role.SELF_TEST,
        )

    def _rotating_field(self, moment: Moment) -> tuple[int, Status]:
        if self.model.kind is Kind.ELT_DT:
            fix_time = f"{datetime.fromtimestamp(moment.time, UTC):%H:%M:%S}"
            return IN_FLIGHT_FIELD, Status(fix_time=fix_time, altitude_m=CRUISING_METRES)
        if self.model.return_link and moment.burst % 2:
            link = ReturnLink(received_type1=moment.is_acknowledged)
            return RETURN_LINK_FIELD, Status(return_link=link)
        return GENERAL_FIELD, Status(hours_active=int(moment.seconds_on // 3600))
