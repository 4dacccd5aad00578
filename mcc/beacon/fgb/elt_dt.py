"""The two uses of an ELT(DT)'s position bits for something else."""

from mcc.beacon.baudot import SHORT_BAUDOT
from mcc.beacon.bits import Pattern
from mcc.beacon.fgb.frame import bits
from mcc.beacon.slots import Text

_CANCELLATION_PDF_1 = ((bits(67, 75), 0b1_11111010), (bits(76, 85), 0b1_111111010))
CANCELLATION_PDF_1 = Pattern(*_CANCELLATION_PDF_1)
CANCELLATION = Pattern(
    *_CANCELLATION_PDF_1,
    (bits(107, 114), 0b00111100),
    (bits(115, 123), 0b0_1111_0000),
    (bits(124, 132), 0b0_1111_0000),
)

ROTATING_FIELD = Pattern((bits(113, 114), 0b00))
ROTATING_TYPE = bits(115, 117)
OPERATOR_FIELD = Pattern((bits(113, 114), 0b00), (ROTATING_TYPE, 0b000))
ROTATING_OPERATOR = Text("operator", bits(118, 132), SHORT_BAUDOT)
