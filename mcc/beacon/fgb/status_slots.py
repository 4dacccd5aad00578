"""Where each protocol keeps what it says about the beacon's state."""

from collections.abc import Mapping
from itertools import pairwise

from mcc.beacon.fgb.frame import bits
from mcc.beacon.shared_codes import ACTIVATIONS, NO_YES, PROVIDERS
from mcc.beacon.slots import Choice, ReturnLinkSlot, Slot

_UNSPECIFIED = "UNSPECIFIED DISTRESS"
_MARITIME_EMERGENCIES = {
    0: _UNSPECIFIED,
    1: "FIRE OR EXPLOSION",
    2: "FLOODING",
    3: "COLLISION",
    4: "GROUNDING",
    5: "LISTING, IN DANGER OF CAPSIZING",
    6: "SINKING",
    7: "DISABLED AND ADRIFT",
    8: "ABANDONING SHIP",
    **{code: f"UNDEFINED CODE {code}" for code in range(9, 16)},
}
_FLAGS = {0b1000: "FIRE", 0b0100: "MEDICAL HELP REQUIRED", 0b0010: "DISABLED"}
_OTHER_EMERGENCIES = {
    code: ", ".join(words for flag, words in _FLAGS.items() if code & flag) or _UNSPECIFIED
    for code in range(16)
}


class _Emergency(Choice):
    """The code counts only when bit 107 says that there is one."""

    _PRESENT = bits(107)

    def read(self, message: int) -> str | None:
        return super().read(message) if self._PRESENT.read(message) else None

    def write(self, value: str | None) -> int:
        return 0 if value is None else self._PRESENT.mask | super().write(value)


def _source(bit: int) -> Slot:
    return Choice("position_source", bits(bit), {0: "EXTERNAL", 1: "INTERNAL"}, default=1)


def _homer(bit: int) -> Slot:
    return Choice("homing", bits(bit), {0: "NONE", 1: "121.5"}, default=0)


def _short_user(emergencies: Mapping[int, str]) -> tuple[Slot, ...]:
    return (
        Choice("activation", bits(108), {0: "MANUAL", 1: "AUTOMATIC OR MANUAL"}, default=0),
        _Emergency("emergency", bits(109, 112), emergencies),
    )


_HOMING_DEVICES = {0b00: "NONE", 0b01: "121.5", 0b10: "SART", 0b11: "OTHER"}
_ALTITUDES_M = (400, 800, 1200, 1600, 2200, 2800, 3400, 4000, 4800, 5600, 6600, 7600, 8800, 10000)
_ALTITUDE_BANDS = dict(enumerate(pairwise((None, *_ALTITUDES_M, None))))
CURRENT_POSITION = (None, 2)
_AGES = {0b11: CURRENT_POSITION, 0b10: (2, 60), 0b01: (60, None)}

AUXILIARY_DEVICE = Choice("homing", bits(84, 85), _HOMING_DEVICES, default=0)
SHORT_MARITIME = _short_user(_MARITIME_EMERGENCIES)
SHORT_OTHER = _short_user(_OTHER_EMERGENCIES)
USER_LOCATION = (_source(107),)
STANDARD_AND_NATIONAL = (_source(111), _homer(112))
RLS = (
    _source(107),
    _homer(108),
    ReturnLinkSlot(
        "return_link",
        bits(109, 114),
        (
            Choice("accepts_type1", bits(109), NO_YES),
            Choice("accepts_type2", bits(110), NO_YES),
            Choice("received_type1", bits(111), NO_YES),
            Choice("received_type2", bits(112), NO_YES),
            Choice("provider", bits(113, 114), PROVIDERS, default=0b00),
        ),
    ),
)
POSITION_AGE = Choice("position_age_seconds", bits(113, 114), _AGES, default=0b01)
ELT_DT = (
    Choice("activation", bits(107, 108), ACTIVATIONS, default=0b00),
    Choice("altitude_band_m", bits(109, 112), _ALTITUDE_BANDS, default=0b1111),
    POSITION_AGE,
)
