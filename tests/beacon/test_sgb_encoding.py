from dataclasses import fields
from string import ascii_uppercase, digits

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcc.beacon import Identity, Kind, ReturnLink, Status, TwoWay, decode, encode_sgb, with_bch
from tests.beacon.sgb_editing import CANCELLATION, EXAMPLE, EXAMPLE_PARITY, edited

POSITION = (48.793153539336956, 69.00875866413116)


def example(identity=None, status=None, **options):
    identity = Identity(**{"tac": 230, "serial": 573, **(identity or {})})
    options = {"kind": Kind.ELT, "position": POSITION, **options}
    return encode_sgb(201, identity, status=Status(homing="PRESENT", **status or {}), **options)


def test_the_worked_example():
    status = {"hours_active": 1, "fix_age_minutes": 6, "altitude_m": 430}
    status |= {"hdop": (None, 1), "vdop": (1, 2), "battery_percent": (75, 100)}
    assert example(status=status) == EXAMPLE
    assert with_bch(EXAMPLE) == EXAMPLE + EXAMPLE_PARITY
    assert with_bch(example(status=status, self_test=True)) == f"8{EXAMPLE[1:]}{EXAMPLE_PARITY}"


def test_a_cancellation_without_a_fix():
    no_fix = {44: "0 1111111 000001111100000 0 11111111 111110000011111"}
    assert example(cancellation=True, position=None) == edited(CANCELLATION, no_fix)


def test_a_fraction_that_rounds_up_carries():
    position = decode(example(position=(-9.99999, 179.99999))).position
    assert (position.latitude, position.longitude) == (-10, 180)


@pytest.mark.parametrize(
    ("name", "value", "sent"),
    [
        ("altitude_m", -1000, -400),
        ("altitude_m", 20000, 15952),
        ("hours_active", 100, 63),
        ("fix_age_minutes", 2047, 2046),
    ],
)
def test_measures_stop_at_their_limits(name, value, sent):
    assert getattr(decode(example(status={name: value})).status, name) == sent


def characters(alphabet, least, most=None):
    return st.text(alphabet, min_size=least, max_size=most or least)


def identities(**vessel_id):
    return st.builds(Identity, tac=st.integers(0, 65535), serial=st.integers(0, 16383), **vessel_id)


MARKING = characters(ascii_uppercase + digits + "-/", 1, 7)
DESIGNATOR = characters(ascii_uppercase, 3)
IDENTITIES = st.one_of(
    identities(),
    identities(free_bits=st.integers(1, 2**44 - 1)),
    identities(
        mmsi=characters(digits, 9).filter(lambda mmsi: mmsi != "000111111"),
        epirb_ais=st.none() | characters(digits, 4),
    ),
    identities(call_sign=MARKING),
    identities(registration=MARKING),
    identities(aircraft_address=characters("0123456789ABCDEF", 6), operator=st.none() | DESIGNATOR),
    identities(operator=DESIGNATOR, operator_serial=st.integers(1, 4095)),
)
ALTITUDE = st.integers(0, 1022).map(lambda code: 16 * code - 400)
PROVIDER = st.sampled_from(["GALILEO", "GLONASS", "BDS"])
FIELDS = {
    0: st.builds(
        Status,
        hours_active=st.integers(0, 63),
        fix_age_minutes=st.integers(0, 2046),
        altitude_m=ALTITUDE,
        hdop=st.sampled_from([(None, 1), (8, 10), (50, None)]),
        battery_percent=st.sampled_from([(None, 5), (25, 50)]),
        activation=st.sampled_from(["MANUAL", "AUTOMATIC BY BEACON"]),
    ),
    1: st.builds(
        Status,
        fix_time=st.times().map(lambda time: f"{time:%H:%M:%S}"),
        altitude_m=ALTITUDE,
        trigger=st.sampled_from(["CREW", "G-SWITCH OR DEFORMATION", "AVIONICS"]),
        gnss_status=st.sampled_from(["NO FIX", "2D", "3D"]),
    )
    | st.just(Status(activation="AUTOMATIC BY EXTERNAL MEANS")),
    2: st.builds(
        Status, return_link=st.builds(ReturnLink, received_type1=st.booleans(), provider=PROVIDER)
    )
    | st.just(Status(return_link=ReturnLink(received_type1=True), return_link_message=0x18001)),
    3: st.builds(Status, national_use=st.integers(0, 2**44 - 1)),
    4: st.builds(
        Status,
        two_way=st.builds(
            TwoWay,
            provider=PROVIDER,
            question_set=st.integers(0, 31),
            answers=st.lists(st.tuples(st.integers(1, 127), st.integers(0, 15)), max_size=3).map(
                tuple
            ),
        ),
    ),
    15: st.builds(Status, activation=st.sampled_from(["MANUAL", "AUTOMATIC BY EXTERNAL MEANS"])),
}


def assert_kept(sent, read):
    for field in fields(sent):
        assert getattr(sent, field.name) in (None, getattr(read, field.name))


@pytest.mark.parametrize("number", FIELDS)
@given(
    data=st.data(),
    country=st.integers(200, 780),
    identity=IDENTITIES,
    kind=st.sampled_from([Kind.ELT, Kind.EPIRB, Kind.PLB, Kind.ELT_DT, Kind.SYSTEM]),
    position=st.none() | st.tuples(st.floats(-90, 90), st.floats(-180, 180)),
    flags=st.fixed_dictionaries(dict.fromkeys(("test", "rls", "self_test"), st.booleans())),
)
def test_round_trip(number, data, country, identity, kind, position, flags):
    status = data.draw(FIELDS[number])
    text = encode_sgb(
        country,
        identity,
        kind=kind,
        position=position,
        status=status,
        rotating_field=number,
        **flags,
    )
    beacon = decode(with_bch(text))
    assert (beacon.faults, beacon.country_code, beacon.kind) == ((), country, kind)
    assert (beacon.rotating_field.number, beacon.is_cancellation) == (number, number == 15)
    assert {name: getattr(beacon, f"is_{name}") for name in flags} == flags
    assert_kept(identity, beacon.identity)
    assert_kept(status, beacon.status)
    assert decode(beacon.hex_id).identity == beacon.identity
    read = beacon.position and (beacon.position.latitude, beacon.position.longitude)
    assert read == pytest.approx(position, abs=0.51 / 32768)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"identity": {"tac": None}}, "tac: needed"),
        ({"identity": {"serial": 16384}}, "serial"),
        ({"identity": {"mmsi": "12345678"}}, "mmsi"),
        ({"identity": {"mmsi": "123456789", "call_sign": "AB"}}, "has no place"),
        ({"identity": {"operator": "QFA"}}, "needed"),
        ({"identity": {"call_sign": "ABCDEFGH"}}, "call_sign"),
        ({"identity": {"vessel_id_type": "SPARE"}}, "vessel_id_type"),
        ({"identity": {"vessel_id_type": "SYSTEM TESTING"}}, "test: needed"),
        ({"kind": Kind.SHIP_SECURITY}, "kind"),
        ({"position": (90.1, 0)}, "position"),
        ({"position": (0, float("nan"))}, "position"),
        ({"rotating_field": 5}, "rotating_field"),
        ({"status": {"trigger": "CREW"}}, "trigger: has no place"),
        ({"status": {"hours_active": -1}}, "hours_active"),
        ({"status": {"fix_time": "24:00:00"}, "rotating_field": 1}, "fix_time"),
        (
            {"status": {"trigger": "AVIONICS", "activation": "MANUAL"}, "rotating_field": 1},
            "contradicts",
        ),
        ({"status": {"return_link_message": 1}, "rotating_field": 2}, "return_link_message"),
        ({"status": {"activation": "AUTOMATIC BY BEACON"}, "cancellation": True}, "activation"),
    ],
)
def test_nothing_is_dropped_silently(options, words):
    with pytest.raises(ValueError, match=words):
        example(**options)
