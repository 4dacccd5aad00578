"""Protocol validation: the second-generation rows of A.001 Table 4-6."""

from collections.abc import Container, Iterator

from mcc.beacon.bits import Field
from mcc.beacon.sgb import vessel_ids
from mcc.beacon.sgb.frame import COUNTRY, FIELD_NUMBER, KIND, SPARE, TEST, VESSEL_ID_TYPE, bits
from mcc.beacon.sgb.message import Extent
from mcc.beacon.sgb.position import LATITUDE, LONGITUDE
from mcc.beacon.sgb.rotating_fields import CANCELLATION, CANCELLATION_ONES
from mcc.beacon.shared_codes import country_fault
from mcc.beacon.slots import Text

BCH_FAULT = "BCH shows uncorrected errors in bits 1-250."

_CHECKED_FILLER = {
    vessel_ids.CALL_SIGN: bits(136, 137),
    vessel_ids.REGISTRATION: bits(136, 137),
    # The table starts at bit 118, where T.018 now has the operator.
    vessel_ids.AIRCRAFT_ADDRESS: bits(133, 137),
    # T.018 has ones from bit 121, but the table passes any value in 121-123.
    vessel_ids.OPERATOR: bits(124, 137),
}


def protocol_faults(
    message: int, extent: Extent, allocated: Container[int] | None
) -> tuple[str, ...]:
    """Why a message without bit errors is invalid all the same."""
    found = [country_fault(COUNTRY.read(message), allocated), _vessel_id_type_fault(message)]
    if extent is not Extent.SHORT_ID:
        found += _vessel_id_faults(message)
    if extent is Extent.MESSAGE:
        found += _faults_beyond_the_id(message)
    return tuple(filter(None, found))


def _vessel_id_type_fault(message: int) -> str | None:
    code = VESSEL_ID_TYPE.read(message)
    if code == vessel_ids.SPARE_TYPE:
        return "Vessel ID type 110 in bits 91-93 is spare."
    if code == vessel_ids.SYSTEM_TESTING and not TEST.read(message):
        return "Vessel ID type 111 in bits 91-93 is for system testing, but bit 43 is 0."
    return None


def _vessel_id_faults(message: int) -> Iterator[str | None]:
    code = VESSEL_ID_TYPE.read(message)
    vessel_id = vessel_ids.VESSEL_IDS[code]
    for slot in vessel_id.slots:
        if isinstance(slot, Text):
            yield slot.fault(message)
    if filler := _CHECKED_FILLER.get(code):
        yield _filler_fault(message, filler, ones=bool(vessel_id.filler))


def _faults_beyond_the_id(message: int) -> Iterator[str | None]:
    yield LATITUDE.fault(message)
    yield LONGITUDE.fault(message)
    # The table also fails 111, which T.018 has since given to system beacons.
    if KIND.read(message) is None:
        yield f"Beacon type {KIND.field.pattern(message)} in bits 138-140 is spare."
    if FIELD_NUMBER.read(message) == CANCELLATION:
        yield _filler_fault(message, SPARE, ones=False, where=" of a cancellation")
        yield _filler_fault(message, CANCELLATION_ONES, ones=True, where=" of a cancellation")


def _filler_fault(message: int, field: Field, *, ones: bool, where: str = "") -> str | None:
    if field.read(message) == (field.largest if ones else 0):
        return None
    return f"Bits {field.first}-{field.last}{where} are not all {'ones' if ones else 'zeros'}."
