"""What each rotating field holds, and when it may be used (A.001 Table 4-7).

The table counts from the start of the field: its bit n is bit 154 + n here.
"""

from collections.abc import Container
from itertools import pairwise
from typing import NamedTuple

from mcc.beacon.bits import Field
from mcc.beacon.contents import Band
from mcc.beacon.sgb.frame import FIELD_CONTENT, FIELD_NUMBER, bits
from mcc.beacon.sgb.rotating_slots import (
    SECONDS_A_DAY,
    Altitude,
    Counter,
    ReturnLinkEcho,
    TimeOfDay,
    TwoWayMessage,
)
from mcc.beacon.shared_codes import (
    ACTIVATIONS,
    BY_BEACON,
    BY_EXTERNAL_MEANS,
    MANUAL,
    NO_YES,
    PROVIDERS,
)
from mcc.beacon.slots import Choice, Number, ReturnLinkSlot, Slot

CANCELLATION = 15
CANCELLATION_ONES = bits(159, 200)


class _Check(NamedTuple):
    subject: str
    field: Field
    allowed: Container[int]
    all_ones_allowed: bool = False

    def fault(self, message: int) -> str | None:
        code = self.field.read(message)
        if code in self.allowed or (self.all_ones_allowed and code == self.field.largest):
            return None
        return f"{self.subject} {self.field.pattern(message)} in {self.field} is not allowed"


class Layout(NamedTuple):
    slots: tuple[Slot, ...]
    checks: tuple[_Check, ...] = ()


def _bands(*ends: int | None) -> dict[int, Band]:
    return dict(enumerate(pairwise((None, *ends))))


def _assigned(slot: Choice, *unknown: int) -> _Check:
    return _Check(slot.name.replace("_", " "), slot.field, {*slot.meanings, *unknown})


def _zeros(first: int) -> _Check:
    return _Check("filler", bits(first, FIELD_CONTENT.last), {0})


_DOPS = _bands(1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, None)
# The table fails 00, but that is "no fix" in T.018. The spare code is 11.
_FIXES = {0b00: "NO FIX", 0b01: "2D", 0b10: "3D"}
_TRIGGERS = {0b0001: "CREW", 0b0100: "G-SWITCH OR DEFORMATION", 0b1000: "AVIONICS"}
_TRIGGERED = {0b0001: MANUAL, 0b0100: BY_BEACON, 0b1000: BY_EXTERNAL_MEANS}

_ALTITUDE = Altitude("altitude_m", bits(176, 185), default=1023)
_ACTIVATION = Choice("activation", bits(194, 195), ACTIVATIONS, default=0b00)
_BATTERY = Choice("battery_percent", bits(196, 198), _bands(5, 10, 25, 50, 75, 100), default=0b111)
_GNSS = Choice("gnss_status", bits(199, 200), _FIXES, default=0b00)
_GENERAL = Layout(
    (
        Counter("hours_active", bits(159, 164), 63, default=0),
        Counter("fix_age_minutes", bits(165, 175), 2046, default=2047),
        _ALTITUDE,
        Choice("hdop", bits(186, 189), _DOPS, default=15),
        Choice("vdop", bits(190, 193), _DOPS, default=15),
        _ACTIVATION,
        _BATTERY,
        _GNSS,
    ),
    (_assigned(_ACTIVATION), _assigned(_BATTERY, 0b111), _assigned(_GNSS), _zeros(201)),
)

_FIX_TIME = TimeOfDay("fix_time", bits(159, 175), default=0x1FFFF)
_TRIGGER = Choice("trigger", bits(186, 189), _TRIGGERS, default=0b0001)
_IN_FLIGHT_GNSS = Choice("gnss_status", bits(190, 191), _FIXES, default=0b00)
_IN_FLIGHT = Layout(
    (
        _FIX_TIME,
        _ALTITUDE,
        # The same bits twice: the cause, and its class in the words that the other fields use.
        _TRIGGER,
        Choice("activation", _TRIGGER.field, _TRIGGERED, default=0b0001),
        _IN_FLIGHT_GNSS,
        Choice("battery_percent", bits(192, 193), _bands(33, 66, 100), default=0b11),
    ),
    (
        _Check("fix time", _FIX_TIME.field, range(SECONDS_A_DAY), all_ones_allowed=True),
        _assigned(_TRIGGER),
        _assigned(_IN_FLIGHT_GNSS),
        _zeros(194),
    ),
)

ECHO = ReturnLinkEcho("return_link_message", bits(172, 191), default=0)
_RETURN_LINK_PARTS = (
    Choice("accepts_type1", bits(161), NO_YES),
    Choice("accepts_type2", bits(162), NO_YES),
    Choice("provider", bits(167, 169), PROVIDERS, default=0),
    Choice("received_type1", bits(170), NO_YES),
    Choice("received_type2", bits(171), NO_YES),
)
_RETURN_LINK = Layout(
    (ReturnLinkSlot("return_link", bits(161, 171), _RETURN_LINK_PARTS), ECHO), (_zeros(192),)
)

_SWITCHED_OFF = Choice(
    "activation", bits(201, 202), {0b10: MANUAL, 0b01: BY_EXTERNAL_MEANS}, default=0b10
)

LAYOUTS = {
    0: _GENERAL,
    1: _IN_FLIGHT,
    2: _RETURN_LINK,
    3: Layout((Number("national_use", FIELD_CONTENT, default=0),)),
    4: Layout((TwoWayMessage("two_way", FIELD_CONTENT),)),  # Newer than the table.
    # Its other bits are in Table 4-6 too, where they make the whole message invalid.
    CANCELLATION: Layout(
        (_SWITCHED_OFF,), (_assigned(_SWITCHED_OFF)._replace(subject="deactivation"),)
    ),
}
"""By the field's number."""


def why_unusable(message: int) -> str | None:
    number = FIELD_NUMBER.read(message)
    if number not in LAYOUTS:
        return f"Rotating field {number} is spare, so it is not used."
    if faults := [fault for check in LAYOUTS[number].checks if (fault := check.fault(message))]:
        return f"Rotating field {number} is not used: {'; '.join(faults)}."
    return None
