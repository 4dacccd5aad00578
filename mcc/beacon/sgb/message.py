"""A received message: its bits, how far they can be trusted, and what they say."""

from enum import Enum, auto
from typing import NamedTuple

from mcc.beacon.contents import Identity, RotatingField, Status
from mcc.beacon.sgb.frame import FIELD_CONTENT, FIELD_NUMBER, HOMING, SERIAL, TAC, VESSEL_ID_TYPE
from mcc.beacon.sgb.rotating_fields import CANCELLATION, LAYOUTS, why_unusable
from mcc.beacon.sgb.vessel_ids import VESSEL_IDS
from mcc.beacon.slots import read_all


class Extent(Enum):
    """How much of the message is known."""

    SHORT_ID = auto()
    ID = auto()
    MESSAGE = auto()


class Message(NamedTuple):
    bits: int
    extent: Extent
    valid: bool

    def rotating_field(self) -> RotatingField | None:
        if self.extent is not Extent.MESSAGE or not self.valid or why_unusable(self.bits):
            return None
        return RotatingField(FIELD_NUMBER.read(self.bits), FIELD_CONTENT.read(self.bits))

    def may_be_cancellation(self) -> bool:
        return FIELD_NUMBER.read(self.bits) == CANCELLATION

    def identity(self) -> Identity:
        vessel_id = VESSEL_IDS[VESSEL_ID_TYPE.read(self.bits)]
        slots = () if self.extent is Extent.SHORT_ID else vessel_id.slots
        return Identity(vessel_id_type=vessel_id.name, **read_all((TAC, SERIAL, *slots), self.bits))

    def status(self) -> Status:
        if self.extent is not Extent.MESSAGE:
            return Status()
        field = self.rotating_field()
        slots = LAYOUTS[field.number].slots if field else ()
        return Status(**read_all((HOMING, *slots), self.bits))

    def notes(self) -> tuple[str, ...]:
        if self.extent is Extent.MESSAGE and self.valid and (reason := why_unusable(self.bits)):
            return (reason,)
        return ()
