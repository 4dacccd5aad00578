"""A beacon to second-generation bits."""

from collections.abc import Mapping
from typing import Any

from mcc.beacon.bits import BeaconTextError, parse_hex
from mcc.beacon.contents import Identity, Kind, Status
from mcc.beacon.sgb.frame import (
    COUNTRY,
    DATA,
    FIELD_NUMBER,
    HOMING,
    KIND,
    MESSAGE_DIGITS,
    PARITY_WIDTH,
    RLS,
    SELF_TEST,
    SERIAL,
    SPARE,
    TAC,
    TEST,
    VESSEL_ID_TYPE,
    bch,
)
from mcc.beacon.sgb.position import write_position
from mcc.beacon.sgb.rotating_fields import CANCELLATION, CANCELLATION_ONES, ECHO, LAYOUTS
from mcc.beacon.sgb.vessel_ids import SPARE_TYPE, SYSTEM_TESTING, VESSEL_IDS
from mcc.beacon.slots import Slot, given, misfits, write_all

_FRESH_FIX = {"gnss_status": "3D", "fix_age_minutes": 0}


def encode_sgb(
    country_code: int,
    identity: Identity,
    *,
    kind: Kind,
    position: tuple[float, float] | None = None,
    status: Status | None = None,
    rotating_field: int = 0,
    test: bool = False,
    rls: bool = False,
    cancellation: bool = False,
    self_test: bool = False,
) -> str:
    """Two leading bits and bits 1-202, as 51 hexadecimal digits.

    `identity` needs `tac` and `serial`. Its other values pick the type of vessel ID, unless
    `vessel_id_type` does. `cancellation` sends field 15 in place of `rotating_field`, with
    `status.activation` as the way in which the beacon was switched off. A position is a fresh
    3D fix unless `status` says otherwise.

    As in a beacon, the position and altitude are rounded, and altitude and counts stop at their
    limits. Any other value that does not fit raises ValueError, which names it.
    """
    number = CANCELLATION if cancellation else rotating_field
    bits = COUNTRY.write(country_code) | KIND.write(kind) | write_position(position)
    bits |= TEST.place(test) | RLS.place(rls) | (SELF_TEST if self_test else 0)
    bits |= _identity_bits(given(identity), test)
    bits |= _status_bits(number, given(status or Status()), _FRESH_FIX if position else {})
    return f"{bits:051X}"


def with_bch(hex51: str) -> str:
    """Two leading bits and bits 1-250, as 63 hexadecimal digits."""
    if len(hex51) != MESSAGE_DIGITS:
        raise BeaconTextError(f"Expected 51 hexadecimal digits, not {len(hex51)}.")
    number = parse_hex(hex51)
    return f"{number << PARITY_WIDTH | bch().parity(DATA.read(number)):063X}"


def _identity_bits(names: dict[str, Any], test: bool) -> int:
    wanted = names.pop("vessel_id_type", None)
    choices = {
        code: (TAC, SERIAL, *vessel_id.slots)
        for code, vessel_id in VESSEL_IDS.items()
        if code != SPARE_TYPE and wanted in (None, vessel_id.name)
    }
    if not choices:
        raise ValueError(f"vessel_id_type: no beacon may send {wanted!r}")
    code = min(choices, key=lambda code: _distance(choices[code], names))
    if found := misfits(choices[code], names):
        raise ValueError(f"{'; '.join(found)} in a second-generation message")
    if code == SYSTEM_TESTING and not test:
        raise ValueError(f"test: needed with vessel ID type {wanted}")
    return VESSEL_ID_TYPE.place(code) | VESSEL_IDS[code].filler | write_all(choices[code], names)


def _distance(slots: tuple[Slot, ...], names: Mapping[str, Any]) -> tuple[int, int]:
    """Prefers the type that has a place for everything, so that an error names what it lacks."""
    return len(names.keys() - {slot.name for slot in slots}), len(misfits(slots, names))


def _status_bits(number: int, states: Mapping[str, Any], assumed: Mapping[str, Any]) -> int:
    if number not in LAYOUTS:
        raise ValueError(f"rotating_field: {number} is not one of {', '.join(map(str, LAYOUTS))}")
    slots = (HOMING, *LAYOUTS[number].slots)
    if surplus := states.keys() - {slot.name for slot in slots}:
        raise ValueError(f"{', '.join(sorted(surplus))}: has no place in rotating field {number}")

    # Two values may share their bits: what is given overrules a default, and must not disagree.
    bits = taken = 0
    for slot in sorted(slots, key=lambda slot: slot.name not in states):
        written = slot.write(states.get(slot.name, assumed.get(slot.name)))
        if not taken & slot.field.mask:
            bits |= written
        elif slot.name in states and written != bits & slot.field.mask:
            raise ValueError(f"{slot.name}: {states[slot.name]!r} contradicts {slot.field}")
        taken |= slot.field.mask
    if ECHO.name in states and ECHO.read(bits) is None:
        raise ValueError(f"{ECHO.name}: needs a type 1 message, and no other, from GALILEO")
    filler = CANCELLATION_ONES.mask if number == CANCELLATION else SPARE.mask
    return bits | filler | FIELD_NUMBER.place(number)
