"""A received message: its bits, how far they can be trusted, and what they say."""

from typing import NamedTuple

from mcc.beacon.contents import EncodedPosition, Identity, Protocol, Status
from mcc.beacon.fgb import elt_dt
from mcc.beacon.fgb.codings import Coding
from mcc.beacon.fgb.frame import LONG_FORMAT
from mcc.beacon.fgb.status_slots import POSITION_AGE
from mcc.beacon.slots import read_all


class Message(NamedTuple):
    bits: int
    coding: Coding
    is_id: bool
    """Only bits 26-85 are known."""
    pdf2_usable: bool

    def position(self) -> EncodedPosition | None:
        """The position as sent, even beyond 90 or 180 degrees."""
        layout = self.coding.family.position
        if layout is None or self.may_be_cancellation():
            return None
        return layout.read(self.bits, self.pdf2_usable)

    def may_be_cancellation(self) -> bool:
        """Whether all the usable bits are those of a cancellation."""
        pattern = elt_dt.CANCELLATION if self.pdf2_usable else elt_dt.CANCELLATION_PDF_1
        return pattern.matches(self.bits) and self.coding.protocol is Protocol.ELT_DT

    def rotating_field(self) -> None:
        """An ELT(DT)'s rotating field holds only the operator, which is part of the identity."""

    def identity(self) -> Identity:
        values = read_all(self.coding.identity, self.bits)
        values.update(self.coding.implied)
        if (
            self.coding.protocol is Protocol.ELT_DT
            and self.pdf2_usable
            and elt_dt.OPERATOR_FIELD.matches(self.bits)
        ):
            values.setdefault("operator", elt_dt.ROTATING_OPERATOR.read(self.bits))
        return Identity(**values)

    def status(self) -> Status:
        if self.may_be_cancellation():
            return Status()
        family = self.coding.family
        slots = family.pdf1_status
        if self.pdf2_usable:
            slots += family.pdf2_status
        elif not self.is_id and not LONG_FORMAT.read(self.bits):
            slots += family.short_status
        values = read_all(slots, self.bits)
        if POSITION_AGE.name in values and self.position() is None:
            del values[POSITION_AGE.name]
        return Status(**values)

    def notes(self) -> tuple[str, ...]:
        lacks_pdf2 = LONG_FORMAT.read(self.bits) and not self.pdf2_usable
        if lacks_pdf2 and self.coding.protocol is not Protocol.ORBITOGRAPHY:
            return ("BCH-2 fails or is missing, so PDF-2 is not used.",)
        return ()
