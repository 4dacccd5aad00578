"""Other people's decodings. Each key that they assert has a check here, or the test fails."""

import json
import re

import pytest

from mcc.beacon import Kind, decode, encode_sgb, with_bch
from mcc.network import country_codes
from mcc.settings import Settings
from tests.support.outside import OUTSIDE, outside

FILE = "sgb-vectors.jsonl"
LINES = (OUTSIDE / FILE).read_text().splitlines() if (OUTSIDE / FILE).exists() else []
VECTORS = [json.loads(line) for line in LINES]

KINDS = {"ELT_NOT_DT": Kind.ELT, "ELT_DT": Kind.ELT_DT, "EPIRB": Kind.EPIRB, "PLB": Kind.PLB}
VESSEL_ID_TYPES = {
    "MMSI": "MMSI",
    "RADIO_CALL_SIGN": "RADIO CALL SIGN",
    "AIRCRAFT_REGISTRATION_MARKING": "AIRCRAFT REGISTRATION MARKING",
    "AVIATION_24_BIT_ADDRESS": "AIRCRAFT 24 BIT ADDRESS",
    "AIRCRAFT_OPERATOR_AND_SERIAL_NUMBER": "AIRCRAFT OPERATOR AND SERIAL NUMBER",
}
FIELDS = {
    "OBJECTIVE_REQUIREMENTS": 0,
    "ELT_DT_IN_FLIGHT_EMERGENCY": 1,
    "RLS": 2,
    "NATIONAL_USE": 3,
    "CANCELLATION": 15,
}
MEANS = {
    "MANUAL_ACTIVATION_BY_USER": "MANUAL",
    "MANUAL_DEACTIVATION_BY_USER": "MANUAL",
    "AUTOMATIC_DEACTIVATION_BY_EXTERNAL_MEANS": "AUTOMATIC BY EXTERNAL MEANS",
}


def band(limits):
    return limits["min"]["value"] or None, limits["max"]["value"]


def flattened(expect):
    values = {}
    for key, value in expect.items():
        is_group = key in ("vessel_id", "rotating", "beaconFeedback")
        values |= flattened(value) if is_group else {key: value}
    return values


CHECKS = {
    "hex_id": lambda b, v: b.hex_id == v,
    # T.018 shortens the ID to its first 15 digits. A.001 then zeroes the last three.
    "hex_id_15": lambda b, v: (b.hex_id[:15], b.short_id) == (v, decode(v).short_id),
    "country_code": lambda b, v: b.country_code == v,
    "tac": lambda b, v: b.identity.tac == v,
    "serial": lambda b, v: b.identity.serial == v,
    "homing": lambda b, v: b.status.homing == ("PRESENT" if v else "NONE"),
    "rls": lambda b, v: b.is_rls == v,
    "test_protocol": lambda b, v: b.is_test == v,
    "beacon_type": lambda b, v: b.kind is KINDS[v],
    "bch_ok": lambda b, v: b.valid == v,
    "vesselIdType": lambda b, v: b.identity.vessel_id_type == VESSEL_ID_TYPES[v],
    "mmsi": lambda b, v: b.identity.mmsi == f"{v:09}",
    "epirbAisLast4": lambda b, v: b.identity.epirb_ais == f"{v:04}",
    "epirbMmsi": lambda b, v: b.identity.epirb_ais == v,
    "value": lambda b, v: (b.identity.call_sign or b.identity.registration) == v,
    "addressHex": lambda b, v: b.identity.aircraft_address == v,
    "aircraftOperatorDesignator": lambda b, v: b.identity.operator == v,
    "serialNumber": lambda b, v: b.identity.operator_serial == v,
    "rotatingFieldType": lambda b, v: b.rotating_field.number == FIELDS[v],
    "elapsedTimeSinceActivationHours": lambda b, v: b.status.hours_active == v,
    "timeSinceLastEncodedLocationMinutes": lambda b, v: b.status.fix_age_minutes == v,
    "timeOfLastEncodedLocation": lambda b, v: b.status.fix_time + "Z" == v,
    "altitudeEncodedLocationMetres": lambda b, v: b.status.altitude_m == v,
    "dilutionPrecisionHdop": lambda b, v: b.status.hdop == band(v),
    "dilutionPrecisionVdop": lambda b, v: b.status.vdop == band(v),
    "remainingBatteryCapacityPercent": lambda b, v: b.status.battery_percent == band(v),
    "activationMethod": lambda b, v: b.status.activation == MEANS[v],
    "deactivationMethod": lambda b, v: b.is_cancellation and b.status.activation == MEANS[v],
    "triggeringEvent": lambda b, v: f"_FROM_{b.status.trigger}_" in v,
    "gnssStatus": lambda b, v: f"LOCATION_{b.status.gnss_status}" == v,
    "canProcessAutomaticallyGeneratedAckRlmType1": (
        lambda b, v: b.status.return_link.accepts_type1 == v
    ),
    "canProcessManuallyGeneratedRlm": lambda b, v: b.status.return_link.accepts_type2 == v,
    "rlsProvider": lambda b, v: b.status.return_link.provider == v,
    "rlmType1FeedbackReceived": lambda b, v: b.status.return_link.received_type1 == v,
    "rlmType2FeedbackReceived": lambda b, v: b.status.return_link.received_type2 == v,
    "rlsType": lambda b, v: (
        b.status.return_link_message >> 16 == {"ACKNOWLEDGEMENT_SERVICE": 0b0001}[v]
    ),
    "shortRlmParametersBitString": lambda b, v: v in f"{b.status.return_link_message:020b}"[4:],
    "bitString": lambda b, v: b.status.national_use == int(v, 2),
    "id": lambda b, v: b.rotating_field.number == v,
    "hours": lambda b, v: b.status.hours_active == v,
    "minutes_since_fix": lambda b, v: b.status.fix_age_minutes == v,
    "altitude_code": lambda b, v: b.status.altitude_m == 16 * v - 400,
    "hdop_code": lambda b, v: b.status.hdop[1] == v + 1,
    "vdop_code": lambda b, v: b.status.vdop[1] == v + 1,
    "activation_code": lambda b, v: b.status.activation == {0: "MANUAL"}[v],
    "battery_code": lambda b, v: b.status.battery_percent == {5: (75, 100)}[v],
    "gnss_code": lambda b, v: b.status.gnss_status == {2: "3D"}[v],
}


def test_the_vectors_are_there():
    assert len(outside(FILE).read_text().splitlines()) == len(VECTORS) > 0


@pytest.mark.parametrize("vector", VECTORS, ids=lambda v: v["hex"])
def test_vector(vector):
    text, expect = vector["hex"], flattened(vector["expect"])
    beacon = decode(text)
    if "validation fails it" in vector.get("note", ""):
        # The kit reads on in an invalid message. We do not, so compare once bits 121-137 are ones.
        assert not beacon.valid
        assert all(CHECKS[key](beacon, expect.pop(key)) for key in ("hex_id", "hex_id_15"))
        beacon = decode(f"{int(text, 16) | 0x1FFFF << 202 - 137:051X}")
    assert beacon.valid
    tolerance = expect.pop("tolerance_deg", 1e-9)
    wanted = (expect.pop("lat"), expect.pop("lon")) if "lat" in expect else None
    read = beacon.position and (beacon.position.latitude, beacon.position.longitude)
    assert read == pytest.approx(wanted, abs=tolerance)
    assert {key: value for key, value in expect.items() if not CHECKS[key](beacon, value)} == {}


@pytest.mark.parametrize(
    "text", [v["hex"] for v in VECTORS if len(v["hex"]) == 63 and "lat" in v["expect"]]
)
def test_the_encoder_writes_the_same_bits(text):
    beacon = decode(text)
    again = encode_sgb(
        beacon.country_code,
        beacon.identity,
        kind=beacon.kind,
        position=(beacon.position.latitude, beacon.position.longitude),
        status=beacon.status,
        rotating_field=beacon.rotating_field.number,
        rls=beacon.is_rls,
    )
    assert with_bch(again) == text


def test_the_commissioning_inputs():
    allocated = country_codes(Settings().network)
    tests = {}
    for path in outside("sit-in").glob("sgb_*"):
        name = path.name.removeprefix("sgb_").rsplit(".", 2)[0]
        for text, hex_id in re.findall(r"/(\w{51})\s+/0/(\w{23})", path.read_text()):
            tests.setdefault(name, []).append(beacon := decode(text, allocated=allocated))
            assert beacon.hex_id == hex_id

    def where(holds):
        return {name for name, beacons in tests.items() if any(map(holds, beacons))}

    assert where(lambda b: not b.valid) == {"2.01.1", "2.04", "2.05", "2.06"}
    assert where(lambda b: b.valid and not b.rotating_field) == {"3.1.2"}
    assert where(lambda b: b.is_cancellation) == {"10.2", "10.4", "10.5", "10.6"}
    assert where(lambda b: b.is_test) == {"2.03", "2.07"}
    assert [b.is_self_test for b in tests["2.02"]] == [True, False]
    assert [b.is_rls for b in tests["2.03"] + tests["2.07"]] == [False, True]
    assert [b.rotating_field.number for b in tests["3.1.1"] + tests["3.1.3"]] == [3, 0]
