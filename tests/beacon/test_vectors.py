"""Other people's decodings. Each key that they assert has a check here, or the test fails."""

import json
import re

import pytest

from mcc.beacon import Kind, Protocol, decode, rls_listening_minute
from tests.beacon.bit_editing import edited
from tests.support.outside import OUTSIDE, outside

FILE = "fgb-vectors.jsonl"
LINES = (OUTSIDE / FILE).read_text().splitlines() if (OUTSIDE / FILE).exists() else []

PROTOCOLS = {
    "Maritime": (Protocol.MARITIME_USER, Kind.EPIRB),
    "Radio Call Sign": (Protocol.RADIO_CALL_SIGN_USER, Kind.EPIRB),
    "Aviation": (Protocol.AVIATION_USER, Kind.ELT),
    "National User": (Protocol.NATIONAL_USER, Kind.UNKNOWN),
    "Orbitography": (Protocol.ORBITOGRAPHY, Kind.SYSTEM),
    "Spare": (Protocol.SPARE_USER, Kind.UNKNOWN),
    "Reserved (orbitography)": (Protocol.SPARE_LOCATION, Kind.UNKNOWN),
    "Maritime MMSI": (Protocol.STANDARD_MMSI, Kind.EPIRB),
    "Aircraft Address": (Protocol.STANDARD_AIRCRAFT_ADDRESS, Kind.ELT),
    "Aircraft Operator": (Protocol.STANDARD_OPERATOR, Kind.ELT),
    "ELT - Serial": (Protocol.STANDARD_SERIAL, Kind.ELT),
    "EPIRB - Serial": (Protocol.STANDARD_SERIAL, Kind.EPIRB),
    "PLB - Serial": (Protocol.STANDARD_SERIAL, Kind.PLB),
    "Ship Security MMSI": (Protocol.SHIP_SECURITY, Kind.SHIP_SECURITY),
    "Personal (PLB)": (Protocol.NATIONAL_LOCATION, Kind.PLB),
    "Location: National Location": (Protocol.NATIONAL_LOCATION, None),
    "Serial": (Protocol.SERIAL_USER, None),
    "Return Link Service": (Protocol.RLS, None),
    "RLS Location Protocol": (Protocol.RLS, None),
    "ELT (DT)": (Protocol.ELT_DT, Kind.ELT_DT),
    "ELT-DT Location Protocol": (Protocol.ELT_DT, Kind.ELT_DT),
}
BEACON_TYPES = {
    "Maritime (Float Free)": (Kind.EPIRB, True),
    "float-free EPIRB": (Kind.EPIRB, True),
    "Maritime (Non-Float Free)": (Kind.EPIRB, False),
    "EPIRB": (Kind.EPIRB, None),
    **dict.fromkeys(("Personal", "PLB"), (Kind.PLB, None)),
    **dict.fromkeys(("Aircraft Address", "Aircraft Operator", "Aviation", "ELT"), (Kind.ELT, None)),
    **dict.fromkeys(("Test", "Spare"), (Kind.UNKNOWN, None)),
}
FAMILIES = {
    "User": "user$|orbitography",
    "Standard": "^standard",
    "National": "^national location",
    "Return": "^RLS",
    "ELT(DT)": "^ELT",
    "Location": "^spare location",
}
HOMING = {"121.5 MHz": "121.5", "Maritime 9GHz SART": "SART", "None": "NONE"}
HOMING["Other device(s)"] = "OTHER"
ELT_DT_IDENTITIES = {"Aircraft 2": "aircraft_address", "Aircraft o": "operator"}
ELT_DT_IDENTITIES["Type appro"] = "tac"


def protocol_is(beacon, name):
    if name == "Test":
        return beacon.is_test and "test" in beacon.protocol
    protocol, kind = PROTOCOLS[name]
    return beacon.protocol is protocol and kind in (None, beacon.kind)


def distress_is(beacon, text):
    emergency = beacon.status.emergency
    if text.startswith("Default"):
        return emergency is None
    if words := re.search(r"\((\w+)", text):
        return emergency.startswith(words[1].upper().replace("SPARE", "UNDEFINED"))
    flags = [str(int(word in emergency)) for word in ("FIRE", "MEDICAL", "DISABLED")]
    return "".join(flags) == text[:3]


def altitude_is(beacon, text):
    metres = [int(number) for number in re.findall(r"(\d+) m", text)]
    return [end for end in beacon.status.altitude_band_m if end is not None] == metres


def hex_id_is(beacon, hex_id):
    # A.003 prints the ID of an invalid message now with its position defaulted, now without.
    return hex_id == beacon.hex_id or (not beacon.valid and hex_id == beacon.defaulted_id)


CHECKS = {
    "hex_id": hex_id_is,
    "protocol": protocol_is,
    "nature_of_distress": distress_is,
    "altitude": altitude_is,
    "message_type": lambda b, v: re.search(FAMILIES[v.split()[0]], b.protocol),
    "country_code": lambda b, v: b.country_code == v,
    "beacon_type": lambda b, v: (b.kind, b.identity.float_free) == BEACON_TYPES[v],
    "mmsi_last6": lambda b, v: b.identity.mmsi == f"{b.country_code:03}{int(v):06}",
    "beacon_number": lambda b, v: b.identity.beacon_number == str(v),
    "tac": lambda b, v: b.identity.tac == v,
    "tac_flag": lambda b, v: (b.identity.tac is not None) == v,
    "rls_tac": lambda b, v: b.identity.tac == int(str(v).lstrip("T")),
    "serial": lambda b, v: b.identity.serial == v,
    "aircraft_address": lambda b, v: b.identity.aircraft_address == v,
    "operator": lambda b, v: b.identity.operator == v,
    "registration": lambda b, v: b.identity.registration == v.strip(),
    "call_sign": lambda b, v: b.identity.call_sign == v.strip(),
    "orbitography_id": lambda b, v: b.identity.station == v,
    "eltdt_identity_type": lambda b, v: getattr(b.identity, ELT_DT_IDENTITIES[v[:10]]),
    "aux_device": lambda b, v: b.status.homing == HOMING[v],
    "homing_121_5": lambda b, v: b.status.homing == ("121.5" if v else "NONE"),
    "position_source": lambda b, v: b.status.position_source == v,
    "activation": lambda b, v: b.status.activation.startswith(v.split()[0].upper()),
    "emergency_code_flag": lambda b, v: (b.status.emergency is not None) == v,
    "fire": lambda b, v: ("FIRE" in b.status.emergency) == v,
    "medical_help": lambda b, v: ("MEDICAL" in b.status.emergency) == v,
    "disabled": lambda b, v: ("DISABLED" in b.status.emergency) == v,
    "rlm_type1_capable": lambda b, v: b.status.return_link.accepts_type1 == v,
    "rlm_type2_capable": lambda b, v: b.status.return_link.accepts_type2 == v,
    "rlm_type1_received": lambda b, v: b.status.return_link.received_type1 == v,
    "rlm_type2_received": lambda b, v: b.status.return_link.received_type2 == v,
    "rls_provider": lambda b, v: b.status.return_link.provider == v.upper(),
    "rls_moffset": lambda b, v: rls_listening_minute(b.hex_id) == v,
    "crc16": lambda b, v: rls_listening_minute(b.hex_id) == int(v, 16) % 60,
    "cancellation": lambda b, v: b.is_cancellation == v,
    "bch1_ok": lambda b, v: bch1_passes(b) == v,
    "bch2_ok": lambda b, v: b.pdf2_usable == v,
}


def bch1_passes(beacon):
    return not any("BCH-1" in fault for fault in beacon.faults)


def check_errors(beacon, expect):
    if (wrong := expect.pop("bch1_error_bits", None)) is not None:
        assert bch1_passes(beacon) == (len(wrong) <= 3)
        assert [n for n in beacon.corrected_bits if n <= 106] == (wrong if len(wrong) <= 3 else [])
    if wrong := expect.pop("bch2_error_bits", None):  # An empty list means that none is stated.
        assert [n for n in beacon.corrected_bits if n > 106] == wrong


def check_position(beacon, expect):
    # An invalid message has no position, so look at what its bits say.
    sent = beacon.position if beacon.valid else beacon._details.position()
    assert beacon.valid or beacon.position is None
    tolerance = expect.pop("tolerance_deg", 0.001)
    if "lat" in expect:
        wanted = (expect.pop("lat"), expect.pop("lon"))
        assert (sent.latitude, sent.longitude) == pytest.approx(wanted, abs=tolerance)
    if "coarse_lat" in expect:
        assert sent.coarse == pytest.approx((expect.pop("coarse_lat"), expect.pop("coarse_lon")))


def with_good_pdf2(text, beacon, expect):
    """The kit reads a PDF-2 that fails BCH-2. We do not, so compare once its parity is mended."""
    keys = {"position_source", "homing_121_5"} & expect.keys()
    if not keys or beacon.pdf2_usable or int(text[0], 16) < 8:
        return beacon
    assert beacon.status.position_source is None
    return decode(edited(text, {}))


def test_the_vectors_are_there():
    assert len(outside(FILE).read_text().splitlines()) == len(LINES) > 0


@pytest.mark.parametrize("vector", [json.loads(line) for line in LINES], ids=lambda v: v["hex"])
def test_vector(vector):
    text, expect = vector["hex"], dict(vector["expect"])
    beacon = decode(text, correct=True)
    check_errors(beacon, expect)
    check_position(beacon, expect)
    if parity := expect.pop("bch1_bits", None):
        assert f"{int(text, 16):088b}"[61:82] == parity
        assert beacon.valid
        assert not beacon.corrected_bits
    if expect.get("beacon_type") == "Spare":  # The kit guesses a layout where T.001 has none.
        assert not beacon.valid
        expect = {k: v for k, v in expect.items() if k not in ("serial", "tac", "tac_flag")}
    beacon = with_good_pdf2(text, beacon, expect)
    if "position_source" in expect and expect["protocol"] in ("Aviation", "Radio Call Sign"):
        # For these two protocols the kit reads bit 111, part of the latitude. T.001 says 107.
        bit = {n: ("EXTERNAL", "INTERNAL")[int(text, 16) >> 144 - n & 1] for n in (107, 111)}
        assert expect["position_source"] == bit[111]
        expect["position_source"] = bit[107]
    assert {key: value for key, value in expect.items() if not CHECKS[key](beacon, value)} == {}


@pytest.mark.parametrize(
    "vector",
    [v for v in map(json.loads, LINES) if "RLS offsets" in v.get("disputed", {}).get("why", "")],
    ids=lambda v: v["hex"],
)
def test_rls_offsets_agree_with_the_secretariat(vector):
    position = decode(vector["hex"]).position
    wanted = (vector["peer"]["lat"], vector["peer"]["lon"])
    assert (position.latitude, position.longitude) == pytest.approx(wanted, abs=0.001)
