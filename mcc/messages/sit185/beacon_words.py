"""What SIT 185 says of the beacon itself."""

from dataclasses import dataclass

from mcc.beacon import Beacon, EncodedPosition, Identity, Kind, Status
from mcc.beacon.values import Band
from mcc.messages.sit185.notation import feet

NOT_RELIABLE = "DATA DECODED FROM THE BEACON MESSAGE IS NOT RELIABLE"
KIND_NAMES = {Kind.ELT_DT: "ELT DISTRESS TRACKING"}
HOMING_NAMES = {"SART": "MARITIME 9 GHZ SART", "NONE": "NIL"}


@dataclass(frozen=True, slots=True)
class BeaconWords:
    """None, or nothing, where the message does not say."""

    beacon_type: str
    identity: tuple[str, ...]
    country: str
    beacon_number: str | None
    homing: str | None
    activation: str | None
    emergency: str | None
    position_source: str | None
    other: tuple[str, ...]


def describe(beacon: Beacon, status: Status, country_name: str) -> BeaconWords:
    identity = beacon.identity
    source = status.position_source if beacon.position else None
    return BeaconWords(
        beacon_type=_beacon_type(beacon, identity),
        identity=_identity(identity),
        country=f"{beacon.country_code}/{country_name}",
        beacon_number=identity.beacon_number,
        homing=status.homing and HOMING_NAMES.get(status.homing, status.homing),
        activation=status.activation,
        emergency=status.emergency,
        position_source=source and f"{source} DEVICE",
        other=_other(beacon, identity, status),
    )


def _beacon_type(beacon: Beacon, identity: Identity) -> str:
    if beacon.kind is Kind.UNKNOWN:
        return beacon.protocol.upper()
    name = KIND_NAMES.get(beacon.kind, beacon.kind.value)
    if identity.serial is not None and identity.operator is None:
        name += f" SERIAL ID {identity.serial}"
    return f"{name} (RETURN LINK)" if beacon.is_rls else name


def _identity(identity: Identity) -> tuple[str, ...]:
    labelled = (
        ("MMSI", identity.mmsi),
        ("RADIO CALL SIGN", identity.call_sign),
        ("AIRCRAFT REGISTRATION", identity.registration),
        ("AIRCRAFT 24 BIT ADDRESS", identity.aircraft_address),
        ("ELT - AIRCRAFT SERIAL NO", identity.serial if identity.operator else None),
        ("AIRCRAFT OPERATOR DESIGNATOR (3LD)", identity.operator),
    )
    return tuple(f"{label} {value}" for label, value in labelled if value is not None)


def _other(beacon: Beacon, identity: Identity, status: Status) -> tuple[str, ...]:
    lines = []
    if identity.tac is not None:
        lines.append(f"TAC {identity.tac:04}")
    if identity.float_free is not None:
        lines.append("FLOAT FREE" if identity.float_free else "NON FLOAT FREE")
    if link := status.return_link:
        received = "RECEIVED" if link.received_type1 else "NOT RECEIVED"
        lines.append(f"RETURN LINK ACKNOWLEDGEMENT {received} BY THE BEACON")
    return tuple(lines)


def gnss_details(status: Status) -> tuple[str, ...]:
    """The lines beneath an encoded position."""
    oldest_seconds = status.position_age_seconds and status.position_age_seconds[1]
    age = f"{oldest_seconds} SECONDS" if oldest_seconds else "4 HOURS"
    lines = [f"UPDATE TIME WITHIN {age} OF DETECTION TIME"]
    if status.altitude_band_m:
        lines.append(f"ALTITUDE OF GNSS LOCATION {_altitude(status.altitude_band_m)}")
    return tuple(lines)


def _altitude(band: Band) -> str:
    low, high = (f"{m} METRES ({feet(m, to_nearest=100)} FEET)" if m else None for m in band)
    if low and high:
        return f"BETWEEN {low} AND {high}"
    return f"GREATER THAN {low}" if low else f"LESS THAN {high}"


def gnss_uncertainty(position: EncodedPosition) -> str:
    seconds = position.uncertainty_seconds
    size = f"{seconds} SECONDS" if seconds < 60 else f"{seconds / 60:g} MINUTES"
    return f"GNSS POSITION UNCERTAINTY PLUS-MINUS {size} OF LATITUDE AND LONGITUDE"
