"""A beacon to first-generation bits."""

from collections.abc import Mapping
from typing import Any

from mcc.beacon.bits import BeaconTextError, parse_hex
from mcc.beacon.contents import Identity, Kind, Protocol, Status
from mcc.beacon.fgb import elt_dt
from mcc.beacon.fgb.codings import CODINGS, Coding, coding_of
from mcc.beacon.fgb.frame import (
    BIT_SYNC,
    COUNTRY,
    FRAME_SYNC,
    LONG_FORMAT,
    NORMAL_SYNC,
    PDF_1,
    PDF_2,
    SELF_TEST_SYNC,
    USER_FLAG,
)
from mcc.beacon.fgb.position import LocationLayout, UserLocationLayout
from mcc.beacon.fgb.status_slots import CURRENT_POSITION, POSITION_AGE
from mcc.beacon.slots import Number, Slot, given, misfits, write_all

_COUNTRY_CODE = Number("country_code", COUNTRY)


def encode(
    protocol: Protocol,
    country_code: int,
    identity: Identity,
    *,
    position: tuple[float, float] | None = None,
    status: Status | None = None,
    kind: Kind | None = None,
    test: bool = False,
    short: bool = False,
    coarse_only: bool = False,
    cancellation: bool = False,
) -> str:
    """Bits 25-144 as 30 hexadecimal digits.

    `kind` is needed where the protocol and the identity leave it open. `test` picks the test
    coding of RLS or ELT(DT). `short` picks the short format of a user protocol. `coarse_only`
    sends default offsets. An ELT(DT)'s operator goes in the rotating field, in place of the
    offsets, unless it forms the identity together with a serial number.

    Nothing that is given is dropped: a value that does not fit raises ValueError, which names it.
    """
    names = given(identity)
    operator = None
    if protocol is Protocol.ELT_DT and names.keys() != {"operator", "serial"}:
        operator = names.pop("operator", None)
    coding = _choose_coding(protocol, kind, test, names)
    bits = _identity_bits(coding, country_code, names)
    states = given(status or Status())
    _check_position(coding, position, coarse_only)

    if short:
        return _hex(PDF_1.sealed(bits | _short_rest(coding, position, states, cancellation)))
    if cancellation:
        bits |= _cancellation_rest(coding, {"position": position, "operator": operator, **states})
    else:
        bits |= _long_rest(coding, position, states, coarse_only, operator)
    return _hex(PDF_2.sealed(PDF_1.sealed(bits | LONG_FORMAT.mask)))


def with_frame_sync(hex30: str, *, self_test: bool = False) -> str:
    """Bits 1-144 as 36 hexadecimal digits."""
    if len(hex30) != 30:
        raise BeaconTextError(f"Expected 30 hexadecimal digits, not {len(hex30)}.")
    sync = BIT_SYNC.mask | FRAME_SYNC.place(SELF_TEST_SYNC if self_test else NORMAL_SYNC)
    return f"{sync | parse_hex(hex30):036X}"


def _hex(bits: int) -> str:
    return f"{bits:030X}"


def _choose_coding(
    protocol: Protocol, kind: Kind | None, test: bool, names: Mapping[str, Any]
) -> Coding:
    codings = [c for c in CODINGS if c.protocol is protocol and not c.unassigned]
    if not codings:
        raise ValueError(f"protocol: no first-generation beacon may send {protocol}")
    if test or not all(c.is_test for c in codings):
        codings = [c for c in codings if c.is_test == test]
    if not codings:
        raise ValueError(f"test: {protocol} has no test coding")
    codings = [c for c in codings if kind in (None, c.kind)]
    if not codings:
        raise ValueError(f"kind: this coding of {protocol} cannot say {kind}")

    fitting = [c for c in codings if not _misfits(c, names)]
    if not fitting:
        fewest = min((_misfits(c, names) for c in codings), key=len)
        raise ValueError(f"{'; '.join(fewest)} in {protocol}")
    kinds = dict.fromkeys(c.kind for c in fitting)
    if len(kinds) > 1:
        raise ValueError(f"kind: {protocol} needs one of {', '.join(kinds)}")
    return fitting[0]


def _misfits(coding: Coding, names: Mapping[str, Any]) -> list[str]:
    stated = {name: value for name, value in names.items() if coding.implied.get(name) != value}
    return misfits(coding.identity, stated)


def _identity_bits(coding: Coding, country_code: int, names: Mapping[str, Any]) -> int:
    bits = _COUNTRY_CODE.write(country_code) | coding.selector.value
    bits |= write_all(coding.identity, names)
    if "mmsi" in names and int(names["mmsi"][:3]) != country_code:
        raise ValueError(f"mmsi: {names['mmsi']} does not begin with country code {country_code}")
    if coding_of(bits) is not coding:
        meaning = "an MMSI" if coding.protocol is Protocol.MARITIME_USER else "the test coding"
        raise ValueError(f"{', '.join(names)}: would be read as {meaning}")
    return bits


def _check_position(
    coding: Coding, position: tuple[float, float] | None, coarse_only: bool
) -> None:
    layout = coding.family.position
    if coarse_only and not isinstance(layout, LocationLayout):
        raise ValueError(f"coarse_only: {coding.protocol} has no coarse position")
    if position and layout is None:
        raise ValueError(f"position: has no place in {coding.protocol}")
    if position and not (abs(position[0]) <= 90 and abs(position[1]) <= 180):
        raise ValueError(f"position: {position} is not within 90 and 180 degrees")


def _status_bits(slots: tuple[Slot, ...], states: Mapping[str, Any], where: str) -> int:
    if surplus := states.keys() - {slot.name for slot in slots}:
        raise ValueError(f"{', '.join(sorted(surplus))}: has no place in {where}")
    return write_all(slots, states)


def _short_rest(
    coding: Coding,
    position: tuple[float, float] | None,
    states: Mapping[str, Any],
    cancellation: bool,
) -> int:
    if not USER_FLAG.read(coding.selector.value):
        raise ValueError("short: the short location format is withdrawn")
    if position or cancellation:
        name = "position" if position else "cancellation"
        raise ValueError(f"{name}: has no place in a short message")
    slots = coding.family.pdf1_status + coding.family.short_status
    return _status_bits(slots, states, f"a short {coding.protocol} message")


def _cancellation_rest(coding: Coding, others: Mapping[str, Any]) -> int:
    if coding.protocol is not Protocol.ELT_DT:
        raise ValueError(f"cancellation: {coding.protocol} has none")
    if surplus := [name for name, value in others.items() if value is not None]:
        raise ValueError(f"{', '.join(surplus)}: has no place in a cancellation")
    return elt_dt.CANCELLATION.value


def _long_rest(
    coding: Coding,
    position: tuple[float, float] | None,
    states: Mapping[str, Any],
    coarse_only: bool,
    rotating_operator: str | None,
) -> int:
    family, layout = coding.family, coding.family.position
    slots = family.pdf1_status + family.pdf2_status
    where = f"a long {coding.protocol} message"
    bits = family.pdf2_fixed
    if isinstance(layout, UserLocationLayout):
        bits |= layout.write(position)
    elif layout and rotating_operator is not None:
        bits |= layout.write_coarse(position) | elt_dt.ROTATING_OPERATOR.write(rotating_operator)
        slots = tuple(slot for slot in slots if slot is not POSITION_AGE)
        where = "a message with a rotating field"
    elif layout:
        bits |= layout.write_coarse(position)
        bits |= layout.write_offsets(None if coarse_only else position)
        if position and POSITION_AGE in slots:
            states = {POSITION_AGE.name: CURRENT_POSITION, **states}
    return bits | _status_bits(slots, states, where)
