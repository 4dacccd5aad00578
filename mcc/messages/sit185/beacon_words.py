"""What SIT 185 says of the beacon itself."""

from mcc.beacon import Beacon, EncodedPosition, Identity, Kind, Status
from mcc.beacon.contents import Band
from mcc.messages.sit185.notation import feet
from mcc.values import value

NOT_RELIABLE = "DATA DECODED FROM THE BEACON MESSAGE IS NOT RELIABLE"
KIND_NAMES = {Kind.ELT_DT: "ELT DISTRESS TRACKING"}
SGB_KIND_NAMES = {Kind.ELT_DT: "ELTDT"}
ACTIVATION_NAMES = {"AUTOMATIC BY EXTERNAL MEANS": "AUTOMATIC BY EXTERNAL MEANS (AVIONICS)"}
HOMING_NAMES = {"SART": "MARITIME 9 GHZ SART", "NONE": "NIL"}


@value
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
        identity=_identity(beacon, identity),
        country=f"{beacon.country_code}/{country_name}",
        beacon_number=identity.beacon_number,
        homing=status.homing and HOMING_NAMES.get(status.homing, status.homing),
        activation=_activation(beacon, status),
        emergency=status.emergency,
        position_source=source and f"{source} DEVICE",
        other=_other(beacon, identity, status),
    )


def _beacon_type(beacon: Beacon, identity: Identity) -> str:
    if beacon.generation == 2:
        name = f"SGB {SGB_KIND_NAMES.get(beacon.kind, beacon.kind.value)}"
        vessel = identity.aircraft_address or identity.registration
        vessel = vessel or identity.mmsi or identity.call_sign
        name += f" ID {vessel}" if vessel else ""
    elif beacon.kind is Kind.UNKNOWN:
        name = beacon.protocol.upper()
    else:
        name = KIND_NAMES.get(beacon.kind, beacon.kind.value)
        if identity.serial is not None and not _numbers_an_aircraft(beacon, identity):
            name += f" SERIAL ID {identity.serial}"
    return f"{name} (RETURN LINK)" if beacon.is_rls else name


def _activation(beacon: Beacon, status: Status) -> str | None:
    if status.activation and beacon.kind is Kind.ELT_DT:
        return ACTIVATION_NAMES.get(status.activation, status.activation)
    return status.activation


def _numbers_an_aircraft(beacon: Beacon, identity: Identity) -> bool:
    return identity.operator is not None or beacon.kind is Kind.ELT_DT


def _identity(beacon: Beacon, identity: Identity) -> tuple[str, ...]:
    labelled: tuple[tuple[str, object], ...]
    if beacon.generation == 2:
        labelled = (
            ("VESSEL ID TYPE:", identity.vessel_id_type),
            ("AIRCRAFT OPERATOR DESIGNATOR", identity.operator),
            ("OPERATOR SERIAL NO", identity.operator_serial),
            ("EPIRB-AIS IDENTITY", identity.epirb_ais and f"974XX{identity.epirb_ais}"),
            ("TAC", f"{identity.tac} SERIAL NO {identity.serial}"),
        )
    else:
        aircraft_serial = identity.serial if _numbers_an_aircraft(beacon, identity) else None
        labelled = (
            ("MMSI", identity.mmsi),
            ("RADIO CALL SIGN", identity.call_sign),
            ("AIRCRAFT REGISTRATION", identity.registration),
            ("AIRCRAFT 24 BIT ADDRESS", identity.aircraft_address),
            ("ELT - AIRCRAFT SERIAL NO", aircraft_serial),
            ("AIRCRAFT OPERATOR DESIGNATOR (3LD)", identity.operator),
        )
    return tuple(f"{label} {value}" for label, value in labelled if value is not None)


def _other(beacon: Beacon, identity: Identity, status: Status) -> tuple[str, ...]:
    lines = []
    if identity.tac is not None and beacon.generation == 1:
        lines.append(f"TAC {identity.tac:04}")
    if identity.float_free is not None:
        lines.append("FLOAT FREE" if identity.float_free else "NON FLOAT FREE")
    if link := status.return_link:
        received = "RECEIVED" if link.received_type1 else "NOT RECEIVED"
        lines.append(f"RETURN LINK ACKNOWLEDGEMENT {received} BY THE BEACON")
    return (*lines, *_rotating_field(status)) if beacon.generation == 2 else tuple(lines)


def _rotating_field(status: Status) -> list[str]:
    lines = []
    if status.hours_active is not None:
        lines.append(f"ELAPSED TIME SINCE ACTIVATION {status.hours_active} HOURS")
    if status.battery_percent:
        above, up_to = status.battery_percent
        lines.append(f"REMAINING BATTERY CAPACITY BETWEEN {above or 0} AND {up_to or 100} PERCENT")
    if status.trigger:
        lines.append(f"TRIGGERING EVENT {status.trigger}")
    if status.national_use is not None:
        lines.append(f"NATIONAL USE FIELD {status.national_use:011X}")
    if exchange := status.two_way:
        lines += [
            f"TWO-WAY QUESTION SET {exchange.question_set} QUESTION {question} ANSWER {answer}"
            for question, answer in exchange.answers
        ]
    return lines


def gnss_details(beacon: Beacon, status: Status) -> tuple[str, ...]:
    """The lines beneath an encoded position."""
    lines = [f"UPDATE TIME {_update_time(beacon, status)}"]
    if status.altitude_band_m:
        lines.append(f"ALTITUDE OF GNSS LOCATION {_altitude(status.altitude_band_m)}")
    if (metres := status.altitude_m) is not None:
        lines.append(f"ALTITUDE OF GNSS LOCATION {metres} METRES ({feet(metres)} FEET)")
    return tuple(lines)


def _update_time(beacon: Beacon, status: Status) -> str:
    if beacon.generation == 1:
        seconds = status.position_age_seconds and status.position_age_seconds[1]
        return f"WITHIN {f'{seconds} SECONDS' if seconds else '4 HOURS'} OF DETECTION TIME"
    if status.fix_age_minutes is not None:
        return f"{status.fix_age_minutes} MINUTES BEFORE DETECTION TIME"
    return f"{status.fix_time.replace(':', '')} UTC" if status.fix_time else "UNKNOWN"


def _altitude(band: Band) -> str:
    low, high = (f"{m} METRES ({feet(m, to_nearest=100)} FEET)" if m else None for m in band)
    if low and high:
        return f"BETWEEN {low} AND {high}"
    return f"GREATER THAN {low}" if low else f"LESS THAN {high}"


def gnss_uncertainty(beacon: Beacon, position: EncodedPosition) -> str:
    if beacon.generation == 2:
        return "GNSS POSITION UNCERTAINTY: PLUS-MINUS 10 METRES"
    seconds = position.uncertainty_seconds
    size = f"{seconds} SECONDS" if seconds < 60 else f"{seconds / 60:g} MINUTES"
    return f"GNSS POSITION UNCERTAINTY PLUS-MINUS {size} OF LATITUDE AND LONGITUDE"
