from string import ascii_uppercase, digits

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcc.beacon import Identity, Kind, Protocol, ReturnLink, Status, decode, encode
from tests.beacon import examples as ex
from tests.support.sizes import size

P = Protocol


def text(alphabet, shortest, longest=None):
    return st.text(alphabet, min_size=shortest, max_size=longest or shortest)


def identity(**parts):
    return st.builds(Identity, **parts)


def number(bits, least=0):
    return st.integers(least, 2**bits - 1)


def optional(*values):
    return st.sampled_from([None, *values])


SIGNS = ascii_uppercase + digits + "-/"
MMSI = text(digits, 6).map("366".__add__)
ADDRESS = st.integers(1, 0xFFFFFE).map("{:06X}".format)
OPERATOR = text(ascii_uppercase, 3)
CHARACTER = text(ascii_uppercase + digits, 1)
CALL_SIGN = text(SIGNS, 1, 6).filter(lambda sign: not (len(sign) == 6 and sign.isdigit()))
RADIO_SIGN = st.builds(str.__add__, text(SIGNS, 4), st.text(digits, max_size=3))
TAC = st.none() | number(10)
SOURCE = st.sampled_from(["INTERNAL", "EXTERNAL"])
DEVICE = st.sampled_from(["NONE", "121.5", "SART", "OTHER"])
HOMER = st.sampled_from(["NONE", "121.5"])
FLAG = st.booleans()

USER = st.builds(Status, homing=DEVICE, position_source=SOURCE)
LOCATION = st.builds(Status, homing=HOMER, position_source=SOURCE)
RETURN_LINK = st.builds(
    ReturnLink,
    **dict.fromkeys(["accepts_type1", "accepts_type2", "received_type1", "received_type2"], FLAG),
    provider=optional("GALILEO", "GLONASS", "BDS"),
)
RLS = st.builds(Status, homing=HOMER, position_source=SOURCE, return_link=RETURN_LINK)
ELT_DT = st.builds(
    Status,
    activation=st.sampled_from(["MANUAL", "AUTOMATIC BY BEACON", "AUTOMATIC BY EXTERNAL MEANS"]),
    altitude_band_m=optional((None, 400), (400, 800), (4000, 4800), (8800, 10000), (10000, None)),
    position_age_seconds=st.sampled_from([(None, 2), (2, 60), (60, None)]),
)


def serial_user(**parts):
    return identity(serial=number(20), tac=TAC, **parts)


def rls_serial(series):
    return identity(tac=st.integers(series + 1, series + 959), serial=number(14))


def count(bits):
    return number(bits).map(str)


THREE_KINDS = (Kind.ELT, Kind.EPIRB, Kind.PLB)
CASES = [
    (P.MARITIME_USER, Kind.EPIRB, identity(mmsi=MMSI, beacon_number=CHARACTER), USER),
    (P.MARITIME_USER, Kind.EPIRB, identity(call_sign=CALL_SIGN, beacon_number=CHARACTER), USER),
    (
        P.RADIO_CALL_SIGN_USER,
        Kind.EPIRB,
        identity(call_sign=RADIO_SIGN | text(SIGNS, 1, 4), beacon_number=CHARACTER),
        USER,
    ),
    (
        P.AVIATION_USER,
        Kind.ELT,
        identity(registration=text(SIGNS, 1, 7), beacon_number=count(2)),
        USER,
    ),
    (P.SERIAL_USER, Kind.ELT, serial_user(), USER),
    (P.SERIAL_USER, Kind.PLB, serial_user(), USER),
    (P.SERIAL_USER, Kind.EPIRB, serial_user(float_free=FLAG), USER),
    (P.SERIAL_USER, Kind.ELT, identity(operator=OPERATOR, serial=number(12), tac=TAC), USER),
    (
        P.SERIAL_USER,
        Kind.ELT,
        identity(aircraft_address=ADDRESS, beacon_number=count(6), tac=TAC),
        USER,
    ),
    (
        P.TEST_USER,
        Kind.UNKNOWN,
        identity(free_bits=number(46)),
        st.builds(Status, position_source=SOURCE),
    ),
    (P.NATIONAL_USER, Kind.UNKNOWN, identity(free_bits=number(46)), st.just(Status())),
    (P.ORBITOGRAPHY, Kind.SYSTEM, identity(station=text(SIGNS, 1, 7)), st.just(Status())),
    (P.STANDARD_MMSI, Kind.EPIRB, identity(mmsi=MMSI, beacon_number=count(4)), LOCATION),
    (P.STANDARD_AIRCRAFT_ADDRESS, Kind.ELT, identity(aircraft_address=ADDRESS), LOCATION),
    (P.STANDARD_OPERATOR, Kind.ELT, identity(operator=OPERATOR, serial=number(9)), LOCATION),
    *(
        (P.STANDARD_SERIAL, kind, identity(tac=number(10), serial=number(14)), LOCATION)
        for kind in THREE_KINDS
    ),
    (P.STANDARD_TEST, Kind.UNKNOWN, identity(free_bits=number(24)), LOCATION),
    (P.SHIP_SECURITY, Kind.SHIP_SECURITY, identity(mmsi=MMSI), LOCATION),
    *((P.NATIONAL_LOCATION, kind, identity(serial=number(18)), LOCATION) for kind in THREE_KINDS),
    (P.NATIONAL_TEST, Kind.UNKNOWN, identity(serial=number(18)), LOCATION),
    (P.RLS, Kind.EPIRB, rls_serial(1000) | identity(mmsi=MMSI, beacon_number=count(1)), RLS),
    (P.RLS, Kind.ELT, rls_serial(2000), RLS),
    (P.RLS, Kind.PLB, rls_serial(3000) | identity(mmsi=MMSI), RLS),
    (P.RLS, Kind.UNKNOWN, rls_serial(0) | identity(mmsi=MMSI), RLS),
    (P.ELT_DT, Kind.ELT_DT, identity(aircraft_address=ADDRESS), ELT_DT),
    (P.ELT_DT, Kind.ELT_DT, identity(operator=OPERATOR, serial=number(9)), ELT_DT),
    (P.ELT_DT, Kind.ELT_DT, identity(tac=st.integers(1, 1022), serial=number(14)), ELT_DT),
]
POSITIONS = st.tuples(st.floats(-90, 90), st.floats(-180, 180))


def test_the_cases_cover_every_protocol_that_may_be_sent():
    others = {P.SPARE_USER, P.SPARE_LOCATION, P.SECOND_GENERATION}
    assert {case[0] for case in CASES} == set(P) - others


@pytest.mark.parametrize(("protocol", "kind", "identities", "statuses"), CASES)
@settings(max_examples=size(12, thoroughly=40), deadline=None)
@given(data=st.data())
def test_round_trip(protocol, kind, identities, statuses, data):
    who, status = data.draw(identities), data.draw(statuses)
    place = None if protocol in (P.NATIONAL_USER, P.ORBITOGRAPHY) else data.draw(POSITIONS)
    test = "test" in protocol or (protocol, kind) == (P.RLS, Kind.UNKNOWN)
    beacon = decode(encode(protocol, 366, who, position=place, status=status, kind=kind, test=test))
    assert (beacon.faults, beacon.pdf2_usable, beacon.is_test) == ((), True, test)
    assert (beacon.protocol, beacon.kind, beacon.country_code) == (protocol, kind, 366)
    assert (beacon.identity, beacon.status) == (who, status)
    if place:
        within = (120 if "user" in protocol else 2) / 3600 + 1e-9
        got = beacon.position
        assert (got.latitude, got.longitude) == pytest.approx(place, abs=within)
    unlocated = decode(encode(protocol, 366, who, status=status, kind=kind, test=test))
    assert (unlocated.valid, unlocated.hex_id, unlocated.position) == (True, beacon.hex_id, None)


# The other examples have national-use bits, a farther coarse point, or a longitude of 0 west.
@pytest.mark.parametrize(
    "message",
    [
        *(ex.MARITIME, ex.RADIO_CALL_SIGN, ex.AVIATION, ex.SERIAL, ex.SERIAL_OPERATOR),
        *(ex.STANDARD, ex.STANDARD_OPERATOR, ex.NATIONAL, ex.ELT_DT, ex.CANCELLATION),
        "4E86A265C600146DBC407600000000",  # short serial user
        "A5DC19E1A07FDFFE5C803483E0FCCA",  # ship security
        "9F7D4630535FEFF91E066861F0F731",  # RLS without a position
        "9F7D401037AAEACE32F4E863C1E8C0",  # RLS with one
    ],
)
def test_other_peoples_messages_are_rebuilt_bit_for_bit(message):
    beacon = decode(message)
    place = beacon.position and (beacon.position.latitude, beacon.position.longitude)
    rebuilt = encode(
        beacon.protocol,
        beacon.country_code,
        beacon.identity,
        position=place,
        status=beacon.status,
        kind=beacon.kind,
        test=beacon.is_test,
        short=not beacon.pdf2_usable,
        cancellation=beacon.is_cancellation,
    )
    assert rebuilt == message


@pytest.mark.parametrize(
    ("kind", "emergency", "bits_107_to_112"),
    [
        (Kind.EPIRB, "SINKING", "110110"),
        (Kind.EPIRB, "UNSPECIFIED DISTRESS", "110000"),
        (Kind.PLB, "FIRE, DISABLED", "111010"),
        (Kind.PLB, None, "010000"),
    ],
)
def test_short_format(kind, emergency, bits_107_to_112):
    status = Status(homing="SART", activation="AUTOMATIC OR MANUAL", emergency=emergency)
    message = encode(P.SERIAL_USER, 366, Identity(serial=1), kind=kind, status=status, short=True)
    assert f"{int(message, 16):0120b}"[82:] == bits_107_to_112 + "0" * 32
    assert decode(message).status == status


def test_coarse_only_sends_the_default_offsets():
    who = Identity(tac=0, serial=0)
    status = Status(homing="NONE", position_source="INTERNAL")
    options = {"status": status, "kind": Kind.ELT, "coarse_only": True}
    message = encode(P.STANDARD_SERIAL, 227, who, position=(38.55, -76.8), **options)
    assert message == "8E3400000026A999F853B683E0F00E"  # A.003 test 10, without its bit error


def test_an_elt_dt_sends_its_operator_in_the_rotating_field():
    who = Identity(aircraft_address="7C78A8", operator="QFA")
    beacon = decode(encode(P.ELT_DT, 503, who, position=(-35.6, 149.1)))
    assert (beacon.hex_id, beacon.identity) == ("3EF23E3C543FDFF", who)
    assert (beacon.position.coarse, beacon.position.refined) == ((-35.5, 149), False)


SHIP = {"mmsi": "366123456"}
AIRCRAFT = {"aircraft_address": "123456"}


@pytest.mark.parametrize(
    ("protocol", "who", "options", "field"),
    [
        (P.SPARE_USER, {}, {}, "protocol"),
        (P.STANDARD_MMSI, SHIP, {"country_code": 1024}, "country_code"),
        (P.STANDARD_MMSI, {}, {}, "mmsi"),
        (P.STANDARD_MMSI, {"mmsi": "36612345"}, {}, "mmsi"),
        (P.STANDARD_MMSI, {"mmsi": "227123456"}, {}, "mmsi"),
        (P.STANDARD_MMSI, {**SHIP, "beacon_number": "16"}, {}, "beacon_number"),
        (P.STANDARD_MMSI, {**SHIP, "serial": 1}, {}, "serial"),
        (P.STANDARD_MMSI, SHIP, {"kind": Kind.PLB}, "kind"),
        (P.STANDARD_MMSI, SHIP, {"test": True}, "test"),
        (P.STANDARD_MMSI, SHIP, {"short": True}, "short"),
        (P.STANDARD_MMSI, SHIP, {"cancellation": True}, "cancellation"),
        (P.STANDARD_MMSI, SHIP, {"position": (90.1, 0)}, "position"),
        (P.STANDARD_MMSI, SHIP, {"position": (0, float("nan"))}, "position"),
        (P.STANDARD_MMSI, SHIP, {"status": Status(homing="SART")}, "homing"),
        (P.MARITIME_USER, SHIP, {"status": Status(emergency="SINKING")}, "emergency"),
        (P.MARITIME_USER, SHIP, {"short": True, "position": (0, 0)}, "position"),
        (P.MARITIME_USER, SHIP, {"coarse_only": True}, "coarse_only"),
        (P.MARITIME_USER, {"call_sign": "123456"}, {}, "call_sign"),
        (P.RADIO_CALL_SIGN_USER, {"call_sign": "ABCDE"}, {}, "call_sign"),
        (P.AVIATION_USER, {"registration": "ABCDEFGH"}, {}, "registration"),
        (P.AVIATION_USER, {"registration": "N1?"}, {}, "registration"),
        (P.NATIONAL_USER, {}, {"position": (0, 0)}, "position"),
        (P.STANDARD_OPERATOR, {"operator": "A1C", "serial": 1}, {}, "operator"),
        (P.NATIONAL_LOCATION, {"serial": 1}, {}, "kind"),
        (P.NATIONAL_LOCATION, {"serial": 2**18}, {"kind": Kind.PLB}, "serial"),
        (P.RLS, {"tac": 1960, "serial": 1}, {"kind": Kind.EPIRB}, "tac"),
        (P.ELT_DT, {"aircraft_address": "12345G"}, {}, "aircraft_address"),
        (P.ELT_DT, {"aircraft_address": "FFFFFF"}, {}, "aircraft_address"),
        (P.ELT_DT, AIRCRAFT, {"cancellation": True, "position": (0, 0)}, "position"),
    ],
)
def test_a_value_that_does_not_fit_is_named(protocol, who, options, field):
    with pytest.raises(ValueError, match=f"^{field}: "):
        encode(protocol, **{"country_code": 366, "identity": Identity(**who), **options})
