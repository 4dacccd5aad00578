"""Whom a request (A.001 3.2.7), a suppression or a forcing applies to, and for how long."""

import pytest

from mcc.beacon import Identity, Protocol, decode, encode
from mcc.distribution.geometry import Position
from mcc.distribution.instructions import Rectangle
from tests.support.desk import (
    FRANCE,
    ITALY,
    Desk,
    alerts,
    at,
    epirb,
    meosar,
    plain,
    sent,
    sgb,
    title,
)

RCC = {("SPOC-FR", 185)}
HEX_ID = decode(epirb()).hex_id
AN_HOUR_ON = at(60).isoformat()
USMCC = "3660"
TEST_ELT_DT = encode(Protocol.ELT_DT, 227, Identity(), position=FRANCE, test=True)
CIRCLE = {"latitude": FRANCE[0], "longitude": FRANCE[1], "radius_nm": 50}


def forcing(beacon, *settings):
    desk = Desk("FMCC", *settings)
    desk.command("force", hex_id=decode(beacon).hex_id, until=AN_HOUR_ON)
    return desk


@pytest.mark.parametrize(("now", "in_force"), [(59.9, True), (60, False)])
@pytest.mark.parametrize("what", [{"hex_id": HEX_ID}, CIRCLE])
def test_a_request_ends_at_its_time(what, now, in_force):
    desk = Desk()
    desk.command("request", to="UKMCC", until=AN_HOUR_ON, **what)
    assert (("UKMCC", 122) in alerts(desk.take(plain(epirb(FRANCE)), now=at(now)))) == in_force


def test_a_requester_gets_nothing_redundant():
    desk = Desk()
    desk.command("request", to="UKMCC", until=AN_HOUR_ON, hex_id=HEX_ID)
    assert desk.take(plain(epirb()), plain(epirb())).sent == ()


def test_a_request_for_an_sgb_goes_by_its_first_12_digits():
    def ship(serial, mmsi):
        return sgb(identity=Identity(tac=12000, serial=serial, mmsi=mmsi))

    desk = Desk()
    desk.command(
        "request", to="UKMCC", until=AN_HOUR_ON, hex_id=decode(ship(1, "227000001")).hex_id
    )
    others = [ship(1, "999999998"), ship(2, "227000001")]
    assert [("UKMCC", 322) in alerts(desk.take(plain(each))) for each in others] == [True, False]


def test_first_generation_beacons_differ_by_any_of_15_digits():
    one, other = (
        encode(Protocol.MARITIME_USER, 227, Identity(mmsi="227000001", beacon_number=number))
        for number in "01"
    )
    assert decode(one).hex_id[:12] == decode(other).hex_id[:12]
    assert Desk().take(plain(one), plain(other)).status == "Sw0"


def test_a_suppression_is_of_one_beacon_and_ends_at_its_time():
    desk = Desk()
    desk.command("suppress", hex_id=HEX_ID, until=AN_HOUR_ON)
    assert alerts(desk.take(plain(epirb(serial=2)))) == RCC
    assert desk.take(plain(epirb()), now=at(59.9)).sent == ()
    assert alerts(desk.take(plain(epirb()), now=at(60))) == RCC


def test_a_request_and_a_forcing_can_be_ended_early():
    desk = forcing(epirb())
    desk.command("request", to="UKMCC", hex_id=HEX_ID, until=AN_HOUR_ON)
    assert [desk.command("end-instruction", number=n).refusal for n in (1, 2)] == [None, None]
    assert [alerts(desk.take(plain(epirb()))) for _ in range(2)] == [RCC, set()]


@pytest.mark.parametrize(
    ("west", "east", "inside", "outside"),
    [
        (0, 10, [(-5, 0), (5, 10)], [(5.1, 5), (-5.1, 5), (0, 10.1), (0, -0.1)]),
        (170, -170, [(0, 170), (0, -170)], [(0, 169.5), (0, -169.5)]),
        (90.25, -90.25, [(0, 180)], [(0, 0)]),
        (-90, 90, [(0, 0)], [(0, 180)]),
        (-180, 180, [(0, 0), (0, 180)], [(6, 0)]),
    ],
)
def test_a_rectangle_includes_its_edges_and_goes_the_shorter_way(west, east, inside, outside):
    rectangle = Rectangle(Position(5, west), Position(-5, east))
    assert [each for each in inside + outside if rectangle.contains(Position(*each))] == inside


def test_a_forcing_is_of_one_beacon():
    assert forcing(epirb()).take(*[plain(epirb(serial=2))] * 2).sent == ()


@pytest.mark.parametrize(
    ("text", "action", "heading"),
    [
        (plain(epirb()), "Aw1", "UNLOCATED UPDATE ALERT"),
        (meosar(epirb(), FRANCE, sit=147, mark="+", sender=USMCC), "Ct2", "POSITION UPDATE ALERT"),
        (
            meosar(epirb(ITALY), FRANCE, sit=147, mark="+", sender=USMCC),
            "Ct4",
            "POSITION UPDATE ALERT",
        ),
        (meosar(epirb(FRANCE), FRANCE), "Ct2", "POSITION UPDATE ALERT"),
    ],
)
def test_a_forced_copy_confirms_nothing_anew(text, action, heading):
    decision = forcing(epirb()).take(text, text)
    assert (decision.action, title(decision)) == (action, heading)
    assert decision.reason.startswith("Forced by the operator")


def test_a_forced_beacons_news_is_passed_on_as_usual():
    decision = forcing(epirb()).take(meosar(epirb(ITALY), ITALY, sender=USMCC))
    assert alerts(decision) == {("ITMCC", 147)}


def test_a_forced_beacons_cancellation_is_passed_on():
    history = plain(sgb(ITALY)), plain(sgb(cancellation=True), minutes=1, sender=USMCC)
    assert alerts(forcing(sgb()).take(*history)) == {("ITMCC", 322)}


def test_a_forced_beacon_needs_no_corroboration():
    assert alerts(forcing(epirb()).take(meosar(epirb(), lasting=0, satellites=(401,)))) == RCC


def test_a_requested_test_elt_dt_is_paced_and_goes_nowhere_else():
    desk, beacon = Desk(), TEST_ELT_DT
    desk.command("request", to="SPOC-BE", hex_id=decode(beacon).hex_id, until=AN_HOUR_ON)
    told = [sent(desk.take(plain(beacon, minutes=minutes))) for minutes in (0, 20, 21)]
    assert told == [{("SPOC-BE", 185)}] * 2 + [set()]


def test_a_forced_test_elt_dt_stays_out_of_the_repository():
    beacon = TEST_ELT_DT
    assert sent(forcing(beacon).take(plain(beacon))) == RCC
